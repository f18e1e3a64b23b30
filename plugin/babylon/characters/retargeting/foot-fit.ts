// A foot that is longer or wider than the source's would go through the floor as it rolls, so it rolls less.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { clamp, DEGREE, smoothstep } from '../maths.ts';
import { getPosition, getRotation, locate, moveBranch, turnAbout, turnBranch, type Posture } from '../posture.ts';
import { soleHeight, type Leg, type Rig } from '../rig.ts';
import type { HumanLeg } from './humanoid.ts';

/** The share of a toe's depth under the floor that is taken out by pitching the foot. The rest lifts it. */
const PITCH_SHARE = 0.7;
/** A foot within `height` leg lengths of the floor is levelled from side to side, unless it lies on its edge. */
const LEVELLED = { height: 0.1, tilt: 20 * DEGREE, onEdge: 45 * DEGREE };

const [point, other] = [new Vector3(), new Vector3()];
const turn = new Quaternion();
const pivot = { joint: 0, offset: new Vector3() };

function level(rig: Rig, posture: Posture, leg: Leg): void {
  const across = point.set(1, 0, 0).applyRotationQuaternionInPlace(getRotation(posture, leg.ankle, turn));
  const tilt = Math.asin(clamp(across.y, -1, 1));
  other.set(across.z, 0, -across.x);
  const low = smoothstep(LEVELLED.height * rig.legLength, 0, soleHeight(posture, leg));
  const angle = tilt * low * smoothstep(LEVELLED.onEdge, LEVELLED.tilt, Math.abs(tilt));
  if (angle !== 0) turnBranch(posture, rig.branches[leg.ankle], Quaternion.RotationAxisToRef(other, angle, turn));
}

/** It turns about the source's heel or ball, where that is at this size, so what was planted there still is. */
function pitchLess(rig: Rig, posture: Posture, leg: HumanLeg, source: HumanLeg): void {
  const upright = point.set(0, 1, 0).applyRotationQuaternionInPlace(getRotation(posture, rig.spine, turn)).y;
  const across = other.set(1, 0, 0).applyRotationQuaternionInPlace(getRotation(posture, leg.ankle, turn));
  const ahead = point.set(0, 0, 1).applyRotationQuaternionInPlace(turn);
  const pitch = Math.atan2(ahead.y, ahead.z * across.x - ahead.x * across.z);
  const angle = (1 - leg.roll / source.roll) * smoothstep(0.3, 0.7, upright) * pitch;
  source.sole[pitch > 0 ? 0 : 1].offset.scaleToRef(leg.length / source.length, pivot.offset);
  pivot.joint = leg.ankle;
  turnAbout(
    posture,
    rig.branches[leg.ankle],
    locate(posture, pivot, point),
    Quaternion.RotationAxisToRef(across, angle, turn),
  );
}

function raiseToes(rig: Rig, posture: Posture, leg: Leg): void {
  const tip = locate(posture, leg.sole[2], point);
  const depth = Math.min(-tip.y, locate(posture, leg.sole[0], other).y - tip.y);
  if (depth <= 0) return;
  const lever = tip.subtractInPlace(getPosition(posture, leg.ankle, other));
  const angle = Math.asin(clamp((lever.y + depth) / lever.length(), -1, 1)) - Math.asin(lever.y / lever.length());
  Quaternion.RotationAxisToRef(other.set(-lever.z, 0, lever.x), PITCH_SHARE * angle, turn);
  turnBranch(posture, rig.branches[leg.ankle], turn);
}

/** Toes that bend about their joint, above the sole, would draw back from the ball. They bend about the ball. */
function hingeAtBall({ bind, branches }: Rig, posture: Posture, { sole: [, ball, tip] }: Leg, toes: number): void {
  locate(bind, ball, pivot.offset).subtractInPlace(getPosition(bind, toes, point));
  pivot.joint = toes;
  const { x, y, z } = locate(posture, ball, point).subtractInPlace(locate(posture, pivot, other));
  if (tip.joint !== ball.joint) moveBranch(posture, branches[toes], x, y, z);
}

/** Moves the foot alone. The leg is then solved to reach it. */
export function keepAboveFloor(rig: Rig, posture: Posture, leg: HumanLeg, source: HumanLeg): void {
  if (leg.roll < source.roll) pitchLess(rig, posture, leg, source);
  if (leg.toes !== undefined) hingeAtBall(rig, posture, leg, leg.toes);
  level(rig, posture, leg);
  raiseToes(rig, posture, leg);
  moveBranch(posture, rig.branches[leg.ankle], 0, Math.max(0, -soleHeight(posture, leg)), 0);
}
