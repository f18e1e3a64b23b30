// What the behaviours of a crowd keep. It is all plain data, so that it is saved with the crowd.
import type { Npc } from '../world/types.ts';
import type { Dice } from './chance.ts';
import type { Routine } from './routines/types.ts';
import type { BehaviourEvents } from './types.ts';

/** What every part keeps. */
export interface PartState {
  id: number;
  kind: string;
  name: string;
  dice: Dice;
}

/** Everything that a saved crowd must keep. */
export interface DirectorState {
  dice: Dice;
  tick: number;
  now: number;
  lastId: number;
  parts: Map<number, PartState>;
  routines: Map<Npc, Routine>;
  /** "kind name" of every part there has been, so that a misspelt name can be told from a part that has gone. */
  names: Set<string>;
  news: [keyof BehaviourEvents, BehaviourEvents[keyof BehaviourEvents]][];
}

export const FORMAT_VERSION = 1;

export interface SavedDirector {
  version: number;
  kinds: string[];
  state: DirectorState;
}

/** What every part's handle has. */
export interface PartHandle<K extends string = string> {
  readonly kind: K;
  readonly name: string;
  readonly disposed: boolean;
  /** Takes the part away, and leaves its people in the crowd. Safe to call twice. */
  dispose(): void;
}
