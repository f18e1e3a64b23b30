// Which moments need the contact guard. Most of the time no one is close, and a decision can tell.
import { GUARDED_WALLS, MOVE } from '../locomotion/tuning.ts';
import type { Decision } from '../perception/decision.ts';
import { TICK } from '../world/clock.ts';
import { alert, scheduleGuard } from '../world/entities.ts';
import type { Reads, Writes } from './state.ts';
import { AVOID } from './tuning.ts';

/** The guard is needed for anyone who, as chosen, comes within this gap in metres in this many seconds. */
const FORESEEN_GAP = 0.12;
const FORESEEN_TIME = 0.75;
/** Walls farther than this many seconds of walking cannot be reached before the next decision. */
const WALL_WATCH = 1.1;

/**
 * Alerts both sides of each close pass that the choice leads to. With none, the guard rests: a neighbour who
 * chooses differently later makes the same test then.
 */
export function predictContacts(sim: Reads<'grid'> & Writes<'motion'>, decision: Decision): void {
  const { entity, seen, best } = decision;
  const { motion } = sim;
  const { entries, entities } = sim.grid;
  const ownLag = Math.abs(best.vx - motion.vx[entity]) + Math.abs(best.vz - motion.vz[entity]);
  motion.guardFrom[entity] = motion.guardUntil[entity] = 0;
  if (decision.occludedNear) alert(sim, entity);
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
    scheduleGuard(sim, entity, first, last);
    scheduleGuard(sim, entities[seen.entry[i]], first, last);
  }
}

/** A long body may turn, and then meets others at any of its points, so the guard runs whenever one is within reach. */
export function predictSwings(sim: Reads<'shape' | 'grid'> & Writes<'motion'>, decision: Decision): void {
  const { entity, seen, best } = decision;
  const { entries, entities } = sim.grid;
  for (let i = 0; i < seen.count; i++) {
    const at = 8 * seen.entry[i];
    const other = entities[seen.entry[i]];
    const swing = decision.spine + sim.shape.spine[other];
    if (swing === 0) continue;
    const closing = Math.abs(best.vx - entries[at + 6]) + Math.abs(best.vz - entries[at + 7]);
    if (seen.distance[i] - decision.radius - entries[at + 3] > FORESEEN_GAP + swing + FORESEEN_TIME * closing) continue;
    alert(sim, entity);
    alert(sim, other);
  }
}

/** Hands the nearest walls to the contact guard. */
export function cacheBoundary(sim: Writes<'boundary'>, decision: Decision): void {
  const { entity, walls } = decision;
  const { boundary } = sim;
  const reach = WALL_WATCH * Math.max(1, decision.pace) + decision.spine;
  let count = 0;
  walls.probeX = walls.probeZ = 0;
  for (; count < walls.count && count < GUARDED_WALLS; count++) {
    walls.measure(count);
    if (walls.distance > reach) break;
    for (let i = 0; i < 4; i++)
      boundary.walls[4 * (GUARDED_WALLS * entity + count) + i] = walls.segments[4 * count + i];
  }
  boundary.wallCount[entity] = count;
}
