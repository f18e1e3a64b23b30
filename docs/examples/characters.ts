import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { CharacterSource, Point, SceneCrowd } from 'babylon-footfall';

export async function sendCourier(crowd: SceneCrowd, file: CharacterSource, parcel: TransformNode, to: Point) {
  const character = await crowd.loadCharacter(file);
  const npc = crowd.spawn({ character, position: { x: 0, y: 0, z: 0 }, height: 1.8, colors: { top: '#d33f2e' } });
  crowd.attach(npc, parcel, 'leftHand');
  crowd.goTo(npc, to);
  crowd.onArrivedObservable.add((event) => {
    if (event.npc !== npc) return;
    crowd.playClip(npc, 'Wave', { upperBody: true, onEnd: () => crowd.detach(parcel) });
  });
  return npc;
}
