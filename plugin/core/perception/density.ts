// The crowd ahead, felt as a whole: how dense it is, and how much of it is coming this way.
import { OrderKind } from '../world/components.ts';
import type { Decision } from './decision.ts';
import type { Reads, Writes } from './state.ts';
import { SENSE } from './tuning.ts';

// People count by cos(bearing) × (1 - distance / range). Rays spaced evenly in the sine of the bearing then each
// stand for an equal part of the weighted half circle.
const RAYS = 9;
const RAY_SIN = Float64Array.from({ length: RAYS }, (_, i) => (2 * i + 1) / RAYS - 1);
const RAY_COS = RAY_SIN.map((sine) => Math.sqrt(1 - sine * sine));
/** Walls never leave less than this share of the room, or one person ahead would stop an NPC dead. */
const LEAST_ROOM = 0.15;

/** The share of room over which walking in file sets in. */
const FILE_FADE = 0.15;

/** Converging counts only if the route goes straight on for this many metres past the spot. */
const CONVERGENCE_BEYOND = 4;

/** The most weight that one person passing at arm's length has. */
const PASSER_BY = 0.35;

const room = { share: 0.5 };

/** The share of the weighted half circle that walls leave. */
function measureRoom(decision: Decision): void {
  const { walls, headingX, headingZ } = decision;
  room.share = 1;
  if (walls.count === 0) return;
  walls.margin = SENSE.densityMargin;
  let sum = 0;
  for (let ray = 0; ray < RAYS; ray++) {
    walls.probeX = headingX * RAY_COS[ray] + headingZ * RAY_SIN[ray];
    walls.probeZ = headingZ * RAY_COS[ray] - headingX * RAY_SIN[ray];
    walls.cast();
    const t = Math.min(1, walls.distance / SENSE.densityRange);
    // A wall alongside takes room from the stream. One across the way is about to be passed, or turned from.
    const along = t < 1 ? walls.dirX[walls.hit] * decision.courseX + walls.dirZ[walls.hit] * decision.courseZ : 0;
    sum += 1 - Math.min(1, SENSE.wallAlongside * along * along) * (1 - t * t * (3 - 2 * t));
  }
  room.share = Math.max(LEAST_ROOM, sum / RAYS);
}

const convergence = { people: 0.5 };

/**
 * People who converge on a spot that the NPC must pass will be a knot when it gets there. A straight-line fit of
 * each one's slant against their offset tells how far off the spot is, and how well they agree on it.
 */
function senseConvergence(sim: Reads<'choice' | 'grid'>, decision: Decision): void {
  const { seen, courseX, courseZ } = decision;
  const { choice } = sim;
  convergence.people = 0;
  if (seen.count <= SENSE.convergenceOnset || decision.gapDistance < CONVERGENCE_BEYOND || decision.walls.count > 0)
    return;
  let offsets = 0;
  let slants = 1e-6;
  let products = 0;
  for (let i = 0; i < seen.count; i++) {
    const other = sim.grid.entities[seen.entry[i]];
    // Those who make for a corner converge because walls leave them no choice, and veering would not help.
    if (choice.cornered[other]) return;
    const offset = seen.x[i] * courseZ - seen.z[i] * courseX;
    const slant = choice.courseX[other] * courseZ - choice.courseZ[other] * courseX;
    offsets += offset * offset;
    slants += slant * slant;
    products -= offset * slant;
  }
  if (products <= 0) return;
  const distance = offsets / products;
  if (distance + CONVERGENCE_BEYOND > decision.gapDistance) return;
  const agreement = (products * products) / (offsets * slants);
  const nearness = Math.max(0, 1 - distance / SENSE.convergenceRange);
  convergence.people = SENSE.convergenceGain * (seen.count - SENSE.convergenceOnset) * agreement * agreement * nearness;
}

export function measureDensity(
  sim: Reads<'traits' | 'order' | 'choice' | 'grid'> & Writes<'senses'>,
  decision: Decision,
): void {
  const { entity, seen, headingX, headingZ, courseX, courseZ } = decision;
  const { senses, choice, order, traits } = sim;
  const { entities } = sim.grid;
  const range = SENSE.densityRange;
  const side = traits.side[entity];
  let weight = 0;
  let imbalance = 0;
  senseConvergence(sim, decision);
  let oncoming = convergence.people;
  let relayed = 0;
  for (let i = 0; i < seen.count; i++) {
    const ahead = seen.ahead[i];
    if (ahead <= 0) continue;
    const other = entities[seen.entry[i]];
    const idle = order.kind[other] === OrderKind.idle;
    const alike = idle ? 0 : choice.courseX[other] * courseX + choice.courseZ[other] * courseZ;
    const across = seen.x[i] * headingZ - seen.z[i] * headingX;
    // Those who will pass on the proper side anyway are no reason to veer.
    if (alike < 0) {
      const yields = traits.givesWay[entity] === 1 && traits.priority[other] >= traits.priority[entity];
      if (yields) oncoming -= alike * ahead * Math.max(0, Math.min(1, 1 + (side * across) / SENSE.veerWidth));
    } else if (ahead > 0.5) relayed = Math.max(relayed, alike * senses.oncoming[other]);
    if (seen.distance[i] >= range) continue;
    const kind = idle ? SENSE.idleDensity : 1 - Math.min(0, alike) * (SENSE.oncomingDensity - 1);
    const share = kind * ahead * (1 - seen.distance[i] / range);
    weight += share;
    imbalance += (share * across) / seen.distance[i];
  }
  let density = 0;
  decision.inFile = 0;
  if (weight > 0) {
    measureRoom(decision);
    decision.inFile = Math.max(0, Math.min(1, (SENSE.fileRoom - room.share) / FILE_FADE));
    // The weight, summed over a whole half circle, is range² / 3.
    density = (SENSE.densityGain * 3 * weight) / (range * range * room.share);
  }
  // One passer-by is no crowd, and is no reason to lean.
  const crowded = weight > PASSER_BY ? 1 - PASSER_BY / weight : 0;
  const rise = density - senses.density[entity];
  senses.density[entity] += (rise > 0 ? SENSE.densityUptake : SENSE.densityRelease) * rise;
  // Seeing those in front veer is how the back of a crowd learns of a stream that it cannot see.
  senses.oncoming[entity] +=
    SENSE.veerUptake * (Math.max(oncoming, SENSE.veerRelay * relayed) - senses.oncoming[entity]);
  senses.imbalance[entity] += SENSE.veerUptake * ((imbalance * crowded) / (1 + weight) - senses.imbalance[entity]);
}
