// From a handle that the game gave to its entity, or to an error that says what is wrong with it.
import type { Reads } from '../simulation/state.ts';
import { describe } from '../support/checks.ts';
import { Kind } from '../world/components.ts';
import { entityOf } from '../world/entities.ts';

export function requireEntity(sim: Reads<'identity'>, handle: number, call: string): number {
  const entity = entityOf(sim, handle);
  if (entity !== 0) return entity;
  throw new RangeError(
    `${call}: ${describe(handle)} is not in this crowd. It was removed, or is not a handle that spawn or addBody returned; crowd.has tells.`,
  );
}

export function requireNpc(sim: Reads<'identity'>, handle: number, call: string): number {
  const entity = requireEntity(sim, handle, call);
  if (sim.identity.kind[entity] === Kind.npc) return entity;
  throw new TypeError(`${call}: ${handle} is a body that the game moves. Give a handle that spawn returned.`);
}

export function requireBody(sim: Reads<'identity'>, handle: number, call: string): number {
  const entity = requireEntity(sim, handle, call);
  if (sim.identity.kind[entity] === Kind.body) return entity;
  throw new TypeError(`${call}: ${handle} is an NPC. Give a handle that addBody returned.`);
}
