// The directions in which a cloud of points is longest and shortest.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { centroid, maxBy } from '../maths.ts';

const POWER_STEPS = 16;

/** By power iteration on the covariance, at right angles to `across` if it is given. */
function longest(covariance: readonly Vector3[], across?: Vector3): Vector3 {
  const flatten = (vector: Vector3) => (across ? vector.subtract(across.scale(vector.dot(across))) : vector);
  const apply = (vector: Vector3) => flatten(Vector3.FromArray(covariance.map((row) => row.dot(vector))));
  const starts = [Vector3.Right(), Vector3.Up(), Vector3.Forward()]
    .map(flatten)
    .filter((start) => start.length() > 0.5);
  let axis = maxBy(starts, (start) => apply(start).length())!.normalizeToNew();
  for (let step = 0; step < POWER_STEPS; step++) {
    const next = apply(axis);
    if (next.length() > 1e-12) axis = flatten(next.normalize()).normalize();
  }
  return axis;
}

/** The axes are of unit length, longest first, and the third is the cross product of the other two. */
export function principalAxes(points: readonly Vector3[]): { centre: Vector3; axes: Vector3[] } {
  const centre = centroid(points);
  const covariance = [new Vector3(), new Vector3(), new Vector3()];
  const offset = new Vector3();
  for (const point of points) {
    point.subtractToRef(centre, offset);
    offset.scaleAndAddToRef(offset.x, covariance[0]);
    offset.scaleAndAddToRef(offset.y, covariance[1]);
    offset.scaleAndAddToRef(offset.z, covariance[2]);
  }
  const first = longest(covariance);
  const second = longest(covariance, first);
  return { centre, axes: [first, second, first.cross(second)] };
}
