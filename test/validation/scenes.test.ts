import { expect, it } from 'vitest';
import { detour } from '../scenes/drivers/detour.ts';
import { navcat } from '../scenes/drivers/navcat.ts';
import { buildScene, footfall, judge, play, sceneNames } from '../scenes/index.ts';

it.each(sceneNames)('builds %s as plain data that repeats, at any size', (name) => {
  const scene = buildScene(name, { seed: 2 });
  expect(JSON.stringify(structuredClone(scene))).toBe(JSON.stringify(buildScene(name, { seed: 2 })));
  expect(buildScene(name, { size: 8 }).people.length).toBeGreaterThanOrEqual(scene.people.length);
});

it.each([footfall(), detour, navcat])('plays a scene through $name', async (driver) => {
  const verdict = judge(await play(buildScene('cross-90'), driver));
  expect(verdict).toMatchObject({ arrived: 1, throughWalls: 0 });
  expect(verdict.seconds).toBeGreaterThan(11);
});

it('holds a person back until its time has come and its place is free', async () => {
  const person = { from: [0, 0], to: [5, 0], speed: 1, at: 1 };
  const { tracks } = await play({ walls: [], people: [person, person], limit: 20 }, footfall());
  expect(tracks[0].start).toBe(1);
  expect(tracks[1].start).toBeGreaterThan(1.3);
  expect(tracks[1].arrived).toBeLessThan(10);
});
