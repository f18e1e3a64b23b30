import type { Decision } from '../perception/decision.ts';
import type { Extension } from '../world/state.ts';
import type { Reads } from './state.ts';

/** An extension that has a say in the decisions of the NPCs attached to it. Its calls must allocate nothing. */
export interface Steering extends Extension {
  /** After the route has set `headingX`, `headingZ` and `pace`, any of which it may change. */
  aim?(decision: Decision): void;
  /** Whether it gives a follower its place in a formation, so that it takes none in a pack. */
  places?(entity: number): boolean;
  /** After perception, to bend `wishX` and `wishZ`, reweigh `threats` or add to them. */
  wish?(decision: Decision): void;
}

/** Makes one call on each extension that is attached to the deciding NPC. */
export function consult(sim: Reads<'extensions'>, decision: Decision, call: 'aim' | 'wish'): void {
  for (let bits = decision.extensions, i = 0; bits !== 0; bits >>>= 1, i++) {
    if (bits & 1) (sim.extensions[i] as Steering)[call]?.(decision);
  }
}
