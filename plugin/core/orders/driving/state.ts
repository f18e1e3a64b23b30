// What a driver keeps, and the search that may run over several frames. All of it is plain data, and is saved as it is.
import { Heap } from '../../navigation/routing/heap.ts';
import { Spot } from '../../navigation/spot.ts';
import type { Point } from '../../support/maths.ts';

/** An arc or a straight: its curvature in 1/m, positive toward (facingZ, -facingX), and its length, negative in reverse. */
export interface Leg {
  bend: number;
  run: number;
}

/** Where a leg ends, and what the way there has taken. */
export class Pose extends Spot implements Leg {
  angle = 0;
  bend = 0;
  run = 0;
  /** Metres driven, and their price in metres of plain road. */
  driven = 0;
  cost = 0;
  /** The metres that tell the time. Backing takes them off again, so that no path backs up only to let time pass. */
  clock = 0;
  /** How deep the nose or the tail is in a wall, m. */
  depth = 0;
  /** In a search: the pose before, the corner that it makes for, the estimate of what is left, and whether a path may end here. */
  parent = 0;
  corner = 0;
  left = 0;
  done = false;
}

/** A corner of the route, moved clear of its wall, with the metres of route beyond it. */
export interface Aim extends Point {
  rest: number;
}

export class Drive {
  /** The legs still to drive. They start wherever the body is, so a shove moves the path along with it. */
  path: Leg[] = [];
  /** The route beyond the path: empty when that reaches the goal. */
  beyond: Aim[] = [];
  /** Where it was planned to end, and whether it must be planned again. */
  end = { x: 0, y: 0, z: 0 };
  stale = false;
  /** Whether the route stops short of the goal, at a link. */
  link = false;
  /** A digest of the order that the path is for, and its goal. With `bearing`, that is only a far point in the way to go. */
  terms = 0;
  goal = { x: 0, y: 0, z: 0 };
  bearing = false;
  /** The order ends with this many metres of the path left; negative when it will not end on this path. */
  slack = -1;
  /** The least that was left of the present route, m. */
  nearest = Infinity;
  /** The least that was ever left to the present goal, m, and the seconds since. */
  lowest = Infinity;
  vainFor = 0;
  /** The speed that its last decision allowed, m/s. */
  pace = 0;
  /** Seconds for which others have held it up, and those left of a spell with no drivable way. */
  heldFor = 0;
  lostFor = 0;
  /** The tick, plus one, at which it asked for a long search; or 0. */
  askedAt = 0;
  /** Whether a long search has found nothing beyond the path's end. */
  deadEnd = false;
}

export class Search {
  /** Whom it is for, or 0, and when they asked. */
  entity = 0;
  askedAt = 0;
  aims: Aim[] = [];
  poses: Pose[] = [];
  readonly open = new Heap();
  closed = new Set<number>();
  /** The length of a step, m, and the pieces swept so far. */
  step = 0;
  work = 0;
  /** The cheapest pose that is done, or 0; and the one that has got nearest. */
  found = 0;
  nearest = 0;
}

/** `credit` is the work that short searches may still do in this slice. */
export const createDrivingState = () => ({ drives: new Map<number, Drive>(), search: new Search(), credit: 0 });
