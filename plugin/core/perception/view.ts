// Who an NPC perceives: the half circle ahead, as far as its range, and whoever is just behind.
import { OrderKind } from '../world/components.ts';
import { spines } from '../world/spines.ts';
import { type Decision, MOST_SEEN } from './decision.ts';
import type { Reads } from './state.ts';
import { SENSE } from './tuning.ts';

/** Bounds of the perception range, m (Bourgois 2012). */
const LEAST_RANGE = 1.65;
const MOST_RANGE = 9;
/** Seconds of its own walk that an NPC always looks over, however dense the crowd. */
const LEAST_LOOK_AHEAD = 2.2;
/** People just behind are sensed within this many metres. */
const REAR_RANGE = 1.2;
/** The share of each new count of people in view that is believed. */
const COUNT_UPTAKE = 0.2;
/** Someone more than this share of a body's height above or below is on another storey. */
export const STOREY = 0.9;
/** The radius of an ordinary body. Larger ones are noticed from correspondingly farther off. */
const USUAL_RADIUS = 0.3;
/** Someone behind a wall and this near, in metres, may come round it before the next look. */
const OCCLUDED_RANGE = 2.5;

/**
 * Bourgois (2012): with n people in view, attend within (exp(1/n) - 1) × 10e metres. The goal stretches that: an
 * NPC looks over the next seconds of its own way, however dense the crowd.
 */
function setRange(sim: Reads<'motion' | 'senses'>, decision: Decision): void {
  const { entity } = decision;
  const t = 1 / Math.max(1, sim.senses.inView[entity]);
  const series = t * (1 + (t / 2) * (1 + (t / 3) * (1 + t / 4)));
  const byDensity = Math.max(LEAST_RANGE, series * 10 * Math.E);
  const progress = sim.motion.vx[entity] * decision.headingX + sim.motion.vz[entity] * decision.headingZ;
  const range = Math.min(MOST_RANGE, Math.max(byDensity, Math.min(decision.stopsIn, progress * LEAST_LOOK_AHEAD)));
  decision.range = sim.features.perceptionRange ? range : MOST_RANGE;
}

export function findVisible(
  sim: Reads<'current' | 'shape' | 'motion' | 'order' | 'senses' | 'grid' | 'navigation'>,
  decision: Decision,
): void {
  const { grid } = sim;
  const { entity, spot, seen, walls, headingX, headingZ } = decision;
  const bulk = Math.max(0, decision.radius - USUAL_RADIUS);
  setRange(sim, decision);
  const { range } = decision;
  const front = Math.max(range, SENSE.densityRange) + bulk;
  decision.standing = decision.pace === 0 || sim.order.kind[entity] === OrderKind.idle;
  const rear = decision.standing ? front : REAR_RANGE + bulk;
  const extra = Math.max(0, grid.largestRadius - USUAL_RADIUS) + decision.spine;
  const anyLong = grid.longestSpine > 0;
  const wideX = Math.max(rear, front * Math.abs(headingZ));
  const wideZ = Math.max(rear, front * Math.abs(headingX));
  grid.minX = spot.x - extra - (headingX < 0 ? front : wideX);
  grid.maxX = spot.x + extra + (headingX > 0 ? front : wideX);
  grid.minZ = spot.z - extra - (headingZ < 0 ? front : wideZ);
  grid.maxZ = spot.z + extra + (headingZ > 0 ? front : wideZ);
  const filled = grid.select();

  const { entries, entities, spans } = grid;
  const { x: ownX, y: ownY, z: ownZ } = spot;
  const storey = STOREY * Math.max(sim.shape.height[entity], sim.navigation.agentHeight);
  const farthest = (front + extra) * (front + extra);
  walls.margin = 1.7 * sim.navigation.agentRadius;
  decision.occludedNear = false;
  let count = 0;

  let percepts = 0;
  for (let span = 0; span < filled; span += 2) {
    for (let entry = spans[span], end = spans[span + 1]; entry < end; entry++) {
      let x = entries[8 * entry] - ownX;
      let z = entries[8 * entry + 1] - ownZ;
      let squared = x * x + z * z;
      if (squared > farthest) continue;
      if (anyLong) {
        spines.load(sim, sim.current, entity, entities[entry]);
        spines.centreX = x;
        spines.centreZ = z;
        spines.measure();
        x = spines.x;
        z = spines.z;
        squared = x * x + z * z;
      }
      const along = x * headingX + z * headingZ;
      const limit = (along > 0 ? front : rear) + Math.max(0, entries[8 * entry + 3] - USUAL_RADIUS);
      if (squared > limit * limit || Math.abs(entries[8 * entry + 2] - ownY) > storey) continue;
      if (entities[entry] === entity || count === MOST_SEEN) continue;
      if (walls.count > 0) {
        walls.probeX = anyLong ? x + spines.own * spines.ownX : x;
        walls.probeZ = anyLong ? z + spines.own * spines.ownZ : z;
        if (walls.hides()) {
          if (squared < OCCLUDED_RANGE * OCCLUDED_RANGE) decision.occludedNear = true;
          continue;
        }
      }
      const distance = Math.sqrt(squared) + 1e-9;
      if (along > 0) percepts++;
      seen.entry[count] = entry;
      seen.x[count] = x;
      seen.z[count] = z;
      seen.distance[count] = distance;
      seen.ahead[count++] = along / distance;
    }
  }
  seen.count = count;
  decision.percepts = percepts;
  // The formula counts everyone within the widest range. Looking that far is the very cost that it saves, so the
  // count is scaled up from the part that was looked at.
  const inView = (percepts * MOST_RANGE * MOST_RANGE) / (front * front);
  decision.inView = sim.senses.inView[entity] + COUNT_UPTAKE * (inView - sim.senses.inView[entity]);
}
