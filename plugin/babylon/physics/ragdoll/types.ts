// The public types of a ragdoll.
import type { Observable } from '@babylonjs/core/Misc/observable.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import type { Npc, Point } from '../../../core/api/types.ts';

export interface RagdollOptions {
  /** A blow: what is added to the NPC's own velocity, in scene units a second. */
  velocity?: Point;
  /** Where the blow lands. The parts that are near it take more. Left out, all take it alike. */
  point?: Point;
  /** It gets up by itself once it has lain still for this many seconds. Left out, it waits for `getUp`. */
  getUpAfter?: number;
  /** In kg. By default it goes by height, and is 70 for 1.75 m. It holds until it next gets up. */
  mass?: number;
}

/**
 * It is `lying` at rest by walkable ground, and `stranded` at rest away from any, or after a fall with no end. It has
 * `ended` when it stands again, or is resumed or removed.
 */
export type RagdollState = 'falling' | 'lying' | 'stranded' | 'rising' | 'ended';

/** An NPC who has gone limp. Make one with `ragdoll`. */
export interface Ragdoll {
  readonly npc: Npc;
  readonly state: RagdollState;
  /** Tells of a new state after the crowd's next update. Any call is legal in an observer. */
  readonly onStateObservable: Observable<RagdollState>;
  /** The pelvis first. Each one's node has the name of its bone. There are none once it starts to rise. */
  readonly bodies: readonly PhysicsBody[];
  /** Has it get up as soon as it is `lying`. Then its order goes on. */
  getUp(): void;
}

export interface KnockDownOptions {
  /** A hit is hard if it changes the NPC's velocity by this many m/s. The default is 1.5. */
  speed?: number;
  /** Seconds for which they lie still. The default is 1. */
  getUpAfter?: number;
  /** Is given each ragdoll as it is made. */
  onFall?: (ragdoll: Ragdoll) => void;
}
