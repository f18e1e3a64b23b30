import { length, type Point } from '../../support/maths.ts';

/** A body, or a place for one: all that lies within `extent` metres of a point. */
export interface Disc extends Point {
  extent: number;
}

/** Discs that are this many metres apart in height are on different storeys. */
const STOREY_HEIGHT = 1.5;
/** Cells in a row. Those of a larger selection wrap round, which only costs time. */
const COLUMNS = 4096;

export const apart = (a: Point, b: Point) => length(a.x - b.x, a.z - b.z);

/** Whether two discs leave less than `gap` metres between them. */
export const crowds = (a: Disc, b: Disc, gap: number) =>
  apart(a, b) < a.extent + b.extent + gap && Math.abs(a.y - b.y) < STOREY_HEIGHT;

export function middleOf(points: readonly Point[]): Point {
  const mean = (axis: keyof Point) => points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  return { x: mean('x'), y: mean('y'), z: mean('z') };
}

/** A copy of `points`, the nearest to `to` first. */
export const nearestFirst = <P extends Point>(points: readonly P[], to: Point) =>
  [...points].sort((a, b) => apart(a, to) - apart(b, to));

/** Finds the neighbours of a point, so that laying out thousands takes no longer for each than laying out ten. */
export class SpatialHash<P extends Point> {
  private readonly cells = new Map<number, P[]>();

  /** `reach` is the farthest that a neighbour can be, m. */
  constructor(private readonly reach: number) {}

  add(point: P): void {
    const key = this.keyOf(point);
    if (!this.cells.get(key)?.push(point)) this.cells.set(key, [point]);
  }

  /** Whether any neighbour passes the test. It may be put to some who are a little farther off, too. */
  some(point: Point, test: (neighbour: P) => unknown): boolean {
    const key = this.keyOf(point);
    for (let row = key - COLUMNS; row <= key + COLUMNS; row += COLUMNS) {
      for (let cell = row - 1; cell <= row + 1; cell++) if (this.cells.get(cell)?.some(test)) return true;
    }
    return false;
  }

  private keyOf({ x, z }: Point): number {
    return Math.floor(z / this.reach) * COLUMNS + Math.floor(x / this.reach);
  }
}
