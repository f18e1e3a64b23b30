// Bodies that the game moves. The crowd reads them and never moves them.
import { length } from '../support/maths.ts';
import { SLICES, TICK } from '../world/clock.ts';
import { Kind } from '../world/components.ts';
import { alert, createEntity, wake } from '../world/entities.ts';
import type { Point } from '../world/types.ts';
import { place } from './indexing.ts';
import type { Reads, Writes } from './state.ts';

type AddingState = Writes<
  | 'previous'
  | 'current'
  | 'next'
  | 'identity'
  | 'shape'
  | 'motion'
  | 'kinematic'
  | 'active'
  | 'capacity'
  | 'components'
  | 'entityIndex'
  | 'grid'
  | 'npcCount'
  | 'world'
>;

/** Faster than this, in m/s, a move is taken for a teleport. */
const FASTEST_BODY = 40;
/** The share of each tick's measured velocity that is believed. */
const UPTAKE = 0.5;
/** A body not moved for this many seconds stands still, whatever velocity it was given. */
const STALE_AFTER = 0.3;

/** A body wakes whoever is within this many metres of its way over this many seconds. */
const WAKE_MARGIN = 0.3;
const WAKE_TIME = 2.5;

export function addBody(sim: AddingState, position: Point, radius: number, height: number): number {
  const entity = createEntity(sim, Kind.body);
  sim.shape.radius[entity] = radius;
  sim.shape.height[entity] = height;
  place(sim, entity, position);
  moveBody(sim, entity, position);
  return entity;
}

export function moveBody(sim: Writes<'motion' | 'kinematic'>, entity: number, position: Point, velocity?: Point): void {
  const { kinematic, motion, clock } = sim;
  kinematic.x[entity] = position.x;
  kinematic.y[entity] = position.y;
  kinematic.z[entity] = position.z;
  kinematic.movedAt[entity] = clock.time + (clock.slice * TICK) / SLICES;
  kinematic.hasVelocity[entity] = velocity ? 1 : 0;
  if (velocity) {
    motion.vx[entity] = velocity.x;
    motion.vz[entity] = velocity.z;
  }
}

/** Wakes the sleepers on a body's way, so that they see it coming. */
function wakeAhead(sim: Reads<'current' | 'shape' | 'grid'> & Writes<'motion'>, body: number): void {
  const { grid, current, motion } = sim;
  const reach = sim.shape.radius[body] + grid.largestRadius + WAKE_MARGIN;
  const x = motion.vx[body] * WAKE_TIME;
  const z = motion.vz[body] * WAKE_TIME;
  grid.minX = current.x[body] + Math.min(0, x) - reach;
  grid.maxX = current.x[body] + Math.max(0, x) + reach;
  grid.minZ = current.z[body] + Math.min(0, z) - reach;
  grid.maxZ = current.z[body] + Math.max(0, z) + reach;
  for (let span = 0, filled = grid.select(); span < filled; span += 2) {
    for (let entry = grid.spans[span]; entry < grid.spans[span + 1]; entry++) {
      wake(sim, grid.entities[entry]);
      alert(sim, grid.entities[entry]);
    }
  }
}

/** Brings each body's latest place into the tick, and measures the velocity of those that were given none. */
export function trackBodies(
  sim: Reads<'previous' | 'shape' | 'kinematic' | 'active' | 'grid'> & Writes<'current' | 'motion' | 'choice'>,
): void {
  const { active, kinematic, motion, choice, previous, current } = sim;
  for (let i = 0; i < active.bodyCount; i++) {
    const body = active.bodies[i];
    current.x[body] = kinematic.x[body];
    current.y[body] = kinematic.y[body];
    current.z[body] = kinematic.z[body];
    const vx = (current.x[body] - previous.x[body]) / TICK;
    const vz = (current.z[body] - previous.z[body]) / TICK;
    const stale = sim.clock.time - kinematic.movedAt[body] > STALE_AFTER;
    if (stale || (!kinematic.hasVelocity[body] && length(vx, vz) > FASTEST_BODY)) {
      motion.vx[body] = motion.vz[body] = 0;
    } else if (!kinematic.hasVelocity[body]) {
      motion.vx[body] += UPTAKE * (vx - motion.vx[body]);
      motion.vz[body] += UPTAKE * (vz - motion.vz[body]);
    }
    if (Math.abs(motion.vx[body]) + Math.abs(motion.vz[body]) < 1e-3) motion.vx[body] = motion.vz[body] = 0;
    choice.vx[body] = motion.vx[body];
    choice.vz[body] = motion.vz[body];
    if (motion.vx[body] !== 0 || motion.vz[body] !== 0) wakeAhead(sim, body);
  }
}
