import { createCrowd, restoreCrowd, saveCrowd } from 'babylon-footfall/core';
import { describe, expect, test } from 'vitest';
import { apart, at, bakeWalls, box, closestPair, listen, openCrowd, posesOf, run, walk } from '../crowd/stage.ts';

const room = async () => createCrowd({ navigation: await bakeWalls(box(-10, -10, 10, 10)) });
const stand = (crowd, x, z, settings = {}) => crowd.spawn({ position: at(x, z), facing: 0, ...settings });

/** The farthest that each gets along x from where it is, in some seconds. */
function ground(crowd, npcs, seconds = 2, eachFrame = () => {}) {
  const from = npcs.map((npc) => crowd.getPosition(npc).x);
  const most = npcs.map(() => 0);
  run(crowd, seconds, () => {
    npcs.forEach((npc, i) => (most[i] = Math.max(most[i], crowd.getPosition(npc).x - from[i])));
    eachFrame();
  });
  return most;
}

describe('a shove of 6 m/s', () => {
  test.each([
    ['open floor', 0, [], 2, 2.7],
    ['a wall', 9, [], 0.5, 0.85],
    ['a neighbour', 0, [{}], 0.5, 1.6],
    ['someone who never gives way', 0, [{ givesWay: false }], 0.3, 0.65],
  ])('toward %s gives ground, and the order ends once', async (_, x, neighbours, least, most) => {
    const crowd = await room();
    const log = listen(crowd, 'arrived', 'unreachable', 'blocked');
    const others = neighbours.map((settings) => stand(crowd, 1, -8, settings));
    const npc = walk(crowd, at(x, -8), at(x, 8));
    crowd.push(npc, at(6, 0));
    const [given, ...passed] = ground(crowd, [npc, ...others], 2, () => {
      const here = crowd.getPosition(npc);
      expect(apart(crowd.navigation.findNearestPoint(here), here)).toBeLessThan(0.01);
      expect(closestPair(crowd)).toBeGreaterThan(0.33);
    });
    expect(given).toBeGreaterThan(least);
    expect(given).toBeLessThan(most);
    expect(passed.map((metres) => metres > 0.3)).toEqual(neighbours.map(({ givesWay = true }) => givesWay));
    run(crowd, 20);
    expect(log.map(({ name }) => name)).toEqual(['arrived']);
    expect(apart(crowd.getPosition(npc), at(x, 8))).toBeLessThan(0.3);
  });

  test('is taken in quick steps with the facing kept, and a sleeper goes back to their spot', async () => {
    const crowd = await openCrowd();
    const npc = stand(crowd, 0, 0);
    run(crowd, 3);
    const steps = listen(crowd, 'footstep');
    crowd.push(npc, at(6, 0));
    run(crowd, 0.9, () => void expect(crowd.getFacing(npc)).toBe(0));
    expect(steps.length).toBeGreaterThanOrEqual(3);
    expect(steps.slice(1).every(({ foot }, i) => foot !== steps[i].foot)).toBe(true);
    run(crowd, 9);
    expect(apart(crowd.getPosition(npc), at(0, 0))).toBeLessThan(0.1);
    expect(crowd.getFacing(npc)).toBeCloseTo(0, 1);
  });

  test('travels through a dense crowd and dies out', async () => {
    const crowd = await openCrowd();
    const rows = [-2, -1, 0, 1, 2].map((z) => Array.from({ length: 14 }, (_, x) => stand(crowd, 0.45 * x, 0.45 * z)));
    run(crowd, 3);
    const before = posesOf(crowd);
    crowd.push(rows[2][0], at(6, 0));
    const moved = ground(crowd, rows[2], 2, () => expect(closestPair(crowd)).toBeGreaterThan(0.3));
    expect(moved[3]).toBeGreaterThan(0.1);
    expect(moved[3]).toBeLessThan(moved[0]);
    expect(moved[13]).toBeLessThan(0.02);
    run(crowd, 8);
    expect(Math.max(...posesOf(crowd).map((pose, i) => apart(pose, before[i])))).toBeLessThan(0.15);
  });

  test.each([
    ['someone who never gives way', { givesWay: false }],
    ['a long body', { length: 2, radius: 0.35, mobility: { turnRadius: 1, sideSpeed: 0 } }],
    ['wheels', { mobility: { turnRadius: 0.7, sideSpeed: 0 } }],
    ['a runner', { speed: 5 }],
  ])('moves %s, however far from the viewers', async (_, settings) => {
    const crowd = await openCrowd();
    crowd.setDetail({ viewers: [at(0, 900)] });
    const log = listen(crowd, 'arrived', 'unreachable');
    const [walker, stander] = [walk(crowd, at(0, -25), at(0, 5), settings), stand(crowd, -20, 0, settings)];
    run(crowd, 3);
    for (const npc of [walker, stander]) crowd.push(npc, at(6, 0));
    for (const given of ground(crowd, [walker, stander])) expect(given).toBeGreaterThan(2);
    run(crowd, 30);
    expect(log).toMatchObject([{ name: 'arrived', npc: walker }]);
    expect(apart(crowd.getPosition(stander), at(-20, 0))).toBeLessThan(0.7);
  });

  test('throws back someone who runs into it', async () => {
    const crowd = await openCrowd();
    const npc = walk(crowd, at(25, 0), at(-25, 0), { speed: 5 });
    run(crowd, 4);
    crowd.push(npc, at(6, 0));
    expect(ground(crowd, [npc])[0]).toBeGreaterThan(1);
  });
});

test('a harder shove goes farther, and shoves add up', async () => {
  const crowd = await openCrowd();
  const shoves = [[1], [3], [6], Array(24).fill(0.25), [6, -6]];
  const npcs = shoves.map((_, i) => stand(crowd, 0, 5 * i));
  run(crowd, 1);
  shoves.forEach((each, i) => each.forEach((speed) => crowd.push(npcs[i], at(speed, 0))));
  const [gentle, firm, hard, summed, cancelled] = ground(crowd, npcs);
  expect([gentle, firm, hard]).toEqual([expect.closeTo(0.15, 1), expect.closeTo(0.9, 1), expect.closeTo(2.35, 1)]);
  expect([summed, cancelled]).toEqual([expect.closeTo(hard), 0]);
});

test('a slight push in every frame does not keep anyone from arriving', async () => {
  const crowd = await openCrowd();
  const log = listen(crowd, 'arrived');
  const npc = walk(crowd, at(0, 0), at(0, 10));
  run(crowd, 12, () => crowd.push(npc, at(0.01, 0)));
  expect(log).toHaveLength(1);
});

test('the hardest shove passes through no body, thin wall or end of a long body', async () => {
  const crowd = createCrowd({ navigation: await bakeWalls([...box(-10, -10, 10, 10), [3, 2, 3, 10]]) });
  crowd.addBody({ position: at(3, -5) });
  const npcs = [stand(crowd, 0, -5), stand(crowd, 0, 4), stand(crowd, 0, 7, { length: 2, facing: Math.PI / 2 })];
  run(crowd, 0.2);
  for (const npc of npcs) crowd.push(npc, at(1000, 0));
  expect(ground(crowd, npcs)).toEqual([expect.closeTo(2.5, 1), expect.closeTo(2.7, 0), expect.closeTo(1.9, 0)]);
});

test('a crowd saved in mid-stagger goes on the same', async () => {
  const crowd = await openCrowd();
  const npcs = [0, 1, 2, 3].map((i) => walk(crowd, at(0.5 * i, 0.05 * i), at(i, 9)));
  run(crowd, 0.5);
  crowd.push(npcs[0], at(8, 0));
  run(crowd, 7 / 60);
  const copy = restoreCrowd(saveCrowd(crowd), { navigation: crowd.navigation });
  for (const each of [crowd, copy]) run(each, 3);
  expect(posesOf(copy)).toEqual(posesOf(crowd));
});

test('a bad velocity is refused', async () => {
  const crowd = await openCrowd();
  const npc = stand(crowd, 0, 0);
  for (const bad of [undefined, 6, at(NaN, 0)]) expect(() => crowd.push(npc, bad)).toThrow(/push: velocity/);
  expect(ground(crowd, [npc], 0.5)).toEqual([0]);
});
