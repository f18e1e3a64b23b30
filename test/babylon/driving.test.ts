import { addCrowd } from 'babylon-footfall';
import { expect, test } from 'vitest';
import { handWorker } from '../core/worker/hand-worker.ts';
import { cart } from '../support/driving.ts';
import { at, floor, makeScene } from './scenes.ts';

test.each([
  [100, false],
  [1, true],
])('a cart drives its circle in a scene of %s units to the metre, in a worker: %s', async (scale, remote) => {
  const scene = makeScene();
  let worker;
  const crowd = await addCrowd(scene, {
    walkable: floor(scene, 24 * scale),
    unitsPerMetre: scale,
    worker: remote && (() => (worker = handWorker())),
  });
  const npc = crowd.spawn({ position: at(0, 0), facing: Math.PI / 2, ...cart(4, 3) });
  crowd.goTo(npc, at(-2 * scale, 1.5 * scale));
  let [arrivals, planned, driven] = [0, 0, 0];
  crowd.on('arrived', () => arrivals++);
  for (let tick = 0; tick < 15 * 20; tick++) {
    crowd.update(0.05);
    worker?.pump();
    planned = Math.min(planned, ...crowd.getRoute(npc).map(({ z }) => z / scale));
    driven = Math.min(driven, crowd.getPosition(npc).z / scale);
  }
  expect(arrivals).toBe(1);
  // The far side of the circle is twice its radius off.
  for (const reach of [planned, driven]) expect(Math.abs(reach + 8.1)).toBeLessThan(0.2);
});
