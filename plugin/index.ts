// The entry ".": what a Babylon game imports.
import type { Scene } from '@babylonjs/core/scene.js';
import { register } from './babylon/registry.ts';
import type { SceneCrowd } from './babylon/scene-crowd.ts';
import { checkStart, startCrowd } from './babylon/start.ts';
import type { AddCrowdOptions } from './babylon/types.ts';
import { isTagged } from './editor/keys.ts';

/** Bakes the scene's level and gives it a crowd. Objects that an editor has tagged come to life. */
export async function addCrowd(scene: Scene, options: AddCrowdOptions = {}): Promise<SceneCrowd> {
  checkStart(scene, options);
  if (options.tags === false || options.saved || ![scene, ...scene.transformNodes, ...scene.meshes].some(isTagged)) {
    return register(scene, startCrowd(scene, options));
  }
  const startTagged = async () => (await import('./editor/tagged-crowd.ts')).startTaggedCrowd(scene, options);
  return register(scene, startTagged());
}

export {
  createAgentCrowd,
  type AgentCrowd,
  type AgentCrowdOptions,
  type NavigationPlugin,
} from './babylon/agent-crowd.ts';
export { getCrowd } from './babylon/registry.ts';
export { addPhysics, type CrowdPhysics, getPhysics } from './babylon/physics/crowd-physics.ts';
export type * from './babylon/physics/types.ts';
export type { Hit, OverlapOptions, RaycastOptions } from './core/api/hit-types.ts';
export { NpcBehavior } from './babylon/npc-behavior.ts';
export { CrowdOverlay, type OverlayOptions } from './babylon/debug/overlay.ts';
export * from './core/behaviour/index.ts';
export { saveCrowd } from './core/saving/save-crowd.ts';
export type { Ecs } from './core/api/ecs.ts';
export type { SceneCrowd };
export type { Obstacle } from './babylon/obstacle.ts';
export type { NodeOptions } from './babylon/node-mover.ts';
export type * from './babylon/types.ts';
export type {
  Character,
  CharacterOptions,
  CharacterSource,
  ClipInfo,
  ClipOverride,
  ClipRole,
} from './babylon/characters/character.ts';
export type { CastMember } from './babylon/characters/built-in/cast.ts';
export { driveByMobilityMap, type MobilityMapDrive } from './babylon/mobility-map.ts';
export { knockDownOnHit } from './babylon/physics/ragdoll/knock-down.ts';
export { ragdoll } from './babylon/physics/ragdoll/ragdoll.ts';
export type * from './babylon/physics/ragdoll/types.ts';
export type { DetailOptions as DrawingDetail, Look, PlayOptions } from './babylon/rendering/character-renderer.ts';
export type { Body, Mind, Npc, NpcSettings, NpcState, Point, Pose, Profile, ProfileName } from './core/api/types.ts';
