// Watching whom one follows: where they are, how they move, and where they can be headed off.
import { copySpot, Spot } from '../../navigation/spot.ts';
import type { Decision } from '../../perception/decision.ts';
import { STOREY } from '../../perception/nearby.ts';
import { clamp } from '../../support/maths.ts';
import { TICK } from '../../world/clock.ts';
import { Cause } from '../../world/components.ts';
import { entityOf } from '../../world/entities.ts';
import type { Point } from '../../world/types.ts';
import { locateTarget } from '../orders.ts';
import type { FollowPlan, Reads, Writes } from '../state.ts';
import { SNAP_REACH } from '../tuning.ts';
import { leastDistance } from './spacing.ts';
import { Chase } from './state.ts';

type WatchingState = Reads<'current' | 'identity' | 'motion' | 'order' | 'plans'> & Writes<'quarry' | 'chase'>;

/** A target that is this many metres from where it was expected has jumped; after a new order, it is another one. */
const JUMP = 2;
const OTHER_TARGET = 0.5;
/** The share of each tick's measured velocity, and of its turn, that is believed. */
const UPTAKE = 0.3;
const TURN_UPTAKE = 0.08;
/** Slower than this, in m/s, a target stands. */
export const STANDING_SPEED = 0.3;
/** Seconds for which a target stands before its followers spread round it. */
export const SPREAD_AFTER = 1;
/** Seconds of its target's run that a follower keeps in hand, to stop in. */
export const HEADWAY = 0.25;
/** A sharper turn than this, rad/s, is a dodge, and is not expected to go on. */
const SHARPEST_TURN = 1;
/** A change of the target's velocity in one tick, m/s, that brings a decision forward if the last is this old, s. */
const STARTLING = 0.3;
const STARTLE_REST = 0.15;
/** The target's way is foreseen in this many steps of this many seconds. */
const LEAD_STEPS = 8;
const LEAD_STEP = 0.5;
/** Someone who has lost less than this, m, just follows. Cutting corners would set a file of followers snaking. */
const CLOSE_BEHIND = 0.6;

const ahead = new Spot();
const before = new Spot();
const to = new Spot();

/** Takes up the target of a follower's present order. A game may give the same order on every frame. */
export function sightQuarry(sim: WatchingState, entity: number, point: Point): void {
  const { quarry, chase, motion } = sim;
  const { target } = sim.plans.get(entity) as FollowPlan;
  const other = typeof target === 'number' ? entityOf(sim, target) : 0;
  const known = chase.stage[entity] !== Chase.none && quarry.entity[entity] === other;
  quarry.serial[entity] = sim.order.serial[entity];
  const moved = Math.abs(point.x - quarry.x[entity]) + Math.abs(point.z - quarry.z[entity]);
  if (known && (other !== 0 || moved < OTHER_TARGET)) return;
  quarry.entity[entity] = other;
  startAfresh(sim, entity, point);
  quarry.vx[entity] = other && motion.vx[other];
  quarry.vz[entity] = other && motion.vz[other];
  quarry.stillFor[entity] = SPREAD_AFTER;
  chase.y[entity] = sim.current.y[entity];
}

export function startAfresh({ quarry, chase }: Writes<'quarry' | 'chase'>, entity: number, point: Point): void {
  quarry.x[entity] = point.x;
  quarry.y[entity] = point.y;
  quarry.z[entity] = point.z;
  quarry.vx[entity] = quarry.vz[entity] = quarry.turnRate[entity] = quarry.stillFor[entity] = 0;
  chase.stage[entity] = Chase.trailing;
  chase.packSize[entity] = chase.setback[entity] = chase.slack[entity] = chase.baulkedFor[entity] = 0;
  chase.detour[entity] = Infinity;
}

/** Once a tick. Velocities are measured, so a point, a body and an NPC that the game carries are all alike. */
export function watchQuarry(sim: WatchingState & Writes<'choice' | 'detail'>, entity: number): void {
  const { quarry, chase, choice } = sim;
  const point = locateTarget(sim, sim.plans.get(entity) as FollowPlan);
  if (!point) return;
  if (quarry.serial[entity] !== sim.order.serial[entity]) sightQuarry(sim, entity, point);
  if (chase.stage[entity] === Chase.meeting) return;
  const { x, y, z } = point;
  const vx = quarry.vx[entity];
  const vz = quarry.vz[entity];
  const offX = x - quarry.x[entity] - vx * TICK;
  const offZ = z - quarry.z[entity] - vz * TICK;
  const lifted = Math.max(Math.abs(y - quarry.y[entity]), Math.abs(sim.current.y[entity] - chase.y[entity])) > STOREY;
  chase.y[entity] = sim.current.y[entity];
  if (lifted || offX * offX + offZ * offZ > JUMP * JUMP) return startAfresh(sim, entity, point);
  const changeX = (UPTAKE * offX) / TICK;
  const changeZ = (UPTAKE * offZ) / TICK;
  const squared = vx * vx + vz * vz;
  const stands = squared < STANDING_SPEED * STANDING_SPEED;
  const turn = stands ? 0 : clamp((changeX * vz - changeZ * vx) / (squared * TICK), -SHARPEST_TURN, SHARPEST_TURN);
  quarry.x[entity] = x;
  quarry.y[entity] = y;
  quarry.z[entity] = z;
  quarry.vx[entity] += changeX;
  quarry.vz[entity] += changeZ;
  quarry.turnRate[entity] += TURN_UPTAKE * (turn - quarry.turnRate[entity]);
  quarry.stillFor[entity] = stands ? quarry.stillFor[entity] + TICK : 0;
  if (stands) return;
  chase.stage[entity] = Chase.trailing;
  chase.slack[entity] = 0;
  const startled = changeX * changeX + changeZ * changeZ > STARTLING * STARTLING;
  if (!startled) return;
  sim.detail.skip[entity] = 0;
  if (choice.cause[entity] === Cause.none && sim.clock.time - choice.decidedAt[entity] > STARTLE_REST)
    choice.cause[entity] = Cause.threat;
}

/**
 * The first point of the target's way that the follower can get within its distance of in time. The target is taken to
 * keep its speed and its turn, and to slide along walls. The result is reused.
 */
export function headOff(
  sim: Reads<'shape' | 'motion' | 'traits' | 'order' | 'quarry' | 'chase' | 'navigation'>,
  decision: Decision,
): Point {
  const { quarry, chase } = sim;
  const { surface } = sim.navigation;
  const { entity, spot } = decision;
  const filter = sim.motion.filter[entity];
  ahead.x = quarry.x[entity];
  ahead.y = quarry.y[entity];
  ahead.z = quarry.z[entity];
  let stepX = quarry.vx[entity] * LEAD_STEP;
  let stepZ = quarry.vz[entity] * LEAD_STEP;
  const speed = Math.sqrt(stepX * stepX + stepZ * stepZ) / LEAD_STEP;
  if (speed < STANDING_SPEED || chase.detour[entity] === Infinity) return ahead;
  let covered =
    leastDistance(sim, entity) + chase.setback[entity] + HEADWAY * speed + CLOSE_BEHIND - chase.detour[entity];
  let short = Math.sqrt((ahead.x - spot.x) * (ahead.x - spot.x) + (ahead.z - spot.z) * (ahead.z - spot.z)) - covered;
  if (short <= 0 || !surface.locate(ahead, SNAP_REACH, filter)) return ahead;

  // A rotation by twice the arc tangent of `half`, which needs no sine.
  const half = 0.5 * quarry.turnRate[entity] * LEAD_STEP;
  const cosine = (1 - half * half) / (1 + half * half);
  const sine = (2 * half) / (1 + half * half);
  for (let step = 0; step < LEAD_STEPS; step++) {
    copySpot(ahead, before);
    const turnedX = stepX * cosine + stepZ * sine;
    const turnedZ = stepZ * cosine - stepX * sine;
    to.x = ahead.x + 0.5 * (stepX + turnedX);
    to.z = ahead.z + 0.5 * (stepZ + turnedZ);
    stepX = turnedX;
    stepZ = turnedZ;
    surface.slide(ahead, to, filter);
    covered += sim.traits.speed[entity] * LEAD_STEP;
    const still =
      Math.sqrt((ahead.x - spot.x) * (ahead.x - spot.x) + (ahead.z - spot.z) * (ahead.z - spot.z)) - covered;
    if (still <= 0) {
      to.x = before.x + ((ahead.x - before.x) * short) / (short - still);
      to.z = before.z + ((ahead.z - before.z) * short) / (short - still);
      surface.slide(before, to, filter);
      return before;
    }
    short = still;
  }
  return ahead;
}
