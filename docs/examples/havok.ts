import type { Vector3 } from '@babylonjs/core';
import { addPhysics, type Npc, type SceneCrowd } from 'babylon-footfall';

// After scene.enablePhysics(gravity, new HavokPlugin(true, await HavokPhysics())).
export function makeSolid(crowd: SceneCrowd, hurt: (npc: Npc, speed: number) => void) {
  const physics = addPhysics(crowd);
  physics.onHitObservable.add(({ npc, velocity }) => hurt(npc, velocity.length()));

  const engine = crowd.scene.getPhysicsEngine()!;
  return { whoIsBetween: (from: Vector3, to: Vector3) => physics.getNpc(engine.raycast(from, to)) };
}
