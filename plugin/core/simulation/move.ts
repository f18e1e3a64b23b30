// Following through: between decisions the body eases toward its choice, within what it can do.
import { findContacts, guardPeople, guardWalls, stopAtPinch, stopShort } from '../avoidance/contact-guard.ts';
import { decideAtOpening } from '../avoidance/merging.ts';
import { keepEndsOffWalls, shiftFromContacts, stopSwing } from '../avoidance/swing-guard.ts';
import { cruiseAll, planCruise } from '../locomotion/cruise.ts';
import { chooseLook, limitToBody, lookWhileBacking, turnBody } from '../locomotion/facing.ts';
import { advanceGait } from '../locomotion/gait.ts';
import { commitStride, ease, halt, slide, stay } from '../locomotion/integration.ts';
import { decideBetweenSteps } from '../locomotion/response.ts';
import { readSpot } from '../locomotion/spots.ts';
import type { Stride } from '../locomotion/stride.ts';
import { approach } from '../orders/arrival.ts';
import { roll } from '../orders/driving/rolling.ts';
import { ensureGain, sidle } from '../orders/pressing.ts';
import { Guard, Kind, Mode } from '../world/components.ts';
import { PROBE_PERIOD } from '../world/detail.ts';
import { moveForced } from './forced-move.ts';
import type { Simulation } from './state.ts';

/** The move of someone late, whom the contact guard does not hold back. */
function pressOn(sim: Simulation, stride: Stride): void {
  const { entity } = stride;
  findContacts(sim, stride);
  const routed = sidle(sim, stride);
  chooseLook(sim, stride);
  limitToBody(sim, stride);
  ease(sim, stride);
  turnBody(sim, stride);
  slide(sim, stride);
  if (routed && sim.progress.squeeze[entity] === 1) ensureGain(sim, stride);
  commitStride(sim, stride);
  advanceGait(sim, stride);
}

function move(sim: Simulation, stride: Stride, entity: number): void {
  const { motion, choice } = sim;
  stride.entity = entity;
  readSpot(sim, sim.current, entity, stride.spot);
  stride.vx = motion.vx[entity];
  stride.vz = motion.vz[entity];
  stride.speed = Math.sqrt(stride.vx * stride.vx + stride.vz * stride.vz);
  stride.targetX = choice.vx[entity];
  stride.targetZ = choice.vz[entity];
  stride.yielding = sim.rightOfWay.yieldsTo[entity] !== 0;
  stride.contacts = 0;
  if (sim.mobility.onPath[entity]) {
    roll(sim, stride);
    return advanceGait(sim, stride);
  }
  const long = sim.shape.spine[entity] > 0;

  if (sim.order.closing[entity]) approach(sim, stride);
  if (sim.progress.pressing[entity]) return pressOn(sim, stride);
  chooseLook(sim, stride);
  if (long) lookWhileBacking(sim, stride);
  limitToBody(sim, stride);
  const { tick } = sim.clock;
  const guarded = tick < motion.guardUntil[entity] && tick >= motion.guardFrom[entity];
  const guard = sim.detail.guard[entity];
  const probing = guard === Guard.probing && (tick + entity) % PROBE_PERIOD === 0;
  if (probing || (guarded && guard !== Guard.off)) findContacts(sim, stride);
  if (stride.contacts > 0) guardPeople(sim, stride);
  if (sim.boundary.wallCount[entity] > 0) guardWalls(sim, stride);
  if (sim.order.halting[entity]) halt(sim, stride);
  else ease(sim, stride);
  turnBody(sim, stride);
  if (long && sim.boundary.wallCount[entity] > 0) keepEndsOffWalls(sim, stride);
  if (long) shiftFromContacts(sim, stride);
  if (stride.contacts > 0) stopShort(stride);
  slide(sim, stride);
  if (stride.contacts > 0 && sim.boundary.wallCount[entity] > 0 && stopAtPinch(stride)) {
    readSpot(sim, sim.current, entity, stride.spot);
    slide(sim, stride);
  }
  if (long) stopSwing(sim, stride);
  commitStride(sim, stride);
  advanceGait(sim, stride);
  if (sim.gate.queueing[entity]) decideAtOpening(sim, stride);
  if (sim.mobility.promptness[entity] > 0) decideBetweenSteps(sim, stride);
  // Far off, the next decision may be long after this turn or start is over.
  if (sim.detail.skip[entity] > 0 && motion.cruiseTicks[entity] === 0) planCruise(sim, entity, sim.next);
}

export function moveAll(sim: Simulation, from: number, to: number): void {
  const { npcs } = sim.active;
  const { kind } = sim.identity;
  const { mode, movedAt } = sim.motion;
  const moved = sim.clock.tick + 1;
  cruiseAll(sim, from, to);
  for (let i = from; i < to; i++) {
    const entity = npcs[i];
    if (movedAt[entity] === moved || kind[entity] !== Kind.npc) continue;
    if (mode[entity] === Mode.awake) move(sim, sim.stride, entity);
    else if (mode[entity] === Mode.forced) moveForced(sim, sim.stride, entity);
    else stay(sim, entity);
  }
}
