import type { TransformNode } from '@babylonjs/core';
import { NpcBehavior, type SceneCrowd } from 'babylon-footfall';

export function addGuard(crowd: SceneCrowd, guard: TransformNode, player: TransformNode, gate: TransformNode) {
  const body = crowd.addBody({ node: player, radius: 0.35 }); // NPCs step round it; the game moves it
  const barrier = crowd.addObstacle(gate); // cut out of the navmesh, wherever it goes

  const walker = new NpcBehavior(crowd, { speed: 1.6, priority: 1 });
  guard.addBehavior(walker, true);
  crowd.follow(walker.npc, body, { distance: 2 });

  return { openGate: () => (barrier.enabled = false) };
}
