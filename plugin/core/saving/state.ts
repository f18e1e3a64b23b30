// A simulation as plain data, and back. Columns and fields go by name, so that one added later needs no new format.
import { addEntity, removeEntity } from 'bitecs';
import { takeOverOf } from '../orders/link-crossing.ts';
import { publish } from '../simulation/spawning.ts';
import type { Simulation } from '../simulation/state.ts';
import { copyVectors } from '../support/vectors.ts';
import type { Column, Component } from '../world/components.ts';
import { entityOf, reserve } from '../world/entities.ts';
import type { Notice } from '../world/events.ts';

type Fields = Record<string, unknown>;

/** What is saved as it is, beside the columns. */
const FIELDS =
  'rightHanded defaults features active npcCount clock random grid curves levels settings plans traversals rootMotions leftOnLinks arrivals chasing counters driving';

/** The names in the format, where the code has others: of components and fields, and of single columns. */
const STORED: Record<string, string> = {
  active: 'roster',
  traversals: 'carried',
  kinematic: 'driven',
  rightOfWay: 'manners',
  stuck: 'holdup',
  boundary: 'senses',
  'kinematic.hasVelocity': 'told',
  'motion.guardFrom': 'waryFrom',
  'motion.guardUntil': 'waryUntil',
  'motion.cruiseTicks': 'glides',
  'motion.freeTicks': 'roams',
  'motion.snapTicks': 'unfaced',
  'choice.extensions': 'influences',
  'gate.queueing': 'poised',
  'senses.imbalance': 'lopsided',
  'rightOfWay.claimedSince': 'ticket',
  'rightOfWay.lane': 'confined',
  'rightOfWay.followedBy': 'trailedBy',
  'rightOfWay.waitLeft': 'lingers',
  'rightOfWay.pushingBack': 'pressing',
};
const stored = (name: string) => STORED[name] ?? name;

function eachColumn(sim: Simulation, visit: (column: Column, component: string, name: string) => void): void {
  // The three frames change places at each tick, so they are read through the simulation and not through `components`.
  for (const key of Object.keys(sim.components)) {
    for (const [name, column] of Object.entries((sim as Fields)[key] as Component))
      visit(column, stored(key), STORED[`${key}.${name}`] ?? name);
  }
}

export function saveState(sim: Simulation) {
  const { events, entityIndex, levels } = sim;
  const columns: Record<string, Component> = {};
  eachColumn(sim, (column, component, name) => ((columns[component] ??= {})[name] = column));
  const fields = Object.fromEntries(FIELDS.split(' ').map((key) => [stored(key), (sim as Fields)[key]]));
  // Points that the game goes on moving are saved where they are now.
  fields.levels = { ...levels, viewers: copyVectors(levels.viewers) };
  fields.plans = new Map(Array.from(sim.plans, ([entity, plan]) => [entity, copyVectors(plan)]));
  // A game's own entities are not saved, so their ids count as free.
  const isOurs = (entity: number) => !!sim.identity.kind[entity];
  const alive = entityIndex.dense.filter(isOurs);
  return {
    capacity: sim.capacity,
    columns,
    fields,
    entities: {
      order: Int32Array.from([...alive, ...entityIndex.dense.filter((id) => !isOurs(id))]),
      alive: alive.length,
    },
    notices: events.notices.slice(events.delivered),
    footsteps: events.footsteps.copy(),
  };
}

export type SavedState = ReturnType<typeof saveState>;

export function restoreState(sim: Simulation, saved: SavedState): void {
  reserve(sim, saved.capacity);
  eachColumn(sim, (column, component, name) => {
    const values = saved.columns[component]?.[name];
    if (values?.length === column.length) column.set(values);
  });
  const keys = FIELDS.split(' ').filter((key) => stored(key) in saved.fields);
  merge(sim, Object.fromEntries(keys.map((key) => [key, saved.fields[stored(key)]])));
  sim.settings = sim.settings.map((settings) => settings ?? undefined);
  restoreEntities(sim, saved.entities);
  restoreEvents(sim, saved.notices, saved.footsteps);
}

/** Fills objects in place, so that they keep their classes. */
function merge(target: Fields, saved: Fields): void {
  for (const [key, value] of Object.entries(saved)) {
    const own = target[key];
    if (own instanceof Object && value instanceof Object && value.constructor === Object)
      merge(own as Fields, value as Fields);
    else target[key] = value;
  }
}

/** bitECS hands out freed ids in the order of its dense list, and later spawns must get the same ones. */
function restoreEntities(sim: Simulation, { order, alive }: SavedState['entities']): void {
  const { world, entityIndex } = sim;
  for (let i = 0; i < order.length; i++) addEntity(world);
  for (const entity of order) {
    if (sim.identity.kind[entity]) publish(sim, entity);
    else removeEntity(world, entity);
  }
  for (const [i, entity] of order.entries()) {
    entityIndex.dense[i] = entity;
    entityIndex.sparse[entity] = i;
  }
  entityIndex.aliveCount = alive;
}

function restoreEvents(sim: Simulation, notices: Notice[], footsteps: Float64Array): void {
  const { events } = sim;
  for (const { name, event } of notices) {
    if (name === 'link') Object.assign(event, { takeOver: takeOverOf(sim, entityOf(sim, event.npc)) });
  }
  events.notices = notices;
  events.footsteps.append(footsteps);
}
