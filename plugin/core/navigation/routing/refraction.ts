import { COST, LEFT_X, LEFT_Z, NODE_SIZE, RIGHT_X, RIGHT_Z, ROOT_X, ROOT_Z } from './node.ts';
import type { Search } from './search.ts';

/** Steps of the search for where to cross into an area of another cost. */
const REFRACTION_STEPS = 10;

/** Bends the node being written on the edge, where the two areas' costs balance, as light bends at glass. */
export function refract(search: Search, parent: number, edge: number, slot: number): void {
  const {
    numbers: n,
    goal,
    filter: { costs },
  } = search;
  const { edges, area } = search.polygons;
  const at = search.count * NODE_SIZE;
  const before = costs[area[search.slots[parent]]],
    after = costs[area[slot]];
  const ax = edges[4 * edge],
    az = edges[4 * edge + 1],
    ex = edges[4 * edge + 2] - ax,
    ez = edges[4 * edge + 3] - az;
  let t = 0.5,
    x = 0,
    z = 0,
    walked = 0;
  for (let i = 0, step = 0.25; i < REFRACTION_STEPS; i++, step /= 2) {
    x = ax + t * ex;
    z = az + t * ez;
    const ux = x - n[at + ROOT_X],
      uz = z - n[at + ROOT_Z],
      vx = x - goal.x,
      vz = z - goal.z;
    walked = Math.sqrt(ux * ux + uz * uz);
    const slope = before * (ux * ex + uz * ez) * Math.sqrt(vx * vx + vz * vz) + after * (vx * ex + vz * ez) * walked;
    t += slope > 0 ? -step : step;
  }
  n[at + COST] += before * walked;
  n[at + ROOT_X] = n[at + LEFT_X] = n[at + RIGHT_X] = x;
  n[at + ROOT_Z] = n[at + LEFT_Z] = n[at + RIGHT_Z] = z;
}
