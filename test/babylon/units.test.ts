import { readFileSync } from 'node:fs';
import { addCrowd } from 'babylon-footfall';
import { expect, test } from 'vitest';
import { handWorker } from '../core/worker/hand-worker.ts';
import { at, floor, makeScene } from './scenes.ts';

/** Where a wedge ends, in metres. */
async function march({ remote = false, rightHanded = false, units = 1 }) {
  const scene = makeScene({ rightHanded });
  let worker;
  const crowd = await addCrowd(scene, {
    walkable: [floor(scene, 30 * units)],
    unitsPerMetre: units,
    worker: remote && (() => (worker = handWorker())),
  });
  const npcs = Array.from({ length: 6 }, (_, i) =>
    crowd.spawn({ position: at(-10 * units, (i - 2.4) * units), profile: 'unit' }),
  );
  let arrivals = 0;
  crowd.on('arrived', () => arrivals++);
  crowd.goToTogether(npcs, at(8 * units, 0), { formation: 'wedge', spacing: 1.5 });
  expect(npcs.map((npc) => crowd.getState(npc))).not.toContain('idle');
  for (let frame = 0; frame < 540; frame++) {
    crowd.update(1 / 60);
    worker?.pump();
  }
  expect(arrivals).toBe(6);
  return npcs.flatMap((npc) => crowd.getPosition(npc).asArray()).map((value) => value / units);
}

test('a march ends in the same places in a worker, in centimetres, and in a right-handed scene', async () => {
  const plain = await march({});
  expect(Math.max(...plain)).toBeCloseTo(10, 1);
  expect(await march({ remote: true })).toEqual(plain);
  const alike = plain.map((value) => expect.closeTo(value, 0.7));
  expect(await march({ units: 100 })).toEqual(alike);
  expect(await march({ rightHanded: true })).toEqual(alike);
});

test('a character’s clips do not hold back an NPC that is asked to be quick', async () => {
  const scene = makeScene();
  const crowd = await addCrowd(scene, { walkable: [floor(scene)] });
  const character = await crowd.loadCharacter(readFileSync('assets/cast/citizen.glb'));
  crowd.cast = [character];
  const npcs = [
    crowd.spawn({ character, position: at(0, 0), facing: 0, speed: 5, acceleration: 50 }),
    crowd.spawn({ position: at(0, 4), facing: 0, profile: 'unit' }),
    crowd.spawn({ character, position: at(0, 8), facing: 0, speed: 5 }),
  ];
  for (const [i, npc] of npcs.entries()) crowd.goTo(npc, at(9, 4 * i));
  for (let frame = 0; frame < 12; frame++) crowd.update(1 / 60);
  const [snappy, unit, person] = npcs.map((npc) => crowd.getVelocity(npc).x);
  expect(snappy).toBeGreaterThan(4.5);
  expect(unit).toBeGreaterThan(3.15);
  expect(person).toBeLessThan(1);
  expect(() => crowd.spawn({ character, position: at(0, 0), profile: 'orc' })).toThrow(/profile must be one of/);
});
