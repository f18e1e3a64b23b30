import { createCrowd, setRoutine } from 'babylon-footfall/core';
import { describe, expect, test } from 'vitest';
import { bakeOnce } from '../../support/bake-once.ts';
import { block, floor, geometryOf, maze, partition, seeded, stairs, wall } from '../../support/levels.ts';
import { apart, at, closestPair, openCrowd, run, speedOf } from './stage.ts';

const ORIGIN = at(0, 0);
const crowdOn = async (...parts) => createCrowd({ navigation: await bakeOnce(geometryOf(...parts)) });

/** A block of people to the west, who follow a target. */
function sendPack(crowd, count, target, { distance = 1.5, columns = 4, ...settings } = {}) {
  return Array.from({ length: count }, (_, i) => {
    const position = at(-6 - 0.8 * Math.floor(i / columns), 0.8 * ((i % columns) - (columns - 1) / 2));
    const npc = crowd.spawn({ position, ...settings });
    crowd.follow(npc, target, { distance });
    return npc;
  });
}

const rangesOf = (crowd, npcs, point = ORIGIN) => npcs.map((npc) => apart(crowd.getPosition(npc), point));

/** In degrees, round the origin. */
function widestGap(crowd, npcs) {
  const angles = npcs.map((npc) => crowd.getPosition(npc)).map(({ x, z }) => (Math.atan2(x, z) * 180) / Math.PI);
  angles.sort((a, b) => a - b);
  return Math.max(...angles.map((angle, i) => (angles[i + 1] ?? angles[0] + 360) - angle));
}

function expectStill(crowd, npcs) {
  const before = npcs.map((npc) => crowd.getPosition(npc));
  run(crowd, 4);
  expect(Math.max(...npcs.map((npc, i) => apart(crowd.getPosition(npc), before[i])))).toBeLessThan(0.02);
  expect(new Set(npcs.map((npc) => crowd.getState(npc)))).toEqual(new Set(['waiting']));
}

describe('round a target that stands', () => {
  test.each([
    ['a body', (crowd) => crowd.addBody({ position: ORIGIN }), {}],
    ['an NPC, at a run', (crowd) => crowd.spawn({ position: ORIGIN }), { speed: 5 }],
    ['a point', () => at(0, 0), { columns: 1 }],
  ])('eight from one side surround %s, and face it', async (_, make, options) => {
    const crowd = await openCrowd();
    const npcs = sendPack(crowd, 8, make(crowd), options);
    run(crowd, 15, () => expect(Math.min(...rangesOf(crowd, npcs))).toBeGreaterThan(0.9));
    expect(widestGap(crowd, npcs)).toBeLessThan(70);
    for (const { x, z, facing } of npcs.map((npc) => crowd.getPose(npc))) {
      expect(Math.abs(Math.hypot(x, z) - 1.5)).toBeLessThan(0.3);
      expect(Math.cos(facing - Math.atan2(-x, -z))).toBeGreaterThan(0.9);
    }
  });

  test('thirty make two rings and stand still, and those who are left close the gaps', async () => {
    const crowd = await openCrowd();
    const body = crowd.addBody({ position: ORIGIN });
    const npcs = sendPack(crowd, 30, body);
    run(crowd, 18);
    expectStill(crowd, npcs);
    expect(Math.max(...rangesOf(crowd, npcs))).toBeLessThan(2.6);
    expect(closestPair(crowd)).toBeGreaterThan(0.42);
    npcs.sort((a, b) => crowd.getPosition(a).x - crowd.getPosition(b).x);
    for (const npc of npcs.splice(6)) crowd.remove(npc);
    npcs.push(...sendPack(crowd, 2, body));
    run(crowd, 15);
    expect(widestGap(crowd, npcs)).toBeLessThan(70);
    expect(Math.max(...rangesOf(crowd, npcs))).toBeLessThan(1.8);
  });

  test('each keeps its own distance, whatever its size', async () => {
    const crowd = await openCrowd();
    const body = crowd.addBody({ position: ORIGIN });
    const distances = [1.5, 4, 1.5, 4, 1.5, 4, 2.5, 7, 1.5, 4];
    const npcs = distances.map((_, i) => crowd.spawn({ position: at(-9, 1.2 * i - 6), radius: i % 3 ? 0.2 : 0.5 }));
    npcs.forEach((npc, i) => crowd.follow(npc, body, { distance: distances[i] }));
    run(crowd, 25);
    rangesOf(crowd, npcs).forEach((range, i) => expect(Math.abs(range - distances[i])).toBeLessThan(0.35));
    expectStill(crowd, npcs);
  });

  test('one alone stops on its own side, and an order given on every frame is as good as one', async () => {
    const crowd = await openCrowd();
    const [alone] = sendPack(crowd, 1, at(0, 10));
    const npcs = sendPack(crowd, 8, ORIGIN);
    run(crowd, 15, () => npcs.forEach((npc) => crowd.follow(npc, at(0, 0), { distance: 1.5 })));
    expect(apart(crowd.getPosition(alone), at(-0.77, 8.71))).toBeLessThan(0.4);
    expect(widestGap(crowd, npcs)).toBeLessThan(70);
  });

  const ground = floor(-14, -8, 8, 8);
  test.each([
    ['against a wall', [ground, wall(0.4, -4, 0.4, 4)]],
    ['in a corner', [ground, wall(0.4, -4, 0.4, 0.5), wall(-3, 0.5, 0.4, 0.5)]],
    ['in a doorway', [ground, partition(0, -8, 8, [0, 1.2])]],
    ['in a corridor', [floor(-14, -1, 8, 1)]],
    ['on a ledge', [floor(-14, -8, 0.4, 8), floor(0.4, -8, 8, 8, -2)]],
  ])('%s, they stay on their side, and stand still', async (_, parts) => {
    const crowd = await crowdOn(...parts);
    const npcs = sendPack(crowd, 14, crowd.addBody({ position: ORIGIN }), { columns: 2 });
    run(crowd, 22, () => expect(Math.max(...npcs.map((npc) => crowd.getPosition(npc).x))).toBeLessThan(0.3));
    expectStill(crowd, npcs);
    const ranges = rangesOf(crowd, npcs);
    expect(Math.abs(Math.min(...ranges) - 1.5)).toBeLessThan(0.3);
    expect(Math.max(...ranges)).toBeLessThan(5.5);
  });

  test('a ring goes up and down stairs', async () => {
    const crowd = await crowdOn(floor(-12, -5, -2.5, 5), stairs(-2.5, -5, 5, 20));
    const npcs = sendPack(crowd, 8, crowd.addBody({ position: at(0, 0, 1.62) }));
    run(crowd, 22);
    expect(widestGap(crowd, npcs)).toBeLessThan(70);
  });
});

describe('after a target that moves', () => {
  test('a chaser heads it off', async () => {
    const crowd = await openCrowd();
    const target = at(-15, 10);
    const npc = crowd.spawn({ position: at(0, -10), speed: 4 });
    crowd.follow(npc, target);
    run(crowd, 10, () => ((target.x += 3 / 60), apart(crowd.getPosition(npc), target) < 2.6));
    // Running at where it is would take over 6 s, and swing 4 m to the west.
    expect(crowd.time).toBeLessThan(5.3);
    expect(Math.abs(crowd.getPosition(npc).x)).toBeLessThan(1.5);
  });

  test('companions trail a walker, and never get in front', async () => {
    const crowd = await openCrowd();
    const player = at(-4, 0);
    const npcs = sendPack(crowd, 3, player, { speed: 1.8 });
    run(crowd, 15, () => {
      player.x += 1.4 / 60;
      for (const npc of npcs) expect(player.x - crowd.getPosition(npc).x).toBeGreaterThan(0.7);
    });
    expect(Math.max(...rangesOf(crowd, npcs, player))).toBeLessThan(3);
  });

  test.each([10, 20])('300 keep up with a runner on a circle of radius %s m, with no searches', async (radius) => {
    const crowd = await openCrowd();
    const where = () => at(radius * Math.cos((4 * crowd.time) / radius), radius * Math.sin((4 * crowd.time) / radius));
    const body = crowd.addBody({ position: where() });
    const npcs = sendPack(crowd, 300, body, { columns: 18, speed: 5 });
    run(crowd, 20, () => crowd.moveBody(body, where()));
    const ranges = rangesOf(crowd, npcs, where()).sort((a, b) => a - b);
    expect(ranges[0]).toBeLessThan(3.5);
    expect(ranges[150]).toBeLessThan(11);
    expect(ranges[299]).toBeLessThan(20);
    expect(crowd.getCounters().routes).toBeLessThan(400);
  });

  test('a horde in a maze leaves the path queue to others', async () => {
    const crowd = await crowdOn(maze(12, 3, 0.1, seeded(4)));
    const random = seeded(9);
    const anywhere = () => at(1.5 + 3 * Math.floor(12 * random()), 1 + random() + 3 * Math.floor(12 * random()));
    const [runner, other] = [at(1.5, 1.5), at(34.5, 1.5)].map((position) => crowd.spawn({ position, speed: 4 }));
    crowd.goTo(runner, at(34.5, 34.5));
    for (let i = 0; i < 300; i++) crowd.follow(crowd.spawn({ position: anywhere(), speed: 5 }), runner);
    run(crowd, 2);
    for (let i = 0; i < 8; i++) {
      crowd.stop(other);
      crowd.goTo(other, anywhere());
      run(crowd, 0.1);
      expect(crowd.getRoute(other)).not.toEqual([]);
      run(crowd, 0.4);
    }
  });

  test('a routine follows for a while, and goes on', async () => {
    const crowd = await openCrowd();
    const target = crowd.addBody({ position: at(6, 0) });
    const npc = crowd.spawn({ position: ORIGIN, speed: 2 });
    setRoutine(crowd, npc, [
      { do: 'follow', target, distance: 2, seconds: 6 },
      { do: 'goTo', to: ORIGIN },
    ]);
    run(crowd, 5.5);
    expect(apart(crowd.getPosition(npc), at(4, 0))).toBeLessThan(0.3);
    run(crowd, 6);
    expect(apart(crowd.getPosition(npc), ORIGIN)).toBeLessThan(0.3);
    expect(() => setRoutine(crowd, npc, [{ do: 'follow', target: ORIGIN }])).toThrow('an NPC or a body');
  });
});

describe('followers of each other', () => {
  function formCycle(crowd, count) {
    const turn = (2 * Math.PI) / count;
    const npcs = Array.from({ length: count }, (_, i) =>
      crowd.spawn({ position: at(7 * Math.cos(i * turn), 7 * Math.sin(i * turn)), speed: 1.4 }),
    );
    npcs.forEach((npc, i) => crowd.follow(npc, npcs[(i + 1) % count]));
    return npcs;
  }

  test.each([2, 3, 10])('%s gather and stop, and trail one who then walks off', async (count) => {
    const crowd = await openCrowd();
    const npcs = formCycle(crowd, count);
    run(crowd, 12);
    expectStill(crowd, npcs);
    expect(Math.max(...rangesOf(crowd, npcs))).toBeLessThan(count > 3 ? 2 : 1);
    crowd.goTo(npcs[0], at(20, 0));
    run(crowd, 30);
    expect(Math.max(...rangesOf(crowd, npcs, at(20, 0)))).toBeLessThan(1.5 * count);
  });

  test('they do not chase round a block for ever', async () => {
    const crowd = await crowdOn(floor(-12, -12, 12, 12), block(-4, -4, 4, 4));
    const npcs = formCycle(crowd, 4);
    run(crowd, 25);
    expectStill(crowd, npcs);
    expect(Math.max(...rangesOf(crowd, npcs, crowd.getPosition(npcs[0])))).toBeLessThan(2.5);
  });

  test('a chain keeps its line and its pace', async () => {
    const crowd = await openCrowd();
    const npcs = Array.from({ length: 10 }, (_, i) => crowd.spawn({ position: at(-10 - 1.3 * i, 0), speed: 1.7 }));
    crowd.steer(npcs[0], at(1.2, 0));
    npcs.slice(1).forEach((npc, i) => crowd.follow(npc, npcs[i]));
    run(crowd, 25);
    npcs.slice(1).forEach((npc, i) => {
      const { x, z } = crowd.getPosition(npc);
      expect(Math.abs(crowd.getPosition(npcs[i]).x - x - 1.5)).toBeLessThan(0.5);
      expect(Math.abs(z)).toBeLessThan(0.6);
      expect(speedOf(crowd, npc)).toBeCloseTo(1.2, 0);
    });
  });
});
