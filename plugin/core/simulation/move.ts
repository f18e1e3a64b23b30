// Following through: between decisions the body eases toward its choice, within what it can do.
import { findContacts, guardPeople, guardWalls, stopAtPinch, stopShort } from '../avoidance/contact-guard.ts';
import { awaitOpening } from '../avoidance/merging.ts';
import { Guard, Kind, Mode, OrderKind } from '../world/components.ts';
import { PROBE_PERIOD } from '../world/detail.ts';
import { markReached } from '../orders/arrival.ts';
import type { Simulation } from './simulation.ts';
import { TICK } from '../world/clock.ts';
import { MOVE } from '../locomotion/tuning.ts';
import { chooseLook, limitToBody, turnBody } from '../locomotion/facing.ts';
import { advanceGait, breathe } from '../locomotion/gait.ts';
import { glideAll, planGlide } from '../locomotion/cruise.ts';
import type { Stride } from '../locomotion/stride.ts';

/** Seconds over which the last stretch to a goal is eased out. */
const BRAKING_TIME = 0.3;
/** The last stretch begins this many seconds, plus a metre, before the end of a route. */
const APPROACH_TIME = 1;
/** The longest that a halt from full pace takes, s. */
const HALTING_TIME = 0.6;
/** A speed too small to see, m/s. */
const AT_REST = 1e-3;

/** On the last stretch, keeps the choice pointed at the goal and eases it out so that the NPC stops there. */
function approach(sim: Simulation, stride: Stride): void {
  const { order, choice } = sim;
  const { entity, spot, speed } = stride;
  const x = order.endX[entity] - spot.x;
  const z = order.endZ[entity] - spot.z;
  const reach = 1 + Math.max(order.within[entity], APPROACH_TIME * speed);
  if (x * x + z * z > reach * reach) return;
  const distance = Math.sqrt(x * x + z * z) + 1e-9;
  if (order.kind[entity] === OrderKind.walk && distance <= order.within[entity]) markReached(sim, entity);
  if (sim.manners.yieldsTo[entity] !== 0) return;

  const along = stride.targetX * choice.headingX[entity] + stride.targetZ * choice.headingZ[entity];
  const across = stride.targetX * choice.headingZ[entity] - stride.targetZ * choice.headingX[entity];
  const closing = (stride.vx * x + stride.vz * z) / distance;
  // The body lags its target, so what counts is the distance that will be left once the lag has run out.
  const left = Math.max(0, distance - closing * MOVE.easeTime);
  const turning = order.passing[entity] ? 1 : 0;
  const most = Math.min(
    (left + turning) / BRAKING_TIME,
    Math.sqrt(sim.traits.acceleration[entity] * (distance + turning)),
  );
  const forward = Math.min(along, most);
  const sideways = along > most ? (across * most) / along : across;
  stride.targetX = (forward * x + sideways * z) / distance;
  stride.targetZ = (forward * z - sideways * x) / distance;
}

/** A halt is firm, where easing would trail off over several steps. Where it ends is the NPC's spot. */
function halt(sim: Simulation, stride: Stride): void {
  const { order, traits } = sim;
  const { entity, speed, spot } = stride;
  const braking = Math.max(traits.acceleration[entity], traits.speed[entity] / HALTING_TIME);
  const keep = Math.max(0, speed - braking * TICK) / (speed + 1e-9);
  stride.vx *= keep;
  stride.vz *= keep;
  order.endX[entity] = spot.x;
  order.endY[entity] = spot.y;
  order.endZ[entity] = spot.z;
  if (keep === 0) order.halting[entity] = 0;
}

function ease(sim: Simulation, stride: Stride): void {
  const { entity } = stride;
  const ax = (stride.targetX - stride.vx) / MOVE.easeTime;
  const az = (stride.targetZ - stride.vz) / MOVE.easeTime;
  const gaining = ax * stride.vx + az * stride.vz >= 0;
  const most = gaining ? sim.mobility.start[entity] : sim.traits.acceleration[entity];
  const squared = ax * ax + az * az;
  const share = squared > most * most ? (TICK * most) / Math.sqrt(squared) : TICK;
  stride.vx += ax * share;
  stride.vz += az * share;
  // Easing alone would never quite come to rest.
  if (Math.abs(stride.targetX) + Math.abs(stride.targetZ) + stride.speed < AT_REST) stride.vx = stride.vz = 0;
}

/** Puts the stride's spot where the NPC stood as this tick began. */
function startOut({ current, motion }: Simulation, { entity, spot }: Stride): void {
  spot.poly = motion.poly[entity];
  spot.x = current.x[entity];
  spot.y = current.y[entity];
  spot.z = current.z[entity];
}

/** Steps along the navmesh, and keeps only the velocity that the ground allowed. */
function step(sim: Simulation, stride: Stride): void {
  const { entity, spot, to } = stride;
  const { x, z } = spot;
  to.x = x + stride.vx * TICK;
  to.z = z + stride.vz * TICK;
  sim.navigation.surface.slide(spot, to, sim.motion.filter[entity]);
  stride.vx = (spot.x - x) / TICK;
  stride.vz = (spot.z - z) / TICK;
}

function travel(sim: Simulation, stride: Stride): void {
  const { entity, spot } = stride;
  const { motion, next } = sim;
  step(sim, stride);
  if (stride.contacts > 0 && sim.senses.wallCount[entity] > 0 && stopAtPinch(stride)) {
    startOut(sim, stride);
    step(sim, stride);
  }
  motion.vx[entity] = stride.vx;
  motion.vz[entity] = stride.vz;
  stride.speed = Math.sqrt(stride.vx * stride.vx + stride.vz * stride.vz);
  motion.poly[entity] = spot.poly;
  motion.roams[entity] = 0;
  motion.movedAt[entity] = sim.clock.tick + 1;
  next.x[entity] = spot.x;
  next.y[entity] = spot.y;
  next.z[entity] = spot.z;
}

function move(sim: Simulation, stride: Stride, entity: number): void {
  const { motion, choice } = sim;
  stride.entity = entity;
  startOut(sim, stride);
  stride.vx = motion.vx[entity];
  stride.vz = motion.vz[entity];
  stride.speed = Math.sqrt(stride.vx * stride.vx + stride.vz * stride.vz);
  stride.targetX = choice.vx[entity];
  stride.targetZ = choice.vz[entity];
  stride.contacts = 0;

  if (sim.order.closing[entity]) approach(sim, stride);
  chooseLook(sim, stride);
  limitToBody(sim, stride);
  const { tick } = sim.clock;
  const wary = tick < motion.waryUntil[entity] && tick >= motion.waryFrom[entity];
  const guard = sim.detail.guard[entity];
  const probing = guard === Guard.probing && (tick + entity) % PROBE_PERIOD === 0;
  if (probing || (wary && guard !== Guard.off)) findContacts(sim, stride);
  if (stride.contacts > 0) guardPeople(sim, stride);
  if (sim.senses.wallCount[entity] > 0) guardWalls(sim, stride);
  if (sim.order.halting[entity]) halt(sim, stride);
  else ease(sim, stride);
  turnBody(sim, stride);
  if (stride.contacts > 0) stopShort(stride);
  travel(sim, stride);
  advanceGait(sim, stride);
  if (sim.gate.poised[entity]) awaitOpening(sim, stride);
  // Far off, the next decision may be long after this turn or start is over.
  if (sim.detail.skip[entity] > 0 && motion.glides[entity] === 0) planGlide(sim, entity, sim.next);
}

function stay(sim: Simulation, entity: number): void {
  const { current, next } = sim;
  next.x[entity] = current.x[entity];
  next.y[entity] = current.y[entity];
  next.z[entity] = current.z[entity];
  next.facingX[entity] = current.facingX[entity];
  next.facingZ[entity] = current.facingZ[entity];
  breathe(sim, entity);
}

export function moveAll(sim: Simulation, from: number, to: number): void {
  const { npcs } = sim.roster;
  const { kind } = sim.identity;
  const { mode, movedAt } = sim.motion;
  const moved = sim.clock.tick + 1;
  glideAll(sim, from, to);
  for (let i = from; i < to; i++) {
    const entity = npcs[i];
    if (movedAt[entity] === moved || kind[entity] !== Kind.npc) continue;
    if (mode[entity] === Mode.awake) move(sim, sim.stride, entity);
    else stay(sim, entity);
  }
}
