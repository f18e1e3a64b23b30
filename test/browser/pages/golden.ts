// The same seed and calls, for any engine. It returns a hash of every position, velocity and phase on the way.
import { bakeNavigation, createCrowd } from 'babylon-footfall/core';
import { buildScene, geometryOf } from '../../scenes/index.ts';

export async function hashOfRun(seed) {
  const scene = buildScene('two-way-door', { seed: 1 });
  const navigation = await bakeNavigation(geometryOf(scene));
  const crowd = createCrowd({ navigation, seed });
  const player = crowd.addBody({ position: { x: 4, y: 0, z: 4 } });
  const kinds = ['commuter', 'stroller', 'child', 'elderly', 'runner'];
  scene.people.forEach(({ from, to }, i) => {
    const npc = crowd.spawn({ position: { x: from[0], y: 0, z: from[1] }, facing: i, profile: kinds[i % 5] });
    crowd.goTo(npc, { x: to[0], y: 0, z: to[1] }, { facing: -i });
  });
  crowd.on('arrived', ({ npc }) => crowd.goTo(npc, navigation.findRandomPoint(crowd.getPosition(npc), { seed: npc })));

  const values = new Float64Array(6);
  const words = new Uint32Array(values.buffer);
  let hash = 0x811c9dc5;
  for (let frame = 0; frame < 1800; frame++) {
    if (frame === 300)
      navigation.addObstacle({ position: { x: 3, y: 0, z: 1 }, size: { x: 1, y: 2, z: 2 }, rotation: 0.7 });
    crowd.moveBody(player, { x: 4, y: 0, z: 4 - frame / 240 });
    crowd.update(1 / 60);
    for (const npc of crowd.getNpcs()) {
      const { x, y, z, vx, phase, turnRate } = crowd.getPose(npc);
      values.set([x, y, z, vx, phase, turnRate]);
      for (const word of words) hash = Math.imul(hash ^ word, 0x01000193);
    }
  }
  crowd.dispose();
  navigation.dispose();
  return hash >>> 0;
}
