import { createCrowd, restoreCrowd, saveCrowd } from 'babylon-footfall/core';
import { describe, expect, test } from 'vitest';
import { marchInWedge } from '../../../docs/examples/units.ts';
import { bakeOnce } from '../../support/bake-once.ts';
import { bake, fence, floor, geometryOf, partition, seeded, wall } from '../../support/levels.ts';
import { apart, at, closestPair, listen, posesOf, run, speedOf } from '../crowd/stage.ts';

const FIELD = floor(-15, -20, 85, 20);
const levelOf = (...walls) => bakeOnce(geometryOf(FIELD, ...walls));
const open = await levelOf();
const middleOf = (points) =>
  at(...['x', 'z'].map((axis) => points.reduce((sum, p) => sum + p[axis], 0) / points.length));
const spanOf = (points, axis) => Math.max(...points.map((p) => p[axis])) - Math.min(...points.map((p) => p[axis]));

function block(count, spacing = 1.2) {
  const side = Math.ceil(Math.sqrt(count));
  const offset = (i) => (i - (side - 1) / 2) * spacing;
  return Array.from({ length: count }, (_, i) => at(offset(Math.floor(i / side)), offset(i % side)));
}

function muster(navigation, starts, settingsOf = () => ({})) {
  const crowd = createCrowd({ navigation, defaults: { profile: 'unit' } });
  const npcs = starts.map((position, i) => crowd.spawn({ position, ...settingsOf(i) }));
  const log = listen(crowd, 'arrived', 'unreachable');
  const positions = () => npcs.map((npc) => crowd.getPosition(npc));
  /** Runs until every order has ended, once, and checks that all then stand still. Returns where. */
  function finish(seconds, name = 'arrived', eachTick = () => {}) {
    const stop = crowd.on('tick', eachTick);
    run(crowd, seconds, () => log.length >= npcs.length);
    stop();
    expect(log.map((event) => `${event.name} ${event.npc}`).sort()).toEqual(npcs.map((npc) => `${name} ${npc}`).sort());
    run(crowd, 2);
    const ends = positions();
    run(crowd, 2);
    expect(Math.max(...positions().map((p, i) => apart(p, ends[i])))).toBeLessThan(0.1);
    expect(log).toHaveLength(npcs.length);
    return ends;
  }
  return { crowd, npcs, log, positions, finish };
}

describe('an army of 200 goes 65 m through a gap of 3 m in 40 s', () => {
  const starts = block(200, 1);
  test.each([
    ['to one point', (crowd, npcs) => npcs.forEach((npc) => crowd.goTo(npc, at(65, 0)))],
    [
      'to points of their own',
      (crowd, npcs) => npcs.forEach((npc, i) => crowd.goTo(npc, at(starts[i].x + 65, starts[i].z))),
    ],
    ['together', (crowd, npcs) => crowd.goToTogether(npcs, at(65, 0))],
  ])('%s', async (_, order) => {
    const { crowd, npcs, finish } = muster(await levelOf(partition(32, -20, 20, [0, 3])), starts);
    let closest = Infinity;
    order(crowd, npcs);
    const ends = finish(40, 'arrived', () => {
      const points = npcs.map((npc) => crowd.getPosition(npc)).sort((a, b) => a.x - b.x);
      points.forEach((a, i) => {
        for (let j = i - 1; j >= 0 && a.x - points[j].x < 0.4; j--) closest = Math.min(closest, apart(a, points[j]));
      });
    });
    expect(closest).toBeGreaterThan(0.3);
    expect(apart(middleOf(ends), at(65, 0))).toBeLessThan(3);
  });
});

test('people keep their shape all the way, at the pace of the slowest', () => {
  const starts = block(9, 1.5);
  const { crowd, npcs, positions, finish } = muster(open, starts, (i) => ({ profile: {}, speed: 1 + 0.2 * i }));
  crowd.goToTogether(npcs, at(20, 8));
  let [worst, fastest] = [0, 0];
  const ends = finish(26, 'arrived', () => {
    const middle = middleOf(positions());
    worst = Math.max(worst, ...positions().map((p, i) => apart(at(p.x - middle.x, p.z - middle.z), starts[i])));
    fastest = Math.max(fastest, ...npcs.map((npc) => speedOf(crowd, npc)));
  });
  expect(worst).toBeLessThan(0.5);
  expect(fastest).toBeLessThan(1.15);
  ends.forEach((end, i) => expect(apart(end, at(starts[i].x + 20, starts[i].z + 8))).toBeLessThan(0.3));
});

test('a squad squeezes through a door and forms again, even if it is sent on from the doorway', async () => {
  const starts = block(9);
  const { crowd, npcs, positions, finish } = muster(await levelOf(partition(12, -20, 20, [0, 1.2])), starts);
  crowd.goToTogether(npcs, at(30, 0));
  run(crowd, 3.6);
  crowd.goToTogether(npcs, at(45, 0));
  run(crowd, 8.5);
  expect(spanOf(positions(), 'x')).toBeLessThan(3.2);
  expect(spanOf(positions(), 'z')).toBeGreaterThan(2);
  finish(10).forEach((end, i) => expect(apart(end, at(starts[i].x + 45, starts[i].z))).toBeLessThan(0.15));
});

test.each([
  ['line', 0, 18],
  ['column', 18, 0],
  ['wedge', 6, 6],
  ['box', 4, 6],
  ['grid', 4, 6],
  ['circle', 6.47, 6.16],
])('a %s forms round the target, and nobody is in anybody’s way', (formation, depth, width) => {
  const { crowd, npcs, finish } = muster(open, block(10));
  crowd.goToTogether(npcs, at(30, 0), { formation, spacing: 2, facing: Math.PI / 2 });
  let closest = Infinity;
  const ends = finish(13, 'arrived', () => (closest = Math.min(closest, closestPair(crowd))));
  expect(Math.abs(spanOf(ends, 'x') - depth) + Math.abs(spanOf(ends, 'z') - width)).toBeLessThan(0.3);
  expect(apart(middleOf(ends), at(30, 0))).toBeLessThan(0.1);
  expect(closest).toBeGreaterThan(0.45);
  for (const npc of npcs) expect(crowd.getFacing(npc)).toBeCloseTo(Math.PI / 2, 1);
});

test('a formation faces the way that it came in', async () => {
  const { crowd, npcs, finish } = muster(await levelOf(wall(-15, 4, 20, 4)), block(6));
  crowd.goToTogether(npcs, at(0, 8), { formation: 'line' });
  expect(spanOf(finish(20), 'z')).toBeGreaterThan(4);
  for (const npc of npcs) expect(Math.sin(crowd.getFacing(npc))).toBeLessThan(-0.9);
});

const random = seeded(5);
test.each([
  ['a scattered selection is drawn together', Array.from({ length: 20 }, () => at(40 * random(), 36 * random() - 18))],
  ['a pile is spread', Array.from({ length: 20 }, () => at(0, 0))],
  ['a stray is taken in', [...block(19, 1), at(70, 15)]],
])('%s', (_, starts) => {
  const { crowd, npcs, finish } = muster(open, starts);
  crowd.goToTogether(npcs, at(25, 0));
  expect(Math.max(...finish(20).map((end) => apart(end, at(25, 0))))).toBeLessThan(3.5);
  expect(closestPair(crowd)).toBeGreaterThan(0.6);
});

test.each([
  ['an edge', [], at(25, 19.6), (p) => apart(p, at(25, 19.6)) < 5],
  ['a wall with ground behind it', [wall(26, -15, 26, 15)], at(25, 0), (p) => p.x < 26 && p.x > 20],
  ['a corridor', [wall(15, -0.8, 40, -0.8), wall(15, 0.8, 40, 0.8)], at(28, 0), (p) => Math.abs(p.z) < 0.8],
])('the places that %s cuts off move to the target’s side', async (_, walls, target, isNear) => {
  const { crowd, npcs, finish } = muster(await levelOf(...walls), block(25));
  crowd.goToTogether(npcs, target);
  expect(finish(20).filter((end) => !isNear(end))).toEqual([]);
  expect(closestPair(crowd)).toBeGreaterThan(0.6);
});

test('those who stand at the target already are left where they are', () => {
  const { crowd, npcs, finish } = muster(open, block(9));
  const guard = crowd.spawn({ position: at(20, 0), radius: 0.6, givesWay: false });
  crowd.goToTogether(npcs, at(20, 0));
  expect(Math.min(...finish(10).map((end) => apart(end, crowd.getPosition(guard))))).toBeGreaterThan(0.9);
});

test('mixed sizes each get room', async () => {
  const radii = block(12).map((_, i) => [0.2, 0.4, 0.7][i % 3]);
  const level = await levelOf(partition(12, -20, 20, [0, 3]));
  for (const formation of ['keep', 'box']) {
    const { crowd, npcs, finish } = muster(level, block(12, 1.6), (i) => ({ radius: radii[i] }));
    crowd.goToTogether(npcs, at(28, 0), { formation, spacing: 0.5 });
    const ends = finish(25);
    ends.forEach((a, i) =>
      ends.slice(0, i).forEach((b, j) => expect(apart(a, b)).toBeGreaterThan(radii[i] + radii[j])),
    );
  }
});

test('a target that is cut off ends as unreachable, for those whom it is cut off from', async () => {
  const navigation = await levelOf(fence(20, -6, 32, 6));
  const outside = muster(navigation, block(9));
  outside.crowd.goToTogether(outside.npcs, at(24, 0));
  expect(Math.max(...outside.finish(10, 'unreachable').map((end) => apart(end, at(20, 0))))).toBeLessThan(3);
  expect(closestPair(outside.crowd)).toBeGreaterThan(0.6);

  const { crowd, npcs, log } = muster(navigation, [at(10, 0), at(10, 1), at(30, 0)]);
  crowd.goToTogether(npcs, at(24, 0));
  run(crowd, 8);
  const endOf = (npc) => log.find((event) => event.npc === npc).name;
  expect(npcs.map(endOf)).toEqual(['unreachable', 'unreachable', 'arrived']);
});

test('a way that opens meanwhile is taken', async () => {
  const navigation = await bake(floor(-5, -6, 40, 6), partition(25, -6, 6, [0, 2]));
  const gate = navigation.addObstacle({ position: at(25, 0), size: { x: 1, y: 2, z: 4 } });
  const { crowd, npcs, finish } = muster(navigation, block(9));
  crowd.goToTogether(npcs, at(33, 0));
  run(crowd, 1);
  navigation.removeObstacle(gate);
  expect(apart(middleOf(finish(15)), at(33, 0))).toBeLessThan(0.2);
});

test.each(['stop', 'remove', 'suspend'])('after %s, the slowest is no longer waited for', (call) => {
  const { crowd, npcs, log } = muster(open, block(4), (i) => ({ speed: i === 0 ? 0.5 : 4 }));
  crowd.goToTogether(npcs, at(30, 0));
  run(crowd, 2);
  expect(speedOf(crowd, npcs[3])).toBeLessThan(0.6);
  crowd[call](npcs[0]);
  run(crowd, 9);
  expect(log.map(({ npc }) => npc).sort()).toEqual(npcs.slice(1).sort());
});

test('an empty list does nothing, a duplicate counts once, and a bad call changes nothing', () => {
  const { crowd, npcs, finish } = muster(open, block(2));
  const gone = crowd.spawn({ position: at(5, 5) });
  crowd.remove(gone);
  const before = saveCrowd(crowd);
  crowd.goToTogether([], at(9, 0));
  expect(() => crowd.goToTogether([...npcs, gone], at(9, 0))).toThrow(/goToTogether.*not in this crowd/);
  expect(() => crowd.goToTogether(npcs[0], at(9, 0))).toThrow(/npcs must be an array/);
  expect(() => crowd.goToTogether(npcs, at(NaN, 0))).toThrow(/target must be a point/);
  expect(() => crowd.goToTogether(npcs, at(9, 0), { formation: 'blob' })).toThrow(/one of "keep", "line"/);
  expect(() => crowd.goToTogether(npcs, at(9, 0), { spacing: -1 })).toThrow(/spacing must be/);
  expect(() => crowd.goToTogether(npcs, at(9, 0), { shape: 'line' })).toThrow(/has no "shape"/);
  expect(saveCrowd(crowd)).toEqual(before);
  crowd.goToTogether([...npcs, ...npcs], at(9, 0), { formation: 'circle' });
  expect(apart(middleOf(finish(5)), at(9, 0))).toBeLessThan(0.1);
});

test('a march that is saved on the way goes on exactly', async () => {
  const navigation = await levelOf(partition(12, -20, 20, [0, 1.2]));
  for (const seconds of [0, 4.02, 7.04]) {
    const { crowd, npcs } = muster(navigation, block(20));
    crowd.goToTogether(npcs, at(28, 0), { formation: 'wedge' });
    run(crowd, seconds);
    crowd.stop(npcs[3]);
    const restored = restoreCrowd(saveCrowd(crowd), { navigation });
    for (const each of [crowd, restored]) run(each, 5);
    expect(posesOf(restored)).toEqual(posesOf(crowd));
  }
});

test('the manual’s squad gets there', () => {
  const crowd = createCrowd({ navigation: open });
  const squad = marchInWedge(crowd);
  run(crowd, 12);
  expect(apart(middleOf(squad.map((npc) => crowd.getPosition(npc))), at(30, 5))).toBeLessThan(0.1);
});
