// Plans round things that are no part of the navmesh, such as people who stand, by cutting them out of it for a moment.
import { cutOf, SOLID } from '../mesh/carve.ts';
import { hullOf, inflate } from '../mesh/convex.ts';
import type { NavMesh } from '../nav-mesh.ts';
import { copySpot, Spot } from '../spot.ts';
import type { Planner } from './planner.ts';

/** Someone in the way: x, z pairs, the height of their feet, and the distance to keep from them. */
export interface Blockage {
  points: number[];
  y: number;
  clearance: number;
}

/** The most nodes of one search, and how far a walker that is pressed against a blockage may be from open ground, m. */
const DETOUR_BUDGET = 6000,
  STEP_BACK = 0.6;

/** Whether there is a way from `from` to `to` that keeps clear of the blockages. If so it is in `planner.path`. */
export function planDetour(
  mesh: NavMesh,
  planner: Planner,
  from: Spot,
  to: Spot,
  filter: number,
  blockages: readonly Blockage[],
): boolean {
  const { surface } = mesh;
  const storey = mesh.dimensions.agentHeight / 2;
  const cuts = blockages.map(({ points, y, clearance }) => {
    const hull = points.length > 2 ? hullOf(points) : [];
    const hasExtent = hull.length >= 4 && (hull[0] !== hull[2] || hull[1] !== hull[3]);
    const core = hasExtent ? hull : [points[0], points[1], points[0] + 0.001, points[1]];
    return cutOf(inflate(core, clearance), y - storey, y + storey, SOLID);
  });
  const start = new Spot();
  const found = mesh.withTemporaryCuts(surface.filters[filter].layer, cuts, () => {
    copySpot(from, start);
    if (!surface.locate(start, STEP_BACK, filter)) return false;
    planner.begin(start, to, filter);
    planner.skipIslands();
    planner.run(DETOUR_BUDGET);
    const { goal } = planner;
    return planner.done && Math.abs(goal.x - to.x) + Math.abs(goal.y - to.y) + Math.abs(goal.z - to.z) < 0.05;
  });
  return found && surface.sees(from, start, filter);
}
