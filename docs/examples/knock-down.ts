import { addPhysics, knockDownOnHit, type SceneCrowd } from 'babylon-footfall';

export function makeFragile(crowd: SceneCrowd) {
  return knockDownOnHit(addPhysics(crowd), { speed: 1.5, getUpAfter: 1 });
}
