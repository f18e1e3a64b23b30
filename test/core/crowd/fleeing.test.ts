import { bakeNavigation, createCrowd, restoreCrowd, saveCrowd } from 'babylon-footfall/core';
import { describe, expect, test } from 'vitest';
import { startHunt } from '../../../docs/examples/chasing.ts';
import { bakeOnce } from '../../support/bake-once.ts';
import { block, floor, geometryOf, maze, partition, seeded, wall } from '../../support/levels.ts';
import { LEVELS, OUTSIDE, readLevel } from '../../support/outside-levels.ts';
import { apart, at, listen, openCrowd, posesOf, run } from './stage.ts';

const crowdOn = async (...parts) => createCrowd({ navigation: await bakeOnce(geometryOf(...parts)) });
/** A square with a blind alley to the east, and a room of 10 m with a door to the west. */
const ALLEY = [floor(-25, -25, 0, 25), floor(0, -1, 14, 1)];
const ROOM = [
  floor(-22, -12, 8, 12),
  partition(-5, -5, 5, [0, 1.6]),
  [wall(-5, -5, 5, -5), wall(5, -5, 5, 5), wall(-5, 5, 5, 5)].flat(),
];
const MAZE = maze(12, 3, 0.1, seeded(4));

/** Runs until every order has ended, and a little more. Each must end once. */
function fleeAll(crowd, starts, threat, distance, eachFrame = () => {}) {
  const log = listen(crowd, 'arrived', 'unreachable');
  const where = () => (typeof threat === 'number' ? crowd.getPosition(threat) : threat);
  const npcs = starts.map((position) => crowd.spawn({ position, speed: 3 }));
  for (const npc of npcs) crowd.flee(npc, threat, { distance });
  const ranges = () => npcs.map((npc) => apart(crowd.getPosition(npc), where()));
  let nearest = Infinity;
  run(crowd, 60, () => {
    eachFrame(npcs);
    nearest = Math.min(nearest, ...ranges());
    return log.length >= npcs.length;
  });
  const least = Math.min(...ranges());
  run(crowd, 1);
  expect(log.map(({ npc }) => npc).sort()).toEqual([...npcs].sort());
  const ends = npcs.map((npc) => crowd.getPosition(npc));
  return { outcomes: [...new Set(log.map(({ name }) => name))], ends, least, nearest };
}

const huddle = (count, x, z) =>
  Array.from({ length: count }, (_, i) => at(x + 0.6 * (i % 5), z + 0.6 * Math.floor(i / 5)));

test('a huddle fans out, and each stops soon after it is safe', async () => {
  const { outcomes, ends, least } = fleeAll(await openCrowd(), huddle(15, 5, -0.6), at(0, 0), 15);
  expect(outcomes).toEqual(['arrived']);
  expect(least).toBeGreaterThanOrEqual(15);
  expect(Math.max(...ends.map((end) => apart(end, at(0, 0))))).toBeLessThan(22);
  expect(Math.max(...ends.map(({ z }) => z)) - Math.min(...ends.map(({ z }) => z))).toBeGreaterThan(8);
});

test('it passes by a blind alley that is deep enough, and comes out of one while there is time', async () => {
  const { outcomes, ends, nearest } = fleeAll(await crowdOn(...ALLEY), [at(-1, 0), at(2, 0)], at(-6, 0), 12);
  expect(outcomes).toEqual(['arrived']);
  expect(Math.max(...ends.map(({ x }) => x))).toBeLessThan(0);
  expect(nearest).toBeGreaterThan(4.5);
});

test('shut in an alley, it goes to the end', async () => {
  const { outcomes, ends, nearest } = fleeAll(await crowdOn(...ALLEY), [at(5, 0)], at(2, 0), 20);
  expect(outcomes).toEqual(['unreachable']);
  expect(ends[0].x).toBeGreaterThan(13);
  expect(nearest).toBeGreaterThan(2.9);
});

test('when the only door is beyond the threat, it gives that a wide berth', async () => {
  const { outcomes, nearest } = fleeAll(await crowdOn(...ROOM), [at(3.5, 0)], at(0, 0), 15);
  expect(outcomes).toEqual(['arrived']);
  expect(nearest).toBeGreaterThan(2.5);
});

test('with the threat in that door, everyone is soon cornered', async () => {
  const crowd = await crowdOn(...ROOM);
  const { outcomes, least } = fleeAll(crowd, huddle(25, -2, -1.2), crowd.addBody({ position: at(-5, 0) }), 15);
  expect(outcomes).toEqual(['unreachable']);
  expect(least).toBeGreaterThan(7.5);
  expect(crowd.time).toBeLessThan(15);
});

test('in a corridor, those in front leave room for those behind', async () => {
  const starts = Array.from({ length: 24 }, (_, i) => at(2 + 0.35 * i, (i % 2) - 0.5));
  const crowd = await crowdOn(floor(-2, -1, 40, 1));
  expect(fleeAll(crowd, starts, at(0, 0), 15).outcomes).toEqual(['arrived']);
  expect(crowd.time).toBeLessThan(12);
});

test('it turns back when the threat gets ahead of it, even if the order is given on every frame', async () => {
  const crowd = await openCrowd();
  const threat = at(-3, 0);
  const { outcomes, ends } = fleeAll(crowd, [at(0, 0)], threat, 12, ([npc]) => {
    if (crowd.time > 1.5) Object.assign(threat, at(9, 0));
    if (crowd.time < 4) crowd.flee(npc, threat, { distance: 12 });
  });
  expect(outcomes).toEqual(['arrived']);
  expect(ends[0].x).toBeLessThan(0);
});

test('it keeps ahead of a hunter in a walled yard, and is not run into a corner', async () => {
  const crowd = await crowdOn(floor(-20, -20, 20, 20), block(-8, -8, -2, -2), block(4, 4, 9, 12));
  const hunter = crowd.spawn({ position: at(0, 0), speed: 2.5 });
  const prey = crowd.spawn({ position: at(3, 0), speed: 3 });
  crowd.follow(hunter, prey);
  run(crowd, 60, () => {
    if (crowd.getState(prey) === 'idle') crowd.flee(prey, hunter, { distance: 15 });
    expect(apart(crowd.getPosition(prey), crowd.getPosition(hunter))).toBeGreaterThan(2);
  });
});

test('from all round a threat in a maze, everyone finds a way', async () => {
  const starts = Array.from({ length: 16 }, (_, i) => at(10.5 + 3 * (i % 4), 10.5 + 3 * (i >> 2)));
  const { outcomes, least } = fleeAll(await crowdOn(MAZE), starts, at(22.5, 16.5), 14);
  expect(outcomes).toEqual(['arrived']);
  expect(least).toBeGreaterThan(13.5);
});

test('it does not count on climbing a one-way drop, but takes one', async () => {
  const navigation = await bakeNavigation(geometryOf(floor(-4, -1, 4, 1, 2), floor(5, -1, 25, 1)));
  navigation.addLink({ from: at(3.5, 0, 2), to: at(5.5, 0), oneWay: true });
  expect(fleeAll(createCrowd({ navigation }), [at(0, 0, 2)], at(-3, 0, 2), 15).outcomes).toEqual(['arrived']);
  expect(fleeAll(createCrowd({ navigation }), [at(8, 0)], at(12, 0), 14).outcomes).toEqual(['unreachable']);
});

test('it has arrived if it is safe already, or the threat is removed', async () => {
  const crowd = await openCrowd();
  expect(fleeAll(crowd, [at(9, 0)], at(0, 0), 8).ends).toEqual([crowd.getPosition(crowd.getNpcs()[0])]);
  expect(crowd.time).toBeLessThan(1.2);
  const body = crowd.addBody({ position: at(8, 0) });
  const log = listen(crowd, 'arrived', 'unreachable');
  crowd.flee(crowd.getNpcs()[0], body);
  run(crowd, 1);
  crowd.removeBody(body);
  run(crowd, 1);
  expect(log).toMatchObject([{ name: 'arrived' }]);
});

test('a thousand who flee at once are served a share a frame', async () => {
  const crowd = await openCrowd();
  for (let i = 0; i < 1000; i++)
    crowd.flee(crowd.spawn({ position: at(0.6 * (i % 32) - 9, 0.6 * (i >> 5) - 9) }), at(0, 0), { distance: 20 });
  run(crowd, 1 / 60);
  expect(crowd.getCounters().routes).toBeLessThan(150);
  run(crowd, 1);
  expect(crowd.getNpcs().filter((npc) => crowd.getRoute(npc).length === 0)).toEqual([]);
});

test('a hunt that is saved goes on bit for bit', async () => {
  const crowd = await crowdOn(MAZE);
  const player = crowd.spawn({ position: at(16.5, 16.5), speed: 2 });
  const random = seeded(2);
  const near = () => crowd.navigation.findRandomPoint(at(16.5, 16.5), { random, within: 9 });
  const npcs = Array.from({ length: 90 }, () => crowd.spawn({ position: near() }));
  crowd.goTo(player, at(19.5, 19.5));
  startHunt(crowd, player, npcs.slice(3, 20), npcs.slice(20), () => {});
  for (let i = 0; i < 3; i++) crowd.follow(npcs[i], npcs[(i + 1) % 3]);
  for (const seconds of [1 / 60, 1.3, 6]) {
    run(crowd, seconds);
    const copy = restoreCrowd(saveCrowd(crowd), { navigation: crowd.navigation });
    for (const each of [crowd, copy]) run(each, 2);
    expect(posesOf(copy)).toEqual(posesOf(crowd));
  }
});

test('a bad order says what is wrong, and changes nothing', async () => {
  const crowd = await openCrowd();
  const npc = crowd.spawn({ position: at(0, 0) });
  expect(() => crowd.flee(npc, npc)).toThrow('cannot flee itself');
  expect(() => crowd.flee(npc, at(NaN, 0))).toThrow('flee: threat');
  expect(() => crowd.flee(npc, at(1, 0), { distance: -1 })).toThrow('flee: options.distance');
  expect(() => crowd.flee(npc, at(1, 0), { within: 1 })).toThrow('within');
  expect(crowd.getState(npc)).toBe('idle');
});

describe.skipIf(!OUTSIDE)("other people's levels", () => {
  test.each(LEVELS)('%s: every flight ends, and none that arrives is short', async (name) => {
    const navigation = await bakeNavigation(await readLevel(name));
    const random = seeded(3);
    for (let i = 0; i < 5; i++) {
      const threat = navigation.findRandomPoint(at(0, 0), { random, within: 200 });
      const start = navigation.findRandomPoint(threat, { random, within: 6 });
      const { outcomes, least } = fleeAll(createCrowd({ navigation }), [start], threat, 15);
      expect(least).toBeGreaterThan(outcomes[0] === 'arrived' ? 15 : apart(start, threat) - 0.5);
    }
  });
});
