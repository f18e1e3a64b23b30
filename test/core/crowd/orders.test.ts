import { createCrowd } from 'babylon-footfall/core';
import { describe, expect, test } from 'vitest';
import { apart, at, bakeWalls, box, FRAME, listen, openCrowd, run, speedOf, walk } from './stage.ts';

const SQUARE = [at(5, 0), at(5, 5), at(0, 5), at(0, 0)];

describe('goTo', () => {
  test('keeps the pace asked for, arrives once, and comes to rest on the target', async () => {
    const crowd = await openCrowd();
    const log = listen(crowd, 'arrived', 'unreachable', 'blocked');
    const npc = walk(crowd, at(0, 0), at(10, 0), { speed: 1.5 });
    expect(crowd.getState(npc)).toBe('planning');
    run(crowd, 3);
    expect(crowd.getState(npc)).toBe('walking');
    expect(speedOf(crowd, npc)).toBeCloseTo(1.5, 2);
    expect(crowd.getFacing(npc)).toBeCloseTo(Math.PI / 2, 2);
    expect(crowd.getDistanceLeft(npc)).toBeCloseTo(10 - crowd.getPosition(npc).x, 1);
    run(crowd, 9);
    expect(log).toMatchObject([{ name: 'arrived', npc }]);
    expect(apart(crowd.getPosition(npc), at(10, 0))).toBeLessThan(0.1);
    expect([crowd.getState(npc), speedOf(crowd, npc), crowd.getDistanceLeft(npc)]).toEqual(['idle', 0, 0]);
  });

  test('to where the NPC stands arrives at once', async () => {
    const crowd = await openCrowd();
    const log = listen(crowd, 'arrived');
    walk(crowd, at(1, 1), at(1, 1));
    run(crowd, 0.3);
    expect(log).toHaveLength(1);
  });

  test('stops `within` a distance, and turns to `facing`', async () => {
    const crowd = await openCrowd();
    const npc = crowd.spawn({ position: at(0, 0), speed: 1.3 });
    crowd.goTo(npc, at(10, 0), { within: 3, facing: -1 });
    run(crowd, 12);
    expect(crowd.getPosition(npc).x).toBeGreaterThan(6.9);
    expect(crowd.getPosition(npc).x).toBeLessThan(8);
    expect(crowd.getFacing(npc)).toBeCloseTo(-1, 1);
  });

  test('given again on every frame still gets there', async () => {
    const crowd = createCrowd({ navigation: await bakeWalls([...box(-8, -8, 8, 8), [0, -8, 0, 4]]) });
    const npc = walk(crowd, at(-5, -5), at(5, -5));
    run(crowd, 25, () => crowd.goTo(npc, at(5, -5)));
    expect(apart(crowd.getPosition(npc), at(5, -5))).toBeLessThan(0.4);
  });

  test.each([
    ['all round', (i) => at(8 * Math.cos(i), 8 * Math.sin(i))],
    ['in one file', (i) => at(-3 - 0.8 * i, 0)],
  ])('of thirty to one point, from %s, ends each order once, and they stand still', async (_, start) => {
    const crowd = await openCrowd();
    const log = listen(crowd, 'arrived', 'unreachable');
    const npcs = Array.from({ length: 30 }, (_, i) => walk(crowd, start(i), at(0, 0)));
    run(crowd, 45);
    expect(log.map(({ npc }) => npc).sort()).toEqual([...npcs].sort());
    expect(log.every(({ name }) => name === 'arrived')).toBe(true);
    const before = npcs.map((npc) => crowd.getPosition(npc));
    run(crowd, 5);
    expect(npcs.map((npc) => crowd.getPosition(npc))).toEqual(before);
    expect(Math.max(...before.map((point) => apart(point, at(0, 0))))).toBeLessThan(3);
  });
});

describe.each([1.4, 6])('ten laps of a 5 m square at %f m/s', (speed) => {
  function slowest(crowd, npc, done) {
    let least = Infinity;
    run(crowd, 2);
    run(crowd, 400, () => {
      least = Math.min(least, speedOf(crowd, npc));
      return done();
    });
    run(crowd, 10);
    return least;
  }

  test('by a new order in each `arrived`', async () => {
    const crowd = await openCrowd();
    const npc = walk(crowd, at(0, 0), SQUARE[0], { speed });
    let arrivals = 0;
    crowd.on('arrived', () => {
      expect(apart(crowd.getPosition(npc), SQUARE[arrivals % 4])).toBeLessThan(0.5);
      if (++arrivals < 40) crowd.goTo(npc, SQUARE[arrivals % 4]);
    });
    expect(slowest(crowd, npc, () => arrivals >= 39)).toBeGreaterThan(0.45);
    expect(arrivals).toBe(40);
  });

  test('as one route', async () => {
    const crowd = await openCrowd();
    const log = listen(crowd, 'waypoint', 'arrived');
    const npc = crowd.spawn({ position: at(0, 0), speed });
    crowd.goThrough(npc, Array.from({ length: 10 }, () => SQUARE).flat());
    expect(crowd.getDistanceLeft(npc)).toBeCloseTo(200, 0);
    expect(slowest(crowd, npc, () => log.length >= 39)).toBeGreaterThan(0.7);
    expect(log.map(({ index, name }) => index ?? name)).toEqual([...Array(40).keys(), 'arrived']);
  });
});

test('a looping route goes on', async () => {
  const crowd = await openCrowd();
  const log = listen(crowd, 'waypoint', 'arrived');
  crowd.goThrough(crowd.spawn({ position: at(0, 0), speed: 1.4 }), SQUARE, { loop: true });
  run(crowd, 30);
  expect(log.slice(0, 6).map(({ index }) => index)).toEqual([0, 1, 2, 3, 0, 1]);
});

test.each([0.6, 1.4, 3])('stop at %f m/s halts within two steps, silently', async (speed) => {
  const crowd = await openCrowd();
  const npc = walk(crowd, at(-20, 0), at(20, 0), { speed });
  run(crowd, 5);
  const log = listen(crowd, 'arrived', 'unreachable', 'footstep');
  crowd.stop(npc);
  const from = crowd.getPosition(npc);
  run(crowd, 5, () => speedOf(crowd, npc) < 0.1);
  expect(log.length).toBeLessThanOrEqual(2);
  run(crowd, 40, () => void expect(crowd.getVelocity(npc).x).toBeGreaterThan(-0.01));
  expect(apart(from, crowd.getPosition(npc))).toBeLessThan(0.6 * speed);
  expect(log.filter(({ name }) => name !== 'footstep')).toEqual([]);
});

test('teleport moves at once, and the order goes on', async () => {
  const crowd = await openCrowd();
  const log = listen(crowd, 'arrived');
  const npc = walk(crowd, at(-20, 0), at(20, 0));
  run(crowd, 1 + FRAME);
  crowd.teleport(npc, at(17, 3, 1), 2);
  expect(crowd.getPose(npc)).toMatchObject({
    x: 17,
    z: 3,
    vx: 0,
    y: expect.closeTo(0, 2),
    facing: expect.closeTo(2, 4),
  });
  run(crowd, 6, () => void expect(speedOf(crowd, npc)).toBeLessThan(1.5));
  expect(log).toHaveLength(1);
});

describe('follow', () => {
  test('keeps up with a point that the game moves, and waits at its distance', async () => {
    const crowd = await openCrowd();
    const target = at(3, 0);
    const npc = crowd.spawn({ position: at(0, 0), speed: 1.6 });
    crowd.follow(npc, target, { distance: 1.5 });
    run(crowd, 15, () => {
      Object.assign(target, at(3 + 0.8 * crowd.time, 3 * Math.sin(crowd.time / 4)));
      expect(apart(crowd.getPosition(npc), target)).toBeLessThan(3.7);
    });
    run(crowd, 6);
    expect(Math.abs(apart(crowd.getPosition(npc), target) - 1.5)).toBeLessThan(0.5);
    expect(speedOf(crowd, npc)).toBeLessThan(0.02);
  });

  test('ends as unreachable when its target is removed', async () => {
    const crowd = await openCrowd();
    const log = listen(crowd, 'arrived', 'unreachable');
    const leader = walk(crowd, at(2, 0), at(25, 0));
    const npc = crowd.spawn({ position: at(0, 0), speed: 1.5 });
    crowd.follow(npc, leader);
    run(crowd, 8);
    expect(apart(crowd.getPosition(npc), crowd.getPosition(leader))).toBeLessThan(3);
    crowd.remove(leader);
    run(crowd, 3);
    expect(log).toMatchObject([{ name: 'unreachable', npc }]);
  });
});

test('steer walks at a velocity, and a wall still stops it', async () => {
  const crowd = createCrowd({ navigation: await bakeWalls(box(-5, -5, 5, 5)) });
  const npc = crowd.spawn({ position: at(-4, 0) });
  run(crowd, 3, () => crowd.steer(npc, at(2, 0)));
  expect(crowd.getVelocity(npc).x).toBeCloseTo(2, 1);
  run(crowd, 6);
  expect(crowd.getPosition(npc).x).toBeLessThan(4.85);
});

describe('a handler', () => {
  test('may order, remove and throw: the order is kept, the rest is delivered, the error surfaces', async () => {
    const crowd = await openCrowd();
    const [thrower, removed, ordered, last] = [0, 4, 8, 12].map((z) => walk(crowd, at(0, z), at(0, z)));
    crowd.on('arrived', ({ npc }) => {
      if (npc === thrower) throw new Error('from the game');
      if (npc === removed) crowd.remove(npc);
      if (npc === ordered && crowd.time < 1) crowd.goTo(npc, at(3, 8));
    });
    const log = listen(crowd, 'arrived');
    expect(() => crowd.update(0.25)).toThrow('from the game');
    run(crowd, 6);
    expect(log.map(({ npc }) => npc)).toEqual([thrower, removed, ordered, last, ordered]);
    expect(crowd.has(removed)).toBe(false);
  });

  test('that replaces or removes another NPC’s finished order silences it', async () => {
    const crowd = await openCrowd();
    const [first, second, third] = [0, 4, 8].map((z) => walk(crowd, at(0, z), at(0, z)));
    const log = listen(crowd, 'arrived');
    const off = crowd.on('arrived', () => {
      off();
      crowd.goTo(second, at(20, 4));
      crowd.remove(third);
    });
    run(crowd, 2);
    expect(log.map(({ npc }) => npc)).toEqual([first]);
  });

  test('may spawn, update and dispose', async () => {
    const crowd = await openCrowd();
    walk(crowd, at(0, 0), at(0, 0));
    let late;
    crowd.on('arrived', () => {
      if (late) return crowd.dispose();
      for (let i = 0; i < 100; i++) crowd.spawn({ position: at(i / 2 - 25, 9) });
      late = walk(crowd, at(5, 0), at(6, 0));
      crowd.update(FRAME);
    });
    run(crowd, 5, () => crowd.disposed);
    expect(crowd.disposed).toBe(true);
  });
});
