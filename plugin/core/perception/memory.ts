// Sakuma's memory: of all who are perceived, only the seven that matter most are predicted.
import { TICK } from '../world/clock.ts';
import { stopsShort } from '../world/targets.ts';
import type { Decision } from './decision.ts';
import type { Reads, Writes } from './state.ts';
import { CRITICAL_RADIUS, MEMORY_SIZE, SENSE } from './tuning.ts';

/** Seconds for which someone who left the view is still predicted (Sakuma). */
const MEMORY_SPAN = 1.27;
/** Whoever would pass farther off than this, in metres beyond the comfortable gap, is not worth remembering. */
const IGNORED_MISS = 0.9;

const kept = new Int32Array(MEMORY_SIZE);
const keptRank = new Float64Array(MEMORY_SIZE);

/** Sorts the most pressing of those seen into `kept`: the critical region first, then by how near and how soon. */
function select(sim: Reads<'shape' | 'grid'>, decision: Decision): number {
  const { seen, wishX, wishZ, horizon } = decision;
  const { entries, entities } = sim.grid;
  const anyLong = sim.grid.longestSpine > 0;
  let count = 0;
  for (let i = 0; i < seen.count; i++) {
    const at = 8 * seen.entry[i];
    const contact = decision.radius + entries[at + 3];
    if (seen.distance[i] - entries[at + 3] > decision.range) continue;
    const ux = wishX - entries[at + 6];
    const uz = wishZ - entries[at + 7];
    const time = Math.min(horizon, Math.max(0, (seen.x[i] * ux + seen.z[i] * uz) / (ux * ux + uz * uz + 1e-6)));
    const missX = seen.x[i] - ux * time;
    const missZ = seen.z[i] - uz * time;
    let miss = Math.sqrt(missX * missX + missZ * missZ) - contact;
    // Other points than those nearest now may pass closer.
    if (anyLong && miss > 0) miss = Math.max(0, miss - decision.spine - 2 * sim.shape.spine[entities[seen.entry[i]]]);
    if (miss > decision.comfort + IGNORED_MISS) continue;
    const critical = seen.distance[i] < CRITICAL_RADIUS && seen.ahead[i] > -0.3;
    const rank = miss + SENSE.rankDelay * time + (critical ? -1 : 0) - 0.3 * seen.ahead[i];
    if (count === MEMORY_SIZE && rank >= keptRank[count - 1]) continue;
    let place = count < MEMORY_SIZE ? count++ : count - 1;
    for (; place > 0 && keptRank[place - 1] > rank; place--) {
      kept[place] = kept[place - 1];
      keptRank[place] = keptRank[place - 1];
    }
    kept[place] = i;
    keptRank[place] = rank;
  }
  return count;
}

/** Someone out of view keeps the velocity that they were last seen with, for a moment; then they count as standing. */
function recall(sim: Reads<'memory'>, decision: Decision, threat: number): void {
  const { memory } = sim;
  const { threats } = decision;
  if (!sim.features.memory) return;
  for (let slot = decision.entity * MEMORY_SIZE, end = slot + MEMORY_SIZE; slot < end; slot++) {
    if (memory.id[slot] !== threats.entity[threat]) continue;
    if ((sim.clock.tick - memory.seenAt[slot]) * TICK > MEMORY_SPAN) return;
    threats.vx[threat] = memory.vx[slot];
    threats.vz[threat] = memory.vz[slot];
    threats.seenAt[threat] = memory.seenAt[slot];
  }
}

/** Neither of two minds the other when one stands, and the other's walk ends before they would touch. */
function isHarmless(sim: Reads<'current' | 'shape' | 'order' | 'choice'>, decision: Decision, other: number): boolean {
  if (decision.pace === 0) return stopsShort(sim, other, decision.entity);
  return sim.choice.vx[other] === 0 && sim.choice.vz[other] === 0 && stopsShort(sim, decision.entity, other);
}

function noteSpines({ current, shape, grid }: Reads<'current' | 'shape' | 'grid'>, decision: Decision): void {
  const { seen, spot, threats } = decision;
  for (let threat = 0; threat < threats.count; threat++) {
    const i = threats.seenAs[threat];
    const other = threats.entity[threat];
    threats.centreX[threat] = grid.entries[8 * seen.entry[i]] - spot.x + threats.x[threat] - seen.x[i];
    threats.centreZ[threat] = grid.entries[8 * seen.entry[i] + 1] - spot.z + threats.z[threat] - seen.z[i];
    threats.spineX[threat] = shape.spine[other] * current.facingX[other];
    threats.spineZ[threat] = shape.spine[other] * current.facingZ[other];
    if (decision.spine > 0 || shape.spine[other] > 0) threats.anyLong = true;
  }
}

/** Fills `decision.threats`. Each is predicted by the velocity it has chosen, not the one it has reached. */
export function selectThreats(
  sim: Reads<'current' | 'shape' | 'motion' | 'order' | 'choice' | 'memory' | 'grid'>,
  decision: Decision,
): void {
  const { entity, seen, threats } = decision;
  const { entries, entities } = sim.grid;
  const count = select(sim, decision);
  threats.count = 0;
  for (let k = 0; k < count; k++) {
    const i = kept[k];
    const at = 8 * seen.entry[i];
    const other = entities[seen.entry[i]];
    if (isHarmless(sim, decision, other)) continue;
    const threat = threats.add();
    threats.entity[threat] = other;
    if (seen.ahead[i] > 0 || decision.standing) {
      threats.vx[threat] = entries[at + 6];
      threats.vz[threat] = entries[at + 7];
      threats.seenAt[threat] = sim.clock.tick;
    } else recall(sim, decision, threat);

    const x = seen.x[i] + SENSE.anticipation * (entries[at + 4] - sim.motion.vx[entity]);
    const z = seen.z[i] + SENSE.anticipation * (entries[at + 5] - sim.motion.vz[entity]);
    const contact = decision.radius + entries[at + 3] - SENSE.shoulderGive;
    threats.x[threat] = x;
    threats.z[threat] = z;
    threats.contact[threat] = contact;
    threats.room[threat] = Math.min(contact + decision.comfort, Math.sqrt(x * x + z * z));
    threats.seenAs[threat] = i;
  }
  threats.anyLong = false;
  if (sim.grid.longestSpine > 0) noteSpines(sim, decision);
}

export function memorize(sim: Writes<'memory'>, decision: Decision): void {
  const { memory } = sim;
  const { threats } = decision;
  for (let i = 0, slot = decision.entity * MEMORY_SIZE; i < MEMORY_SIZE; i++, slot++) {
    const known = i < threats.count && threats.seenAt[i] >= 0;
    memory.id[slot] = known ? threats.entity[i] : 0;
    if (!known) continue;
    memory.seenAt[slot] = threats.seenAt[i];
    memory.vx[slot] = threats.vx[i];
    memory.vz[slot] = threats.vz[i];
  }
}
