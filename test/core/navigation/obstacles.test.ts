import { describe, expect, test } from 'vitest';
import { apart, at, bake, floor, partition, seeded, wall, watch } from '../../support/levels.ts';

const crate = (x, z, side = 2) => ({ position: at(x, z, 1), size: { x: side, y: 2, z: side } });
const field = () => bake(floor(-20, -20, 20, 20));

describe('a dropped crate', () => {
  test('ahead of a walker is gone round, and the direct route returns when it goes', async () => {
    const navigation = await field();
    const { crowd, send, run, count } = watch(navigation);
    const npc = send(at(-15, 0), at(15, 0));
    run(1);
    const obstacle = navigation.addObstacle(crate(0, 0));
    run(1);
    expect(crowd.getRoute(npc).length).toBeGreaterThan(1);
    navigation.removeObstacle(obstacle);
    run(1);
    expect(crowd.getRoute(npc)).toHaveLength(1);
    navigation.addObstacle(crate(0, 0));
    run(30, () => {
      const { x, z } = crowd.getPosition(npc);
      expect(Math.max(Math.abs(x), Math.abs(z))).toBeGreaterThan(1.1);
    });
    expect(count('arrived')).toBe(1);
  });

  test('on a walker sends it out by the near side, without a jump', async () => {
    const navigation = await field();
    const { crowd, send, run, count } = watch(navigation);
    const npc = send(at(-5, 0), at(10, 0));
    run(3);
    let last = crowd.getPosition(npc);
    navigation.addObstacle(crate(last.x, last.z - 0.5));
    run(0.6, () => {
      expect(apart(last, (last = crowd.getPosition(npc)))).toBeLessThan(0.06);
    });
    expect(last.z).toBeGreaterThan(0.65);
    run(15);
    expect(count('arrived')).toBe(1);
  });

  test('against a wall does not push anyone through it', async () => {
    const navigation = await bake(floor(-10, -10, 10, 10), wall(0, -10, 0, 10));
    const { crowd, run } = watch(navigation);
    const npc = crowd.spawn({ position: at(-0.3, 0) });
    navigation.addObstacle(crate(-1.1, 0));
    run(3);
    expect(crowd.getPosition(npc).x).toBeLessThan(0);
    expect(Math.abs(crowd.getPosition(npc).z)).toBeGreaterThan(1.15);
  });

  test('that covers all the ground holds a walker until it goes', async () => {
    const navigation = await bake(floor(-3, -3, 3, 3));
    const { crowd, send, run, count } = watch(navigation);
    const npc = send(at(-2, 0), at(2, 0));
    run(1);
    const obstacle = navigation.addObstacle(crate(0, 0, 10));
    run(3);
    navigation.removeObstacle(obstacle);
    run(6);
    expect(count('arrived') + count('unreachable')).toBe(1);
    crowd.goTo(npc, at(0, 2));
    run(6);
    expect(apart(crowd.getPosition(npc), at(0, 2))).toBeLessThan(0.3);
  });

  test('200 in one frame lose nobody, and none of them is lost', async () => {
    const navigation = await field();
    const { crowd, send, run, count } = watch(navigation);
    const random = seeded(1);
    const npcs = Array.from({ length: 30 }, (_, i) => send(at(-16, i - 15), at(19, 15 - i)));
    run(3);
    const crates = Array.from({ length: 200 }, () => crate(34 * random() - 17, 38 * random() - 19, 1));
    for (const volume of crates) navigation.addObstacle({ ...volume, rotation: 6 * random() });
    run(80, () => count('arrived') + count('unreachable') === 30);
    expect(count('arrived') + count('unreachable')).toBe(30);
    expect(count('arrived')).toBeGreaterThan(27);
    for (const npc of npcs) expect(navigation.findNearestPoint(crowd.getPosition(npc), { within: 0.01 })).toBeDefined();
    for (const { position } of crates) expect(navigation.findNearestPoint(position, { within: 0.65 })).toBeUndefined();
  });
});

test('an obstacle that moves on every frame sweeps people aside, and they still arrive', async () => {
  const navigation = await field();
  const { crowd, send, run, count } = watch(navigation);
  const cart = navigation.addObstacle({ position: at(0, -8, 1), radius: 1, height: 2 });
  const npcs = Array.from({ length: 10 }, (_, i) => send(at(-6, i - 5), at(8, i - 5)));
  run(25, () => {
    const centre = at(0, -8 * Math.cos(crowd.time / 4), 1);
    navigation.moveObstacle(cart, centre);
    for (const npc of npcs) expect(apart(crowd.getPosition(npc), centre)).toBeGreaterThan(0.85);
  });
  expect(count('arrived')).toBe(10);
});

describe('a door', () => {
  const rooms = async (...gaps) => {
    const navigation = await bake(floor(-10, -10, 10, 10), partition(0, -10, 10, [0, 1.2], ...gaps));
    const door = navigation.addDoor({ position: at(0, 0, 1), size: { x: 0.05, y: 2, z: 1.2 } });
    return { navigation, door, ...watch(navigation) };
  };

  test('that opens is taken, and one that shuts is given up', async () => {
    const { navigation, door, crowd, send, run, count } = await rooms([8, 1.2]);
    const npc = send(at(-9, 0), at(9, 0));
    run(1);
    expect(crowd.getDistanceLeft(npc)).toBeGreaterThan(21);
    navigation.setDoorOpen(door, true);
    run(1);
    expect(crowd.getDistanceLeft(npc)).toBeLessThan(18);
    navigation.setDoorOpen(door, false);
    run(25, () => crowd.getPosition(npc).x > 0);
    expect(crowd.getPosition(npc).z).toBeGreaterThan(7);
    run(15);
    expect(count('arrived')).toBe(1);
  });

  test('that is shut ends the order before it, and one opened with the order lets it through', async () => {
    const { navigation, door, crowd, send, run, count } = await rooms();
    const npc = send(at(-4, 0), at(4, 0));
    run(6);
    expect([count('unreachable'), navigation.isDoorOpen(door)]).toEqual([1, false]);
    navigation.setDoorOpen(door, true);
    crowd.goTo(npc, at(4, 0));
    run(8);
    expect([count('unreachable'), count('arrived')]).toEqual([1, 1]);
  });
});
