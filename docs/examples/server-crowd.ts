import { bakeNavigation, createCrowd } from 'babylon-footfall/core';

export async function crossTheFloor() {
  const floor = { positions: [0, 0, 0, 0, 0, 20, 20, 0, 20, 20, 0, 0], indices: [0, 1, 2, 0, 2, 3] };
  const navigation = await bakeNavigation(floor, { agentRadius: 0.2 });
  const crowd = createCrowd({ navigation, seed: 1 });

  const npc = crowd.spawn({ position: { x: 2, y: 0, z: 2 }, profile: 'commuter' });
  crowd.goTo(npc, { x: 18, y: 0, z: 15 });
  let walking = true;
  crowd.on('arrived', () => (walking = false));
  crowd.on('unreachable', () => (walking = false));
  while (walking) crowd.update(1 / 60);

  const position = crowd.getPosition(npc);
  crowd.dispose();
  navigation.dispose();
  return position;
}
