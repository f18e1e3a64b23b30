// Poses a skeleton by its parts, as one bends a jointed doll.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { getPosition, getRotation, JOINT, locate, moveBranch, turnBranch, UP, X } from '../../characters/posture.ts';
import type { Posture } from '../../characters/posture.ts';
import { turnOf, type Anatomy, type Part } from './anatomy.ts';

/** How many times a part is turned toward clearing the floor. Each turn takes up most of what is left. */
const LIFTS = 3;

const [turn, other] = [new Quaternion(), new Quaternion()];
const [point, pivot, from] = [new Vector3(), new Vector3(), new Vector3()];
const changes: Quaternion[] = [];

/** Fills `out` with `base`, each part turned whole to its one of `turns`, and the pelvis's joint at `root`. */
export function bend({ parts }: Anatomy, base: Posture, root: Vector3, turns: Quaternion[], out: Posture): Posture {
  out.set(base);
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index];
    const change = (changes[index] ??= new Quaternion());
    turns[index].multiplyToRef(turnOf(base, part, turn).conjugateInPlace(), change);
    getPosition(base, part.joint, from);
    if (part.parent < 0) pivot.copyFrom(root);
    else {
      const { joint } = parts[part.parent];
      from.subtractToRef(getPosition(base, joint, point), pivot).applyRotationQuaternionInPlace(changes[part.parent]);
      pivot.addInPlace(getPosition(out, joint, point));
    }
    for (const joint of part.joints) {
      change.multiplyToRef(getRotation(base, joint, other), other).toArray(out, joint * JOINT);
      getPosition(base, joint, point).subtractInPlace(from).applyRotationQuaternionInPlace(change);
      point.addInPlace(pivot).toArray(out, joint * JOINT + X);
    }
  }
  return out;
}

/** The rotation of a part on its parent. */
export function localTurn({ parts }: Anatomy, posture: Posture, part: Part, out = new Quaternion()): Quaternion {
  turnOf(posture, part, out);
  return part.parent < 0 ? out : turnOf(posture, parts[part.parent], turn).conjugateInPlace().multiplyToRef(out, out);
}

/** The height of the lowest skin of a part. */
export function lowestOf(posture: Posture, { hull }: Part): number {
  let lowest = Infinity;
  for (const marker of hull) lowest = Math.min(lowest, locate(posture, marker, point).y);
  return lowest;
}

/**
 * Swings a part up, with all that hangs from it, by `strength` of what takes it out of the floor at y = 0. Returns
 * whether it was in the floor.
 */
export function swingClear({ rig }: Anatomy, posture: Posture, part: Part, strength = 1): boolean {
  for (let lift = 0; lift < LIFTS; lift++) {
    const depth = -lowestOf(posture, part);
    if (depth <= 0) return lift > 0;
    locate(posture, part.centre, from).subtractInPlace(getPosition(posture, part.joint, pivot));
    const length = 2 * from.length();
    // What points straight down has no way up, so the turn fades out as the axis shortens.
    const level = Vector3.CrossToRef(from.normalize(), UP, pivot).length();
    if (level < 1e-3) break;
    const angle = strength * level * Math.min(0.5, depth / length);
    turnBranch(posture, rig.branches[part.joint], Quaternion.RotationAxisToRef(pivot.normalize(), angle, turn));
  }
  return true;
}

/** Lifts the body until its pelvis is on the floor, and swings each other part clear of it. */
export function keepAboveFloor(anatomy: Anatomy, posture: Posture, parts: readonly Part[], strength = 1): void {
  for (const part of parts) {
    if (part.parent >= 0) swingClear(anatomy, posture, part, strength);
    else moveBranch(posture, anatomy.rig.order, 0, strength * Math.max(0, -lowestOf(posture, part)), 0);
  }
}
