// Poses a skeleton by its parts, as one bends a jointed doll.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { getPosition, getRotation, JOINT, locate, moveBranch, turnBranch, UP, X } from '../../characters/posture.ts';
import type { Posture } from '../../characters/posture.ts';
import { turnOf, type Anatomy, type Part } from './anatomy.ts';

/** How many times a part is turned toward clearing the floor. Each turn takes up most of what is left. */
const LIFTS = 4;
/** The most of one such turn, rad. */
const MOST_LIFT = 0.4;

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

/** One damped step of turning a part about its joint, toward what lifts its deepest skin to the floor. */
function swingUp(posture: Posture, branch: readonly number[], part: Part, floor: number): void {
  locate(posture, part.centre, from).subtractInPlace(getPosition(posture, part.joint, pivot));
  const half = from.length();
  // What points straight down has no way up, so the turn fades out as `from` shortens.
  from.normalize().y = 0;
  let angle = 0;
  for (const marker of part.hull) {
    const depth = floor - locate(posture, marker, point).y;
    // Skin behind the joint, such as the hem of a cape, would only go deeper.
    const lever = Math.max(0, point.subtractInPlace(pivot).dot(from));
    angle = Math.max(angle, (depth * lever) / (lever ** 2 + half ** 2));
  }
  if (!(angle > 0)) return;
  Quaternion.RotationAxisToRef(Vector3.CrossToRef(from, UP, point).normalize(), Math.min(MOST_LIFT, angle), turn);
  turnBranch(posture, branch, turn);
}

/**
 * Takes a part out of a floor at the height `floor`, with all that hangs from it: the pelvis is lifted, and any other
 * is swung up. Returns whether it was in the floor.
 */
export function clearFloor({ rig }: Anatomy, posture: Posture, part: Part, floor = 0): boolean {
  const depth = floor - lowestOf(posture, part);
  if (depth <= 0) return false;
  if (part.parent < 0) moveBranch(posture, rig.order, 0, depth, 0);
  else for (let lift = 0; lift < LIFTS; lift++) swingUp(posture, rig.branches[part.joint], part, floor);
  return true;
}
