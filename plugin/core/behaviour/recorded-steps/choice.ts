// Chooses a recorded sequence for an NPC whose foot has just landed, by Casburn's cost. His "target request" is where
// the predictive layer's choice would take the NPC.
import { PATH_POINTS, poseDistance } from '../../locomotion/mobility-map/motion-graph.ts';
import type { MobilityMap, Sequence } from '../../locomotion/mobility-map/sequences.ts';
import { readSpot } from '../../locomotion/spots.ts';
import { Spot } from '../../navigation/spot.ts';
import type { Reads } from '../../simulation/state.ts';
import { clamp, cos, exp, length, sin } from '../../support/maths.ts';

/** Casburn's weights: for each metre from the target, radian off its direction and metre covered; and for neighbours. */
const DISTANCE = 1;
const DEVIATION = 2.5;
const PROGRESS = 0.4;
const CROWDING = { weight: 10.5, time: 0.09 };
/** Ours: for each m/s by which the first step misses the chosen velocity, since only that step is sure to be played. */
const FIRST_STEP = 4;
const ROUGHNESS = 0.25;
/** An option that misses the chosen velocity by more than this many m/s, plus this share of it, will not do. */
const WORST_MISS = { speed: 0.2, share: 0.2 };
/** A sequence is taken up only at a speed within this many m/s of the body's. */
const ENTRY_MISS = 0.35;
/** A step may be bent by this many radians, which no one sees, to close the gaps between recorded turns. */
const MOST_BEND = 0.2;
const NEIGHBOUR_RANGE = 3;

/** Where an NPC is in its map. */
export interface Walker {
  map: MobilityMap;
  /** Its size beside that of the recorded body. */
  scale: number;
  /** The step that begins with each foot's latest landing, or -1 where the NPC was off the map. */
  steps: number[];
  /** Radians added over the present step. */
  bend: number;
}

export const neighbours: number[] = [];
const from = new Spot();
const to = new Spot();

/** Fills `neighbours` with those on the same storey. */
export function findNeighbours(sim: Reads<'current' | 'shape' | 'grid'>, entity: number, range: number): void {
  const { grid, current } = sim;
  let count = 0;
  for (const other of grid.around(current.x[entity], current.z[entity], range, neighbours)) {
    if (other !== entity && Math.abs(current.y[other] - current.y[entity]) < sim.shape.height[entity])
      neighbours[count++] = other;
  }
  neighbours.length = count;
}

/** The cost of those who will be ahead of a mobility point when the NPC gets there. */
function crowding(sim: Reads<'current' | 'motion'>, entity: number, x: number, z: number, time: number): number {
  const { current, motion } = sim;
  const speed = length(x, z) / time;
  let cost = 0;
  for (const other of neighbours) {
    const apartX = current.x[other] + motion.vx[other] * time - current.x[entity] - x;
    const apartZ = current.z[other] + motion.vz[other] * time - current.z[entity] - z;
    if (apartX * x + apartZ * z > 0) cost += CROWDING.weight * exp(-length(apartX, apartZ) / (CROWDING.time * speed));
  }
  return cost;
}

/** The step to take, as `foot` lands, or -1 when none fits. `last` is the step just ended, or -1. It sets the bend. */
export function chooseStep(
  sim: Reads<'current' | 'shape' | 'motion' | 'choice' | 'grid' | 'navigation'>,
  entity: number,
  walker: Walker,
  last: number,
  foot: number,
): number {
  const { current, choice, motion } = sim;
  const { map, scale } = walker;
  const [facingX, facingZ] = [current.facingX[entity], current.facingZ[entity]];
  const wantX = choice.vx[entity] * facingZ - choice.vz[entity] * facingX;
  const wantZ = choice.vx[entity] * facingX + choice.vz[entity] * facingZ;
  const wanted = length(wantX, wantZ);
  if (wanted < WORST_MISS.speed) return -1;
  const speed = length(motion.vx[entity], motion.vz[entity]);
  const pace = Math.sqrt(scale);
  findNeighbours(sim, entity, NEIGHBOUR_RANGE);
  readSpot(sim, current, entity, from);

  let chosen: Sequence | undefined;
  let least = Infinity;
  for (const option of last < 0 ? map.entries[foot] : map.options[map.clusterOf[last]]) {
    const { path, duration, begins } = map.steps[option.steps[0]];
    const stepX = (path[3 * PATH_POINTS] * pace) / duration;
    const stepZ = (path[3 * PATH_POINTS + 1] * pace) / duration;
    if (last < 0 && Math.abs(length(stepX, stepZ) - speed) > ENTRY_MISS) continue;
    const miss = length(stepX - wantX, stepZ - wantZ);
    const tolerance = WORST_MISS.speed + WORST_MISS.share * wanted;
    if (Math.abs(length(stepX, stepZ) - wanted) > tolerance) continue;

    const covered = scale * length(option.x, option.z);
    const bend = clamp((scale * (wantX * option.z - wantZ * option.x)) / (wanted * covered), -MOST_BEND, MOST_BEND);
    const x = scale * (option.x * cos(bend) + option.z * sin(bend));
    const z = scale * (option.z * cos(bend) - option.x * sin(bend));
    const time = option.duration * pace;
    if (Math.min(miss, length(x / time - wantX, z / time - wantZ)) > tolerance) continue;
    // The chord between two directions stands in for the angle.
    const deviation = length(sin(option.yaw + bend) - wantX / wanted, cos(option.yaw + bend) - wantZ / wanted);
    const join = last < 0 ? 0 : poseDistance(map.steps[last].ends, begins);
    // Ground covered beyond the target earns nothing, or everyone would hurry.
    let cost = DISTANCE * length(x - wantX * time, z - wantZ * time) + DEVIATION * deviation;
    cost += FIRST_STEP * miss + ROUGHNESS * (join + option.roughness) + PROGRESS * Math.max(0, wanted * time - covered);
    if (cost >= least) continue;
    cost += crowding(sim, entity, x * facingZ + z * facingX, z * facingZ - x * facingX, time);
    if (cost >= least) continue;
    to.x = from.x + duration * pace * (stepX * facingZ + stepZ * facingX);
    to.z = from.z + duration * pace * (stepZ * facingZ - stepX * facingX);
    if (!sim.navigation.surface.sees(from, to, motion.filter[entity])) continue;
    [chosen, least, walker.bend] = [option, cost, bend];
  }
  return chosen ? chosen.steps[0] : -1;
}
