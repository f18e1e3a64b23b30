// The public types of a crowd. Metres, seconds and radians, with y up.
import type { Point } from '../support/maths.ts';
import type { Navigation } from '../navigation/navigation.ts';

export type { Point };

/** An NPC's handle. It holds a generation: once the NPC is removed the handle throws, and never reaches a successor. */
export type Npc = number;

/** The handle of a body that the game moves, such as the player. */
export type Body = number;

/** The side on which someone prefers to pass oncoming people. */
export type Side = 'right' | 'left' | 'none';

export type ProfileName = 'commuter' | 'stroller' | 'child' | 'elderly' | 'runner';

/** A kind of person, from which each NPC draws its own values. Plain data, so it can be kept as JSON. */
export interface Profile {
  /** The format's version. */
  version?: 1;
  name?: string;
  /** Mean free pace, m/s. */
  speed?: number;
  /** Standard deviation of the free pace, m/s. */
  speedSpread?: number;
  /** Mean body radius, m. */
  radius?: number;
  /** Mean height, m. It sets the step frequency, and who counts as being on another storey. */
  height?: number;
  /** The hardest ordinary change of velocity, m/s². */
  acceleration?: number;
  /** Seconds kept behind the person ahead. */
  timeGap?: number;
  /** Room liked between bodies in the open, m. */
  personalSpace?: number;
  /** How strongly a crowd ahead slows this person: 1 is an average adult, 0 not at all. */
  crowdSlowing?: number;
}

/** Steps a second at rising speeds (m/s), read between the entries as straight lines. */
export interface Gait {
  speeds: readonly number[];
  cadences: readonly number[];
}

/** What a body can do. Anything left out is as for an able adult. */
export interface Mobility {
  /** Top speeds forward, sideways and backward, m/s. Zero rules that movement out. */
  forwardSpeed?: number;
  sideSpeed?: number;
  backSpeed?: number;
  /** The hardest start, m/s². */
  acceleration?: number;
  /** The fastest turn, rad/s. */
  turnRate?: number;
  /** The tightest arc while moving, m. */
  turnRadius?: number;
}

/** What can be set for one NPC. Each value overrides the profile's. */
export interface NpcSettings {
  profile?: ProfileName | Profile;
  /** The pace kept when nothing is in the way, m/s. */
  speed?: number;
  radius?: number;
  height?: number;
  acceleration?: number;
  timeGap?: number;
  personalSpace?: number;
  crowdSlowing?: number;
  /** From 0 (at ease) to 1 (rushing): raises speed, and shrinks personal space and the time gap. */
  urgency?: number;
  side?: Side;
  /** Whoever has the lower priority gives way. The default is 0. */
  priority?: number;
  /** False for someone who never steps aside, backs out or is pushed. */
  givesWay?: boolean;
  /** The cost of a metre in each named area, where plain ground costs 1. `Infinity` keeps this NPC out. */
  areaCosts?: Readonly<Record<string, number>>;
  gait?: Gait;
  mobility?: Mobility;
}

/** An NPC's settings, with everything that its profile gave filled in. */
export type ResolvedSettings = NpcSettings & Required<Omit<NpcSettings, 'profile' | 'areaCosts' | 'gait' | 'mobility'>>;

export interface SpawnOptions extends NpcSettings {
  /** Snaps to the navmesh. */
  position: Point;
  /** Radians about y: the NPC looks along (sin, 0, cos). Left out, it starts off facing its first route. */
  facing?: number;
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

export interface FollowOptions {
  /** The distance kept from the target, m. */
  distance?: number;
}

export interface BodyOptions {
  position: Point;
  radius?: number;
  height?: number;
}

/** `planning` waits for a route, `waiting` is held up on the way, and `crossing` is on an off-mesh link. */
export type NpcState = 'idle' | 'planning' | 'walking' | 'waiting' | 'crossing';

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
  /** It chose a direction and a speed; `opening` is while it waits its turn at a narrow gap. The event is reused. */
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
