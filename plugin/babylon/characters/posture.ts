// A posture is a skeleton's pose: every joint at one instant, in model space (metres, y up, facing +z). The name `Pose`
// is taken by the crowd's record of an NPC's place and gait phase.
// A joint is its rotation away from the bind pose, its position and its scale. Mirrored roots, centimetre armatures
// and odd bone axes all cancel out of that form, and a blend of postures moves each foot in a straight line, so a
// foot that is planted in all of them stays planted.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';

export type Posture = Float32Array;

/** Floats in one joint: a quaternion, then a position, then a scale. */
export const JOINT = 8;
export const X = 4;
export const Y = 5;
export const Z = 6;
export const SCALE = 7;

/** A point that moves with a joint, given as its offset from that joint in the bind pose. */
export interface Marker {
  joint: number;
  offset: Vector3;
}

export const UP = new Vector3(0, 1, 0);

const turn = new Quaternion();
const point = new Vector3();
const other = new Vector3();
const pivot = new Vector3();

export function getRotation(posture: Posture, joint: number, out = new Quaternion()): Quaternion {
  const at = joint * JOINT;
  return out.set(posture[at], posture[at + 1], posture[at + 2], posture[at + 3]);
}

export function getPosition(posture: Posture, joint: number, out = new Vector3()): Vector3 {
  const at = joint * JOINT;
  return out.set(posture[at + X], posture[at + Y], posture[at + Z]);
}

export function locate(posture: Posture, { joint, offset }: Marker, out = new Vector3()): Vector3 {
  const at = joint * JOINT;
  offset.applyRotationQuaternionToRef(getRotation(posture, joint, turn), out);
  return out.scaleInPlace(posture[at + SCALE]).addInPlaceFromFloats(posture[at + X], posture[at + Y], posture[at + Z]);
}

/** A joint's turn about the vertical. It is read from the sideways axis, which a foot's pitch leaves alone. */
export function getYaw(posture: Posture, joint: number): number {
  const { x, y, z, w } = getRotation(posture, joint, turn);
  return Math.atan2(2 * (w * y - x * z), 1 - 2 * (y * y + z * z));
}

/** Rotates the joints of `branch` about `centre`. */
export function turnAbout(posture: Posture, branch: readonly number[], centre: Vector3, rotation: Quaternion): void {
  for (const joint of branch) {
    rotation.multiplyToRef(getRotation(posture, joint, turn), turn).toArray(posture, joint * JOINT);
    getPosition(posture, joint, point).subtractInPlace(centre).applyRotationQuaternionInPlace(rotation);
    point.addInPlace(centre).toArray(posture, joint * JOINT + X);
  }
}

/** Rotates a joint and all that hangs from it. The joint comes first in `branch`. */
export function turnBranch(posture: Posture, branch: readonly number[], rotation: Quaternion): void {
  turnAbout(posture, branch, getPosition(posture, branch[0], pivot), rotation);
}

export function moveBranch(posture: Posture, branch: readonly number[], x: number, y: number, z: number): void {
  for (const joint of branch) {
    posture[joint * JOINT + X] += x;
    posture[joint * JOINT + Y] += y;
    posture[joint * JOINT + Z] += z;
  }
}

/** Puts the joints of `branch` as they are in `source`, hanging from where the first of them is now. */
export function copyBranch(posture: Posture, branch: readonly number[], source: Posture): void {
  getPosition(posture, branch[0], point).subtractInPlace(getPosition(source, branch[0], other));
  for (const joint of branch) {
    for (let at = joint * JOINT; at < (joint + 1) * JOINT; at++) posture[at] = source[at];
  }
  moveBranch(posture, branch, point.x, point.y, point.z);
}

export function normalise(posture: Posture): Posture {
  for (let at = 0; at < posture.length; at += JOINT) {
    const length = Math.sqrt(posture[at] ** 2 + posture[at + 1] ** 2 + posture[at + 2] ** 2 + posture[at + 3] ** 2);
    for (let i = at; i < at + 4; i++) posture[i] /= length;
  }
  return posture;
}

function dotRotations(a: Posture, b: Posture, at: number): number {
  return a[at] * b[at] + a[at + 1] * b[at + 1] + a[at + 2] * b[at + 2] + a[at + 3] * b[at + 3];
}

/** Flips quaternions to the side of `reference`, after which postures can be summed like plain numbers. */
export function alignTo(posture: Posture, reference: Posture): Posture {
  for (let at = 0; at < posture.length; at += JOINT) {
    if (dotRotations(posture, reference, at) < 0) for (let i = at; i < at + 4; i++) posture[i] = -posture[i];
  }
  return posture;
}

/** Blends each joint on its own, as the GPU does. Right for postures that are near each other. */
export function blend(from: Posture, to: Posture, weight: number, out: Posture): Posture {
  for (let at = 0; at < out.length; at += JOINT) {
    const signed = dotRotations(from, to, at) < 0 ? -weight : weight;
    for (let i = at; i < at + 4; i++) out[i] = from[i] * (1 - weight) + to[i] * signed;
    for (let i = at + 4; i < at + JOINT; i++) out[i] = from[i] * (1 - weight) + to[i] * weight;
  }
  return normalise(out);
}

function offsetFromParent(posture: Posture, joint: number, parent: number, out: Vector3): Vector3 {
  getPosition(posture, joint, out).subtractInPlace(getPosition(posture, parent, pivot));
  return out.applyRotationQuaternionInPlace(getRotation(posture, parent, turn).conjugateInPlace());
}

/** Blends far-apart postures without shortening a limb. `out` must be neither of them. */
export function blendLimbs(
  tree: { parents: readonly number[]; order: readonly number[] },
  from: Posture,
  to: Posture,
  weight: number,
  out: Posture,
): Posture {
  blend(from, to, weight, out);
  for (const joint of tree.order) {
    const parent = tree.parents[joint];
    if (parent < 0) continue;
    offsetFromParent(from, joint, parent, point);
    Vector3.LerpToRef(point, offsetFromParent(to, joint, parent, other), weight, point);
    point.applyRotationQuaternionInPlace(getRotation(out, parent, turn));
    point.addInPlace(getPosition(out, parent, pivot)).toArray(out, joint * JOINT + X);
  }
  return out;
}

/** The posture at a fractional index of `frames`. */
export function sampleFrames(frames: readonly Posture[], index: number): Posture {
  const first = Math.max(0, Math.min(frames.length - 2, Math.floor(index)));
  return blend(frames[first], frames[first + 1], index - first, new Float32Array(frames[0].length));
}

export function averagePosture(frames: readonly Posture[]): Posture {
  const out = frames[0].slice();
  frames.forEach((frame, count) => blend(out, frame, 1 / (count + 1), out));
  return out;
}

export function yawRotation(angle: number, out = new Quaternion()): Quaternion {
  return out.set(0, Math.sin(angle / 2), 0, Math.cos(angle / 2));
}
