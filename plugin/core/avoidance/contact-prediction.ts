// Which moments need the contact guard. Most of the time no one is close, and a decision can tell.
import { alert, watch } from '../world/entities.ts';
import type { Simulation } from '../simulation/simulation.ts';
import { TICK } from '../world/clock.ts';
import { MOVE } from '../locomotion/tuning.ts';
import { AVOID } from './tuning.ts';
import type { Decision } from '../perception/decision.ts';

/** The guard is needed for anyone who, as chosen, comes within this gap in metres in this many seconds. */
const FORESEEN_GAP = 0.12;
const FORESEEN_TIME = 0.75;

/**
 * Alerts both sides of each close pass that the choice leads to. With none, the guard rests: a neighbour who
 * chooses differently later makes the same test then.
 */
export function foreseeContacts(sim: Simulation, decision: Decision): void {
  const { entity, seen, best } = decision;
  const { motion } = sim;
  const { entries, entities } = sim.grid;
  const ownLag = Math.abs(best.vx - motion.vx[entity]) + Math.abs(best.vz - motion.vz[entity]);
  motion.waryFrom[entity] = motion.waryUntil[entity] = 0;
  if (decision.hiddenNear) alert(sim, entity);
  for (let i = 0; i < seen.count; i++) {
    const at = 8 * seen.entry[i];
    const ux = best.vx - entries[at + 6];
    const uz = best.vz - entries[at + 7];
    const squared = ux * ux + uz * uz + 1e-6;
    const nearest = (seen.x[i] * ux + seen.z[i] * uz) / squared;
    const time = Math.max(0, Math.min(FORESEEN_TIME, nearest));
    const lag = ownLag + Math.abs(entries[at + 6] - entries[at + 4]) + Math.abs(entries[at + 7] - entries[at + 5]);
    const reach = decision.radius + entries[at + 3] + FORESEEN_GAP + lag * Math.min(time, MOVE.easeTime);
    const x = seen.x[i] - ux * time;
    const z = seen.z[i] - uz * time;
    if (x * x + z * z > reach * reach) continue;
    // From when the guard could first have to brake, until they have drawn apart again.
    const speed = Math.sqrt(squared);
    const from = Math.max(0, (seen.distance[i] - reach) / speed - AVOID.guardTime);
    const until = Math.min(1, Math.max(0, nearest) + reach / speed);
    const first = sim.clock.tick + Math.floor(from / TICK);
    const last = sim.clock.tick + Math.ceil(until / TICK);
    watch(sim, entity, first, last);
    watch(sim, entities[seen.entry[i]], first, last);
  }
}
