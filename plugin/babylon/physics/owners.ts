// Which physics bodies are Footfall's own. They are never obstacles or projectiles, and a hit on one names its NPC.
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import type { Crowd } from '../../core/api/crowd.ts';
import type { Npc } from '../../core/api/types.ts';

export const owners = /* @__PURE__ */ new WeakMap<PhysicsBody, { crowd: Crowd; npc: Npc }>();

/** Babylon's `PhysicsMotionType`, repeated because the script build has no such module. */
export const Motion = { static: 0, animated: 1, dynamic: 2 } as const;
