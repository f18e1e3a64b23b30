// The ways in which legs go somewhere other than ahead: by side steps, or turned, stepping forward or backward.
import type { Clip } from './clip-roles.ts';
import { DEGREE, mean, wrapAngle } from '../maths.ts';
import { JOINT, X, Z } from '../posture.ts';
import type { Rig } from '../rig.ts';

/** A side step goes within this angle of square. */
const SQUARE = 20 * DEGREE;
/** Steps shorter than this many leg lengths go nowhere. */
const ON_THE_SPOT = 0.15;

export interface Footwork {
  /** 1 if the legs step forward, -1 if backward, and 0 if they step to the side and never pass each other. */
  way: number;
  /** The yaw along which the legs face. */
  heading: number;
}

export function footworkOf(rig: Rig, { cycle, running }: Clip): Footwork {
  const { frames, direction } = cycle!;
  if (rig.legs.length === 0) return { way: 1, heading: direction };
  const [one, other] = rig.legs.map((leg) => leg.ankle * JOINT);
  const sign = Math.sign(rig.bind[one + X] - rig.bind[other + X]);
  const [across, along] = [X, Z].map((axis) => frames.map((frame) => sign * (frame[one + axis] - frame[other + axis])));
  const square = Math.abs(Math.abs(direction) - Math.PI / 2) < SQUARE;
  if (square && !running && Math.min(...across) > 0) return { way: 0, heading: 0 };
  // The foot that passes on the left of the way of travel is the left one, unless the legs are stepping backward.
  const passing = mean(across) * Math.cos(direction) - mean(along) * Math.sin(direction);
  const forward = square ? passing >= 0 : Math.abs(direction) < Math.PI / 2;
  return forward ? { way: 1, heading: direction } : { way: -1, heading: wrapAngle(direction + Math.PI) };
}

/** Whether it is a turn whose steps can be drawn on the spot. */
export const turnsOnTheSpot = (rig: Rig, { role, cycle }: Clip) =>
  role === 'turn' &&
  rig.legs.length > 0 &&
  cycle !== undefined &&
  cycle.speed / cycle.cadence < ON_THE_SPOT * rig.legLength;
