// Places with no room to pass, where prediction alone deadlocks.
import { createCrowd } from 'babylon-footfall/core';
import { expect, test } from 'vitest';
import { createRandom, scatter } from '../../scenes/index.ts';
import { apart, at, bakeFloors, closestPair, run, walk } from './stage.ts';

const WEST = [-14, -4, -6, 4];
const EAST = [6, -4, 14, 4];
const lane = (half) => [WEST, EAST, [-6, -half, 6, half]];

/** Each place is floors, and parties of [people, from, to]. */
const PLACES = {
  'a long lane': [lane(0.42), [10, WEST, EAST], [10, EAST, WEST]],
  'a lane that two only just pass in': [lane(0.55), [10, WEST, EAST], [10, EAST, WEST]],
  'a short lane that a crowd at its mouth could plug': [
    [
      [-14, -4, -2, 4],
      [2, -4, 14, 4],
      [-2, -0.5, 2, 0.5],
    ],
    [20, WEST, EAST],
    [20, EAST, WEST],
  ],
  'a lane with two bends': [
    [WEST, EAST, [-6, -2.4, 0.4, -1.6], [-0.4, -1.6, 0.4, 1.6], [-0.4, 1.6, 6, 2.4]],
    [6, WEST, EAST],
    [6, EAST, WEST],
  ],
  'three lanes that meet': [
    [...lane(0.42), [-0.42, 0.42, 0.42, 6], [-4, 6, 4, 14]],
    [4, WEST, EAST],
    [4, EAST, [-4, 6, 4, 14]],
    [4, [-4, 6, 4, 14], WEST],
  ],
  'a narrow door, thirty each way': [
    [
      [-14, -4, -0.1, 4],
      [0.1, -4, 14, 4],
      [-0.1, -0.45, 0.1, 0.45],
    ],
    [30, WEST, EAST],
    [30, EAST, WEST],
  ],
  'a hairpin that both streams cut': [
    [
      [-14, -4.2, 4, -0.2],
      [-14, 0.2, 4, 4.2],
      [0, -0.2, 4, 0.2],
    ],
    [40, [-14, -4.2, -4, -0.2], [-14, 0.2, -4, 4.2]],
    [40, [-14, 0.2, -4, 4.2], [-14, -4.2, -4, -0.2]],
  ],
};

/** Nobody stops taking turns before they are this many seconds late. */
const POLITE_TIME = 17;

/**
 * Everyone leaves on arrival. Returns how many are left, the closest that any two came while all took turns, and the
 * longest that anyone stayed within a metre.
 */
function play(crowd, seconds) {
  crowd.on('arrived', ({ npc }) => crowd.remove(npc));
  let [closest, held, frame] = [Infinity, 0, 0];
  const marks = new Map();
  run(crowd, seconds, () => {
    if (frame++ % 30 !== 0) return false;
    if (crowd.time < POLITE_TIME) closest = Math.min(closest, closestPair(crowd));
    for (const npc of crowd.getNpcs()) {
      const [here, mark] = [crowd.getPosition(npc), marks.get(npc)];
      if (!mark || apart(here, mark.here) > 1) marks.set(npc, { here, time: crowd.time });
      else held = Math.max(held, crowd.time - mark.time);
    }
    return crowd.count === 0;
  });
  return { left: crowd.count, closest, held };
}

const SEEDS = Number(process.env.FOOTFALL_RUNS ?? 2);

test.each(Object.entries(PLACES))('everyone gets through %s', async (_, [floors, ...parties]) => {
  const navigation = await bakeFloors(...floors);
  for (let seed = 1; seed <= SEEDS; seed++) {
    const random = createRandom(seed);
    const crowd = createCrowd({ navigation, seed });
    const places = (count, [x0, z0, x1, z1]) => scatter(random, count, [x0 + 0.5, z0 + 0.5, x1 - 0.5, z1 - 0.5]);
    for (const [count, from, to] of parties) {
      const goals = places(count, to);
      places(count, from).forEach((start, i) => walk(crowd, at(...start), at(...goals[i]), { speed: undefined }));
    }
    const { left, closest, held } = play(crowd, 80);
    expect({ seed, left, apart: closest > 0.3, prompt: held <= 30 }).toEqual({
      seed,
      left: 0,
      apart: true,
      prompt: true,
    });
  }
});

test('whoever has been backed into a dead end is let out, even by a higher priority', async () => {
  const crowd = createCrowd({ navigation: await bakeFloors(WEST, [-6, -0.4, -1, 0.4]) });
  walk(crowd, at(-1.5, 0), at(-12, 2));
  walk(crowd, at(-5.5, 0), at(-1.3, 0), { priority: 1 });
  expect(play(crowd, 60).left).toBe(0);
});

test('an endless stream through a lane does not starve the other side', async () => {
  const crowd = createCrowd({ navigation: await bakeFloors([-12, -4, -2, 4], [2, -4, 12, 4], [-2, -0.42, 2, 0.42]) });
  crowd.on('arrived', ({ npc }) => crowd.remove(npc));
  const late = walk(crowd, at(11, 3), at(-10, 3));
  for (let i = 0; i < 50 && crowd.has(late); i++) {
    walk(crowd, at(-5, (i % 5) - 2), at(10, -2));
    run(crowd, 1.5);
  }
  expect(crowd.has(late)).toBe(false);
});
