// A follower's part of a decision: it keeps up with a target that moves, and takes its place round one that stands.
import { RouteStatus } from '../../navigation/router.ts';
import { Spot } from '../../navigation/spot.ts';
import type { Decision } from '../../perception/decision.ts';
import { STOREY } from '../../perception/nearby.ts';
import { atan2, clamp, cos, sin, wrap } from '../../support/maths.ts';
import type { Reads, Writes } from '../state.ts';
import { HEADWAY, STANDING_SPEED } from './quarry.ts';
import { PINCH } from './rings.ts';
import { ELBOW_ROOM, leastDistance } from './spacing.ts';
import { Chase } from './state.ts';

type FollowingState = Reads<'current' | 'shape' | 'motion' | 'traits' | 'quarry' | 'grid' | 'navigation' | 'router'> &
  Writes<'order' | 'chase'>;

/** Seconds over which a follower closes the distance that it has lost. */
export const CATCH_UP_TIME = 0.7;
/** It stops with this many metres to go, and sets off again when there are this many more. */
export const NEAR_ENOUGH = 0.15;
const SLACK = 0.15;
/** The next step round a ring is this many metres, or this many radians if that is less. */
const ARC_LENGTH = 0.7;
const ARC_ANGLE = 0.7;
/** The shares of its ring's radius at which it tries to get round. */
const LANES = [1, 0.5 * (1 + PINCH), PINCH];
/** The share of its acceleration that it spends on going round. */
const CORNERING = 0.5;
/** Slower than this, in m/s, for this many seconds behind others of its pack, a follower is as near as it will get. */
const BAULKED_SPEED = 0.15;
const GIVE_UP_AFTER = 2;
/** Someone is in the way when the cosine of their bearing from the heading is over this. */
const IN_THE_WAY = 0.6;

const waypoint = new Spot();
/** Metres that the follower still has to go, those of them that lie beyond the waypoint, and the radius of that way. */
const way = { left: 0.5, beyond: 0.5, radius: 0.5 };

/** Whether one of the same pack, who stands, is just ahead. */
function isBehindMate(sim: FollowingState, decision: Decision): boolean {
  const { grid, quarry, chase, shape, current } = sim;
  const { entity, spot } = decision;
  const room = decision.radius + decision.spine + ELBOW_ROOM;
  grid.minX = spot.x - room - grid.largestRadius;
  grid.maxX = spot.x + room + grid.largestRadius;
  grid.minZ = spot.z - room - grid.largestRadius;
  grid.maxZ = spot.z + room + grid.largestRadius;
  for (let span = 0, filled = grid.select(); span < filled; span += 2) {
    for (let entry = grid.spans[span]; entry < grid.spans[span + 1]; entry++) {
      const other = grid.entities[entry];
      if (chase.stage[other] === Chase.none || chase.slack[other] === 0 || other === entity) continue;
      if (quarry.x[other] !== quarry.x[entity] || Math.abs(current.y[other] - spot.y) > STOREY) continue;
      const x = current.x[other] - spot.x;
      const z = current.z[other] - spot.z;
      const distance = Math.sqrt(x * x + z * z);
      const ahead = x * decision.headingX + z * decision.headingZ > IN_THE_WAY * distance;
      if (ahead && distance < room + shape.radius[other] + shape.spine[other]) return true;
    }
  }
  return false;
}

/** The next point on the way to its place, round the outside of the rings within; none if walls hide it. Reused. */
export function findWaypoint(sim: FollowingState, { entity, spot }: Decision): Spot | undefined {
  const { chase } = sim;
  if (chase.stage[entity] !== Chase.placed) return undefined;
  const x = spot.x - chase.centreX[entity];
  const z = spot.z - chase.centreZ[entity];
  const range = Math.sqrt(x * x + z * z) + 1e-9;
  const radius = leastDistance(sim, entity) + chase.setback[entity] + 1e-9;
  const bearing = atan2(x, z);
  const sweep = chase.sweep[entity] + wrap(chase.bearing[entity] - bearing - chase.sweep[entity]);
  // As far round as the tangent from here, whose angle is at least its sine.
  const tangent = Math.sqrt(Math.max(0, range * range - radius * radius)) / range;
  const most = Math.max(tangent, Math.min(ARC_ANGLE, ARC_LENGTH / radius));
  const step = clamp(sweep, -most, most);
  way.beyond = radius * Math.abs(sweep - step);
  way.radius = Math.max(range, radius);
  for (let lane = 0; lane < LANES.length; lane++) {
    waypoint.x = chase.centreX[entity] + LANES[lane] * radius * sin(bearing + step);
    waypoint.z = chase.centreZ[entity] + LANES[lane] * radius * cos(bearing + step);
    if (sim.navigation.surface.sees(spot, waypoint, sim.motion.filter[entity])) return waypoint;
  }
  return undefined;
}

/** By a target that stands, it walks on or stands too, until it has good reason not to. Returns whether it walks. */
function settle(sim: FollowingState, decision: Decision, placed: boolean): boolean {
  const { chase, motion } = sim;
  const { entity } = decision;
  const { left } = way;
  const stood = chase.slack[entity] > 0;
  const blocked = left >= NEAR_ENOUGH && isBehindMate(sim, decision);
  const freed = !placed && !blocked && left > NEAR_ENOUGH + SLACK;
  if (!stood || freed || left > chase.slack[entity]) {
    const progress = motion.vx[entity] * decision.headingX + motion.vz[entity] * decision.headingZ;
    if (progress > BAULKED_SPEED) chase.baulkedFor[entity] = 0;
    else if (blocked) chase.baulkedFor[entity] += decision.elapsed;
    const stops = left < NEAR_ENOUGH || (blocked && (!placed || chase.baulkedFor[entity] > GIVE_UP_AFTER));
    chase.slack[entity] = stops ? Math.max(left, NEAR_ENOUGH) + SLACK : 0;
  }
  const walks = chase.slack[entity] === 0;
  decision.pace = walks ? Math.min(decision.pace, left / CATCH_UP_TIME) : 0;
  if (!walks) chase.baulkedFor[entity] = 0;
  return walks;
}

/** The route leads to the waypoint. On its place, a follower faces its target. */
export function takePlace(sim: FollowingState, decision: Decision): void {
  const { entity, spot } = decision;
  decision.stopsIn = way.left = decision.guide.distanceLeft + way.beyond;
  if (settle(sim, decision, true)) {
    const fastest = Math.sqrt(CORNERING * sim.traits.acceleration[entity] * way.radius);
    if (way.beyond === 0) sim.order.closing[entity] = 1;
    else decision.pace = Math.min(decision.pace, fastest);
    return;
  }
  const x = sim.quarry.x[entity] - spot.x;
  const z = sim.quarry.z[entity] - spot.z;
  const range = Math.sqrt(x * x + z * z);
  if (range < NEAR_ENOUGH) return;
  decision.headingX = x / range;
  decision.headingZ = z / range;
}

/** The route leads to where the target will be, or was. This sets the pace by where it is. */
export function keepDistance(sim: FollowingState, decision: Decision): void {
  const { quarry, chase, order } = sim;
  const { entity, spot, guide } = decision;
  const x = quarry.x[entity] - spot.x;
  const z = quarry.z[entity] - spot.z;
  const range = Math.sqrt(x * x + z * z) + 1e-9;
  const goalX = order.targetX[entity] - spot.x;
  const goalZ = order.targetZ[entity] - spot.z;
  const detour = guide.distanceLeft - Math.sqrt(goalX * goalX + goalZ * goalZ);
  const cutOff = sim.router.status(entity) === RouteStatus.partial;
  if (!order.planning[entity]) chase.detour[entity] = cutOff ? Infinity : Math.max(0, detour);
  const vx = quarry.vx[entity];
  const vz = quarry.vz[entity];
  way.left = range + detour - leastDistance(sim, entity) - chase.setback[entity];
  decision.stopsIn = guide.distanceLeft;
  if (vx * vx + vz * vz < STANDING_SPEED * STANDING_SPEED) {
    if (!settle(sim, decision, false) || !guide.last) return;
    // Decisions are too far apart to stop on a spot, so the last stretch is eased out on every tick.
    order.endX[entity] = spot.x + way.left * decision.headingX;
    order.endZ[entity] = spot.z + way.left * decision.headingZ;
    order.closing[entity] = 1;
    return;
  }
  // Only what takes the target away is matched, so one who is beside it or ahead lets it by, and falls in behind.
  const receding = guide.distanceLeft < NEAR_ENOUGH ? 0 : Math.max(0, (vx * x + vz * z) / range);
  const pace = receding + (way.left - HEADWAY * receding) / CATCH_UP_TIME;
  decision.pace = pace < NEAR_ENOUGH / CATCH_UP_TIME ? 0 : Math.min(decision.pace, pace);
  decision.stopsIn += receding * CATCH_UP_TIME;
}
