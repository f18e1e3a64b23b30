import { grown } from '../mesh/arrays.ts';
import type { Spot } from '../spot.ts';
import type { Path } from './path.ts';

/** A corner's numbers: where it is, and the length of the route from it on. */
export const X = 0,
  Y = 1,
  Z = 2,
  REST = 3;
/** Its integers: the next corner or 0, the side of the obstacle, the link that starts there, and whether sight may skip it. */
export const NEXT = 0,
  TURN = 1,
  LINK = 2,
  PINNED = 3;

/**
 * The corners of every route, as linked lists in two arrays of four values a corner. They name no polygon, so a route
 * outlives a change of the mesh, and a repair puts corners in front without moving the rest.
 */
export class Corners {
  numbers = new Float64Array(4 * 256);
  integers = new Int32Array(4 * 256);
  /** Corners are named by their offset in the arrays. 0 is none. */
  end = 4;
  free = 0;

  /** Puts the path's corners from 1 to `last` in front of `next`, and returns the new head. */
  prepend(path: Path, last: number, next: number): number {
    for (let i = last; i > 0; i--) {
      const corner = this.take();
      const { numbers, integers } = this;
      const x = (numbers[corner + X] = path.points[3 * i]);
      const y = (numbers[corner + Y] = path.points[3 * i + 1]);
      const z = (numbers[corner + Z] = path.points[3 * i + 2]);
      const dx = numbers[next + X] - x,
        dz = numbers[next + Z] - z;
      // Walking is measured on the level, as speed is. A link may be a ladder.
      const dy = path.links[i] ? numbers[next + Y] - y : 0;
      numbers[corner + REST] = next ? numbers[next + REST] + Math.sqrt(dx * dx + dy * dy + dz * dz) : 0;
      integers[corner + NEXT] = next;
      integers[corner + TURN] = path.turns[i];
      integers[corner + LINK] = path.links[i];
      integers[corner + PINNED] = 0;
      next = corner;
    }
    return next;
  }

  /** Frees one corner, and returns the next. */
  drop(corner: number): number {
    const next = this.integers[corner + NEXT];
    this.integers[corner + NEXT] = this.free;
    this.free = corner;
    return next;
  }

  dropAll(corner: number): void {
    while (corner) corner = this.drop(corner);
  }

  read(corner: number, out: Spot): void {
    out.x = this.numbers[corner + X];
    out.y = this.numbers[corner + Y];
    out.z = this.numbers[corner + Z];
  }

  private take(): number {
    const corner = this.free || this.end;
    if (this.free) this.free = this.integers[corner + NEXT];
    else if ((this.end += 4) > this.numbers.length) {
      this.numbers = grown(this.numbers, 2 * corner);
      this.integers = grown(this.integers, 2 * corner);
    }
    return corner;
  }
}
