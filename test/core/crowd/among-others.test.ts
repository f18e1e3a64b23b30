import { createCrowd } from 'babylon-footfall/core';
import { describe, expect, test } from 'vitest';
import {
  apart,
  at,
  bakeFloors,
  bakeWalls,
  box,
  closestPair,
  FRAME,
  listen,
  openCrowd,
  run,
  speedOf,
  walk,
} from './stage.ts';

test('bystanders make way, and go back to their spots', async () => {
  const crowd = createCrowd({ navigation: await bakeWalls(box(-10, -2, 10, 2)) });
  const spots = Array.from({ length: 20 }, (_, i) => at(0.8 * Math.floor(i / 5), 0.8 * (i % 5) - 1.6));
  const idle = spots.map((position) => crowd.spawn({ position }));
  run(crowd, 2);
  const log = listen(crowd, 'arrived');
  walk(crowd, at(-6, 0), at(8, 0));
  let [closest, moved] = [Infinity, 0];
  run(crowd, 20, () => {
    closest = Math.min(closest, closestPair(crowd));
    moved = Math.max(moved, ...idle.map((npc, i) => apart(crowd.getPosition(npc), spots[i])));
    return log.length > 0;
  });
  expect(log).toHaveLength(1);
  expect(closest).toBeGreaterThan(0.35);
  expect(moved).toBeGreaterThan(0.03);
  run(crowd, 5);
  idle.forEach((npc, i) => expect(apart(crowd.getPosition(npc), spots[i])).toBeLessThan(0.2));
});

test('someone idle in a one-lane passage walks out of it for a walker', async () => {
  const walls = [...box(-8, -4, 8, 4), ...box(-2, 0.4, 2, 4), ...box(-2, -4, 2, -0.4)];
  const crowd = createCrowd({ navigation: await bakeWalls(walls) });
  const idle = crowd.spawn({ position: at(0, 0) });
  const log = listen(crowd, 'arrived');
  walk(crowd, at(-6, 0), at(7, 0));
  run(crowd, 25);
  expect(log).toHaveLength(1);
  expect(speedOf(crowd, idle)).toBe(0);
});

describe('a body that the game moves', () => {
  test.each([1.4, 4])('is predicted at %f m/s, and passed without a touch', async (speed) => {
    const crowd = await openCrowd();
    const player = crowd.addBody({ position: at(6 * speed, 0), radius: 0.3 });
    const walker = walk(crowd, at(-8, 0), at(12, 0));
    const idle = crowd.spawn({ position: at(-4 * speed - 4, 0.1) });
    run(crowd, 16, () => {
      crowd.moveBody(player, at(speed * (6 - crowd.time), 0));
      expect(apart(crowd.getPosition(player), crowd.getPosition(walker))).toBeGreaterThan(0.5);
      expect(apart(crowd.getPosition(player), crowd.getPosition(idle))).toBeGreaterThan(0.45);
    });
  });

  test('is never moved by ten who converge on it', async () => {
    const crowd = await openCrowd();
    const player = crowd.addBody({ position: at(0, 0) });
    const log = listen(crowd, 'arrived');
    const npcs = Array.from({ length: 10 }, (_, i) => walk(crowd, at(6 * Math.cos(i), 6 * Math.sin(i)), at(0, 0)));
    run(crowd, 25, () => {
      expect(Math.min(...npcs.map((npc) => apart(crowd.getPosition(npc), at(0, 0))))).toBeGreaterThan(0.45);
    });
    expect(crowd.getPosition(player)).toEqual(at(0, 0));
    expect(log).toHaveLength(10);
    expect(Math.max(...npcs.map((npc) => speedOf(crowd, npc)))).toBeLessThan(0.01);
  });

  test.each([0, 0.15, 0.4])('can walk an NPC into a corner, to %f m, where it does not shake', async (short) => {
    const navigation = await bakeWalls(box(0, 0, 8, 8));
    const crowd = createCrowd({ navigation });
    const npc = crowd.spawn({ position: at(0.7, 0.7) });
    const player = crowd.addBody({ position: at(3, 3) });
    const push = () => {
      const reach = Math.max(0.3 + short, 3 - 0.7 * crowd.time);
      crowd.moveBody(player, at(reach, reach));
      const position = crowd.getPosition(npc);
      expect(apart(navigation.findNearestPoint(position), position)).toBeLessThan(0.01);
    };
    run(crowd, 9, push);
    let travelled = 0;
    run(crowd, 4, () => {
      push();
      travelled += speedOf(crowd, npc) * FRAME;
    });
    expect(travelled).toBeLessThan(0.05);
  });
});

test('fifteen each way cross a bridge with no rails', async () => {
  const navigation = await bakeFloors([-13, -4, -5, 4], [-5, -1, 5, 1], [5, -4, 13, 4]);
  const crowd = createCrowd({ navigation });
  const log = listen(crowd, 'arrived');
  const npcs = Array.from({ length: 30 }, (_, i) => {
    const [side, x, z] = [i % 2 ? 1 : -1, 7 + Math.floor(i / 10), ((i >> 1) % 5) * 1.4 - 2.8];
    return walk(crowd, at(side * x, z), at(-side * (x + 3), z), { speed: undefined });
  });
  run(crowd, 70, () => {
    const { x, z } = crowd.getPosition(npcs[Math.round(crowd.time * 60) % 30]);
    expect(Math.abs(z)).toBeLessThan(Math.abs(x) < 5 ? 0.9 : 4);
    return log.length === 30;
  });
  expect(log).toHaveLength(30);
});

test('on different storeys, each walks as if alone', async () => {
  const navigation = await bakeFloors([-10, -3, 10, 3, 0], [-10, -3, 10, 3, 3]);
  const [alone, both] = [createCrowd({ navigation }), createCrowd({ navigation })];
  const [first, second] = [alone, both].map((crowd) => walk(crowd, at(-8, 0), at(8, 0)));
  const above = walk(both, at(8, 0, 3), at(-8, 0, 3));
  run(alone, 14, () => {
    both.update(FRAME);
    expect(both.getPosition(second)).toEqual(alone.getPosition(first));
  });
  expect(both.getPosition(above)).toMatchObject({ x: expect.closeTo(-8, 0), y: expect.closeTo(3, 1) });
});

async function swerves(first, second, options = {}) {
  const crowd = await openCrowd(options);
  const npcs = [walk(crowd, at(0, -8), at(0, 8), first), walk(crowd, at(0, 8), at(0, -8), second)];
  const widest = [0, 0];
  run(crowd, 13, () => {
    expect(closestPair(crowd)).toBeGreaterThan(0.4);
    npcs.forEach((npc, i) => {
      const { x } = crowd.getPosition(npc);
      if (Math.abs(x) > Math.abs(widest[i])) widest[i] = x;
    });
  });
  return widest;
}

test('people keep to their preferred side, in either handedness', async () => {
  expect((await swerves({}, {}))[0]).toBeGreaterThan(0.1);
  expect((await swerves({}, {}, { defaults: { side: 'left' } }))[0]).toBeLessThan(-0.1);
  expect((await swerves({}, {}, { rightHanded: true }))[0]).toBeLessThan(-0.1);
  expect(Math.max(...(await swerves({ side: 'none' }, { side: 'none' })).map(Math.abs))).toBeGreaterThan(0.2);
});

test.each([{ priority: 1 }, { givesWay: false }])(
  'whoever meets someone with %o does most of the avoiding',
  async (own) => {
    const [high, low] = (await swerves(own, {})).map(Math.abs);
    expect(high).toBeLessThan(low / 2);
  },
);

test('in a one-lane passage the higher priority goes first, though it came later', async () => {
  const walls = [...box(-12, -4, 12, 4), ...box(-3, 0.4, 3, 4), ...box(-3, -4, 3, -0.4)];
  const crowd = createCrowd({ navigation: await bakeWalls(walls) });
  const log = listen(crowd, 'arrived');
  const low = walk(crowd, at(-4, 0), at(9, 2));
  const high = walk(crowd, at(6, 0), at(-9, 2), { priority: 1 });
  run(crowd, 45);
  expect(log.map(({ npc }) => npc)).toEqual([high, low]);
});

test('someone who never gives way is not moved by a stream', async () => {
  const crowd = createCrowd({ navigation: await bakeWalls(box(-12, -1.2, 12, 1.2)) });
  const guard = crowd.spawn({ position: at(0, 0), givesWay: false });
  const spot = crowd.getPosition(guard);
  const log = listen(crowd, 'arrived');
  for (let i = 0; i < 14; i++) walk(crowd, at(-3 - 0.6 * i, (i % 2) - 0.5), at(11 - 0.5 * i, (i % 2) - 0.5));
  run(crowd, 35, () => void expect(crowd.getPosition(guard)).toEqual(spot));
  expect(log).toHaveLength(14);
});

test('people spawned on one spot part, and stand still', async () => {
  const crowd = await openCrowd();
  const npcs = Array.from({ length: 12 }, () => crowd.spawn({ position: at(0, 0) }));
  run(crowd, 12);
  expect(closestPair(crowd)).toBeGreaterThan(0.35);
  expect(Math.max(...npcs.map((npc) => speedOf(crowd, npc)))).toBeLessThan(0.01);
});

test('findNear lists those in reach, nearest first, from the moment that they spawn', async () => {
  const crowd = await openCrowd();
  const [far, near, outside] = [at(3, 0), at(0, 1), at(9, 9)].map((position) => crowd.spawn({ position }));
  expect(crowd.findNear(at(0, 0), 4)).toEqual([near, far]);
  run(crowd, 1);
  expect(crowd.findNear(at(0, 0), 4)).toEqual([near, far]);
  expect(crowd.findNear(at(0, 0), 500)).toEqual([near, far, outside]);
  expect(crowd.findNear(at(0, 0, 5), 4)).toEqual([]);
});
