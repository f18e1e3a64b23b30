// Which way a body faces in a clip. A strafe turns the hips but hardly the head, and a glance the head but not the hips.
import { DEGREE, mean, nearestRightAngle, spread, wrapAngle } from '../maths.ts';
import { getYaw, JOINT, X, Z, type Posture } from '../posture.ts';
import type { Rig } from '../rig.ts';

/** Hips that keep this far from the head are turned into a strafe. Within `ALIGNED`, the body faces as one. */
const TWISTED = 22 * DEGREE;
const ALIGNED = 8 * DEGREE;
/** A head makes up about two thirds of the hips' turn, so the way ahead lies this share of their difference beyond it. */
const BEYOND_HEAD = 0.5;
/** A clip is taken to be made along an axis that lies within this angle of the way ahead. */
const NEAR_AXIS = 32 * DEGREE;
/** A body that never comes within this angle of +z was not meant to face it. */
const ASTRAY = 70 * DEGREE;
/** The swing of a sprinter's trunk. A body that sweeps more than this is turning. */
export const STEADY_SWEEP = 60 * DEGREE;

function hipsYaw(rig: Rig, frame: Posture): number {
  if (rig.legs.length === 0) return getYaw(frame, rig.spine);
  const [one, other] = rig.legs.map((leg) => leg.hip * JOINT);
  const sign = Math.sign(rig.bind[one + X]);
  return Math.atan2(sign * (frame[other + Z] - frame[one + Z]), sign * (frame[one + X] - frame[other + X]));
}

/** The yaw of the trunk in each frame, with no jump at half a turn. */
export function trunkYaws(rig: Rig, frames: readonly Posture[]): number[] {
  let last = 0;
  return frames.map((frame) => {
    const hips = hipsYaw(rig, frame);
    return (last += wrapAngle(hips + wrapAngle(getYaw(frame, rig.chest) - hips) / 2 - last));
  });
}

/** How far the head is turned from the hips, on average. */
export const meanTwist = (rig: Rig, frames: readonly Posture[]) =>
  mean(frames.map((frame) => wrapAngle(getYaw(frame, rig.head) - hipsYaw(rig, frame))));

/** The axis along which a strafe looks, if the clip is one. Hips that face +z are taken at their word. */
export function strafeHeading(rig: Rig, frames: readonly Posture[], yaws: readonly number[]): number | undefined {
  const hips = mean(frames.map((frame, at) => yaws[at] + wrapAngle(hipsYaw(rig, frame) - yaws[at])));
  const twist = meanTwist(rig, frames);
  if (spread(yaws) > STEADY_SWEEP || Math.abs(twist) < TWISTED || Math.abs(wrapAngle(hips)) < TWISTED) return undefined;
  const ahead = hips + (1 + BEYOND_HEAD) * twist;
  const axis = nearestRightAngle(ahead);
  return Math.abs(ahead - axis) < NEAR_AXIS ? axis : undefined;
}

/** The one way that a loop or a clip on the spot faces. It is left as its author made it, unless plainly turned. */
export function steadyHeading(rig: Rig, { name, frames }: { name: string; frames: Posture[] }, yaws: number[]): number {
  const strafe = strafeHeading(rig, frames, yaws);
  if (strafe !== undefined) return wrapAngle(strafe);
  const body = wrapAngle(mean(yaws));
  // A strafe in which even the head is turned moves just as a walk along another axis does.
  if (/strafe|side|left|right/i.test(name) && Math.abs(body) < 110 * DEGREE) return 0;
  const asOne = spread(yaws) < STEADY_SWEEP && Math.abs(meanTwist(rig, frames)) < ALIGNED && Math.abs(body) > TWISTED;
  return asOne || yaws.every((yaw) => Math.abs(wrapAngle(yaw)) > ASTRAY) ? body : 0;
}
