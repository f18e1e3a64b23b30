import { Spot } from '../navigation/spot.ts';

export const MOST_CONTACTS = 16;

/** One NPC's movement during one tick, reused for the next. */
export class Stride {
  entity = 0;
  readonly spot = new Spot();
  readonly to = new Spot();
  /** The velocity aimed at, and the one that the body has. */
  targetX = 0.5;
  targetZ = 0.5;
  vx = 0.5;
  vz = 0.5;
  speed = 0.5;
  cadence = 0.5;
  /** Where the body would like to face; any length, and zero to stay as it is. */
  lookX = 0.5;
  lookZ = 0.5;
  /** Whether it is giving way to someone. */
  yielding = false;

  /** Those close enough to touch soon: the unit normal toward each, the gap, and their velocity. */
  contacts = 0;
  readonly normalX = new Float64Array(MOST_CONTACTS);
  readonly normalZ = new Float64Array(MOST_CONTACTS);
  readonly gap = new Float64Array(MOST_CONTACTS);
  readonly contact = new Float64Array(MOST_CONTACTS);
  readonly otherX = new Float64Array(MOST_CONTACTS);
  readonly otherZ = new Float64Array(MOST_CONTACTS);
  readonly other = new Int32Array(MOST_CONTACTS);
}
