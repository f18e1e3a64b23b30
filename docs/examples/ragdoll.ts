import type { Vector3 } from '@babylonjs/core';
import { ragdoll, type Npc, type SceneCrowd } from 'babylon-footfall';

// After scene.enablePhysics(gravity, new HavokPlugin(true, await HavokPhysics())).
export function punch(crowd: SceneCrowd, npc: Npc, velocity: Vector3, point: Vector3) {
  const fallen = ragdoll(crowd, npc, { velocity, point, getUpAfter: 1 });
  fallen.onStateObservable.add((state) => {
    if (state === 'stranded') crowd.remove(npc);
  });
  return fallen;
}
