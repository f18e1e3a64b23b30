// The public types of a crowd's physics.
import type { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import type { Npc, Point } from '../../core/api/types.ts';

export interface PhysicsOptions {
  /** NPCs have colliders within this many metres of a camera, a crowd body or something in `near`. The default is 30. */
  reach?: number;
  /** The most NPCs that have one at a time. The default is 200. */
  most?: number;
  /** More nodes or vectors round which NPCs have colliders, such as a turret or the point that a sniper aims at. */
  near?: readonly (Point | TransformNode)[];
  /** The colliders' `filterMembershipMask` and `filterCollideMask`. Each has every bit set by default. */
  membershipMask?: number;
  collideMask?: number;
  /** False leaves dynamic bodies out of the NPCs' minds and of the navmesh. They still hit NPCs. */
  avoid?: boolean;
  /** A dynamic body that is smaller than this every way is not avoided, m. The default is 0.3. */
  debrisSize?: number;
  /** False leaves it to the game what a hit does. */
  push?: boolean;
  /** An NPC's mass, kg. By default it goes by size, and is about 70 for an adult. */
  mass?: number | ((npc: Npc) => number);
}

/** A dynamic body has hit an NPC. */
export interface PhysicsHit {
  npc: Npc;
  /** It may have been disposed by the game's own collision handler. */
  body: PhysicsBody;
  /** Which of the body's thin instances, or 0. */
  bodyIndex: number;
  point: Vector3;
  /** The change of the NPC's velocity that momentum gives, in scene units a second. */
  velocity: Vector3;
  /** Whether the NPC is pushed by `velocity` once the observers have run. They may change either. */
  push: boolean;
}

/** A body, the result of a raycast or a shape cast, or a collision or trigger event. */
export type PhysicsResult =
  PhysicsBody | { body?: PhysicsBody } | { collider: PhysicsBody; collidedAgainst?: PhysicsBody };
