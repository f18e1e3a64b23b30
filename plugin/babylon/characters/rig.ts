// Brings any rig into model space (metres, standing on the origin, facing +z) and names its parts.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { branchOf, driveWheels, findLegs, findTrunk, findWheels, measureShape, samplePostures } from './limbs.ts';
import { standOn, type LegJoints, type Shape, type Wheel } from './limbs.ts';
import { centroid, DEGREE, maxBy, mean, nearestRightAngle, quantile, range, wrapAngle } from './maths.ts';
import type { Axis, CharacterOptions } from './options.ts';
import { getPosition, getRotation, JOINT, locate, UP, X, yawRotation, type Marker, type Posture } from './posture.ts';
import type { ModelFile } from './read-model.ts';
import { addKneesAndAnkles } from './stiff-legs.ts';

/** In metres. A file whose height is not plausible in any common unit is drawn `DEFAULT_HEIGHT` tall. */
const PLAUSIBLE_HEIGHT = { least: 0.6, most: 3.5 };
const DEFAULT_HEIGHT = 1.75;
const COMMON_UNITS = [1, 0.01, 0.001, 100];
const AXES: Record<Axis, number> = { '+z': 0, '+x': 90 * DEGREE, '-z': 180 * DEGREE, '-x': -90 * DEGREE };

export interface Leg extends LegJoints {
  /** The heel, the ball and the tip of the toes. */
  sole: Marker[];
}

export interface Rig {
  names: string[];
  parents: number[];
  /** Every joint, parents first. */
  order: number[];
  /** For each joint, itself and all that hangs from it. */
  branches: number[][];
  bind: Posture;
  height: number;
  /** The hips' height when standing, m: the measure of all lengths that depend on the body. */
  legLength: number;
  /** The sign of x on the body's left. */
  left: number;
  /** Left, then right. Someone on wheels has none. */
  legs: Leg[];
  /** Whether its knees and ankles were added here. */
  stiff: boolean;
  wheels: Wheel[];
  spine: number;
  chest: number;
  head: number;
  /** Left, then right, where they were found. */
  hands: number[];
  /** What was found of the file: metres in one of its units, and the way it faces. */
  scale: number;
  forward: Axis;
}

/** The height of the lowest point of a sole. */
export function soleHeight(posture: Posture, leg: Leg): number {
  return Math.min(...leg.sole.map((marker) => locate(posture, marker).y));
}

export const lowestSole = (rig: Rig, posture: Posture) => Math.min(...rig.legs.map((leg) => soleHeight(posture, leg)));

/** The height of a clip's floor, taken as that which the soles dip under in `share` of its frames. */
export function floorHeight(rig: Rig, frames: readonly Posture[], share: number): number {
  const heights = frames.map((frame) => lowestSole(rig, frame));
  return quantile(heights, share);
}

/** The point midway between the hips, or between the wheels. */
export function centreOf({ legs, wheels }: { legs: LegJoints[]; wheels: Wheel[] }, posture: Posture): Vector3 {
  const joints = [...legs.map((leg) => leg.hip), ...driveWheels(wheels).map((wheel) => wheel.joint)];
  return centroid(joints.map((joint) => getPosition(posture, joint)));
}

/** Redefines the bind pose as `rotation` applied to it. With `clipsToo`, the clips turn and scale along with it. */
function transformFile(file: ModelFile, origin: Vector3, rotation: Quaternion, scale: number, clipsToo: boolean): void {
  const [point, turn, back] = [new Vector3(), new Quaternion(), rotation.conjugate()];
  const move = (values: Float32Array, at: number) => {
    point.fromArray(values, at).subtractInPlace(origin).applyRotationQuaternionInPlace(rotation);
    point.scaleInPlace(scale).toArray(values, at);
  };
  for (const { positions, normals } of file.surfaces) {
    for (let at = 0; at < positions.length; at += 3) {
      move(positions, at);
      point.fromArray(normals, at).applyRotationQuaternionInPlace(rotation).toArray(normals, at);
    }
  }
  for (let at = X; at < file.bind.length; at += JOINT) move(file.bind, at);
  for (const frame of file.clips.flatMap((clip) => clip.frames)) {
    for (let joint = 0; joint < file.names.length; joint++) {
      getRotation(frame, joint, turn).multiplyInPlace(back);
      if (clipsToo) {
        rotation.multiplyToRef(turn, turn);
        move(frame, joint * JOINT + X);
      }
      turn.toArray(frame, joint * JOINT);
    }
  }
}

/** Some exports bind lying down, with z up, and only their clips stand them on their feet. */
function standUp(file: ModelFile): void {
  const { vertices } = measureShape(file);
  const skinned = range(vertices.length).filter((joint) => vertices[joint].length > 0);
  const trunk = maxBy(skinned, (joint) => branchOf(file.parents, joint).length)!;
  const ups = samplePostures(file).map((posture) =>
    UP.applyRotationQuaternion(getRotation(posture, trunk).conjugate()),
  );
  const axes = [UP, Vector3.Forward(), Vector3.Backward(), Vector3.Left(), Vector3.Right()];
  const up = maxBy(axes, (axis) => ups.filter((each) => each.dot(axis) > 0.8).length * (axis === UP ? 8 : 1))!;
  if (up !== UP)
    transformFile(file, Vector3.Zero(), Quaternion.FromUnitVectorsToRef(up, UP, new Quaternion()), 1, false);
}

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

function findSole(shape: Shape, ankle: number): Marker[] {
  const joints = branchOf(shape.parents, ankle);
  const origin = getPosition(shape.bind, ankle);
  const points = joints.flatMap((joint) => shape.vertices[joint].map((position) => ({ joint, position })));
  if (points.length === 0) {
    for (const along of [-0.03, 0.09])
      points.push({ joint: ankle, position: new Vector3(origin.x, 0, origin.z + along * shape.height) });
  }
  const bottom = -Math.max(...points.map(({ position }) => -position.y));
  const marker = (joint: number, x: number, y: number, z: number) => ({
    joint,
    offset: new Vector3(x, y, z).subtract(getPosition(shape.bind, joint)),
  });
  // The corner that would touch first with the foot pitched by about 25°.
  const corner = (sign: number) => maxBy(points, ({ position }) => sign * position.z - 2 * position.y)!;
  const [heel, tip] = [corner(-1), corner(1)];
  const under = points.filter(({ position }) => position.y < bottom + 0.015 * shape.height);
  const x = mean(under.map(({ position }) => position.x));
  const toe = tip.joint === ankle ? undefined : getPosition(shape.bind, tip.joint).z;
  const ball = toe ?? 0.3 * heel.position.z + 0.7 * tip.position.z;
  return [
    marker(ankle, x, heel.position.y, heel.position.z),
    marker(ankle, x, bottom, ball),
    marker(tip.joint, x, tip.position.y, tip.position.z),
  ];
}

function chooseScale(height: number, options: CharacterOptions): number {
  if (options.height !== undefined) return options.height / height;
  const plausible = (unit: number) => height * unit >= PLAUSIBLE_HEIGHT.least && height * unit <= PLAUSIBLE_HEIGHT.most;
  return options.scale ?? COMMON_UNITS.find(plausible) ?? DEFAULT_HEIGHT / height;
}

const listBones = (names: readonly string[]) => `The bones are: ${names.slice(1).join(', ')}.`;

export function findJoint(names: readonly string[], name: string): number {
  const joint = names.indexOf(name);
  if (joint < 0) throw new Error(`There is no bone named "${name}". ${listBones(names)}`);
  return joint;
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
