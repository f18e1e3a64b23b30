// The types that the behaviour parts share. All options are plain data, in metres, seconds and radians;
// given to a scene's crowd, their vectors are in the scene's units.
import type { NpcSettings } from '../simulation/settings.ts';
import type { Body, Npc, Point } from '../world/types.ts';

/** A number, or a range from which one is drawn evenly each time. */
export type Span = number | readonly [least: number, most: number];

/** A patch of ground: a disc (of 1 m, unless told), or with `size` a rectangle turned about y. */
export interface Region {
  /** Its centre, on the ground. */
  position: Point;
  radius?: number;
  /** Full extents. */
  size?: { x: number; z: number };
  rotation?: number;
}

/** Where one person stands or sits, and which way they look. */
export interface Slot {
  position: Point;
  facing?: number;
}

export interface PartOptions {
  /** What routines and events call it. Several parts may share a name. */
  name?: string;
}

/** One step of a routine. */
export type Activity =
  | { do: 'goTo'; to: Point; within?: number; facing?: number }
  | { do: 'wait'; seconds: Span }
  /** Strolls between random points within `radius` (15 m) of `around` (where it began); without `seconds`, for good. */
  | { do: 'wander'; around?: Point; radius?: number; seconds?: Span; pause?: Span }
  /** Walks round the points, and without `laps` for good. */
  | { do: 'patrol'; points: readonly Point[]; laps?: number; pause?: Span }
  /** Takes a free slot at a place of that name. Skipped when there is none. */
  | { do: 'visit'; place: string; seconds?: Span }
  /** Joins the quickest queue of that name. Skipped when all are full. */
  | { do: 'queue'; queue: string }
  /** Stands in a ring `radius` (2 m) or more from a point, facing it; without `seconds`, for good. */
  | { do: 'gather'; around: Point; radius?: number; seconds?: Span }
  /** Runs until it is `distance` (15 m) from a point, or as far as it can get. */
  | { do: 'flee'; from: Point; distance?: number }
  /** Keeps `distance` (1.2 m) from an NPC or a body until it is removed, or for `seconds`. */
  | { do: 'follow'; target: Npc | Body; distance?: number; seconds?: Span }
  /** Follows a flow to its end, or for `seconds`. */
  | { do: 'flow'; flow: string; seconds?: Span }
  /** Walks to a sink, and is removed there. */
  | { do: 'leave'; sink?: string }
  | { do: 'choose'; among: readonly { weight?: number; routine: readonly Activity[] }[] };

/** `waiting` is in a queue, `dwelling` is at rest where it meant to be, and `suspended` is under the game's orders. */
export type ActivityStage = 'going' | 'waiting' | 'dwelling' | 'suspended';

export interface ActivityState {
  do: Activity['do'];
  stage: ActivityStage;
  /** The place, queue, flow or sink. */
  name?: string;
}

/** One kind of person in a mix. */
export interface PersonKind extends NpcSettings {
  weight?: number;
  /** Comes back in `entered`, so that the game can pick a character. */
  tag?: string;
}

/** Who arrives, and what they do. */
export interface Arrivals {
  people?: readonly PersonKind[];
  /** The weights of parties of one, two, three, four and five. */
  groups?: readonly number[];
  routine?: readonly Activity[];
  /** Where they go after the routine: a point, or a sink's name. */
  destinations?: readonly { to: Point | string; weight?: number }[];
}

export interface BehaviourEvents {
  /** A source or a population spawned someone. */
  entered: { npc: Npc; name: string; tag?: string };
  /** A sink, a population or an alarm is about to remove someone. For an alarm, `exit` is the index of their exit. */
  left: { npc: Npc; name: string; exit?: number };
  /** An activity began, reached another stage, or ended. */
  activity: { npc: Npc; do: Activity['do']; stage: ActivityStage | 'done'; name?: string };
  /** Someone steps off a kerb. The times are in seconds. */
  crossing: {
    npc: Npc;
    /** The road's name. */
    name: string;
    at: 'zebra' | 'signal' | 'gap';
    waited: number;
    /** Until the first vehicle that they cross in front of gets there; `Infinity` when none is in sight. */
    timeToCollision: number;
  };
}
