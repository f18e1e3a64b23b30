import type { TransformNode, Vector3 } from '@babylonjs/core';
import type { Npc, SceneCrowd } from 'babylon-footfall';

/** Shoves everyone within 4 m away from a blast, the nearest hardest. */
export function explode(crowd: SceneCrowd, centre: Vector3) {
  for (const npc of crowd.findNear(centre, 4)) {
    const away = crowd.getPosition(npc).subtract(centre);
    const speed = 8 - 2 * away.length();
    crowd.push(npc, away.normalize().scale(speed));
  }
}

/** Seats an NPC who has a node in a vehicle. Returns a function that lets it out. */
export function board(crowd: SceneCrowd, npc: Npc, seat: TransformNode) {
  const node = crowd.getNode(npc)!;
  crowd.suspend(npc);
  node.parent = seat;
  node.position.setAll(0);
  return () => {
    node.setParent(null);
    crowd.resume(npc); // on the ground under it; its order goes on
  };
}
