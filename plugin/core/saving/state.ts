// A simulation as plain data, and back. Columns and fields go by name, so that one added later needs no new format.
import { addEntity, removeEntity } from 'bitecs';
import { type Component, Kind } from '../world/components.ts';
import { entityOf, equip, reserve } from '../world/entities.ts';
import type { Notice } from '../world/events.ts';
import { takingOver } from '../orders/link-crossing.ts';
import type { Simulation } from '../simulation/simulation.ts';
import type { Point } from '../world/types.ts';

type Fields = Record<string, unknown>;

/** What is not saved field by field: the navigation's side, what has its own treatment here, and scratch space. */
const SPECIAL = [
  'navigation',
  'router',
  'surfaceVersion',
  'influences',
  'world',
  'entityIndex',
  'components',
  'capacity',
  'events',
  'decision',
  'stride',
];

const copyPoint = ({ x, y, z }: Point) => ({ x, y, z });

export function saveState(sim: Simulation) {
  const all = sim as unknown as Fields;
  const { events, entityIndex, levels } = sim;
  const fields = Object.fromEntries(
    Object.entries(all).filter(([key]) => !SPECIAL.includes(key) && !(key in sim.components)),
  );
  // Points that the game goes on moving are saved where they are now.
  fields.levels = { ...levels, viewers: levels.viewers.map(copyPoint) };
  fields.plans = new Map(
    Array.from(sim.plans, ([entity, plan]) => [
      entity,
      plan.kind === 'follow' && typeof plan.target !== 'number' ? { ...plan, target: copyPoint(plan.target) } : plan,
    ]),
  );
  return {
    capacity: sim.capacity,
    // The three frames change places at each tick, so they are read through the simulation and not through `components`.
    columns: Object.fromEntries(Object.keys(sim.components).map((key) => [key, all[key] as Component])),
    fields,
    entities: { order: Int32Array.from(entityIndex.dense), alive: entityIndex.aliveCount },
    notices: events.notices.slice(events.delivered),
    footsteps: events.footsteps.values.slice(0, events.footsteps.count * events.footsteps.width),
  };
}

export type SavedState = ReturnType<typeof saveState>;

export function restoreState(sim: Simulation, saved: SavedState): void {
  const all = sim as unknown as Fields;
  reserve(sim, saved.capacity);
  for (const key of Object.keys(sim.components)) {
    for (const [name, column] of Object.entries(all[key] as Component)) {
      const values = saved.columns[key]?.[name];
      if (values?.length === column.length) column.set(values);
    }
  }
  merge(all, saved.fields);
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
    const kind = sim.identity.kind[entity];
    if (kind === Kind.none) removeEntity(world, entity);
    else equip(sim, entity, kind);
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
    if (name === 'link') Object.assign(event, { takeOver: takingOver(sim, entityOf(sim, event.npc)) });
  }
  events.notices = notices;
  while (events.footsteps.count * events.footsteps.width < footsteps.length) events.footsteps.add();
  events.footsteps.values.set(footsteps);
}
