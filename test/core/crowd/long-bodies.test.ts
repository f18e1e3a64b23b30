// Bodies that are longer than wide. Gaps are measured here by sampling each spine, with no code of the crowd's.
import { addGroup, addSource, createCrowd, restoreCrowd, saveCrowd } from 'babylon-footfall/core';
import { describe, expect, test } from 'vitest';
import { seeded } from '../../support/levels.ts';
import { apart, at, bakeFloors, bakeWalls, box, listen, openCrowd, posesOf, run, walk } from './stage.ts';

const EAST = Math.PI / 2;
const animal = (radius, length, speed) => {
  return { radius, length, speed, mobility: { turnRadius: 0.6 * length, sideSpeed: 0, backSpeed: 0.4 } };
};
const [HORSE, DOG, CAT] = [animal(0.35, 2.4, 1.5), animal(0.15, 0.9, 1.2), animal(0.08, 0.5, 0.7)];
/** Shoulders give, and the impatient lean, by this much in all, m. */
const GIVE = 0.08;

const crowdIn = async (walls, seed = 1) => createCrowd({ navigation: await bakeWalls(walls), seed });

function shapeOf(crowd, npc) {
  const { radius, length } = crowd.getSettings(npc);
  const [{ x, z }, { facing }] = [crowd.getPosition(npc), crowd.getPose(npc)];
  const half = Math.max(0, length / 2 - radius);
  const shares = half > 0 ? Array.from({ length: 13 }, (_, i) => i / 6 - 1) : [0];
  return { radius, spine: shares.map((t) => at(x + t * half * Math.sin(facing), z + t * half * Math.cos(facing))) };
}

function gapBetween(a, b) {
  if (apart(a.spine[0], b.spine[0]) > 6) return Infinity;
  return Math.min(...a.spine.flatMap((p) => b.spine.map((q) => apart(p, q)))) - a.radius - b.radius;
}

function toWall({ x, z }, [ax, az, bx, bz]) {
  const t = Math.max(0, Math.min(1, ((x - ax) * (bx - ax) + (z - az) * (bz - az)) / ((bx - ax) ** 2 + (bz - az) ** 2)));
  return Math.hypot(ax + t * (bx - ax) - x, az + t * (bz - az) - z);
}

/** Runs until `count` have arrived. Gives how many did, and the least gaps between bodies and to the walls. */
function watch(crowd, seconds, count, walls = []) {
  const log = listen(crowd, 'arrived');
  const seen = { arrived: 0, gap: Infinity, wallGap: Infinity };
  for (let tick = 0; tick < 10 * seconds && log.length < count; tick++) {
    crowd.update(0.1);
    const shapes = crowd.getNpcs().map((npc) => shapeOf(crowd, npc));
    for (const [i, shape] of shapes.entries()) {
      for (const other of shapes.slice(0, i)) seen.gap = Math.min(seen.gap, gapBetween(shape, other));
      for (const wall of walls)
        seen.wallGap = Math.min(seen.wallGap, ...shape.spine.map((point) => toWall(point, wall) - shape.radius));
    }
  }
  return { ...seen, arrived: log.length };
}

describe('among others', () => {
  test.each([-0.9, 0, 0.9])('someone walks round a horse that stands across their way at %s m', async (z) => {
    const crowd = await openCrowd();
    const horse = crowd.spawn({ position: at(0, 0), facing: 0, ...HORSE, givesWay: false });
    walk(crowd, at(-5, z), at(5, z));
    const { arrived, gap } = watch(crowd, 10, 1);
    expect([arrived, gap > 0, apart(crowd.getPosition(horse), at(0, 0))]).toEqual([1, true, 0]);
  });

  test('someone steered at its rump is held off', async () => {
    const crowd = await crowdIn(box(-6, -1.3, 6, 1.3));
    crowd.spawn({ position: at(0, 0), facing: 0, ...HORSE, givesWay: false });
    crowd.steer(crowd.spawn({ position: at(-4, -0.9) }), at(3, 0));
    expect(watch(crowd, 8, 1).gap).toBeGreaterThan(-GIVE);
  });

  test('two horses pass in a corridor that is narrower than they are long, with hardly a check', async () => {
    const walls = box(-9, -1, 9, 1);
    const crowd = await crowdIn(walls);
    for (const side of [-1, 1]) walk(crowd, at(6 * side, 0), at(-6 * side, 0), HORSE);
    const { arrived, gap, wallGap } = watch(crowd, 10, 2, walls);
    expect([arrived, gap > 0, wallGap > -0.05]).toEqual([2, true, true]);
  });

  test('a file keeps nose from tail behind a slow leader', async () => {
    const crowd = await crowdIn(box(-15, -0.6, 15, 0.6));
    for (const i of [0, 1, 2])
      walk(crowd, at(-4 - 4 * i, 0), at(12 - 3 * i, 0), { ...HORSE, speed: i === 0 ? 0.7 : 1.5 });
    const { arrived, gap } = watch(crowd, 30, 3);
    expect([arrived, gap > 0.1, gap < 1.5]).toEqual([3, true, true]);
  });

  test.each([HORSE, { radius: 0.35, length: 2.4 }])('a turn swings neither end through anyone', async (body) => {
    const crowd = await openCrowd();
    for (const position of [at(-0.8, -0.6), at(0.9, 0.65)]) crowd.spawn({ position, givesWay: false });
    walk(crowd, at(0, 0), at(0, 6), { ...body, facing: EAST });
    const { arrived, gap } = watch(crowd, 20, 1);
    expect([arrived, gap > -GIVE]).toEqual([1, true]);
  });

  test('a horse across a passage plugs it, and the other one is taken', async () => {
    const crowd = await crowdIn([...box(-8, -1.3, 8, 8), ...box(-3, 1.3, 3, 6)]);
    crowd.spawn({ position: at(0, 0), facing: 0, ...HORSE, givesWay: false });
    walk(crowd, at(-5, 0.8), at(5, 0.8));
    const { arrived, gap } = watch(crowd, 35, 1);
    expect([arrived, gap > -GIVE]).toEqual([1, true]);
  });

  test('those that spawn across each other part', async () => {
    const crowd = await openCrowd();
    for (const facing of [0, 0, EAST, 1]) crowd.spawn({ position: at(0, 0), facing, ...HORSE });
    run(crowd, 10);
    expect(watch(crowd, 0.1, 1).gap).toBeGreaterThan(-GIVE);
  });

  test('a follower, and a companion in a narrow lane, stay off the horse ahead', async () => {
    const crowd = await crowdIn(box(-15, -0.6, 15, 0.6));
    const [first, second, third] = [0, 1, 2].map((i) => crowd.spawn({ position: at(-6 - 3 * i, 0), ...HORSE }));
    addGroup(crowd, { members: [first, second] });
    crowd.goTo(first, at(10, 0));
    crowd.follow(third, second);
    expect(watch(crowd, 25, Infinity).gap).toBeGreaterThan(0);
    expect(apart(crowd.getPosition(third), crowd.getPosition(first))).toBeLessThan(8);
  });

  test('a source leaves room for their length', async () => {
    const crowd = await openCrowd();
    addSource(crowd, { position: at(0, 0), rate: 5, limit: 6, people: [HORSE], destinations: [{ to: at(25, 0) }] });
    expect(watch(crowd, 14, Infinity).gap).toBeGreaterThan(-GIVE);
    expect(crowd.count).toBe(6);
  });

  test.each([1, 2, 3, 4])('people, dogs, cats and horses all get through a gate from both sides: %s', async (seed) => {
    const random = seeded(seed * 7919);
    const [half, depth] = [0.55 + 0.6 * random(), 0.1 + random()];
    const walls = [...box(-12, -7, 12, 7), ...box(-depth, -7, depth, -half), ...box(-depth, half, depth, 7)];
    const crowd = await crowdIn(walls, seed);
    for (let i = 0; i < 12; i++) {
      const [x, z] = [(i % 2 ? 1 : -1) * (i < 6 ? 5 : 9), 4 * (i % 3) - 4];
      const body = [HORSE, HORSE, DOG, CAT, {}, {}][Math.floor(6 * random())];
      walk(crowd, at(x, z), at(-x, -z), { ...body, facing: 6.3 * random() });
    }
    const { arrived, gap } = watch(crowd, 120, 12);
    expect([arrived, gap > -GIVE]).toEqual([12, true]);
  });
});

describe('among walls', () => {
  const room = box(-8, -6, 8, 6);
  test.each([
    ['a door 1 m wide, from the side', [...room, ...box(-0.1, -6, 0.1, -0.5), ...box(-0.1, 0.5, 0.1, 6)], at(3, 4)],
    ['a turn about, from beside a wall', box(-9, 1.5, 9, 4.7), at(-7, 3)],
    ['a goal at a wall', room, at(7.6, 4)],
    ['a goal in a corner', room, at(7.5, -5.5)],
  ])('nose and tail keep out of them: %s', async (_, walls, goal) => {
    const crowd = await crowdIn(walls);
    const horse = walk(crowd, at(-3, 4), goal, { ...HORSE, facing: EAST });
    const { arrived, wallGap } = watch(crowd, 15, 1, walls);
    expect([arrived, wallGap > -0.1, watch(crowd, 3, 1, walls).wallGap > -0.1]).toEqual([1, true, true]);
    expect(apart(crowd.getPosition(horse), goal)).toBeLessThan(1.2);
  });

  test('one that is put down with its nose in a wall steps back', async () => {
    const crowd = await crowdIn(room);
    crowd.spawn({ position: at(7.5, 0), facing: EAST, ...HORSE });
    run(crowd, 4);
    expect(watch(crowd, 5, 1, room).wallGap).toBeGreaterThan(-0.1);
  });

  test('where there is room only for its width, it still turns about and gets round a bend', async () => {
    const crowd = await crowdIn([...box(-7, 0, 1.1, 8), ...box(-7, 1.1, 0, 8)]);
    walk(crowd, at(-4, 0.55), at(0.55, 6), { ...HORSE, facing: -EAST });
    expect(watch(crowd, 25, 1).arrived).toBe(1);
  });

  test('they take a link from edge to edge, from both ends', async () => {
    const navigation = await bakeFloors([-12, -6, -1, 6], [1, -6, 12, 6]);
    navigation.addLink({ from: at(-1.4, 0), to: at(1.4, 0) });
    const crowd = createCrowd({ navigation });
    for (const x of [-7, 7]) for (const z of [-3, 3]) walk(crowd, at(x, z), at(-1.3 * x, z), HORSE);
    expect(watch(crowd, 90, 4).arrived).toBe(4);
  });
});

describe('along an arc', () => {
  test.each([
    ['a horse', HORSE],
    ['a horse that cannot back', { ...HORSE, mobility: { ...HORSE.mobility, backSpeed: 0 } }],
    ['a cat', CAT],
  ])('%s reaches a goal close beside or behind it, in the open and in a corridor', async (_, body) => {
    for (const walls of [box(-12, -12, 12, 12), box(-9, -0.7, 9, 0.7)]) {
      const navigation = await bakeWalls(walls);
      for (const goal of [at(0, 0.45), at(0.6, -0.4), at(-0.4, 0), at(-0.6, 0.2), at(-1.5, 0), at(-3, -0.3)]) {
        const crowd = createCrowd({ navigation });
        walk(crowd, at(0, 0), goal, { ...body, facing: EAST });
        expect(watch(crowd, 15, 1).arrived, JSON.stringify(goal)).toBe(1);
      }
    }
  });

  test.each([
    [{ speed: 3, mobility: { turnRadius: 4, sideSpeed: 0, backSpeed: 0 } }, at(-2, 1.5)],
    [HORSE, at(-6, 1)],
  ])('with room, it never turns tighter than its circle', async (body, goal) => {
    const crowd = await openCrowd();
    const npc = walk(crowd, at(0, 0), goal, { ...body, facing: EAST });
    const log = listen(crowd, 'arrived');
    let before = { ...at(0, 0), facing: EAST };
    for (let tick = 0; tick < 15 * 20; tick++) {
      crowd.update(0.05);
      const now = { ...crowd.getPosition(npc), facing: crowd.getPose(npc).facing };
      const turn = Math.abs(Math.asin(Math.sin(now.facing - before.facing)));
      expect(0.95 * body.mobility.turnRadius * turn).toBeLessThan(apart(now, before) + 2e-3);
      before = now;
    }
    expect(log).toHaveLength(1);
  });
});

describe('the setting', () => {
  const meeting = async (options, change = (_crowd, _npc) => {}, settings = {}) => {
    const crowd = await openCrowd(options);
    for (const side of [-1, 1]) change(crowd, walk(crowd, at(3 * side, side), at(-3 * side, 0), settings));
    walk(crowd, at(0, -3), at(0, 3), { length: 0 });
    run(crowd, 3);
    return crowd;
  };

  test('is the same from spawn, configure and defaults, and up to twice the radius is round', async () => {
    const [round, short, spawned, configured, byDefault] = [
      await meeting({}),
      await meeting({}, undefined, { length: 0.4 }),
      await meeting({}, undefined, { length: 2 }),
      await meeting({}, (crowd, npc) => crowd.configure(npc, { length: 2 })),
      await meeting({ defaults: { length: 2 } }),
    ].map(posesOf);
    expect([short, configured, byDefault]).toEqual([round, spawned, spawned]);
    expect(spawned).not.toEqual(round);
  });

  test('a saved crowd goes on to the last bit', async () => {
    const crowd = await meeting({}, undefined, { ...HORSE, facing: 0 });
    const copy = await restoreCrowd(await saveCrowd(crowd), { navigation: crowd.navigation });
    for (const each of [crowd, copy]) run(each, 5);
    expect(posesOf(copy)).toEqual(posesOf(crowd));
  });

  test.each([-1, NaN, 41, '2'])('refuses %s', async (length) => {
    const crowd = await openCrowd();
    expect(() => crowd.spawn({ position: at(0, 0), length })).toThrow('options.length');
  });

  test('a gait with no footsteps fires none, and still arrives', async () => {
    const crowd = await openCrowd();
    walk(crowd, at(0, 0), at(5, 0), { gait: { speeds: [0], cadences: [2], footsteps: false } });
    const log = listen(crowd, 'footstep', 'arrived');
    run(crowd, 6);
    expect(log.map(({ name }) => name)).toEqual(['arrived']);
  });
});
