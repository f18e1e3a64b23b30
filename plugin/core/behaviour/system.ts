import type { Decision } from '../perception/decision.ts';
import type { Npc } from '../world/types.ts';
import type { Dice } from './chance.ts';
import type { Director } from './director.ts';
import type { Doing } from './routines/types.ts';
import type { Activity, PartKind } from './types.ts';

/** What every part keeps. All of a part's state is plain data, so that it is saved with its crowd. */
export interface PartState {
  id: number;
  kind: PartKind;
  name: string;
  dice: Dice;
}

/** The code of one kind of part. */
export interface System<S extends PartState = PartState> {
  kind: PartKind | 'routine';
  /** The members of a handle beyond those that every part has. */
  expose?(director: Director, part: S): object;
  /** The part was added or restored. */
  open?(director: Director, part: S): void;
  close?(director: Director, part: S): void;
  tick?(director: Director): void;
  /** Activities that need this kind of part. */
  doings?: Partial<Record<Activity['do'], Doing<never>>>;
  spawned?(director: Director, npc: Npc): void;
  /** The NPC is about to be removed. */
  removed?(director: Director, npc: Npc): void;
  /** The NPC was given an order, or was teleported. `director.orderedBy` says by whom. */
  ordered?(director: Director, npc: Npc): void;
  ended?(director: Director, npc: Npc, outcome: 'arrived' | 'unreachable' | 'blocked'): void;
  /** As for an influence. A system with either is consulted for every NPC. */
  aim?(director: Director, decision: Decision): void;
  wish?(director: Director, decision: Decision): void;
}
