import type { Point } from '../support/maths.ts';

/** A reused place on the mesh. Polygon 0 is nowhere. */
export class Spot {
  poly = 0;
  x = 0;
  y = 0;
  z = 0;
}

export const spotOf = ({ x, y, z }: Point): Spot => Object.assign(new Spot(), { x, y, z });

export function copySpot(from: Spot, to: Spot): void {
  to.poly = from.poly;
  to.x = from.x;
  to.y = from.y;
  to.z = from.z;
}
