// Entities come and go here: handles, growth, and the lists that the systems walk.
import { addEntity, query } from 'bitecs';
import { clearRow, grow, Kind, Mode } from './components.ts';
import type { Reads, Writes } from './state.ts';
import type { CrowdEvents } from './types.ts';

/** A handle is generation × SLOTS + entity, which stays exact for every 32-bit generation. */
const SLOTS = 2 ** 20;
/** NPCs and bodies together. */
export const MOST_ENTITIES = 1_000_000;
const LEAST_CAPACITY = 32;
const GROWTH = 1.25;
const ALERT_TICKS = 20;

export function handleOf(sim: Reads<'identity'>, entity: number): number {
  return sim.identity.generation[entity] * SLOTS + entity;
}

/** The entity that a handle names, or 0 if there is none now. */
export function entityOf(sim: Reads<'identity'>, handle: number): number {
  if (typeof handle !== 'number') return 0;
  const entity = handle & (SLOTS - 1);
  const live = entity < sim.capacity && sim.identity.kind[entity] !== Kind.none && handleOf(sim, entity) === handle;
  return live ? entity : 0;
}

export function reserve(sim: Writes<'capacity' | 'components'>, capacity: number): void {
  if (capacity <= sim.capacity) return;
  grow(sim.components, sim.capacity, capacity);
  sim.capacity = capacity;
}

export function createEntity(
  sim: Writes<'identity' | 'active' | 'capacity' | 'components' | 'entityIndex' | 'npcCount' | 'world'>,
  kind: number,
): number {
  if (sim.entityIndex.aliveCount >= MOST_ENTITIES) {
    throw new RangeError(
      `A crowd holds ${MOST_ENTITIES} NPCs and bodies at most. Remove some, or make a second crowd.`,
    );
  }
  const entity = addEntity(sim.world);
  if (entity >= sim.capacity) reserve(sim, Math.max(LEAST_CAPACITY, entity + 1, Math.ceil(sim.capacity * GROWTH)));
  for (const component of Object.values(sim.components)) {
    if (component !== sim.identity) clearRow(component, entity, sim.capacity);
  }
  sim.identity.kind[entity] = kind;
  sim.identity.generation[entity]++;
  if (kind === Kind.npc) sim.npcCount++;
  sim.active.stale = true;
  return entity;
}

/** Makes `entity`, which must be free, the id that bitECS hands out next. */
export function claimNext({ entityIndex: index }: Writes<'entityIndex'>, entity: number): void {
  while (index.maxId < entity) index.sparse[++index.maxId] = index.dense.push(index.maxId) - 1;
  const [at, other] = [index.sparse[entity], index.dense[index.aliveCount]];
  [index.dense[at], index.sparse[other]] = [other, at];
  [index.dense[index.aliveCount], index.sparse[entity]] = [entity, index.aliveCount];
}

export function turnTo(
  sim: Writes<'previous' | 'current' | 'next' | 'motion'>,
  entity: number,
  facingX: number,
  facingZ: number,
): void {
  const { previous, current, next } = sim;
  sim.motion.cruiseTicks[entity] = 0;
  previous.facingX[entity] = current.facingX[entity] = next.facingX[entity] = facingX;
  previous.facingZ[entity] = current.facingZ[entity] = next.facingZ[entity] = facingZ;
}

export const isSuspended = ({ motion }: Reads<'motion'>, entity: number) => motion.mode[entity] === Mode.suspended;

export const isOnItsFeet = ({ motion }: Reads<'motion'>, entity: number) =>
  motion.mode[entity] !== Mode.offMesh && motion.mode[entity] !== Mode.suspended;

export function wake(sim: Writes<'motion'>, entity: number): void {
  if (sim.motion.mode[entity] === Mode.asleep) sim.motion.mode[entity] = Mode.awake;
}

/** Has the contact guard run for an NPC from one tick until another, as well as whenever it was going to. */
export function scheduleGuard(sim: Writes<'motion'>, entity: number, from: number, until: number): void {
  const { guardFrom, guardUntil } = sim.motion;
  guardFrom[entity] = guardUntil[entity] > sim.clock.tick ? Math.min(guardFrom[entity], from) : from;
  guardUntil[entity] = Math.max(guardUntil[entity], until);
}

/** Something unforeseen has happened to an NPC: it is guarded, and does not cruise, until its next decision. */
export function alert(sim: Writes<'motion'>, entity: number): void {
  sim.motion.guardFrom[entity] = sim.motion.cruiseTicks[entity] = 0;
  sim.motion.guardUntil[entity] = sim.clock.tick + ALERT_TICKS;
}

function sorted(entities: ArrayLike<number>, into: Int32Array<ArrayBuffer>): Int32Array<ArrayBuffer> {
  const list = into.length >= entities.length ? into : new Int32Array(Math.ceil(entities.length * GROWTH));
  list.set(entities);
  list.subarray(0, entities.length).sort();
  return list;
}

/** Order of id keeps each system's reads in order of memory, and does not depend on the history of a query. */
export function refreshActive(sim: Reads<'ecs' | 'motion'> & Writes<'active' | 'world'>): void {
  const { active, world } = sim;
  if (!active.stale) return;
  const npcs = query(world, [sim.ecs.Npc]);
  const bodies = query(world, [sim.ecs.Body]);
  active.npcs = sorted(npcs, active.npcs);
  active.npcCount = active.suspended.length = 0;
  for (let i = 0; i < npcs.length; i++) {
    const entity = active.npcs[i];
    if (isSuspended(sim, entity)) active.suspended.push(entity);
    else active.npcs[active.npcCount++] = entity;
  }
  active.bodies = sorted(bodies, active.bodies);
  active.bodyCount = bodies.length;
  active.stale = false;
}

/** Queues news about an NPC's present order. */
export function notify<K extends 'arrived' | 'unreachable' | 'blocked' | 'waypoint' | 'link'>(
  sim: Reads<'identity' | 'order'> & Writes<'events'>,
  entity: number,
  name: K,
  details?: Omit<CrowdEvents[K], 'npc'>,
): void {
  sim.events.notices.push({
    name,
    serial: sim.order.serial[entity],
    event: { npc: handleOf(sim, entity), ...details },
  });
}
