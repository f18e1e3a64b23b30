// Bodies are solid at any speed, and at any distance from the viewer.
import { createCrowd } from 'babylon-footfall/core';
import { expect, test } from 'vitest';
import { apart, at, bakeFloors, closestPair, FRAME, openCrowd, run, speedOf, walk } from './stage.ts';

const nearestTo = (crowd, point) => Math.min(...crowd.getNpcs().map((npc) => apart(crowd.getPosition(npc), point)));

test.each([
  [4, 0],
  [4, 0.4],
  [1.4, 0.13],
  [1.4, 0],
  [8, 0.05],
])('a body at %f m/s, %f m off a row, shoulders through 40 who stand, and they go back', async (speed, z) => {
  const crowd = await openCrowd();
  const spots = Array.from({ length: 40 }, (_, i) => at(0.8 * (i >> 2) - 3.6, 0.8 * (i % 4) - 1.6));
  const npcs = spots.map((position) => crowd.spawn({ position }));
  const place = at(-7, z);
  const body = crowd.addBody({ position: place, radius: 0.3 });
  run(crowd, 2);
  let overlap = 0;
  while (place.x < 8) {
    place.x += speed * FRAME;
    crowd.moveBody(body, place);
    crowd.update(FRAME);
    overlap = Math.max(overlap, 0.5 - nearestTo(crowd, place), 0.4 - closestPair(crowd));
  }
  run(crowd, 5);
  const astray = Math.max(...npcs.map((npc, i) => apart(crowd.getPosition(npc), spots[i])));
  if (process.env.SHOW) console.log('barge', speed, z, overlap, astray);
  expect(overlap).toBeLessThan(0.1);
  expect(astray).toBeLessThan(0.2);
});

test.each([
  ['near', null],
  ['far from the viewer', { viewers: [at(500, 0)] }],
])('300 who chase a runner %s do not pass through each other', async (_, detail) => {
  const crowd = await openCrowd();
  crowd.setDetail(detail);
  const place = at(20, 0);
  const body = crowd.addBody({ position: place });
  for (let i = 0; i < 300; i++)
    crowd.follow(crowd.spawn({ position: at((i % 20) - 10, Math.floor(i / 20) - 7), speed: 5 }), body);
  let [closest, frame] = [Infinity, 0];
  run(crowd, 25, () => {
    Object.assign(place, at(20 * Math.cos(crowd.time / 5), 20 * Math.sin(crowd.time / 5)));
    crowd.moveBody(body, place);
    if (frame++ % 7 === 0) closest = Math.min(closest, closestPair(crowd));
  });
  if (process.env.SHOW) console.log('horde', _, closest);
  expect(closest).toBeGreaterThan(0.3);
});

test.each([1.4, 6, 12])('two streams at %f m/s, far from the viewer, do not pass through each other', async (speed) => {
  const crowd = await openCrowd();
  crowd.setDetail({ viewers: [at(500, 0)] });
  for (let i = 0; i < 40; i++) {
    const side = i % 2 ? 1 : -1;
    const z = 1.5 * ((i >> 1) % 10);
    walk(crowd, at(side * (12 + 3 * (i >= 20)), z), at(-side * 25, z), { speed });
  }
  let closest = Infinity;
  run(crowd, 50, () => void (closest = Math.min(closest, closestPair(crowd))));
  if (process.env.SHOW) console.log('streams', speed, closest);
  expect(closest).toBeGreaterThan(0.3);
  expect(crowd.getNpcs().filter((npc) => crowd.getState(npc) !== 'idle')).toEqual([]);
});

test.each([
  [25, 'in the open', at(0, 0)],
  [200, 'in the open', at(0, 0)],
  [25, 'in a corner', at(15, 15)],
  [200, 'in a corner', at(15, 15)],
])('%i spawned on one point %s part within 10 s, at no more than a run', async (count, _, position) => {
  const crowd = createCrowd({ navigation: await bakeFloors([-15, -15, 15, 15]) });
  const npcs = Array.from({ length: count }, () => crowd.spawn({ position }));
  let fastest = 0;
  run(crowd, 10, () => void (fastest = Math.max(fastest, ...npcs.map((npc) => speedOf(crowd, npc)))));
  const closest = closestPair(crowd);
  run(crowd, 5);
  const restless = Math.max(...npcs.map((npc) => speedOf(crowd, npc)));
  if (process.env.SHOW) console.log('pile', count, _, closest, fastest, restless);
  expect(closest).toBeGreaterThan(0.35);
  expect(fastest).toBeLessThan(3);
  expect(restless).toBeLessThan(0.1);
});
