// The public types that the systems share.
import type { Point } from '../support/maths.ts';

export type { Point };

/** An NPC's handle. It holds a generation: once the NPC is removed the handle throws, and never reaches a successor. */
export type Npc = number;

/** The handle of a body that the game moves, such as the player. */
export type Body = number;

/** Steps a second at rising speeds (m/s), read between the entries as straight lines. */
export interface Gait {
  speeds: readonly number[];
  cadences: readonly number[];
  /** False for a body that has no feet, or hovers: it fires no `footstep` events. */
  footsteps?: boolean;
}

export interface OrderOptions {
  /** How near counts as there, m. */
  within?: number;
  /** The way to turn on arrival. */
  facing?: number;
}

export interface RouteOptions extends OrderOptions {
  /** Go round the points until another order comes. */
  loop?: boolean;
}

/** One direction that an NPC weighed at its last decision. */
export interface Section {
  /** As `facing`. */
  direction: number;
  /** At or under this speed it passes behind its worst threat; `Infinity` when the way is free. */
  passBehindSpeed: number;
  /** At or over this speed it passes ahead; `Infinity` when it cannot. */
  passAheadSpeed: number;
  /** Metres to the wall, or `Infinity`. */
  wallDistance: number;
  /** The best speed in this direction, and its cost. */
  speed: number;
  cost: number;
}

export interface CrowdEvents {
  /** The order ended at its target. */
  arrived: { npc: Npc };
  /** The order ended as near as the NPC could get. */
  unreachable: { npc: Npc };
  /** News on the way: it has been held up for a while, and knows no way round. The order goes on. */
  blocked: { npc: Npc };
  /** It passed one point of a route. */
  waypoint: { npc: Npc; index: number };
  /** A foot landed. The event and its position are reused: copy what you keep. */
  footstep: { npc: Npc; foot: 'left' | 'right'; position: Point; speed: number };
  /** It chose a direction and a speed; `opening` is while it waits its turn at a narrow gap, and a quick NPC's `footstep` may fall between two. The event is reused. */
  decision: { npc: Npc; cause: 'footstep' | 'order' | 'threat' | 'opening' };
  /** It is at the start of an off-mesh link. `takeOver` lets the game move it, until it calls `finishLink`. */
  link: { npc: Npc; link: number; from: Point; to: Point; takeOver(): void };
  /** It was spawned. This and `removed` fire within the call itself. */
  spawned: { npc: Npc };
  /** It was removed; its handle no longer works. */
  removed: { npc: Npc };
  /** A twentieth of a second has been simulated, and its other events delivered. The event is reused. */
  tick: { time: number };
}

/** Parts of the model that can be switched off, to see what each one does. */
export interface Features {
  /** Neighbours who have left the view are still predicted for a moment. */
  memory?: boolean;
  paceByDensity?: boolean;
  /** Off, everyone attends to all within 9 m. */
  perceptionRange?: boolean;
}

/** Levels of simulation detail: far from every viewer, NPCs decide less often. They walk and step as before. */
export interface DetailOptions {
  /** Points that the game moves, such as a camera's position. They are read again as the crowd runs. */
  viewers: readonly Point[];
  /** Full detail within `near` metres of a viewer, and much less beyond `far`. */
  near?: number;
  far?: number;
  /**
   * Milliseconds that a sixtieth of a second may cost. Over it, both distances shrink, so the farthest lose detail
   * first. A crowd with a budget depends on the machine, and no longer repeats exactly.
   */
  budget?: number;
}
