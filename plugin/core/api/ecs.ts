// The crowd's bitECS world, as a game sees it.
import { observe, onRemove, type World } from 'bitecs';
import { handleOf } from '../world/entities.ts';
import type { Body, Npc } from '../world/types.ts';
import type { Commands } from './commands.ts';
import { requireEntity } from './handles.ts';

/**
 * NPCs and bodies are entities of `world`, to which a game may add components and entities of its own. The arrays are
 * the simulation's, in metres, as of its latest tick. Only read them, and take them from their component each time
 * that a system runs: they are swapped in `update`, and when the crowd grows.
 */
export interface Ecs {
  readonly world: World;
  /** A tag on every NPC, and one on every body. */
  readonly Npc: object;
  readonly Body: object;
  readonly Position: { readonly x: Float64Array; readonly y: Float32Array; readonly z: Float64Array };
  /** Over the ground, m/s. */
  readonly Velocity: { readonly x: Float32Array; readonly z: Float32Array };
  /** The entity of an NPC or a body. Unlike a handle, it is used again once they are removed. */
  entityOf(npc: Npc | Body): number;
  /** The handle of an entity, for the crowd's calls; 0 if it is neither an NPC nor a body. */
  handleOf(entity: number): Npc | Body;
}

export function openEcs(crowd: Commands & { disposed: boolean }): Ecs {
  const sim = crowd.simulation;
  const { world, ecs } = sim;
  const handle = (entity: number) => (sim.identity.kind[entity] ? handleOf(sim, entity) : 0);
  // bitECS's own `removeEntity` takes an NPC or a body out of the crowd too.
  for (const tag of [ecs.Npc, ecs.Body]) {
    observe(world, onRemove(tag), (entity) => {
      if (crowd.disposed || !handle(entity)) return;
      sim.leaving = entity;
      crowd[tag === ecs.Npc ? 'remove' : 'removeBody'](handle(entity));
    });
  }
  return { world, ...ecs, entityOf: (npc) => requireEntity(crowd.simulation, npc, 'entityOf'), handleOf: handle };
}
