import type { Point } from '../../support/maths.ts';
import type { OrderOptions } from '../../world/types.ts';
import type { Formation } from './shapes.ts';

export interface TogetherOptions extends OrderOptions {
  /** The default is `keep`. */
  formation?: Formation;
  /** Metres between the centres of neighbours. The default suits the largest member, and it is never less than fits. */
  spacing?: number;
}

/** Its place is the target of its order. */
export interface Member {
  /** 0 once it has left. */
  entity: number;
  /** The order that it is marching under. */
  serial: number;
  /** The next corner of its route, and the metres from there to its place: 0 on the last leg, -1 while unknown. */
  cornerX: number;
  cornerZ: number;
  beyond: number;
  /** Metres to its place, as of this tick. */
  left: number;
  /** The pace that it was last given, m/s. */
  pace: number;
  /** How many more times it may change places, so that its order is sure to end. */
  swapsLeft: number;
}

/** A selection on its way. Plain data, which is saved as it is. */
export interface March {
  members: Member[];
  target: Point;
  options: TogetherOptions;
  /** The way that the route comes in to the target, as a unit vector. */
  axisX: number;
  axisZ: number;
  /** Whether each member has the place that it had in the selection, and goes back to it after a gap. */
  ownPlaces: boolean;
  /** Metres across all its places. */
  width: number;
  /** The slowest member's speed, and the metres that it covers in the time that the last to arrive still needs. */
  pace: number;
  left: number;
  /** From 0 to 1: how far those in front hold back. Waiting for a jam would only block its way out. */
  patience: number;
  /** The member whose place is the next to be reviewed. */
  cursor: number;
}
