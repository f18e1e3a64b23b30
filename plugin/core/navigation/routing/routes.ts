import { grown } from '../mesh/arrays.ts';
import type { Spot } from '../spot.ts';
import { Corners } from './corners.ts';
import type { Planner } from './planner.ts';

export const RouteStatus = { none: 0, pending: 1, whole: 2, partial: 3 } as const;

/** A route's points, three numbers each: where its search starts, what was asked for, and where it ends. */
export const FROM = 0,
  TARGET = 3,
  END = 6,
  POINTS = 9;
/** A route's integers. `QUEUED` has a bit for each queue that it is in, and `CHANGES_SEEN` is the count of the change log when it was last checked. */
export const STATUS = 0,
  HEAD = 1,
  FILTER = 2,
  QUEUED = 3,
  CHANGES_SEEN = 4,
  INTEGERS = 5;

/** The bit of `QUEUED` that says that a pending route has a quick path to follow meanwhile. */
export const HAS_QUICK_PATH = 8;

/** The routes of one crowd, by slot. */
export class Routes {
  points = new Float64Array(0);
  integers = new Int32Array(0);
  readonly corners = new Corners();

  reserve(slot: number): void {
    if ((slot + 1) * INTEGERS <= this.integers.length) return;
    const capacity = Math.ceil(1.25 * slot) + 32;
    this.points = grown(this.points, capacity * POINTS);
    this.integers = grown(this.integers, capacity * INTEGERS);
  }

  has(slot: number): boolean {
    return slot * INTEGERS < this.integers.length;
  }

  read(slot: number, point: number, out: Spot): void {
    const at = slot * POINTS + point;
    out.x = this.points[at];
    out.y = this.points[at + 1];
    out.z = this.points[at + 2];
  }

  write(slot: number, point: number, value: { x: number; y: number; z: number }): void {
    const at = slot * POINTS + point;
    this.points[at] = value.x;
    this.points[at + 1] = value.y;
    this.points[at + 2] = value.z;
  }

  /** Gives a slot the path that a planner has found. */
  adopt(slot: number, { path }: Planner, changesSeen: number): void {
    const i = slot * INTEGERS;
    this.corners.dropAll(this.integers[i + HEAD]);
    this.integers[i + HEAD] = this.corners.prepend(path, path.count - 1, 0);
    this.integers[i + CHANGES_SEEN] = changesSeen;
    for (let axis = 0; axis < 3; axis++)
      this.points[slot * POINTS + END + axis] = path.points[3 * path.count - 3 + axis];
  }
}
