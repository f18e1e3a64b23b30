// Finds the parts of someone on two legs or on wheels.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { isNamed } from './bone-names.ts';
import { breathe } from '../breathe.ts';
import { branchOf, findLegs, findWheels, measureShape, orderOf, samplePostures } from './limbs.ts';
import { standOn, type KnownBones, type LegJoints, type Shape, type Wheel } from './limbs.ts';
import { mean } from '../maths.ts';
import { AXES, chooseScale, findSole, placeBody, standUp, standUpByName } from './model-space.ts';
import type { CharacterOptions } from '../options.ts';
import { getPosition, getRotation, yawRotation } from '../posture.ts';
import type { ModelFile } from '../read-model.ts';
import { centreOf, findJoint, type Rig } from '../rig.ts';
import { stiffenSoles } from './soles.ts';
import { addMissingJoints } from './stiff-legs.ts';
import { adoptLooseBones, findTrunk, type Arm } from './trunk.ts';

/** How far above the lowest vertex, in heights, the soles are looked for: before legs with no feet are, and after. */
const FLOOR = { likely: 0.15, highest: 0.4 };
/** A knee or a foot that leads by this many heights shows clearly which way is forward. */
const CLEAR_SIGN = 0.005;

/** A rig with what retargeting needs besides. */
export interface Biped {
  rig: Rig;
  shape: Shape;
  /** At -x, then +x, or none. */
  arms: Arm[];
}

/** The cosine of the lean of the line from the hips to the head, in the bind pose. */
export const uprightness = (rig: Rig) =>
  getPosition(rig.bind, rig.head).subtract(centreOf(rig, rig.bind)).normalize().y;

/** The bones that the game named, over those that the file did. */
function knownBones({ names, humanBones = {} }: ModelFile, { bones = {} }: CharacterOptions): KnownBones {
  // Which of VRM's three bones of the back carries the arms is better found.
  const { chest: _, ...declared } = humanBones;
  const named = Object.entries(bones).map(([part, name]) => [part, findJoint(names, name)]);
  return { ...declared, ...Object.fromEntries(named) };
}

function findOwnLegs(shape: Shape, known: KnownBones): LegJoints[] {
  const feet = known.leftFoot !== undefined && known.rightFoot !== undefined;
  const found = findLegs(
    shape,
    feet ? FLOOR.highest : FLOOR.likely,
    feet ? [known.leftFoot!, known.rightFoot!] : undefined,
  );
  if (!feet) return found;
  const legs = ['left', 'right'].map((side, index) => ({
    hip: known[`${side}UpperLeg`] ?? found[index]?.hip,
    knee: known[`${side}LowerLeg`] ?? found[index]?.knee,
    ankle: known[`${side}Foot`]!,
  }));
  return legs.every(({ hip, knee }) => hip !== undefined && knee !== undefined) ? legs : [];
}

/** Forward is square to the hips, on the side to which the knees bend and the toes point. */
function findForward(shape: Shape, legs: LegJoints[], wheels: Wheel[], left: number): number {
  const across = wheels[0]?.axis ?? getPosition(shape.bind, legs[0].hip).subtract(getPosition(shape.bind, legs[1].hip));
  const ahead = new Vector3(-across.z, 0, across.x).normalize();
  const votes = legs.map(({ hip, knee, ankle }) => {
    const bends = [shape.bind, ...samplePostures(shape)].map((posture) => {
      const middle = Vector3.Center(getPosition(posture, hip), getPosition(posture, ankle));
      const thighForward = ahead.applyRotationQuaternion(getRotation(posture, hip));
      return getPosition(posture, knee).subtract(middle).dot(thighForward);
    });
    const foot = branchOf(shape.parents, ankle).flatMap((joint) => shape.vertices[joint]);
    const toes = mean(foot.map((vertex) => vertex.subtract(getPosition(shape.bind, ankle)).dot(ahead)));
    // A bird's knee bends backward, and some feet are round: then the sides' names settle it, and glTF's own rule.
    const side = Number(isNamed(shape.names[hip], 'left')) - Number(isNamed(shape.names[hip], 'right'));
    const hint = 0.9 * left * side * (hip === legs[0].hip ? 1 : -1) + 0.3 * ahead.z;
    return hint + Math.tanh(mean(bends) / (CLEAR_SIGN * shape.height)) + Math.tanh(toes / (CLEAR_SIGN * shape.height));
  });
  return Math.atan2(ahead.x, ahead.z) + (mean(votes) < 0 ? Math.PI : 0);
}

/** Moves `file` into model space, in place, and describes its body. One with neither legs nor wheels has none. */
export async function findBiped(
  file: ModelFile,
  rightHanded: boolean,
  options: CharacterOptions,
  { seated = true } = {},
): Promise<Biped | undefined> {
  const known = knownBones(file, options);
  const left = rightHanded ? 1 : -1;
  if (!(await standUpByName(file))) await standUp(file);
  let shape = measureShape(file);
  const feet = known.leftFoot !== undefined;
  await breathe();
  const wheels = feet || !seated ? [] : findWheels(shape);
  const legs = wheels.length > 0 ? [] : findOwnLegs(shape, known);
  await breathe();
  let stiff = false;
  if (wheels.length + legs.length === 0 && !feet) {
    // A straight leg gives no sign of which way is forward, so glTF's own rule holds.
    const yaw = left * AXES[options.forward ?? '+z'];
    const made = addMissingJoints(shape, new Vector3(Math.sin(yaw), 0, Math.cos(yaw)));
    shape = measureShape(Object.assign(file, { bind: shape.bind }));
    stiff = made.stiff && made.legs.length > 0;
    legs.push(...(made.legs.length > 0 ? made.legs : findLegs(shape, FLOOR.highest)));
  }
  if (wheels.length + legs.length === 0) return undefined;
  const supports = [...legs.map((leg) => leg.hip), ...wheels.map((wheel) => wheel.joint)];
  shape = standOn(shape, supports);
  const found = findForward(shape, legs, wheels, left);
  const scale = chooseScale(shape.height, options);
  const origin = centreOf({ legs, wheels }, file.bind);
  origin.y = shape.floor;
  const { yaw, forward } = await placeBody(file, left, options, { origin, found, scale });
  await stiffenSoles(file, legs, scale * shape.height);
  shape = standOn(measureShape(file), supports);
  for (const wheel of wheels) {
    wheel.axis.applyRotationQuaternionInPlace(yawRotation(-yaw));
    wheel.axis.scaleInPlace(Math.sign(wheel.axis.x));
    wheel.radius *= scale;
  }
  if (!feet) legs.sort((a, b) => left * (getPosition(file.bind, b.hip).x - getPosition(file.bind, a.hip).x));
  await breathe();
  adoptLooseBones(shape, supports);
  await breathe();
  const { arms, ...trunk } = findTrunk(shape, supports, left, known);
  const hands = (left > 0 ? arms.toReversed() : arms).map((arm) => arm.hand);
  const rig: Rig = {
    kind: 'biped',
    names: file.names,
    parents: file.parents,
    order: orderOf(file.parents),
    branches: file.names.map((_, joint) => branchOf(file.parents, joint)),
    bind: file.bind,
    height: shape.height,
    legLength: legs.length > 0 ? centreOf({ legs, wheels }, file.bind).y : shape.height / 2,
    left,
    legs: legs.map((leg) => ({ ...leg, sole: findSole(shape, leg.ankle) })),
    stiff,
    wheels,
    ...trunk,
    hands: [known.leftHand ?? hands[0], known.rightHand ?? hands[1]],
    arms,
    scale,
    forward,
  };
  return { rig, shape, arms };
}
