import type { Npc, Point } from '../../world/types.ts';
import type { Dice } from '../chance.ts';
import type { Activity, ActivityStage, Slot } from '../types.ts';

export type ActivityOf<K extends Activity['do']> = Extract<Activity, { do: K }>;

/** Settings that were changed for a while: what they were, and what they were changed to. */
export interface Haste {
  npc: Npc;
  before: { speed: number; urgency: number };
  during: { speed: number; urgency: number };
}

/** How far the present activity has got. Each kind uses the fields it needs. */
export interface Progress {
  activity: Activity;
  stage: ActivityStage;
  name?: string;
  /** How the last order ended, until the next one. */
  outcome?: 'arrived' | 'unreachable' | 'blocked';
  /** When the activity's time is up. */
  until: number;
  /** The id of the part in use, or 0. */
  part: number;
  count: number;
  point?: Point;
  /** The index of the goal that a flow is leading it to. */
  goal?: number;
  /** Where the rest of the party is to be, and whether each has got there. */
  posts?: { npc: Npc; slot: Slot; there: boolean }[];
  haste?: Haste[];
}

export interface Routine {
  npc: Npc;
  dice: Dice;
  /** Two lasting draws from 0 to 1: where across a street it walks, and how little it minds a jam. */
  habits: [side: number, patience: number];
  /** What is left to do, and what to start again with after that. */
  todo: readonly Activity[];
  repeat?: readonly Activity[];
  progress?: Progress;
  suspended: boolean;
  /** The serial of the last order that was not the game's. */
  serial: number;
  /** Nothing needs doing before this time, unless an order ends. */
  wakeAt: number;
  /** Where it entered, so that it does not leave by the same door. */
  origin?: Point;
  /** The id of the sink that it last set out for. */
  exit?: number;
  /** The id of the flow or alarm that it was sent along, whatever others share its name. */
  flow?: number;
}
