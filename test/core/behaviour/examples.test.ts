import { getParts, onBehaviour } from 'babylon-footfall/core';
import { expect, test } from 'vitest';
import { timeToLeave } from '../../../docs/examples/evacuation.ts';
import { populate } from '../../../docs/examples/living-street.ts';
import { addHighStreet } from '../../../docs/examples/road.ts';
import { at, room, runFor, spawnAll } from './support.ts';

test('the living street keeps its people, who sit, queue and leave', async () => {
  const crowd = await room();
  const population = populate(crowd);
  const done = new Set<string>();
  onBehaviour(crowd, 'activity', (event) => event.stage === 'dwelling' && done.add(event.do));
  runFor(crowd, 90);
  expect([...done].sort()).toEqual(['queue', 'visit', 'wander']);
  expect(population.present).toBeGreaterThan(35);
  expect(getParts(crowd, 'sink').every(({ taken }) => taken > 5)).toBe(true);
});

test('the high street has cars and lights, and is crossed', async () => {
  const crowd = await room();
  const draw = addHighStreet(crowd);
  const npcs = spawnAll(crowd, 3, 28, 2);
  for (const npc of npcs) crowd.goTo(npc, at(30, 18));
  const [cars, lights] = [new Set<number>(), new Set<string>()];
  runFor(crowd, 60, () => {
    lights.add(draw().lights);
    for (const { id } of draw().cars) cars.add(id);
  });
  expect([cars.size > 0, lights.size]).toEqual([true, 4]);
  expect(npcs.every((npc) => crowd.getPosition(npc).z > 16)).toBe(true);
});

test('two exits empty a room sooner than one', async () => {
  const { navigation } = await room();
  const exits = [at(1, 10), at(39, 10)].map((position) => ({ position }));
  const [one, two] = [1, 2].map((count) => timeToLeave(navigation, exits.slice(0, count), 30));
  expect(two.seconds).toBeLessThan(one.seconds);
  expect(two.flows).toHaveLength(2);
});
