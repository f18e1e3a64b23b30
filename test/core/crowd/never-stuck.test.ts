// The promise: every order to a reachable goal ends, in bounded time.
import { bakeNavigation, createCrowd, restoreCrowd, saveCrowd } from 'babylon-footfall/core';
import { expect, test } from 'vitest';
import { alleys, catwalks, mainland, tower, wander } from '../../support/tight-levels.ts';
import { apart, at, bakeFloors, bakeWalls, box, closestPair, listen, posesOf, run, walk } from './stage.ts';

const SEEDS = Array.from({ length: Number(process.env.FOOTFALL_RUNS ?? 1) }, (_, i) => i + 1);

test.each([
  ['20 in a tower of ramps 0.9 m wide', tower, 20, {}],
  ['60 in that tower', tower, 60, {}],
  ['60 on islands joined by bridges one lane wide', catwalks, 60, {}],
  ['60 on bridges that leave them next to no play', (seed) => catwalks(seed, 0.65), 60, {}],
  ['40 in a maze of alleys', alleys, 40, {}],
  ['40 runners on the bridges', catwalks, 40, { profile: 'runner' }],
  ['40 units in the alleys', alleys, 40, { profile: 'unit' }],
  ['20 who never give way, in the tower', tower, 20, { givesWay: false }],
])('%s are never held for 30 s, nor take three times their free time plus 30 s', async (_, level, people, defaults) => {
  for (const seed of SEEDS) {
    const navigation = await bakeNavigation(level(seed));
    const { trips, unreachable, held, over, inside } = wander(navigation, { people, seconds: 600, seed, defaults });
    expect(trips).toBeGreaterThan(5 * people);
    expect(unreachable).toBe(0);
    expect(held).toBeLessThanOrEqual(30);
    expect(over).toBeLessThanOrEqual(30);
    // The promise is not kept by walking through each other.
    expect(inside).toBeLessThan(0.01);
    navigation.dispose();
  }
});

test('a small tower, whose ramps wind over themselves, is baked whole', async () => {
  for (let seed = 1; seed <= 8; seed++) {
    const navigation = await bakeNavigation(tower(seed));
    const { home } = mainland(navigation);
    const heights = navigation.getPolygons().flatMap(({ points }) => points);
    const [bottom, top] = [Math.min, Math.max].map((pick) =>
      heights.find(({ y }) => y === pick(...heights.map((point) => point.y))),
    );
    expect(top.y - bottom.y).toBeCloseTo(6.4, 0);
    expect([navigation.hasRoute(home, bottom), navigation.hasRoute(home, top)]).toEqual([true, true]);
    navigation.dispose();
  }
});

/** Ten stand in a dead end 6 m long, and ten outside it. They change places. */
async function changePlaces(width, seed) {
  const walls = [...box(-8, -4, 6.1, 4), ...box(0, -4, 6.1, -width / 2), ...box(0, width / 2, 6.1, 4)];
  const crowd = createCrowd({ navigation: await bakeWalls(walls), seed });
  for (let i = 0; i < 10; i++) {
    const [inside, outside] = [at(0.5 + 0.58 * i, 0), at(-2 - (i % 3), 0.7 * i - 3)];
    walk(crowd, inside, at(outside.x - 2.5, outside.z), { speed: undefined });
    walk(crowd, outside, inside, { speed: undefined });
  }
  return crowd;
}

test.each([0.7, 0.8, 1])('ten go into a dead end %f m wide while ten come out, within 90 s', async (width) => {
  for (const seed of [1, 2, 3]) {
    const crowd = await changePlaces(width, seed);
    const log = listen(crowd, 'arrived', 'unreachable', 'blocked');
    run(crowd, 90, () => log.length === 20);
    expect(log.map(({ name }) => name)).toEqual(Array(20).fill('arrived'));
  }
});

const lane = () => bakeFloors([-10, -3, -4, 3], [-4, -0.42, 4, 0.42], [4, -3, 10, 3]);

test('two who never give way turn their shoulders, and squeeze past each other in a lane', async () => {
  const crowd = createCrowd({ navigation: await lane() });
  const pair = [-1, 1].map((side) => walk(crowd, at(6 * side, 0), at(-8 * side, 0), { givesWay: false }));
  const log = listen(crowd, 'arrived', 'blocked');
  let [closest, turned] = [Infinity, 0];
  run(crowd, 45, () => {
    closest = Math.min(closest, closestPair(crowd));
    turned = Math.max(turned, Math.abs(crowd.getPose(pair[0]).squeeze));
  });
  expect(log.map(({ name }) => name)).toEqual(['arrived', 'arrived']);
  expect(closest).toBeGreaterThan(0.18);
  expect(turned).toBeGreaterThan(0.5);
});

test.each([
  ['idle', (crowd) => crowd.spawn({ position: at(0, 0), speed: 0 })],
  ['frozen in mid-order', (crowd) => walk(crowd, at(0, 0), at(8, 0), { speed: 0 })],
  ['walking at the wall', (crowd) => crowd.steer(crowd.spawn({ position: at(0, 0), priority: 9 }), at(0, 1))],
])('someone %s cannot block a lane for good', async (_, place) => {
  const crowd = createCrowd({ navigation: await lane() });
  place(crowd);
  const npc = walk(crowd, at(-6, 0), at(8, 2));
  const log = listen(crowd, 'arrived', 'blocked');
  run(crowd, 60);
  expect(log.filter((event) => event.npc === npc).map(({ name }) => name)).toEqual(['arrived']);
});

test('ten get through a corridor that is packed with people who stand', async () => {
  const crowd = createCrowd({ navigation: await bakeFloors([-15, -1, 15, 1]) });
  for (let i = 0; i < 56; i++) crowd.spawn({ position: at(0.42 * (i >> 2) - 3, 0.42 * (i % 4) - 0.63) });
  for (let i = 0; i < 10; i++) walk(crowd, at(-6 - 0.6 * i, 0), at(13 - 0.6 * i, 0));
  const log = listen(crowd, 'arrived');
  run(crowd, (3 * 19) / 1.34 + 30);
  expect(log.length).toBe(10);
});

test('however late they are, nobody squeezes past a body, and they go on when it leaves', async () => {
  const crowd = createCrowd({ navigation: await lane() });
  const body = crowd.addBody({ position: at(2, 0) });
  const npcs = Array.from({ length: 16 }, (_, i) =>
    walk(crowd, at(-5 - (i >> 2), (i % 4) - 1.5), at(6 + (i >> 2), (i % 4) - 1.5)),
  );
  const log = listen(crowd, 'arrived');
  let [nearest, closest] = [Infinity, Infinity];
  run(crowd, 90, () => {
    nearest = Math.min(nearest, ...npcs.map((npc) => apart(crowd.getPosition(npc), at(2, 0))));
    closest = Math.min(closest, closestPair(crowd));
  });
  expect([log.length, nearest > 0.45, closest > 0.3]).toEqual([0, true, true]);
  crowd.removeBody(body);
  run(crowd, 60);
  expect(log.length).toBe(16);
});

test('a crowd that is saved in a crush goes on just as it would have', async () => {
  const navigation = await bakeNavigation(tower(2));
  const { crowd } = wander(navigation, { people: 60, seconds: 40 });
  for (const npc of crowd.getNpcs()) crowd.goThrough(npc, [at(3, -3), at(-3, -3, 6.4)], { loop: true });
  run(crowd, 30);
  const restored = restoreCrowd(saveCrowd(crowd), { navigation });
  for (const each of [crowd, restored]) run(each, 20);
  expect(posesOf(restored)).toEqual(posesOf(crowd));
});

test('a crowd that leaves by one door queues for minutes, and nobody squeezes', async () => {
  const crowd = createCrowd({ navigation: await bakeWalls([...box(-12, -8, 8, 8), [0, -8, 0, -0.5], [0, 0.5, 0, 8]]) });
  for (let i = 0; i < 300; i++) {
    const z = 0.75 * (i % 20) - 7.1;
    walk(crowd, at(-0.7 - 0.7 * Math.floor(i / 20), z), at(6, z), { speed: undefined });
  }
  crowd.on('arrived', ({ npc }) => crowd.remove(npc));
  let [closest, frame] = [Infinity, 0];
  run(crowd, 240, () => {
    if (frame++ % 60 === 0) closest = Math.min(closest, closestPair(crowd));
    return crowd.count === 0;
  });
  expect(crowd.count).toBe(0);
  expect(crowd.time).toBeGreaterThan(130);
  expect(closest).toBeGreaterThan(0.3);
});
