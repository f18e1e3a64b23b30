import type { AvoidanceState } from '../avoidance/state.ts';
import type { Navigation } from '../navigation/navigation.ts';
import { Router } from '../navigation/router.ts';
import type { Point } from '../support/maths.ts';
import { f32, i32, u8 } from '../world/components.ts';
import type { Readable, Writable } from '../world/state.ts';
import { createDrivingState } from './driving/state.ts';
import type { createChasingState, FleePlan } from './chasing/state.ts';

/** A route of several points. `index` is the one being walked to. */
export interface RoutePlan {
  kind: 'route';
  points: Point[];
  index: number;
  loop: boolean;
  within: number;
}

/** Keeping up with a handle, or with a point that the game moves. */
export interface FollowPlan {
  kind: 'follow';
  target: number | Point;
}

export type Plan = RoutePlan | FollowPlan | FleePlan;

/** A move where there is no navmesh. */
export interface Traversal {
  to: Point;
  /** Where it would go if nobody stood there. */
  end: Point;
  /** In m/s. At 0 it stays where it is. */
  speed: number;
  /** The link that it crosses, or 0. */
  link: number;
  /** Whether the game moves it, until `finishLink`. */
  takenOver: boolean;
  /** Seconds for which it has found no room to land. */
  delayed: number;
}

/** A clip's path in even steps. Each is three numbers: metres along the body's x and z, and then a turn. */
export interface RootMotion {
  steps: readonly number[];
  duration: number;
  loop: boolean;
}

/** `startedAt` is in drawn time, and `played` is the seconds of it that the NPC has made. */
export type PlayedRootMotion = RootMotion & { startedAt: number; played: number };

export function createOrdersState(navigation: Navigation) {
  return {
    /** Where and at which tick a hold-up began, and when a way round may next be looked for. */
    stuck: { flags: u8(), x: f32(), z: f32(), since: i32(), nextTry: i32() },
    /** The part of its velocity that a shove gave it, and the tick of the last one. */
    shove: { x: f32(), z: f32(), tick: i32() },
    router: new Router(navigation),
    /** The navmesh version on which everyone's polygon was last checked. */
    surfaceVersion: navigation.surface.version,
    /** The parts of an order that do not fit in a row: its points, or whom it follows. */
    plans: new Map<number, Plan>(),
    /** The paths of bodies with a turning circle. */
    driving: createDrivingState(),
    /** NPCs who are off the navmesh for a moment. */
    traversals: new Map<number, Traversal>(),
    /** The clips that move NPCs. An entry counts only while its NPC is forced. */
    rootMotions: new Map<number, PlayedRootMotion>(),
    /** The links on which NPCs were suspended, until the game moves them off. */
    leftOnLinks: new Map<number, { link: number; end: Point }>(),
    /** NPCs who came to the end of a route in this tick. */
    arrivals: { list: { entity: new Int32Array(32) }, count: 0 },
  };
}

export type OrdersState = AvoidanceState & ReturnType<typeof createOrdersState> & ReturnType<typeof createChasingState>;
export type Reads<K extends keyof OrdersState> = Readable<OrdersState, K>;
export type Writes<K extends keyof OrdersState> = Writable<OrdersState, K>;
