// Who takes which place. Where the sum of the squared distances is least, straight paths that are walked in the same
// time do not meet (Turpin, Michael and Kumar 2014).
import type { Point } from '../../support/maths.ts';

/** The pairs that one call may weigh. A large selection makes do with fewer, and swaps on the way. */
const MOST_PAIRS = 1e6;
/** Gains under this, m², are rounding. */
const LEAST_GAIN = 1e-6;

/** Half of what the sum of squares falls by, if those at `a` and `b` exchange the places `p` and `q`. */
const gainOf = (a: Point, b: Point, p: Point, q: Point) => (b.x - a.x) * (p.x - q.x) + (b.z - a.z) * (p.z - q.z);

/** A first guess: both sets are halved along the places' longer side, again and again. */
function bisect(bodies: Point[], places: Point[], pairs: Map<Point, Point>): void {
  if (bodies.length === 1) return void pairs.set(bodies[0], places[0]);
  const spread = (axis: 'x' | 'z') => places.sort((a, b) => a[axis] - b[axis]).at(-1)![axis] - places[0][axis];
  const axis = spread('x') > spread('z') ? 'x' : 'z';
  for (const list of [bodies, places]) list.sort((a, b) => a[axis] - b[axis]);
  const half = bodies.length >> 1;
  bisect(bodies.slice(0, half), places.slice(0, half), pairs);
  bisect(bodies.slice(half), places.slice(half), pairs);
}

/** The places again, one for each body in turn. */
export function match(bodies: readonly Point[], places: readonly Point[]): Point[] {
  const pairs = new Map<Point, Point>();
  if (bodies.length > 0) bisect([...bodies], [...places], pairs);
  const given = bodies.map((body) => pairs.get(body)!);
  for (let weighed = 0, swapped = true; swapped;) {
    swapped = false;
    for (let i = 1; i < given.length && weighed < MOST_PAIRS; weighed += i++) {
      for (let j = 0; j < i; j++) {
        if (gainOf(bodies[i], bodies[j], given[i], given[j]) < LEAST_GAIN) continue;
        [given[i], given[j]] = [given[j], given[i]];
        swapped = true;
      }
    }
  }
  return given;
}
