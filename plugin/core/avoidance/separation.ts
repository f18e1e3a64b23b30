// Solid bodies. The contact guard only limits velocities, which a run, a shove or a far level of detail can defeat.
// So at the end of each tick, whoever has gone into someone is put back outside them, and so on through the crowd
// (position-based dynamics: Müller and others 2007).
import { readSpot, writeSpot } from '../locomotion/spots.ts';
import { Spot } from '../navigation/spot.ts';
import { STOREY } from '../perception/view.ts';
import { TICK } from '../world/clock.ts';
import { grow, Kind, Mode, OrderKind } from '../world/components.ts';
import { alert, isOnItsFeet, wake } from '../world/entities.ts';
import { measurePair, type OverlapState, pair, shoulderAside, SOFT_DEPTH, TOLERANCE } from './overlap.ts';
import type { Reads, Writes } from './state.ts';
import { findTouching } from './touching.ts';

type SeparatingState = OverlapState &
  Reads<'mobility' | 'kinematic' | 'active' | 'navigation'> &
  Writes<'current' | 'motion' | 'order' | 'contact' | 'grid'>;

/** Held up for this many seconds, someone who presses on leans as if twice as heavy, and soon far more. */
const LEANING_TIME = 10;
/** Faster than this, in m/s, someone may get past the contact guard. */
const RUNNING = 2;
/** People are parted at up to this many m/s, or at this many times the speed of whoever ran into them. */
const PARTING_SPEED = 2.3;
const SHOVE = 1.5;
/** The most times that one person's contacts are gone through in a tick. */
const MOST_VISITS = 12;
/** The most people that one is parted from each time. Only in a pile are there more. */
const MOST_PARTINGS = 24;

/** Who is still to be looked at, in a list that serves every crowd in turn; and whether anyone was parted. */
const queue = { list: { entity: new Int32Array(256) }, count: 0, parted: false };
const [spot, to] = [new Spot(), new Spot()];

function enqueue({ contact }: Writes<'contact'>, entity: number): void {
  if (contact.queued[entity] || contact.visits[entity] === MOST_VISITS) return;
  if (queue.count === queue.list.entity.length) grow({ list: queue.list }, 1, 2);
  queue.list.entity[queue.count++] = entity;
  contact.queued[entity] = 1;
  contact.visits[entity]++;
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

function weightOf({ shape, progress }: Reads<'shape' | 'progress'>, entity: number): number {
  const lean =
    (progress.pressing[entity] * progress.held[entity] * progress.held[entity]) / (LEANING_TIME * LEANING_TIME);
  return shape.radius[entity] * (shape.radius[entity] + shape.spine[entity]) * (1 + lean * lean);
}

/** Whether an overlap with `other` may move `entity`. */
function yieldsTo({ identity, traits, mobility, progress }: SeparatingState, entity: number, other: number): boolean {
  // Wheels on a path are not shoved off it by someone on foot.
  if (traits.givesWay[other]) return traits.givesWay[entity] === 1 && mobility.onPath[entity] <= mobility.onPath[other];
  if (traits.givesWay[entity]) return true;
  // Of two who never give way, whoever walked into the other steps back. A body moves neither, unless they press on it.
  return identity.kind[other] === Kind.body ? progress.pressing[entity] === 1 : progress.pace[entity] > 0;
}

/** Parts a pair. The heavier moves less. */
function part(sim: SeparatingState, entity: number, other: number): void {
  const { contact } = sim;
  const yields = yieldsTo(sim, entity, other);
  const theyYield = yieldsTo(sim, other, entity);
  if (!yields && !theyYield) return;
  queue.parted = true;
  noteReach(sim, entity);
  noteReach(sim, other);
  contact.reach[entity] = contact.reach[other] = Math.max(contact.reach[entity], contact.reach[other]);
  const isBody = sim.identity.kind[entity] === Kind.body;
  const meetsBody = sim.identity.kind[other] === Kind.body;
  const piled = !isBody && !meetsBody && shareSpot(sim, entity, other);
  if (isBody || meetsBody) shoulderAside(sim, isBody ? entity : other, isBody ? 1 : -1);
  else if (piled) pair.depth += 2 * SOFT_DEPTH;
  if (yields) {
    pair.shift = -pair.depth * (theyYield ? 1 / (1 + weightOf(sim, entity) / weightOf(sim, other)) : 1);
    displace(sim, entity);
  }
  pair.shift = pair.depth;
  if (theyYield && pair.depth > 0) displace(sim, other);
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

/** Runs on the grid, once it is filled. It starts from bodies, runners, and those who touch someone. */
export function separate(sim: SeparatingState & Reads<'levels'>): void {
  const { contact, active, grid } = sim;
  const { vx, vz, mode } = sim.motion;
  const { touching } = contact;
  queue.count = 0;
  queue.parted = false;
  // At full detail the contact guard has found them already.
  if (sim.levels.enabled) findTouching(sim);
  for (let i = 0; i < active.bodyCount; i++) enqueue(sim, active.bodies[i]);
  for (let i = 0; i < active.npcCount; i++) {
    const entity = active.npcs[i];
    if (!touching[entity] && vx[entity] * vx[entity] + vz[entity] * vz[entity] <= RUNNING * RUNNING) continue;
    touching[entity] = 0;
    if (mode[entity] !== Mode.asleep && isOnItsFeet(sim, entity) && grid.entryOf[entity] !== 0)
      separateFromNeighbours(sim, entity);
  }
  for (let i = 0; i < queue.count; i++) {
    contact.queued[queue.list.entity[i]] = 0;
    separateFromNeighbours(sim, queue.list.entity[i]);
  }
  if (queue.count === 0 && !queue.parted) return;
  contact.visits.fill(0);
  contact.reach.fill(0);
}
