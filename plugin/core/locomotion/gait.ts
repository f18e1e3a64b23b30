// One phase for each NPC. It drives the blend of clips, the footstep event and the decision.
import { TICK } from '../world/clock.ts';
import { Cause } from '../world/components.ts';
import { handleOf } from '../world/entities.ts';
import { FootstepRow } from '../world/events.ts';
import { quickenSteps } from './quick-steps.ts';
import type { Reads, Writes } from './state.ts';
import type { Stride } from './stride.ts';
import { LEAST_STEP_SPEED } from './tuning.ts';

export type SteppingState = Reads<'next' | 'identity' | 'shape' | 'motion' | 'order' | 'gait' | 'navigation'> &
  Writes<'choice' | 'detail' | 'events'>;

/** A foot lands this share of a step ahead of the hips, and this share of the body's height to its side. */
export const FOOT_LEAD = 0.42;
export const FOOT_SPREAD = 0.05;
/** Turning on the spot faster than this, rad/s, takes steps too. */
const STEPPING_TURN = 0.5;
/** Someone passed closer than this, in metres, turns the shoulders. */
const TIGHT_GAP = 0.18;

/** Finds the cadence for the stride's speed. Legs swing as pendulums, so a short body takes quicker steps. */
export function cadenceAt(sim: Reads<'gait' | 'curves'>, stride: Stride): void {
  const { entity } = stride;
  const { gait } = sim;
  const table = sim.curves.tables[gait.curve[entity]];
  const scale = gait.scale[entity];
  const speed = stride.speed * scale;
  let at = 0;
  while (at + 2 < table.length && table[at + 2] < speed) at += 2;
  let cadence = table[at + 1];
  if (at + 2 < table.length && speed > table[at]) {
    cadence += ((table[at + 3] - cadence) * (speed - table[at])) / (table[at + 2] - table[at]);
  }
  stride.cadence = cadence * scale;
}

export function setCadence(sim: Reads<'curves'> & Writes<'gait'>, stride: Stride): void {
  cadenceAt(sim, stride);
  sim.gait.cadence[stride.entity] = stride.cadence;
}

function reportFootstep(sim: SteppingState, stride: Stride): void {
  const { entity, spot, to } = stride;
  const { next, gait } = sim;
  const right = next.phase[entity] >= 0.5;
  const late = (2 * (next.phase[entity] - (right ? 0.5 : 0))) / gait.cadence[entity];
  const lead = FOOT_LEAD / gait.cadence[entity] - late;
  const side = (right === sim.rightHanded ? -1 : 1) * FOOT_SPREAD * sim.shape.height[entity];
  to.x = spot.x + stride.vx * lead + side * next.facingZ[entity];
  to.z = spot.z + stride.vz * lead - side * next.facingX[entity];
  sim.navigation.surface.slide(spot, to, sim.motion.filter[entity]);

  const rows = sim.events.footsteps;
  const at = rows.add();
  rows.values[at + FootstepRow.npc] = handleOf(sim, entity);
  rows.values[at + FootstepRow.time] = sim.clock.time + TICK - late;
  rows.values[at + FootstepRow.right] = right ? 1 : 0;
  rows.values[at + FootstepRow.x] = to.x;
  rows.values[at + FootstepRow.y] = spot.y;
  rows.values[at + FootstepRow.z] = to.z;
  rows.values[at + FootstepRow.speed] = stride.speed;
}

export function updateSqueeze(sim: Reads<'next'> & Writes<'gait'>, stride: Stride): void {
  const { entity } = stride;
  let squeeze = 0;
  for (let i = 0; i < stride.contacts; i++) {
    if (stride.gap[i] >= TIGHT_GAP) continue;
    const side = stride.normalX[i] * sim.next.facingZ[entity] - stride.normalZ[i] * sim.next.facingX[entity];
    const tightness = side * Math.min(1, 1 - stride.gap[i] / TIGHT_GAP) * Math.min(1, 2 * stride.speed);
    if (Math.abs(tightness) > Math.abs(squeeze)) squeeze = tightness;
  }
  const eased = 0.7 * sim.gait.squeeze[entity] + 0.3 * (sim.rightHanded ? -squeeze : squeeze);
  sim.gait.squeeze[entity] = Math.abs(eased) < 1e-3 ? 0 : eased;
}

/** The phase runs on at the cadence that it has, for someone who stands too. */
export function advancePhase(sim: Reads<'current' | 'gait'> & Writes<'next'>, entity: number): void {
  const phase = Math.fround(sim.current.phase[entity] + 0.5 * TICK * sim.gait.cadence[entity]);
  sim.next.phase[entity] = phase >= 1 ? phase - 1 : phase;
}

/** A foot came down in this tick. It calls for a decision, and is a footstep unless the NPC stands. */
export function landFoot(sim: SteppingState, stride: Stride): void {
  const { entity } = stride;
  const { cause } = sim.choice;
  // A new order whose route is in keeps its own cause; one that still waits must not hold up the footsteps.
  if (sim.detail.skip[entity] > 0) sim.detail.skip[entity]--;
  else if (cause[entity] !== Cause.order || sim.order.planning[entity]) cause[entity] = Cause.footstep;
  if (!sim.events.wantsFootsteps || sim.gait.silent[entity]) return;
  if (stride.speed > LEAST_STEP_SPEED || Math.abs(sim.motion.turnRate[entity]) > STEPPING_TURN) {
    reportFootstep(sim, stride);
  }
}

export function advanceGait(
  sim: SteppingState & Reads<'previous' | 'current' | 'curves'> & Writes<'next' | 'gait'>,
  stride: Stride,
): void {
  const { entity } = stride;
  setCadence(sim, stride);
  if (sim.gait.curve[entity] !== 0) quickenSteps(sim, stride);
  advancePhase(sim, entity);
  if (stride.contacts > 0 || sim.gait.squeeze[entity] !== 0) updateSqueeze(sim, stride);
  if (sim.next.phase[entity] >= 0.5 !== sim.current.phase[entity] >= 0.5) landFoot(sim, stride);
}
