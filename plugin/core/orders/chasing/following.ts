// A follower's part of a decision: it keeps up with a target that moves, and takes its place round one that stands.
import { Spot } from '../../navigation/spot.ts';
import type { Decision } from '../../perception/decision.ts';
import { STOREY } from '../../perception/nearby.ts';
import { clamp, cos, sin, TAU } from '../../support/maths.ts';
import type { Reads, Writes } from '../state.ts';
import { HEADWAY, STANDING_SPEED } from './quarry.ts';
import { PINCH } from './rings.ts';
import { ELBOW_ROOM, leastDistance } from './spacing.ts';
import { Chase } from './state.ts';
import { bearingOf, wrap } from './surroundings.ts';

export type FollowingState = Reads<'current' | 'shape' | 'motion' | 'traits' | 'quarry' | 'grid' | 'navigation'> &
  Writes<'order' | 'chase'>;

/** Seconds over which a follower closes the distance that it has lost. */
export const CATCH_UP_TIME = 0.7;
/** It stops with this many metres to go, and sets off again when there are this many more. */
export const NEAR_ENOUGH = 0.15;
const SLACK = 0.15;
/** A route gets to the target if it ends within this many metres of it. */
const GETS_THERE = 1;
/** The next step round a ring is at least this many metres, and at most this many radians. */
const LEAST_ARC = 0.7;
const MOST_ARC = 0.7;
/** Slower than this, in m/s, for this many seconds among its own pack, a follower is as near as it will get. */
const BAULKED_SPEED = 0.15;
const GIVE_UP_AFTER = 2;
/** Someone is in the way when the cosine of their bearing from the heading is over this. */
const IN_THE_WAY = 0.6;

const point = new Spot();
/** Metres that the follower still has to go. */
const way = { left: 0.5 };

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

/** Heads for the place, round the outside of the rings within. False when walls are in the way. */
function headForPlace(sim: FollowingState, decision: Decision): boolean {
  const { chase, order } = sim;
  const { entity, spot, guide } = decision;
  const x = spot.x - chase.centreX[entity];
  const z = spot.z - chase.centreZ[entity];
  const range = Math.sqrt(x * x + z * z) + 1e-9;
  const radius = leastDistance(sim, entity) + chase.setback[entity] + 1e-9;
  const bearing = bearingOf(x, z);
  const sweep = chase.sweep[entity] + wrap(chase.bearing[entity] - bearing - chase.sweep[entity]);
  // As far round as the tangent from here, whose angle is at least its sine.
  const tangent = Math.sqrt(Math.max(0, range * range - radius * radius)) / range;
  const most = Math.max(tangent, Math.min(MOST_ARC, LEAST_ARC / radius));
  const step = clamp(sweep, -most, most);
  let seen = false;
  for (let tries = 0; tries < 3 && !seen; tries++) {
    const out = radius * (1 - 0.5 * tries * (1 - PINCH));
    point.x = chase.centreX[entity] + out * sin(bearing + step);
    point.z = chase.centreZ[entity] + out * cos(bearing + step);
    seen = sim.navigation.surface.sees(spot, point, sim.motion.filter[entity]);
  }
  if (!seen) return false;
  const distance = Math.sqrt((point.x - spot.x) * (point.x - spot.x) + (point.z - spot.z) * (point.z - spot.z)) + 1e-9;
  way.left = distance + radius * Math.min(TAU, Math.abs(sweep - step));
  decision.headingX = (point.x - spot.x) / distance;
  decision.headingZ = (point.z - spot.z) / distance;
  decision.bendX = decision.bendZ = guide.turn = guide.nextTurn = guide.link = 0;
  decision.gapWidth = Infinity;
  decision.gapDistance = distance;
  decision.stopsIn = guide.distanceLeft = way.left;
  decision.pace = sim.traits.speed[entity];
  guide.x = guide.nextX = guide.endX = order.endX[entity] = point.x;
  guide.z = guide.nextZ = guide.endZ = order.endZ[entity] = point.z;
  guide.last = true;
  if (step === sweep) order.closing[entity] = 1;
  else
    decision.pace = Math.min(decision.pace, Math.sqrt(0.5 * sim.traits.acceleration[entity] * Math.max(range, radius)));
  return true;
}

/** Decisions are too far apart to stop on a spot, so the last stretch is eased out on every tick. */
function brakeShort({ order }: Writes<'order'>, { entity, spot, headingX, headingZ }: Decision): void {
  order.endX[entity] = spot.x + way.left * headingX;
  order.endZ[entity] = spot.z + way.left * headingZ;
  order.closing[entity] = 1;
}

/** Round a target that stands: it walks on, or it stands too, facing the target, until it has good reason not to. */
function settle(sim: FollowingState, decision: Decision): void {
  const { chase, motion, quarry } = sim;
  const { entity, spot } = decision;
  const placed = chase.stage[entity] === Chase.placed && headForPlace(sim, decision);
  const { left } = way;
  if (left > chase.slack[entity]) chase.slack[entity] = 0;
  if (chase.slack[entity] === 0) {
    const progress = motion.vx[entity] * decision.headingX + motion.vz[entity] * decision.headingZ;
    const blocked = left >= NEAR_ENOUGH && isBehindMate(sim, decision);
    if (progress > BAULKED_SPEED) chase.baulkedFor[entity] = 0;
    else if (blocked) chase.baulkedFor[entity] += decision.elapsed;
    if (left >= NEAR_ENOUGH && !(blocked && (!placed || chase.baulkedFor[entity] > GIVE_UP_AFTER))) {
      decision.pace = Math.min(decision.pace, left / CATCH_UP_TIME);
      if (!placed && decision.guide.last) brakeShort(sim, decision);
      return;
    }
    chase.slack[entity] = Math.max(left, NEAR_ENOUGH) + SLACK;
  } else if (!placed && left > NEAR_ENOUGH + SLACK && !isBehindMate(sim, decision)) chase.slack[entity] = 0;
  decision.pace = chase.baulkedFor[entity] = sim.order.closing[entity] = 0;
  const x = quarry.x[entity] - spot.x;
  const z = quarry.z[entity] - spot.z;
  const range = Math.sqrt(x * x + z * z);
  if (!placed || range < NEAR_ENOUGH) return;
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
  if (!order.planning[entity]) {
    const miss = Math.abs(guide.endX - order.targetX[entity]) + Math.abs(guide.endZ - order.targetZ[entity]);
    const there = miss < GETS_THERE && order.targetY[entity] - guide.endY > -STOREY;
    chase.detour[entity] = there ? Math.max(0, detour) : Infinity;
  }
  const vx = quarry.vx[entity];
  const vz = quarry.vz[entity];
  way.left = range + detour - leastDistance(sim, entity) - chase.setback[entity];
  decision.stopsIn = guide.distanceLeft;
  if (vx * vx + vz * vz < STANDING_SPEED * STANDING_SPEED) return settle(sim, decision);
  // Only what takes the target away is matched, so one who is beside it or ahead lets it by, and falls in behind.
  const receding = guide.distanceLeft < NEAR_ENOUGH ? 0 : Math.max(0, (vx * x + vz * z) / range);
  const pace = receding + (way.left - HEADWAY * receding) / CATCH_UP_TIME;
  decision.pace = pace < NEAR_ENOUGH / CATCH_UP_TIME ? 0 : Math.min(decision.pace, pace);
  if (receding > STANDING_SPEED) decision.stopsIn += receding * CATCH_UP_TIME;
}
