// Two-bone inverse kinematics for a leg, and how far the hips must sink for a foot to be within reach.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { clamp } from './maths.ts';
import { copyBranch, getPosition, getRotation, JOINT, turnBranch, X, type Posture } from './posture.ts';
import { soleHeight, type Leg, type Rig } from './rig.ts';

/** A leg is straightened no further than this, unless its clip has it straighter: at full stretch a knee snaps. */
const STRAIGHTEST = 0.994;
/** A straight knee has no direction of its own, so it is nudged forward by this share of the leg. */
const KNEE_NUDGE = 0.03;
/** A hock closes by at most this share of the angle that it has. */
const MOST_FOLD = -0.5;
/** In leg lengths. */
const CROUCH = 0.03;

const [hip, knee, hock, ankle, goal, line, pole, from, to] = Array.from({ length: 9 }, () => new Vector3());
const FORWARD = new Vector3(0, 0, 1);
const turn = new Quaternion();

function readLeg(posture: Posture, leg: Leg, wanted: Posture): void {
  getPosition(posture, leg.hip, hip);
  getPosition(posture, leg.knee, knee);
  getPosition(posture, leg.hock ?? leg.ankle, hock);
  getPosition(posture, leg.ankle, ankle);
  getPosition(wanted, leg.ankle, goal);
}

function longestReach(): number {
  const length = Vector3.Distance(hip, knee) + Vector3.Distance(knee, hock) + Vector3.Distance(hock, ankle);
  return Math.max(Vector3.Distance(hip, ankle), STRAIGHTEST * length);
}

/** How far the hips of `posture` must sink for the ankle to reach where it is in `wanted`. */
export function shortfall(posture: Posture, leg: Leg, wanted: Posture): number {
  readLeg(posture, leg, wanted);
  const out = (goal.x - hip.x) ** 2 + (goal.z - hip.z) ** 2;
  return hip.y - goal.y - Math.sqrt(Math.max(0, longestReach() ** 2 - out));
}

/** How far ahead of the hip, or behind it, the ankle can be at the height and the x of `place`, with a slight crouch. */
export function spanOf({ legLength }: Rig, posture: Posture, leg: Leg, place: Vector3): number {
  readLeg(posture, leg, posture);
  const drop = Math.max(0, hip.y - place.y - CROUCH * legLength);
  return Math.sqrt(Math.max(0, longestReach() ** 2 - drop ** 2 - (hip.x - place.x) ** 2));
}

function swing(posture: Posture, branch: readonly number[]): void {
  turnBranch(posture, branch, Quaternion.FromUnitVectorsToRef(from.normalize(), to.normalize(), turn));
}

/** A hock opens and closes along with the knee, by the same share of its way to being straight. */
function flexHock(posture: Posture, branch: readonly number[]): void {
  const now = Vector3.Distance(hip, ankle);
  const share = clamp((Vector3.Distance(hip, goal) - now) / (longestReach() - now + 1e-6), MOST_FOLD, 1);
  ankle.subtractToRef(hock, from).normalize();
  Vector3.LerpToRef(from, hock.subtractToRef(knee, to).normalize(), share, to);
  swing(posture, branch);
}

/** Bends the leg at its hip and knee, to bring the joint `end` to `goal`, or `reach` toward it. */
function bendKnee(rig: Rig, posture: Posture, leg: Leg, end: number, reach: number): void {
  getPosition(posture, end, ankle);
  const thigh = Vector3.Distance(hip, knee);
  const shin = Vector3.Distance(knee, ankle);
  const distance = clamp(
    Vector3.Distance(hip, goal),
    Math.abs(thigh - shin) + 0.05 * shin,
    Math.min(reach, thigh + shin),
  );

  // The knee keeps pointing as the clip has it, carried round with the line from hip to ankle.
  ankle.subtractToRef(hip, from).normalize();
  goal.subtractToRef(hip, line).normalize();
  (leg.bend ?? FORWARD).scaleToRef(KNEE_NUDGE * (thigh + shin), pole);
  pole.applyRotationQuaternionInPlace(getRotation(posture, leg.hip, turn));
  pole.addInPlace(knee).subtractInPlace(hip);
  pole.applyRotationQuaternionInPlace(Quaternion.FromUnitVectorsToRef(from, line, turn));
  line.scaleAndAddToRef(-pole.dot(line), pole).normalize();

  // The law of cosines.
  const along = (thigh * thigh - shin * shin + distance * distance) / (2 * distance);
  pole.scaleToRef(Math.sqrt(Math.max(0, thigh * thigh - along * along)), to);
  line.scaleAndAddToRef(along, to);
  knee.subtractToRef(hip, from);
  swing(posture, rig.branches[leg.hip]);

  getPosition(posture, end, ankle).subtractToRef(getPosition(posture, leg.knee, knee), from);
  line.scaleToRef(distance, to).addInPlace(hip).subtractInPlace(knee);
  swing(posture, rig.branches[leg.knee]);
}

/** A paw that is folded back while it is low would put its hock through the ground. */
function raiseHock(rig: Rig, posture: Posture, leg: Leg, wanted: Posture): void {
  readLeg(posture, leg, wanted);
  const length = Vector3.Distance(hock, ankle);

  const rise = Math.min(length, soleHeight(wanted, leg) + (leg.hockRoom ?? 0) - goal.y);
  if (hock.y - goal.y >= rise) return;
  hock.subtractToRef(goal, to).y = 0;
  to.normalize().scaleInPlace(Math.sqrt(Math.max(0, length ** 2 - rise ** 2))).y = rise;
  goal.addInPlace(to);
  bendKnee(rig, posture, leg, leg.hock!, Infinity);
  readLeg(posture, leg, wanted);
  ankle.subtractToRef(hock, from);
  goal.subtractToRef(hock, to);
  swing(posture, rig.branches[leg.hock!]);
}

/** Bends the leg of `posture` so that its foot is as in `wanted`, or as near as it reaches. */
export function placeFoot(rig: Rig, posture: Posture, leg: Leg, wanted: Posture): void {
  readLeg(posture, leg, wanted);
  const reach = longestReach();
  if (leg.hock !== undefined) flexHock(posture, rig.branches[leg.hock]);
  bendKnee(rig, posture, leg, leg.ankle, reach);
  if (leg.hock !== undefined) raiseHock(rig, posture, leg, wanted);
  // A leg that cannot fold far enough would push its foot through the ground, so it is squeezed instead.
  readLeg(posture, leg, wanted);
  if (ankle.y < goal.y && goal.y < hip.y) goal.toArray(posture, leg.ankle * JOINT + X);
  copyBranch(posture, rig.branches[leg.ankle], wanted);
}
