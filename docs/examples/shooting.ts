import type { Vector3 } from '@babylonjs/core';
import type { Npc, SceneCrowd } from 'babylon-footfall';

export function shoot(crowd: SceneCrowd, shooter: Npc, muzzle: Vector3, aim: Vector3) {
  const hit = crowd.raycast(muzzle, aim, { radius: 0.05, ignore: shooter });
  if (hit) crowd.push(hit.npc, hit.normal.scale(-2));
  return hit;
}

export function explode(crowd: SceneCrowd, centre: Vector3) {
  for (const { npc, normal, distance } of crowd.overlapSphere(centre, 4)) {
    crowd.push(npc, normal.scale(-2 * (4 - distance)));
  }
}
