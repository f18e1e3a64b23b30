import { addCrowd } from 'babylon-footfall';
import { expect, test } from 'vitest';
import { handWorker } from '../core/worker/hand-worker.ts';
import { across, at, box, floor, makeScene } from './scenes.ts';

/** In centimetres, eight follow a node that walks and then stands, and four flee it. */
async function hunt(remote, rightHanded) {
  const scene = makeScene();
  scene.useRightHandedSystem = rightHanded;
  let worker;
  const crowd = await addCrowd(scene, {
    walkable: floor(scene, 4000),
    unitsPerMetre: 100,
    worker: remote && (() => (worker = handWorker())),
  });
  const player = box(scene, 'player', at(-200, 0, 90), [60, 180, 60]);
  const npcs = Array.from({ length: 12 }, (_, i) => crowd.spawn({ position: at(-600, 70 * i - 400), speed: 2 }));
  const arrived = [];
  crowd.on('arrived', ({ npc }) => arrived.push(npc));
  for (const npc of npcs.slice(0, 8)) crowd.follow(npc, player, { distance: 1.5 });
  for (const npc of npcs.slice(8)) crowd.flee(npc, player, { distance: 10 });
  for (let frame = 0; frame < 900; frame++) {
    if (frame < 100) player.position.x += 2;
    crowd.update(1 / 60);
    worker?.pump();
  }
  return { arrived, points: npcs.map((npc) => crowd.getPosition(npc)) };
}

test.each([false, true])('a node is surrounded and fled, in a worker too (right-handed: %s)', async (rightHanded) => {
  const { arrived, points } = await hunt(true, rightHanded);
  expect(arrived).toHaveLength(4);
  for (const point of points.slice(8)) expect(across(point, at(0, 0))).toBeGreaterThan(1000);
  for (const point of points.slice(0, 8)) {
    expect(Math.abs(across(point, at(0, 0)) - 150)).toBeLessThan(30);
    expect(points.filter((other) => across(point, other) < 80)).toHaveLength(1);
  }
  const local = await hunt(false, rightHanded);
  points.forEach((point, i) => expect(across(point, local.points[i])).toBeLessThan(0.1));
});
