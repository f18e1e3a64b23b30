// Every public type of a crowd. Metres, seconds and radians, with y up.
import type { Navigation } from '../navigation/navigation.ts';
import type { NpcSettings } from '../simulation/settings.ts';
import type { Point } from '../support/maths.ts';
import type { Body, Features, Npc, Section } from '../world/types.ts';

export type { Formation } from '../orders/together/shapes.ts';
export type { TogetherOptions } from '../orders/together/state.ts';
export type { Profile, ProfileName } from '../simulation/profiles.ts';
export type { Mobility, NpcSettings, ResolvedSettings, Side } from '../simulation/settings.ts';
export type { SpawnOptions } from '../simulation/spawning.ts';
export type * from '../world/types.ts';
export type { Hit, OverlapOptions, RaycastOptions } from './hit-types.ts';

export interface FollowOptions {
  /** The distance kept from the target, m. */
  distance?: number;
}

export interface FleeOptions {
  /** How far from the threat is safe, in a straight line, m. The default is 15. */
  distance?: number;
}

export interface BodyOptions {
  position: Point;
  radius?: number;
  height?: number;
}

/**
 * `planning` waits for a route, `waiting` is held up on the way, and `crossing` is on an off-mesh link. The game has
 * someone `suspended`.
 */
export type NpcState = 'idle' | 'planning' | 'walking' | 'waiting' | 'crossing' | 'suspended';

/** All that is needed to draw an NPC in this frame. */
export interface Pose extends Point {
  /** Radians about y: the body looks along (sin, 0, cos). */
  facing: number;
  /** The rate of change of `facing`, rad/s. */
  turnRate: number;
  /** The drawn velocity, m/s. */
  vx: number;
  vz: number;
  /** From 0 to 1: the left foot lands at 0 and the right at 0.5. It runs on for someone who stands. */
  phase: number;
  /** Steps a second, which is twice the rate of `phase`. */
  cadence: number;
  /** From -1 to 1: how tight the gap being passed is, positive when the nearest person is on the right. */
  squeeze: number;
  /** The NPC or body being avoided, or 0. */
  avoiding: Npc | Body;
}

/** A view into one NPC's mind, for overlays and debugging. */
export interface Mind {
  /** The velocity it would like, and the one it chose. */
  wish: Point;
  choice: Point;
  sections: Section[];
  /** Whom it remembers, as it predicts them. */
  neighbours: { id: Npc | Body; position: Point; velocity: Point; radius: number }[];
  /** People per square metre ahead. */
  density: number;
  /** How far it attends, m, and how far ahead it predicts, s. */
  range: number;
  horizon: number;
  /** Where and in how many seconds its next feet should land. */
  footfalls: { foot: 'left' | 'right'; position: Point; time: number }[];
}

export interface CrowdOptions {
  navigation: Navigation;
  /** The same seed and calls give the same crowd. */
  seed?: number;
  /** Which way round x and z lie, and so which side is right. The default is Babylon's, left-handed. */
  rightHanded?: boolean;
  /** Settings for every NPC that does not bring its own, such as `{ urgency: 0.5 }` for brisk traffic. */
  defaults?: NpcSettings;
  features?: Features;
}

/** Running totals since the crowd was made. */
export interface Counters {
  decisions: number;
  routes: number;
  /** Neighbours examined by all decisions. */
  percepts: number;
  /** Milliseconds in each system, counted while `crowd.timing` is on. */
  milliseconds: Record<string, number>;
}
