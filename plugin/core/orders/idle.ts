// Someone idle has a spot. They step off it for others, go back to it, and sleep on it.
import { Spot } from '../navigation/spot.ts';
import type { Decision } from '../perception/decision.ts';
import { Kind, Mode, OrderKind } from '../world/components.ts';
import { turnsInArcs } from './arcs.ts';
import type { Reads, Writes } from './state.ts';

/** Someone idle this near their spot, in metres, stays put. */
const HOME_RADIUS = 0.08;
/** The pace of a return to one's spot, m/s. */
const HOMING_SPEED = 0.7;
/** From far off it is this many m/s for each metre, and this many more for a prompt body. */
const HOMING_RATE = 0.5;
const PROMPT_HOMING_RATE = 3;
/** Seconds of trying in vain after which the place where one stands will do. */
const GIVE_UP_AFTER = 4;
/** A walker within this many metres is reason enough to be off one's spot. */
const PASSING_RANGE = 2;
/** A spot is taken when standing on it would leave less than this gap to someone, m. */
const TAKEN_GAP = 0.04;

/** A spot is straight ahead when its cosine with the facing is over this. Any other is near enough within these metres. */
const STRAIGHT_AHEAD = 0.95;
const ASKEW_RADIUS = 0.4;

const home = new Spot();

function adoptPlace(sim: Writes<'order'>, decision: Decision): void {
  const { order } = sim;
  const { entity, spot } = decision;
  order.endX[entity] = spot.x;
  order.endZ[entity] = spot.z;
  order.closing[entity] = order.awayFor[entity] = decision.pace = 0;
}

/** Sets the heading for the spot, after a step aside or for the last step of a walk. */
export function returnHome(
  sim: Reads<'shape' | 'motion' | 'traits' | 'mobility' | 'navigation'> & Writes<'order'>,
  decision: Decision,
): void {
  const { order } = sim;
  const { entity, spot, walls } = decision;
  const x = order.endX[entity] - spot.x;
  const z = order.endZ[entity] - spot.z;
  const distance = Math.sqrt(x * x + z * z);
  order.closing[entity] = 0;
  // A body that is slow to turn does not wheel about for the sake of a step.
  const unwieldy = decision.spine > 0 || turnsInArcs(sim, entity);
  const askew = unwieldy && x * decision.facingX + z * decision.facingZ < STRAIGHT_AHEAD * distance;
  if (distance < (askew ? Math.max(ASKEW_RADIUS, decision.spine) : HOME_RADIUS) || order.halting[entity]) {
    order.awayFor[entity] = 0;
    return;
  }
  home.x = order.endX[entity];
  home.z = order.endZ[entity];
  if (walls.count > 0 && !sim.navigation.surface.sees(spot, home, sim.motion.filter[entity])) {
    adoptPlace(sim, decision);
    return;
  }
  decision.headingX = x / distance;
  decision.headingZ = z / distance;
  const haste = HOMING_RATE + PROMPT_HOMING_RATE * sim.mobility.promptness[entity];
  decision.pace = Math.min(sim.traits.speed[entity], Math.max(HOMING_SPEED, haste * distance));
  decision.stopsIn = distance;
  order.closing[entity] = 1;
}

/** Waits while a body stands on the spot, and gives the spot up when another NPC does or it cannot be reached. */
export function reviewIdleSpot(
  sim: Reads<'identity' | 'shape' | 'motion' | 'rightOfWay' | 'grid'> & Writes<'order'>,
  decision: Decision,
): void {
  const { order, motion } = sim;
  const { entity, seen, spot } = decision;
  if (order.kind[entity] !== OrderKind.idle || decision.pace === 0) return;
  let passed = false;
  for (let i = 0; i < seen.count; i++) {
    const other = sim.grid.entities[seen.entry[i]];
    const body = sim.identity.kind[other] === Kind.body;
    const walking = order.kind[other] !== OrderKind.idle;
    if (seen.distance[i] < PASSING_RANGE && walking) passed = true;
    const x = spot.x + seen.x[i] - order.endX[entity];
    const z = spot.z + seen.z[i] - order.endZ[entity];
    const taken = decision.radius + sim.shape.radius[other] + (body ? HOME_RADIUS : -TAKEN_GAP);
    if (walking || x * x + z * z > taken * taken) continue;
    if (body) order.closing[entity] = decision.pace = 0;
    else if (!order.closing[other] && sim.rightOfWay.yieldsTo[other] === 0) adoptPlace(sim, decision);
  }
  const progress = motion.vx[entity] * decision.headingX + motion.vz[entity] * decision.headingZ;
  if (!passed && decision.pace > 0 && progress < 0.5 * HOMING_SPEED) order.awayFor[entity] += decision.elapsed;
  if (order.awayFor[entity] > GIVE_UP_AFTER) adoptPlace(sim, decision);
}

/** Whether a long body has its nose or its tail in a wall, and room at the other end to get it out. */
function hasEndInWall({ walls, spine, facingX, facingZ }: Decision): boolean {
  walls.margin = 0;
  walls.probeX = facingX;
  walls.probeZ = facingZ;
  walls.cast();
  const ahead = walls.distance;
  walls.probeX = -facingX;
  walls.probeZ = -facingZ;
  walls.cast();
  return Math.min(ahead, walls.distance) < spine - HOME_RADIUS && Math.max(ahead, walls.distance) > spine;
}

/** Someone idle, at rest on their spot, with no one passing, costs next to nothing until they are woken. */
export function trySleep(sim: Reads<'order' | 'rightOfWay'> & Writes<'motion' | 'choice'>, decision: Decision): void {
  const { entity, best } = decision;
  const { motion } = sim;
  // Whoever has somewhere to stop is waiting for their spot.
  if (sim.order.kind[entity] !== OrderKind.idle || decision.stopsIn < Infinity || sim.rightOfWay.yieldsTo[entity] !== 0)
    return;
  const stirring = Math.abs(best.vx) + Math.abs(best.vz) + Math.abs(motion.vx[entity]) + Math.abs(motion.vz[entity]);
  if (stirring > 0.01 || Math.abs(motion.turnRate[entity]) > 0.01 || best.worst >= 0) return;
  if (decision.spine > 0 && hasEndInWall(decision)) return;
  motion.mode[entity] = Mode.asleep;
  motion.vx[entity] = motion.vz[entity] = motion.turnRate[entity] = sim.choice.vx[entity] = sim.choice.vz[entity] = 0;
}
