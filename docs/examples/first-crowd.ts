import type { Node, Scene, Vector3 } from '@babylonjs/core';
import { addCrowd } from 'babylon-footfall';

export async function firstCrowd(scene: Scene, level: Node[], start: Vector3) {
  const crowd = await addCrowd(scene, { walkable: level });
  const character = await crowd.loadCharacter(); // Or your own: loadCharacter('avatar.glb')
  const somewhere = () => crowd.findRandomPoint(start)!;
  for (let i = 0; i < 50; i++) {
    const npc = crowd.spawn({ character, position: somewhere(), profile: 'commuter' });
    crowd.goTo(npc, somewhere());
  }
  crowd.onArrivedObservable.add(({ npc }) => crowd.goTo(npc, somewhere()));
  return crowd;
}
