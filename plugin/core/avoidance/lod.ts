// What the lower levels of detail save: footsteps that pass with no decision, and at the lowest, the contact guard.
import type { Decision } from '../perception/decision.ts';
import { Guard, OrderKind } from '../world/components.ts';
import { Level, SKIPPED_STEPS } from '../world/detail.ts';
import type { Reads, Writes } from './state.ts';

/** In a crowd denser than this, in people/m², the guard stays on at any distance, so that jams keep their shape. */
const OPEN_DENSITY = 0.6;

/** Lets a far NPC with room round it go without the contact guard until its next decision. */
export function dropGuard(
  sim: Reads<'order' | 'gate' | 'rightOfWay'> & Writes<'motion' | 'detail' | 'boundary'>,
  decision: Decision,
): boolean {
  const { entity } = decision;
  const { motion, detail } = sim;
  const open =
    detail.level[entity] >= Level.distant &&
    decision.density < OPEN_DENSITY &&
    sim.rightOfWay.heldFor[entity] === 0 &&
    sim.order.kind[entity] !== OrderKind.idle &&
    sim.gate.width[entity] === 0 &&
    sim.rightOfWay.claimedSince[entity] === 0;
  detail.guard[entity] = open ? Guard.off : Guard.foreseen;
  if (open) motion.guardFrom[entity] = motion.guardUntil[entity] = sim.boundary.wallCount[entity] = 0;
  return open;
}

/** An NPC passes over some footsteps, unless someone, a crowd, a wall, a corner or its goal is close. */
export function skipDecisions(
  sim: Reads<'motion' | 'gait' | 'boundary' | 'gate'> & Writes<'detail'>,
  decision: Decision,
): void {
  const { entity, walls, best } = decision;
  const { detail } = sim;
  detail.skip[entity] = 0;
  if (
    detail.level[entity] === Level.full ||
    sim.motion.guardUntil[entity] !== 0 ||
    sim.boundary.wallCount[entity] !== 0
  )
    return;
  if (sim.gate.width[entity] > 0 || decision.density >= OPEN_DENSITY) return;
  // With a velocity as the probe, the cast gives seconds.
  walls.probeX = best.vx;
  walls.probeZ = best.vz;
  walls.margin = 0;
  walls.cast();
  const seconds = Math.min(walls.distance, decision.gapDistance / (decision.pace + 1e-3), 255);
  const steps = Math.floor(seconds * sim.gait.cadence[entity]) - 1;
  // Each has a period of its own, so that those who set off together do not go on deciding in the same frames.
  const usual = SKIPPED_STEPS[detail.level[entity]];
  detail.skip[entity] = Math.max(0, Math.min(usual + (entity % ((usual + 1) >> 1)), steps));
  // Decisions this rare do not see everyone coming.
  if (detail.skip[entity] > 0 && detail.guard[entity] === Guard.foreseen) detail.guard[entity] = Guard.probing;
}
