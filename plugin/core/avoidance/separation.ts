// Solid bodies. The contact guard only limits velocities, which a run, a shove or a far level of detail can defeat.
// So at the end of each tick, whoever has gone into someone is put back outside them, and so on through the crowd
// (position-based dynamics: Müller and others 2007).
import { readSpot, writeSpot } from '../locomotion/spots.ts';
import { Spot } from '../navigation/spot.ts';
import { STOREY } from '../perception/view.ts';
import { TICK } from '../world/clock.ts';
import { grow, Guard, Kind, Mode, OrderKind } from '../world/components.ts';
import { alert, isOnItsFeet, wake } from '../world/entities.ts';
import { spines } from '../world/spines.ts';
import type { Reads, Writes } from './state.ts';

type SeparatingState = Reads<
  | 'previous'
  | 'identity'
  | 'shape'
  | 'traits'
  | 'mobility'
  | 'choice'
  | 'detail'
  | 'progress'
  | 'kinematic'
  | 'active'
  | 'navigation'
> &
  Writes<'current' | 'motion' | 'order' | 'contact' | 'grid'>;

/** Shoulders and clothes give this much before two people are solid, m. The game's bodies get none. */
export const SOFT_DEPTH = 0.05;
/** Someone who presses on leans on others all the time, and so is stopped sooner, m. */
const PRESSED_DEPTH = 0.025;
/** An overlap of under this beyond what is allowed is left alone, m. */
const TOLERANCE = 0.01;
/** Faster than this, in m/s, someone may get past the contact guard. */
const RUNNING = 2;
/** People are parted at up to this many m/s, or at this many times the speed of whoever ran into them. */
const PARTING_SPEED = 2.3;
const SHOVE = 1.5;
/** Whoever is dead ahead of a moving body goes this many metres aside for each that it drives them on. */
const SHOULDER = 0.9;
/** The most times that one person's contacts are gone through in a tick. */
const MOST_VISITS = 12;
/** The most people that one is parted from each time. Only in a pile are there more. */
const MOST_PARTINGS = 24;

/** Who is still to be looked at, in a list that serves every crowd in turn. */
const queue = { list: { entity: new Int32Array(256) }, count: 0 };
/** The pair in hand: the unit vector from the first to the second, and how far they must part along it. */
const pair = { x: 0.5, z: 0.5, depth: 0.5, touch: 0.5, shift: 0.5 };
const [spot, to] = [new Spot(), new Spot()];

/** Whether only the game may move it: a body, or someone who never gives way and is not on their way anywhere. */
export function holdsGround({ traits, progress }: Reads<'traits' | 'progress'>, entity: number): boolean {
  return traits.givesWay[entity] === 0 && progress.pace[entity] === 0;
}

function enqueue({ contact }: Writes<'contact'>, entity: number): void {
  if (contact.queued[entity] || contact.visits[entity] === MOST_VISITS) return;
  if (queue.count === queue.list.entity.length) grow({ list: queue.list }, 1, 2);
  queue.list.entity[queue.count++] = entity;
  contact.queued[entity] = 1;
  contact.visits[entity]++;
}

/** Sets `pair` from the places in the grid. Two who would have passed through each other part as they met. */
function measurePair(sim: SeparatingState, entity: number, other: number): void {
  const { entries, entryOf } = sim.grid;
  const { shape, progress } = sim;
  const own = 8 * entryOf[entity] - 8;
  const theirs = 8 * entryOf[other] - 8;
  const isBody = sim.identity.kind[entity] === Kind.body;
  const meetsBody = sim.identity.kind[other] === Kind.body;
  const firm = holdsGround(sim, entity) || holdsGround(sim, other);
  const { headingX, headingZ } = sim.choice;
  const abreast =
    headingX[entity] * headingX[other] + headingZ[entity] * headingZ[other] > 0.3 &&
    progress.pace[entity] * progress.pace[other] > 0;
  const shoulders = (abreast ? 0.3 : 1) * Math.max(progress.shoulders[entity], progress.shoulders[other]);
  const squeeze = firm ? 0 : Math.max(shoulders, progress.squeeze[entity], progress.squeeze[other]);
  const soft = progress.pressing[entity] || progress.pressing[other] ? PRESSED_DEPTH : SOFT_DEPTH;
  const radii = shape.radius[entity] + shape.radius[other];
  const touch = (1 - squeeze) * (isBody || meetsBody ? radii : Math.max(0.5 * radii, radii - soft));
  const x = entries[theirs] - entries[own];
  const z = entries[theirs + 1] - entries[own + 1];
  pair.x = x;
  pair.z = z;
  if (shape.spine[entity] > 0 || shape.spine[other] > 0) {
    spines.load(sim, sim.current, entity, other);
    spines.centreX = x;
    spines.centreZ = z;
    spines.measure();
    pair.x = spines.x;
    pair.z = spines.z;
  }
  const distance = Math.sqrt(pair.x * pair.x + pair.z * pair.z);
  pair.touch = touch;
  pair.depth = touch - distance;

  // A body is placed in drawn time, and so starts this tick where the others end it.
  const from = isBody ? sim.current : sim.previous;
  const theirsFrom = meetsBody ? sim.current : sim.previous;
  const movedX = x - theirsFrom.x[other] + from.x[entity];
  const movedZ = z - theirsFrom.z[other] + from.z[entity];
  const moved = movedX * movedX + movedZ * movedZ;
  const beyond = pair.x * movedX + pair.z * movedZ;
  const inside = beyond * beyond - moved * (distance * distance - touch * touch);
  // The share of the tick since they first touched.
  const since = moved > 0.25 * touch * touch && inside > 0 ? (beyond + Math.sqrt(inside)) / moved : 0;
  if (since > 0 && since < 1.1 && touch > 0) {
    const normalX = (pair.x - since * movedX) / touch;
    const normalZ = (pair.z - since * movedZ) / touch;
    pair.depth = touch - pair.x * normalX - pair.z * normalZ;
    pair.x = normalX;
    pair.z = normalZ;
  } else if (pair.depth > TOLERANCE) scatter(entity, other);
}

/**
 * Makes the pair's line a unit vector. The deeper two are in each other, the more it turns to one that their ids agree
 * on, so that those on one point, or in one line along a wall, spread over the ground.
 */
function scatter(entity: number, other: number): void {
  const hash = Math.imul(Math.imul(entity, other) + entity + other, 0x9e3779b1);
  const scale = ((other > entity ? 1 : -1) * pair.depth * pair.depth) / (4096 * pair.touch);
  const x = pair.x + scale * ((hash >> 20) + 0.5);
  const z = pair.z + scale * (((hash << 12) >> 20) + 0.5);
  const size = Math.sqrt(x * x + z * z);
  pair.x = x / size;
  pair.z = z / size;
}

/** Moves an NPC `pair.shift` metres along the pair's line, as far as walls and its speed allow, and takes that off the depth. */
function displace(sim: SeparatingState, entity: number): void {
  const { previous, current, motion, grid } = sim;
  readSpot(sim, current, entity, spot);
  const x = spot.x + pair.shift * pair.x - previous.x[entity];
  const z = spot.z + pair.shift * pair.z - previous.z[entity];
  const keep = Math.min(1, sim.contact.reach[entity] / Math.sqrt(x * x + z * z));
  to.x = previous.x[entity] + keep * x;
  to.z = previous.z[entity] + keep * z;
  sim.navigation.surface.slide(spot, to, motion.filter[entity]);
  const made = (spot.x - current.x[entity]) * pair.x + (spot.z - current.z[entity]) * pair.z;
  const side = Math.sign(pair.shift);
  pair.depth -= side * made;
  writeSpot(sim, current, entity, spot);
  const at = 8 * grid.entryOf[entity] - 8;
  grid.entries[at] = spot.x;
  grid.entries[at + 1] = spot.z;
  // It loses the speed that took it in, and gains none.
  const closing = -side * (motion.vx[entity] * pair.x + motion.vz[entity] * pair.z);
  const lost = side * Math.max(0, Math.min(closing, (side * made) / TICK));
  motion.vx[entity] += lost * pair.x;
  motion.vz[entity] += lost * pair.z;
  motion.freeTicks[entity] = 0;
  wake(sim, entity);
  alert(sim, entity);
  sim.contact.touching[entity] = 1;
  if (keep === 1) enqueue(sim, entity);
}

/** The longest step that an entity may end up with in this tick, m. */
function noteReach(sim: SeparatingState, entity: number): void {
  const { previous, current, motion, contact } = sim;
  if (contact.reach[entity] > 0) return;
  const speed = Math.sqrt(motion.vx[entity] * motion.vx[entity] + motion.vz[entity] * motion.vz[entity]);
  contact.reach[entity] = TICK * Math.max(PARTING_SPEED, SHOVE * speed);
  if (sim.identity.kind[entity] === Kind.body) return;
  // A collision may have taken the speed at which it came.
  const step = Math.abs(current.x[entity] - previous.x[entity]) + Math.abs(current.z[entity] - previous.z[entity]);
  contact.reach[entity] = Math.max(contact.reach[entity], step);
}

/** Turns the pair's line to the side of a body's way, so that it does not drive people along in front of it. */
function shoulderAside({ motion }: Reads<'motion'>, body: number, sign: number): void {
  const vx = sign * motion.vx[body];
  const vz = sign * motion.vz[body];
  const ahead = (pair.x * vx + pair.z * vz) / (Math.sqrt(vx * vx + vz * vz) + 0.5);
  if (ahead <= 0) return;
  const slant = (pair.x * vz - pair.z * vx < 0 ? -SHOULDER : SHOULDER) * ahead * ahead;
  const size = Math.sqrt(1 + slant * slant);
  const x = (pair.x + slant * pair.z) / size;
  pair.z = (pair.z - slant * pair.x) / size;
  pair.x = x;
  pair.depth *= size;
}

/** Two who stand, and whose spots are inside each other, part wholly, and stay where that leaves them. */
function shareSpot({ order, shape }: SeparatingState, entity: number, other: number): boolean {
  if (order.kind[entity] !== OrderKind.idle || order.kind[other] !== OrderKind.idle) return false;
  const x = order.endX[other] - order.endX[entity];
  const z = order.endZ[other] - order.endZ[entity];
  const apart = shape.radius[entity] + shape.radius[other] - SOFT_DEPTH;
  return x * x + z * z < apart * apart;
}

function takeSpot({ order, current }: SeparatingState, entity: number): void {
  order.endX[entity] = current.x[entity];
  order.endY[entity] = current.y[entity];
  order.endZ[entity] = current.z[entity];
}

/** Parts a pair. The heavier moves less, and whoever never gives way is moved only by someone who must get past. */
function part(sim: SeparatingState, entity: number, other: number): void {
  const { shape, traits, contact } = sim;
  const yields = traits.givesWay[entity] === 1 || (sim.progress.pressing[entity] === 1 && !traits.givesWay[other]);
  const theyYield = traits.givesWay[other] === 1 || (sim.progress.pressing[other] === 1 && !traits.givesWay[entity]);
  if (!yields && !theyYield) return;
  // Wheels on a path are not shoved off it by someone on foot.
  const { onPath } = sim.mobility;
  const [rolls, theyRoll] = [onPath[entity] > onPath[other] && theyYield, onPath[other] > onPath[entity] && yields];
  if (queue.count === 0) enqueue(sim, entity);
  noteReach(sim, entity);
  noteReach(sim, other);
  contact.reach[entity] = contact.reach[other] = Math.max(contact.reach[entity], contact.reach[other]);
  const mass = shape.radius[entity] * (shape.radius[entity] + shape.spine[entity]);
  const theirs = shape.radius[other] * (shape.radius[other] + shape.spine[other]);
  const isBody = sim.identity.kind[entity] === Kind.body;
  const meetsBody = sim.identity.kind[other] === Kind.body;
  const piled = !isBody && !meetsBody && shareSpot(sim, entity, other);
  if (isBody || meetsBody) shoulderAside(sim, isBody ? entity : other, isBody ? 1 : -1);
  else if (piled) pair.depth += 2 * SOFT_DEPTH;
  if (yields && !rolls) {
    pair.shift = -pair.depth * (theyYield && !theyRoll ? theirs / (mass + theirs) : 1);
    displace(sim, entity);
  }
  pair.shift = pair.depth;
  if (theyYield && !theyRoll && pair.depth > 0) displace(sim, other);
  if (!piled) return;
  takeSpot(sim, entity);
  takeSpot(sim, other);
}

function separateFromNeighbours(sim: SeparatingState, entity: number): void {
  const { grid, shape } = sim;
  const { entries, entities, spans } = grid;
  const at = 8 * grid.entryOf[entity] - 8;
  // Of two who close, the faster looks far enough for both.
  const step = 2 * TICK * (Math.abs(entries[at + 4]) + Math.abs(entries[at + 5]));
  const reach = entries[at + 3] + shape.spine[entity] + grid.largestRadius + step;
  const drift = sim.contact.reach[entity];
  grid.minX = entries[at] - reach - drift;
  grid.maxX = entries[at] + reach + drift;
  grid.minZ = entries[at + 1] - reach - drift;
  grid.maxZ = entries[at + 1] + reach + drift;
  let partings = 0;
  for (let span = 0, filled = grid.select(); span < filled; span += 2) {
    for (let entry = spans[span], end = spans[span + 1]; entry < end; entry++) {
      const x = entries[8 * entry] - entries[at];
      const z = entries[8 * entry + 1] - entries[at + 1];
      const other = entities[entry];
      if (x * x + z * z > reach * reach || other === entity || !isOnItsFeet(sim, other)) continue;
      if (sim.kinematic.loose[entity] || sim.kinematic.loose[other]) continue;
      const rise = entries[8 * entry + 2] - entries[at + 2];
      if (Math.abs(rise) > STOREY * shape.height[rise > 0 ? entity : other]) continue;
      measurePair(sim, entity, other);
      if (pair.depth <= TOLERANCE) continue;
      part(sim, entity, other);
      if (++partings === MOST_PARTINGS) return;
    }
  }
}

/** Runs on the grid, once it is filled. It starts from those whom the contact guard cannot vouch for. */
export function separate(sim: SeparatingState): void {
  const { contact, active, grid } = sim;
  const { vx, vz, mode } = sim.motion;
  const { guard } = sim.detail;
  const { touching } = contact;
  queue.count = 0;
  for (let i = 0; i < active.bodyCount; i++) enqueue(sim, active.bodies[i]);
  for (let i = 0; i < active.npcCount; i++) {
    const entity = active.npcs[i];
    const runs = vx[entity] * vx[entity] + vz[entity] * vz[entity] > RUNNING * RUNNING;
    if (!touching[entity] && !runs && guard[entity] === Guard.foreseen) continue;
    touching[entity] = 0;
    if (mode[entity] !== Mode.asleep && isOnItsFeet(sim, entity) && grid.entryOf[entity] !== 0)
      separateFromNeighbours(sim, entity);
  }
  for (let i = 0; i < queue.count; i++) {
    contact.queued[queue.list.entity[i]] = 0;
    separateFromNeighbours(sim, queue.list.entity[i]);
  }
  if (queue.count === 0) return;
  contact.visits.fill(0);
  contact.reach.fill(0);
}
