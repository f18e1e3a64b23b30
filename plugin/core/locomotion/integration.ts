// From a target velocity to a new place on the navmesh.
import { TICK } from '../world/clock.ts';
import { advancePhase } from './gait.ts';
import { shorten } from './response.ts';
import { writeSpot } from './spots.ts';
import type { Reads, Writes } from './state.ts';
import type { Stride } from './stride.ts';
import { MOVE } from './tuning.ts';

/** The longest that a halt from full pace takes, s, unless the game has set the acceleration. */
const HALTING_TIME = 0.6;
/** A speed too small to see, m/s. */
const AT_REST = 1e-3;

/** A halt is firm, where easing would trail off over several steps. Where it ends is the NPC's spot. */
export function halt(sim: Reads<'traits' | 'mobility'> & Writes<'order'>, stride: Stride): void {
  const { order, traits } = sim;
  const { entity, speed, spot } = stride;
  const braking =
    sim.mobility.braking[entity] || Math.max(traits.acceleration[entity], traits.speed[entity] / HALTING_TIME);
  const keep = Math.max(0, speed - braking * TICK) / (speed + 1e-9);
  stride.vx *= keep;
  stride.vz *= keep;
  order.endX[entity] = spot.x;
  order.endY[entity] = spot.y;
  order.endZ[entity] = spot.z;
  if (keep === 0) order.halting[entity] = 0;
}

export function ease(sim: Reads<'traits' | 'mobility'>, stride: Stride): void {
  const { entity } = stride;
  const time = shorten(MOVE.easeTime, sim.mobility.promptness[entity]);
  const ax = (stride.targetX - stride.vx) / time;
  const az = (stride.targetZ - stride.vz) / time;
  const gaining = ax * stride.vx + az * stride.vz >= 0;
  const most = gaining ? sim.mobility.start[entity] : sim.traits.acceleration[entity];
  const squared = ax * ax + az * az;
  const share = squared > most * most ? (TICK * most) / Math.sqrt(squared) : TICK;
  stride.vx += ax * share;
  stride.vz += az * share;
  // Easing alone would never quite come to rest.
  if (Math.abs(stride.targetX) + Math.abs(stride.targetZ) + stride.speed < AT_REST) stride.vx = stride.vz = 0;
}

/** Steps along the navmesh, and keeps only the velocity that the ground allowed. */
export function slide(sim: Reads<'motion' | 'navigation'>, stride: Stride): void {
  const { entity, spot, to } = stride;
  const { x, z } = spot;
  to.x = x + stride.vx * TICK;
  to.z = z + stride.vz * TICK;
  sim.navigation.surface.slide(spot, to, sim.motion.filter[entity]);
  stride.vx = (spot.x - x) / TICK;
  stride.vz = (spot.z - z) / TICK;
}

export function stay(sim: Reads<'current' | 'gait'> & Writes<'next'>, entity: number): void {
  const { current, next } = sim;
  next.x[entity] = current.x[entity];
  next.y[entity] = current.y[entity];
  next.z[entity] = current.z[entity];
  next.facingX[entity] = current.facingX[entity];
  next.facingZ[entity] = current.facingZ[entity];
  advancePhase(sim, entity);
}

/** Makes the stride's place and velocity the NPC's. */
export function commitStride(sim: Writes<'next' | 'motion'>, stride: Stride): void {
  const { entity, spot } = stride;
  const { motion, next } = sim;
  motion.vx[entity] = stride.vx;
  motion.vz[entity] = stride.vz;
  stride.speed = Math.sqrt(stride.vx * stride.vx + stride.vz * stride.vz);
  motion.freeTicks[entity] = 0;
  motion.movedAt[entity] = sim.clock.tick + 1;
  writeSpot(sim, next, entity, spot);
}

export function setVelocity(sim: Writes<'motion' | 'choice'>, entity: number, vx: number, vz: number): void {
  sim.motion.vx[entity] = sim.choice.vx[entity] = vx;
  sim.motion.vz[entity] = sim.choice.vz[entity] = vz;
}
