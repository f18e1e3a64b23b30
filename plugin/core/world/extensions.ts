import type { Decision } from '../perception/decision.ts';
import type { Simulation } from '../simulation/simulation.ts';

/**
 * A part that plugs into the step: links, detours, groups, flow fields, a mobility map. The calls that take a
 * `Decision` are made only for NPCs attached with `attach`, and must allocate nothing.
 */
export interface Influence {
  /** One with a name is saved with the crowd: see `saving/parts.ts`. */
  readonly name?: string;
  /** Its state as plain data: what JSON holds, typed arrays, maps and sets. */
  save?(): unknown;
  restore?(state: unknown): void;
  /** Once a tick, when everyone has moved and before events are delivered. */
  tick?(): void;
  /** After the route has set `headingX`, `headingZ` and `pace`, any of which it may change. */
  aim?(decision: Decision): void;
  /** After perception, to bend `wishX` and `wishZ`, reweigh `threats` or add to them. */
  wish?(decision: Decision): void;
  /** Adds a cost, never negative, to `decision.option.cost` for the velocity `option.vx, option.vz`. */
  price?(decision: Decision): void;
  /** The entity was given a new order, or was teleported. */
  ordered?(entity: number): void;
  /** The entity is about to be removed. */
  removed?(entity: number): void;
}

const MOST_INFLUENCES = 31;

/** Adds an influence to a crowd for good. Keep one of each kind, and let it serve all its instances. */
export function addInfluence(sim: Simulation, influence: Influence): void {
  if (sim.influences.length === MOST_INFLUENCES)
    throw new Error(`A crowd takes ${MOST_INFLUENCES} influences at most.`);
  sim.influences.push(influence);
}

export function attach(sim: Simulation, influence: Influence, entity: number): void {
  sim.choice.influences[entity] |= 1 << sim.influences.indexOf(influence);
}

export function detach(sim: Simulation, influence: Influence, entity: number): void {
  sim.choice.influences[entity] &= ~(1 << sim.influences.indexOf(influence));
}

/** Makes one call on each influence that is attached to the deciding NPC. */
export function consult(sim: Simulation, decision: Decision, call: 'aim' | 'wish' | 'price'): void {
  for (let bits = decision.influences, i = 0; bits !== 0; bits >>>= 1, i++) {
    if (bits & 1) sim.influences[i][call]?.(decision);
  }
}
