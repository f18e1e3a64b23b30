import { bakeNavigation } from 'babylon-footfall/core';
import { describe, expect, test } from 'vitest';
import {
  apart,
  at,
  bake,
  fence,
  floor,
  geometryOf,
  maze,
  partition,
  ramp,
  seeded,
  stairs,
  wall,
  watch,
} from '../../support/levels.ts';

test('a large NPC takes the far gate and keeps its own clearance, while a small one takes the door', async () => {
  const { crowd, send, run, count } = watch(await bake(floor(-10, -5, 10, 15), partition(0, -5, 15, [0, 1], [10, 3])));
  const small = send(at(-5, 0), at(5, 0)),
    large = send(at(-7, 2), at(7, 2), { radius: 0.9 });
  const crossedAt = new Map();
  run(30, () => {
    for (const npc of [small, large])
      if (crowd.getPosition(npc).x > 0 && !crossedAt.has(npc)) crossedAt.set(npc, crowd.getPosition(npc).z);
    const { x, z } = crowd.getPosition(large);
    expect(Math.hypot(x, Math.max(0, 1.5 - Math.abs(z - 10)))).toBeGreaterThan(0.89);
  });
  expect(count('arrived')).toBe(2);
  expect(Math.abs(crossedAt.get(small))).toBeLessThan(0.5);
  expect(Math.abs(crossedAt.get(large) - 10)).toBeLessThan(0.61);
});

test('each NPC weighs the areas by its own costs', async () => {
  const navigation = await bake(floor(-10, -10, 10, 10));
  navigation.addArea('grass', { position: at(0, 0), size: { x: 8, y: 0, z: 8 } });
  const depths = [undefined, { grass: 5 }, { grass: Infinity }].map((areaCosts) => {
    const { crowd, send, run, count } = watch(navigation);
    const npc = send(at(-8, 0.5), at(8, 0), { areaCosts });
    let depth = -Infinity;
    run(20, () => {
      const { x, z } = crowd.getPosition(npc);
      depth = Math.max(depth, 4 - Math.max(Math.abs(x), Math.abs(z)));
    });
    expect(count('arrived')).toBe(1);
    return depth;
  });
  expect(depths[0]).toBeGreaterThan(3);
  expect(depths[1]).toBeLessThan(0.15);
  expect(depths[2]).toBeLessThan(0.01);
});

test('a goal across a gap is walked toward, and the order ends once as unreachable', async () => {
  const { crowd, send, run, log } = watch(await bake(floor(-10, -5, 0, 5), floor(2, -5, 10, 5)));
  const npc = send(at(-8, -3), at(6, 3));
  run(20);
  expect(log.map(({ name }) => name)).toEqual(['unreachable']);
  expect(apart(crowd.getPosition(npc), at(-0.25, 3))).toBeLessThan(0.3);
});

test('nobody turns back to a corner that they have passed, when walls in a line hide the next', async () => {
  const { crowd, send, run, count } = watch(
    await bake(floor(-8, -6, 30, 6), fence(0, -6, 0.5, 0), fence(8, -6, 9, 0), fence(20, -6, 21, 0)),
  );
  const npcs = Array.from({ length: 16 }, (_, i) =>
    send(at(-2 - (i % 4), -1 - (i >> 2)), at(25 + (i % 4), -1 - (i >> 2))),
  );
  run(45, () => {
    for (const npc of npcs) expect(crowd.getRoute(npc)[0]?.x ?? Infinity).toBeGreaterThan(crowd.getPosition(npc).x - 2);
    return count('arrived') === 16;
  });
  expect(count('arrived')).toBe(16);
});

const zigzag = () => [
  ...floor(0, 0, 15, 10),
  ...[3, 6, 9, 12].flatMap((x, i) => wall(x, i % 2 ? 1.5 : 0, x, i % 2 ? 10 : 8.5)),
];

test('the distance left on a zigzag is right at the start, and falls to zero', async () => {
  const { crowd, send, run } = watch(await bake(zigzag()));
  const npc = send(at(1, 1), at(14, 9));
  run(0.1);
  let [left, last, walked] = [crowd.getDistanceLeft(npc), crowd.getPosition(npc), 0];
  const atFirst = left;
  run(60, () => {
    walked += apart(last, (last = crowd.getPosition(npc)));
    expect(crowd.getDistanceLeft(npc)).toBeLessThan(left + 0.1);
    left = crowd.getDistanceLeft(npc);
  });
  expect(walked).toBeGreaterThan(40);
  expect(Math.abs(atFirst / walked - 1)).toBeLessThan(0.05);
  expect(left).toBe(0);
});

test('a level 5 km from the origin gives the same walk', async () => {
  const tracks = [];
  for (const shift of [0, 5000]) {
    const { positions, indices } = geometryOf(zigzag());
    const moved = Float32Array.from(positions, (v, i) => v + [shift, 0, -shift][i % 3]);
    const { crowd, send, run } = watch(await bakeNavigation({ positions: moved, indices }));
    const npc = send(at(1 + shift, 1 - shift), at(14 + shift, 9 - shift));
    const track = [];
    run(40, () => void track.push(at(crowd.getPosition(npc).x - shift, crowd.getPosition(npc).z + shift)));
    tracks.push(track);
  }
  expect(Math.max(...tracks[0].map((point, i) => apart(point, tracks[1][i])))).toBeLessThan(0.02);
});

test.each([0.1, 0.3, 0.5])('feet keep to a floor, a 25° ramp and stairs at cell size %f', async (cellSize) => {
  const top = 1.8,
    foot = 2.8 + 4 + top / Math.tan((25 * Math.PI) / 180);
  const level = geometryOf(
    floor(-6, -3, 18, 3),
    stairs(0, -3, 3, 10),
    floor(2.8, -3, 6.8, 3, top),
    ramp(6.8, -3, foot, 3, top, 0),
  );
  const { crowd, send, run, count } = watch(await bakeNavigation(level, { cellSize }));
  const npc = send(at(-4, 1), at(16, -1));
  run(25, () => {
    const { x, y } = crowd.getPosition(npc);
    const truth =
      x < 0 || x > foot ? 0 : x < 2.8 ? 0.18 * Math.ceil(x / 0.28) : Math.min(top, (top * (foot - x)) / (foot - 6.8));
    expect(Math.abs(y - truth)).toBeLessThan(x > -0.1 && x < 2.8 ? 0.181 : 0.02);
  });
  expect(count('arrived')).toBe(1);
});

test('a goal on the storey above is reached by the ramp', async () => {
  const { crowd, send, run, count } = watch(
    await bake(floor(-12, -6, 8, 6), fence(-12, -6, 8, 6), floor(0, -6, 8, 6, 3), ramp(-8, 3, 0, 6, 0, 3)),
  );
  const npc = send(at(4, -3), at(4, -3, 3));
  run(35);
  expect(count('arrived')).toBe(1);
  expect(crowd.getPosition(npc).y).toBeCloseTo(3);
});

describe.each([
  ['a perfect maze', 0],
  ['a maze with loops', 0.1],
])('all at once in %s', (_, loops) => {
  test.each([
    [500, 1, 'one goal'],
    [5000, 3, 'a goal each'],
  ])('%i move within %i s, with %s', async (people, seconds, goals) => {
    const navigation = await bakeNavigation(geometryOf(maze(20, 5, loops, seeded(1))), { cellSize: 0.2 });
    const { crowd, send, run } = watch(navigation);
    const somewhere = () => navigation.findRandomPoint(at(2, 2));
    const npcs = Array.from({ length: people }, () =>
      send(somewhere(), goals === 'one goal' ? at(98, 98) : somewhere()),
    );
    const still = new Map(npcs.map((npc) => [npc, crowd.getPosition(npc)]));
    run(seconds, () => {
      for (const [npc, start] of still)
        if (apart(crowd.getPosition(npc), start) > 0.01 || crowd.getState(npc) === 'idle') still.delete(npc);
      return still.size === 0;
    });
    expect(still.size).toBe(0);
  });
});
