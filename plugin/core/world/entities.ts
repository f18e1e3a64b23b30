// Entities come and go here: handles, growth, and the roster that the systems walk.
import { addComponents, addEntity, query, removeEntity } from 'bitecs';
import { clearRow, grow, Kind, Mode } from './components.ts';
import type { Simulation } from '../simulation/simulation.ts';
import type { Point } from './types.ts';

/** A handle is generation × SLOTS + entity, which stays exact for every 32-bit generation. */
const SLOTS = 2 ** 20;
/** NPCs and bodies together. */
export const MOST_ENTITIES = 1_000_000;
const LEAST_CAPACITY = 32;
const GROWTH = 1.25;
const WARY_TICKS = 20;

export function handleOf(sim: Simulation, entity: number): number {
  return sim.identity.generation[entity] * SLOTS + entity;
}

/** The entity that a handle names, or 0 if there is none now. */
export function entityOf(sim: Simulation, handle: number): number {
  if (typeof handle !== 'number') return 0;
  const entity = handle & (SLOTS - 1);
  const live = entity < sim.capacity && sim.identity.kind[entity] !== Kind.none && handleOf(sim, entity) === handle;
  return live ? entity : 0;
}

export function reserve(sim: Simulation, capacity: number): void {
  if (capacity <= sim.capacity) return;
  grow(sim.components, sim.capacity, capacity);
  grow({ arrivals: sim.arrivals.list }, sim.capacity, capacity);
  sim.capacity = capacity;
}

/** Gives a bitECS entity the components of its kind. */
export function equip(sim: Simulation, entity: number, kind: number): void {
  const { shape, motion, driven, traits, mobility, gait, order, choice, senses, memory, manners, detail } = sim;
  const own = kind === Kind.npc ? [traits, mobility, gait, order, choice, senses, memory, manners, detail] : [driven];
  addComponents(sim.world, entity, [shape, motion, ...own]);
}

export function createEntity(sim: Simulation, kind: number): number {
  if (sim.entityIndex.aliveCount >= MOST_ENTITIES) {
    throw new RangeError(
      `A crowd holds ${MOST_ENTITIES} NPCs and bodies at most. Remove some, or make a second crowd.`,
    );
  }
  const entity = addEntity(sim.world);
  if (entity >= sim.capacity) reserve(sim, Math.max(LEAST_CAPACITY, Math.ceil(sim.capacity * GROWTH)));
  for (const component of Object.values(sim.components)) {
    if (component !== sim.identity) clearRow(component, entity, sim.capacity);
  }
  equip(sim, entity, kind);
  sim.identity.kind[entity] = kind;
  sim.identity.generation[entity]++;
  if (kind === Kind.npc) sim.npcCount++;
  sim.roster.stale = true;
  return entity;
}

export function destroyEntity(sim: Simulation, entity: number): void {
  for (const influence of sim.influences) influence.removed?.(entity);
  if (sim.identity.kind[entity] === Kind.npc) sim.npcCount--;
  sim.identity.kind[entity] = Kind.none;
  sim.router.cancel(entity);
  sim.plans.delete(entity);
  sim.settings[entity] = undefined;
  sim.grid.forget(entity);
  removeEntity(sim.world, entity);
  sim.roster.stale = true;
}

/** Puts an entity somewhere at once, with nothing to interpolate from. */
export function place(sim: Simulation, entity: number, at: Point): void {
  for (const frame of [sim.previous, sim.current, sim.next]) {
    frame.x[entity] = at.x;
    frame.y[entity] = at.y;
    frame.z[entity] = at.z;
  }
  sim.grid.forget(entity);
  alert(sim, entity);
}

export function turnTo(sim: Simulation, entity: number, facingX: number, facingZ: number): void {
  const { previous, current, next } = sim;
  sim.motion.glides[entity] = 0;
  previous.facingX[entity] = current.facingX[entity] = next.facingX[entity] = facingX;
  previous.facingZ[entity] = current.facingZ[entity] = next.facingZ[entity] = facingZ;
}

export function wake(sim: Simulation, entity: number): void {
  if (sim.motion.mode[entity] === Mode.asleep) sim.motion.mode[entity] = Mode.awake;
}

/** Has the contact guard run for an NPC from one tick until another, as well as whenever it was going to. */
export function watch(sim: Simulation, entity: number, from: number, until: number): void {
  const { waryFrom, waryUntil } = sim.motion;
  waryFrom[entity] = waryUntil[entity] > sim.clock.tick ? Math.min(waryFrom[entity], from) : from;
  waryUntil[entity] = Math.max(waryUntil[entity], until);
}

/** Something unforeseen has happened to an NPC: it is guarded, and does not glide, until its next decision. */
export function alert(sim: Simulation, entity: number): void {
  sim.motion.waryFrom[entity] = sim.motion.glides[entity] = 0;
  sim.motion.waryUntil[entity] = sim.clock.tick + WARY_TICKS;
}

function sorted(entities: ArrayLike<number>, into: Int32Array<ArrayBuffer>): Int32Array<ArrayBuffer> {
  const list = into.length >= entities.length ? into : new Int32Array(Math.ceil(entities.length * GROWTH));
  list.set(entities);
  list.subarray(0, entities.length).sort();
  return list;
}

/** Order of id keeps each system's reads in order of memory, and does not depend on the history of a query. */
export function refreshRoster(sim: Simulation): void {
  const { roster, world } = sim;
  if (!roster.stale) return;
  const npcs = query(world, [sim.gait]);
  const bodies = query(world, [sim.driven]);
  roster.npcs = sorted(npcs, roster.npcs);
  roster.npcCount = npcs.length;
  roster.bodies = sorted(bodies, roster.bodies);
  roster.bodyCount = bodies.length;
  roster.stale = false;
}
