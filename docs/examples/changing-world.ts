import { bakeNavigation, createCrowd } from 'babylon-footfall/core';

// Two floors, with a gap from x = 10 to x = 12.
const positions = [0, 0, 0, 0, 0, 6, 10, 0, 6, 10, 0, 0, 12, 0, 0, 12, 0, 6, 20, 0, 6, 20, 0, 0];
const navigation = await bakeNavigation({ positions, indices: [0, 1, 2, 0, 2, 3, 4, 5, 6, 4, 6, 7] });

navigation.addObstacle({ position: { x: 3, y: 0.5, z: 3 }, size: { x: 1, y: 1, z: 1 }, rotation: 0.4 });
navigation.addArea('grass', { position: { x: 15, y: 0, z: 3 }, radius: 1.5, height: 0 });
navigation.addLink({ from: { x: 9.6, y: 0, z: 3 }, to: { x: 12.4, y: 0, z: 3 } });
const gate = navigation.addDoor({ position: { x: 6, y: 1, z: 3 }, size: { x: 0.1, y: 2, z: 6 } });

export const crowd = createCrowd({ navigation });
export const npc = crowd.spawn({ position: { x: 1, y: 0, z: 3 }, areaCosts: { grass: 4 } });
navigation.setDoorOpen(gate, true);
crowd.goTo(npc, { x: 19, y: 0, z: 3 });

crowd.on('link', ({ npc, takeOver }) => {
  takeOver();
  // Play the jump here, and when it ends:
  crowd.finishLink(npc);
});
