// Finds the parts of someone on two legs or on wheels.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { branchOf, findLegs, findTrunk, findWheels, measureShape, samplePostures } from './limbs.ts';
import { standOn, type LegJoints, type Shape, type Wheel } from './limbs.ts';
import { DEGREE, maxBy, mean, nearestRightAngle, wrapAngle } from './maths.ts';
import { AXES, chooseScale, findSole, standUp, transformFile } from './model-space.ts';
import type { Axis, CharacterOptions } from './options.ts';
import { getPosition, getRotation, yawRotation } from './posture.ts';
import type { ModelFile } from './read-model.ts';
import { centreOf, findJoint, listBones, type Rig } from './rig.ts';
import { addKneesAndAnkles } from './stiff-legs.ts';

/** Forward is square to the hips, on the side to which the knees bend and the toes point. */
function findForward(shape: Shape, legs: LegJoints[], wheels: Wheel[]): number {
  const across = wheels[0]?.axis ?? getPosition(shape.bind, legs[0].hip).subtract(getPosition(shape.bind, legs[1].hip));
  const ahead = new Vector3(-across.z, 0, across.x).normalize();
  const votes = legs.map(({ hip, knee, ankle }) => {
    const bends = samplePostures(shape).map((posture) => {
      const middle = Vector3.Center(getPosition(posture, hip), getPosition(posture, ankle));
      const thighForward = ahead.applyRotationQuaternion(getRotation(posture, hip));
      return getPosition(posture, knee).subtract(middle).dot(thighForward);
    });
    const foot = branchOf(shape.parents, ankle).flatMap((joint) => shape.vertices[joint]);
    return mean(bends) + mean(foot.map((vertex) => vertex.subtract(getPosition(shape.bind, ankle)).dot(ahead)));
  });
  const yaw = Math.atan2(ahead.x, ahead.z) + (mean(votes) < 0 ? Math.PI : 0);
  const square = nearestRightAngle(yaw);
  return Math.abs(yaw - square) < 12 * DEGREE ? square : yaw;
}

/** Moves `file` into model space, in place, and describes its body. */
export function buildRig(file: ModelFile, rightHanded: boolean, options: CharacterOptions): Rig {
  const named = Object.fromEntries(
    Object.entries(options.bones ?? {}).map(([part, name]) => [part, findJoint(file.names, name)]),
  );
  const left = rightHanded ? 1 : -1;
  standUp(file);
  let shape = measureShape(file);
  const feet = 'leftFoot' in named ? [named.leftFoot, named.rightFoot] : undefined;
  const wheels = feet ? [] : findWheels(shape);
  const legs = wheels.length > 0 ? [] : findLegs(shape, feet);
  const stiff = wheels.length + legs.length === 0 && !feet;
  if (stiff) {
    // A straight leg gives no sign of which way is forward, so glTF's own rule holds.
    const yaw = left * AXES[options.forward ?? '+z'];
    legs.push(...addKneesAndAnkles(shape, new Vector3(Math.sin(yaw), 0, Math.cos(yaw))));
    shape = measureShape(Object.assign(file, { bind: shape.bind }));
  }
  if (wheels.length + legs.length === 0) {
    throw new Error(
      `Two legs were not found. Name the ankles in bones.leftFoot and bones.rightFoot. ${listBones(file.names)}`,
    );
  }
  const supports = [...legs.map((leg) => leg.hip), ...wheels.map((wheel) => wheel.joint)];
  shape = standOn(shape, supports);
  // Babylon mirrors a glTF file's x in a left-handed scene, and axes are named as the file has them.
  const yaw = options.forward ? left * AXES[options.forward] : findForward(shape, legs, wheels);
  const scale = chooseScale(shape.height, options);
  const origin = centreOf({ legs, wheels }, file.bind);
  origin.y = shape.floor;
  transformFile(file, origin, yawRotation(-yaw), scale, true);
  shape = standOn(measureShape(file), supports);
  for (const wheel of wheels) {
    wheel.axis.applyRotationQuaternionInPlace(yawRotation(-yaw));
    wheel.axis.scaleInPlace(Math.sign(wheel.axis.x));
    wheel.radius *= scale;
  }
  if (!feet) legs.sort((a, b) => left * (getPosition(file.bind, b.hip).x - getPosition(file.bind, a.hip).x));
  const trunk = findTrunk(shape, supports);
  const hands = left > 0 ? trunk.hands.toReversed() : trunk.hands;
  return {
    kind: 'biped',
    names: file.names,
    parents: file.parents,
    order: file.parents.flatMap((parent, joint) => (parent < 0 ? branchOf(file.parents, joint) : [])),
    branches: file.names.map((_, joint) => branchOf(file.parents, joint)),
    bind: file.bind,
    height: shape.height,
    legLength: legs.length > 0 ? centreOf({ legs, wheels }, file.bind).y : shape.height / 2,
    left,
    legs: legs.map((leg) => ({ ...leg, sole: findSole(shape, leg.ankle) })),
    stiff,
    wheels,
    spine: named.spine ?? trunk.spine,
    chest: named.chest ?? trunk.chest,
    head: named.head ?? trunk.head,
    hands: [named.leftHand ?? hands[0], named.rightHand ?? hands[1]],
    scale,
    forward: maxBy(Object.keys(AXES) as Axis[], (axis) => -Math.abs(wrapAngle(left * AXES[axis] - yaw)))!,
  };
}
