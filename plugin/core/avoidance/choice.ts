// The choice that an NPC keeps from one decision to the next.
import type { Decision } from '../perception/decision.ts';
import { turnTo } from '../world/entities.ts';
import type { Reads, Writes } from './state.ts';
import { AVOID } from './tuning.ts';

/** The last choice is carried round with the heading, so that steadiness does not fight the route's corners. */
export function recallChoice(sim: Reads<'choice'>, decision: Decision, afresh: boolean): void {
  const { entity, headingX, headingZ } = decision;
  const { choice } = sim;
  if (afresh) {
    decision.lastX = decision.wishX;
    decision.lastZ = decision.wishZ;
    return;
  }
  let along = choice.vx[entity] * choice.headingX[entity] + choice.vz[entity] * choice.headingZ[entity];
  const lost = Math.max(0, decision.wishX * headingX + decision.wishZ * headingZ - along);
  along += lost * AVOID.resume * Math.min(1, 2 * lost);
  const across = choice.vx[entity] * choice.headingZ[entity] - choice.vz[entity] * choice.headingX[entity];
  decision.lastX = along * headingX + across * headingZ;
  decision.lastZ = along * headingZ - across * headingX;
}

export function commitChoice(
  sim: Writes<'previous' | 'current' | 'next' | 'motion' | 'choice' | 'senses' | 'grid'>,
  decision: Decision,
): void {
  const { entity, best, threats } = decision;
  const { choice, grid } = sim;
  choice.vx[entity] = best.vx;
  choice.vz[entity] = best.vz;
  choice.headingX[entity] = decision.headingX;
  choice.headingZ[entity] = decision.headingZ;
  choice.courseX[entity] = decision.courseX;
  choice.courseZ[entity] = decision.courseZ;
  choice.cornered[entity] = decision.guided && decision.guide.turn !== 0 ? 1 : 0;
  choice.wishX[entity] = decision.wishX;
  choice.wishZ[entity] = decision.wishZ;
  choice.avoiding[entity] = best.worst < 0 ? 0 : threats.entity[best.worst];
  choice.decidedAt[entity] = sim.clock.time;
  sim.senses.inView[entity] = decision.inView;
  // Whoever decides next sees this choice at once, which ends the mirror dance.
  if (entity < grid.entryOf.length && grid.entryOf[entity] !== 0) {
    grid.entries[8 * grid.entryOf[entity] - 2] = best.vx;
    grid.entries[8 * grid.entryOf[entity] - 1] = best.vz;
  }
  if (sim.motion.snapTicks[entity] > 0 && decision.pace > 0) {
    turnTo(sim, entity, decision.headingX, decision.headingZ);
    sim.motion.snapTicks[entity] = 0;
  }
}
