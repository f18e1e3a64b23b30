// Flows that are drawn: a line or a loop with a width, in which each walker keeps a line of their own.
import { clamp, length, pointOf } from '../../support/maths.ts';
import type { Point } from '../../world/types.ts';
import type { Director } from '../director.ts';
import { spotNear, walkTo } from '../ground.ts';
import { apart } from '../regions.ts';
import type { Routine } from '../routines/types.ts';

export interface Lane {
  points: Point[];
  width: number;
  loop: boolean;
}

/** Metres along the lane at which a newcomer merges with it. */
const MERGE = 2;
/** The offset at a sharp corner is at most this many times the usual one. */
const LONGEST_MITRE = 2;

function directionOf({ points }: Lane, leg: number): { x: number; z: number } {
  const [a, b] = [points[leg], points[(leg + 1) % points.length]];
  const size = length(b.x - a.x, b.z - a.z);
  return { x: (b.x - a.x) / size, z: (b.z - a.z) / size };
}

const legsOf = ({ points, loop }: Lane) => points.length - (loop ? 0 : 1);

/** The leg of a line that is nearest to a point, and the nearest place on it. */
function nearestLeg(lane: Lane, point: Point): { leg: number; foot: Point } {
  const feet = Array.from({ length: legsOf(lane) }, (_, leg) => {
    const [a, b] = [lane.points[leg], lane.points[(leg + 1) % lane.points.length]];
    const [x, z] = [b.x - a.x, b.z - a.z];
    const t = clamp(((point.x - a.x) * x + (point.z - a.z) * z) / (x * x + z * z + 1e-12), 0, 1);
    return { leg, foot: { x: a.x + t * x, y: a.y + t * (b.y - a.y), z: a.z + t * z } };
  });
  return feet.reduce((best, each) => (apart(each.foot, point) < apart(best.foot, point) ? each : best));
}

/** Along the lane within it, and bending toward it from outside: Sakuma's attraction along a pathway. */
export function laneDirection(lane: Lane, point: Point): Point {
  const { leg, foot } = nearestLeg(lane, point);
  const along = directionOf(lane, leg);
  const off = length(foot.x - point.x, foot.z - point.z);
  const pull = off > lane.width / 2 ? (off - lane.width / 2) / (off * MERGE) : 0;
  const [x, z] = [along.x + pull * (foot.x - point.x), along.z + pull * (foot.z - point.z)];
  const size = length(x, z) || 1;
  return { x: x / size, y: 0, z: z / size };
}

/** Sends an NPC along its own line of a lane, from the nearest place on it. */
export function joinLane(director: Director, { npc, habits }: Routine, lane: Lane): void {
  const { crowd } = director;
  const filter = director.filterOf(npc);
  const offset = (habits[0] - 0.5) * lane.width;
  const legs = legsOf(lane);
  const points = lane.points.map((point, i) => {
    const before = directionOf(lane, lane.loop ? (i + legs - 1) % legs : Math.max(0, i - 1));
    const after = directionOf(lane, Math.min(i, legs - 1));
    const mitre = offset / Math.max(2 / (LONGEST_MITRE * LONGEST_MITRE), 1 + before.x * after.x + before.z * after.z);
    const from = spotNear(director, point, Infinity, filter);
    if (!from) return point;
    // Where a wall cuts into the lane, the line moves in toward its middle.
    for (let share = 1; share > 0.1; share *= 0.7) {
      const [x, z] = [share * mitre * (before.z + after.z), share * mitre * (before.x + after.x)];
      const to = walkTo(director, from, from.x + x, from.z - z, filter);
      if (to) return pointOf(to);
    }
    return pointOf(from);
  });
  const { leg, foot } = nearestLeg({ ...lane, points }, crowd.getPosition(npc));
  const route = [...points.slice(leg + 1), ...(lane.loop ? points.slice(0, leg + 1) : [])];
  const share = MERGE / apart(foot, route[0]);
  const [x, y, z] = (['x', 'y', 'z'] as const).map((axis) => foot[axis] + share * (route[0][axis] - foot[axis]));
  const merge = share < 0.8 && spotNear(director, { x, y, z }, 1, filter);
  if (merge) route.unshift(pointOf(merge));
  director.order('routine', () => crowd.goThrough(npc, route, { loop: lane.loop }));
}
