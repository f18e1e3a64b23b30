import { addCrossing, addGroup, addPlace, addPopulation, addQueue, addRoad, addSink } from 'babylon-footfall/core';
import { createCrowd, restoreCrowd, saveCrowd, setRoutine } from 'babylon-footfall/core';
import { describe, expect, test } from 'vitest';
import { apart, at, bakeFloors, listen, openCrowd, posesOf, run, walk } from '../crowd/stage.ts';

const ENDS = ['arrived', 'unreachable', 'blocked'];
const copyOf = (crowd) => restoreCrowd(saveCrowd(crowd), { navigation: crowd.navigation });

test('someone carried 20 m has no footstep and no route, and then their order ends once', async () => {
  const crowd = await openCrowd();
  const npc = walk(crowd, at(0, 0), at(10, 0));
  run(crowd, 2.02);
  const log = listen(crowd, ...ENDS, 'footstep', 'decision');
  const [here, { routes }] = [crowd.getPosition(npc), crowd.getCounters()];
  crowd.suspend(npc);
  crowd.suspend(npc);
  run(crowd, 1, () => void expect(apart(crowd.getPosition(npc), here)).toBeLessThan(1e-9));
  let z = 0;
  run(crowd, 2, () => {
    crowd.teleport(npc, at(10, (z += 1 / 6), 50), 1);
    expect([crowd.getState(npc), crowd.getRoute(npc)]).toEqual(['suspended', []]);
    expect(crowd.getPosition(npc)).toEqual(at(10, z, 50));
  });
  expect(crowd.findNear(at(10, 20, 50), 1)).toEqual([npc]);
  expect([log, crowd.getCounters().routes]).toEqual([[], routes]);

  expect(() => crowd.resume(npc)).toThrow(/resume: there is no ground/);
  expect(() => crowd.resume(npc, at(NaN, 0))).toThrow(/resume: position/);
  expect(crowd.getState(npc)).toBe('suspended');
  crowd.resume(npc, at(10, 20, 1));
  crowd.resume(npc, at(-9, -9));
  expect(crowd.getPosition(npc)).toEqual(at(10, 20, expect.closeTo(0, 1)));
  run(crowd, 20);
  expect(log.filter(({ name }) => ENDS.includes(name))).toMatchObject([{ name: 'arrived' }]);
  expect(apart(crowd.getPosition(npc), at(10, 0))).toBeLessThan(0.3);
});

test('others walk through where it is, and a follower keeps up with it', async () => {
  const crowd = await openCrowd();
  const rider = crowd.spawn({ position: at(5, 0), givesWay: false });
  const [passer, follower] = [walk(crowd, at(0, 0), at(10, 0)), crowd.spawn({ position: at(5, 15) })];
  crowd.follow(follower, rider);
  crowd.suspend(rider);
  run(crowd, 6, () => void expect(Math.abs(crowd.getPosition(passer).z)).toBeLessThan(0.01));
  crowd.teleport(rider, at(-5, 10, 1));
  run(crowd, 15);
  expect(apart(crowd.getPosition(follower), at(-5, 10))).toBeLessThan(1.6);
  crowd.resume(rider);
  run(crowd, 3);
  expect([crowd.getState(rider), apart(crowd.getPosition(rider), at(-5, 10))]).toEqual(['idle', 0]);
});

test('orders and settings given meanwhile wait, shoves do not, and all of it is saved', async () => {
  const crowd = await openCrowd();
  const npc = walk(crowd, at(0, 0), at(10, 0));
  run(crowd, 1);
  crowd.push(npc, at(6, 0));
  crowd.suspend(npc);
  crowd.teleport(npc, at(0, 0, 40));
  crowd.goTo(npc, at(0, 5), { facing: 2 });
  crowd.configure(npc, { radius: 0.5 });
  crowd.push(npc, at(6, 0));
  run(crowd, 1.02);
  const copy = copyOf(crowd);
  for (const each of [crowd, copy]) {
    const log = listen(each, ...ENDS);
    run(each, 1);
    expect([each.getState(npc), each.getRoute(npc)]).toEqual(['suspended', []]);
    each.teleport(npc, at(0, 0), 0);
    each.resume(npc);
    run(each, 9, () => void expect(Math.abs(each.getPosition(npc).x)).toBeLessThan(0.05));
    expect(log).toMatchObject([{ name: 'arrived' }]);
    expect(each.getFacing(npc)).toBeCloseTo(2, 1);
  }
  expect(posesOf(copy)).toEqual(posesOf(crowd));
});

test('someone suspended over a wide gap frees the link, and finishes the crossing later', async () => {
  const navigation = await bakeFloors([-14, -5, -5, 5], [5, -5, 14, 5]);
  const link = navigation.addLink({ from: at(-5.5, 0), to: at(5.5, 0) });
  const first = createCrowd({ navigation });
  const [npc, next] = [walk(first, at(-7, 0), at(12, 2)), walk(first, at(-9, 0), at(12, -2))];
  run(first, 20, () => first.getPosition(npc).x > 0);
  first.suspend(npc);
  const crowd = copyOf(first);
  const log = listen(crowd, 'arrived', 'unreachable');
  run(crowd, 20);
  crowd.resume(npc);
  expect(crowd.getState(npc)).toBe('crossing');
  run(crowd, 15);
  expect(log.map((event) => `${event.name} ${event.npc}`)).toEqual([`arrived ${next}`, `arrived ${npc}`]);
  navigation.removeLink(link);
});

describe('while the game has someone', () => {
  test('a queue and a place serve others, and take them back later', async () => {
    const crowd = await openCrowd();
    const queue = addQueue(crowd, { name: 'till', line: [at(0, 0), at(-5, 0)], service: 2 });
    const place = addPlace(crowd, { name: 'seat', slots: [{ position: at(0, 9) }], dwell: 100 });
    const [first, second, sitter] = [at(-2, 0), at(-5, 0), at(0, 8)].map((position) => crowd.spawn({ position }));
    for (const npc of [first, second]) setRoutine(crowd, npc, [{ do: 'queue', queue: 'till' }]);
    setRoutine(crowd, sitter, [{ do: 'visit', place: 'seat' }]);
    run(crowd, 1);
    for (const npc of [first, sitter]) crowd.suspend(npc);
    run(crowd, 12);
    expect([queue.served, queue.waiting, place.visitors]).toEqual([1, [], [0]]);
    for (const npc of [first, sitter]) crowd.resume(npc);
    run(crowd, 12);
    expect([queue.served, place.visitors]).toEqual([2, [sitter]]);
  });

  test('their routine waits, and no sink takes them', async () => {
    const crowd = await openCrowd();
    const sink = addSink(crowd, { position: at(5, 0), radius: 1, takes: 'everyone' });
    const npc = crowd.spawn({ position: at(0, 0) });
    setRoutine(crowd, npc, [{ do: 'wait', seconds: 1 }, { do: 'leave' }]);
    crowd.suspend(npc);
    crowd.teleport(npc, at(5, 0));
    run(crowd, 5);
    expect(sink.taken).toBe(0);
    crowd.resume(npc, at(0, 0));
    run(crowd, 8);
    expect(sink.taken).toBe(1);
  });

  test('their group walks on, and they catch up', async () => {
    const crowd = await openCrowd();
    const members = [0, 1, 2].map((z) => crowd.spawn({ position: at(0, z), speed: 1.3 }));
    const group = addGroup(crowd, { members });
    crowd.goTo(members[0], at(15, 0));
    run(crowd, 1);
    crowd.suspend(members[2]);
    run(crowd, 15);
    expect(crowd.getState(members[0])).toBe('idle');
    crowd.resume(members[2]);
    run(crowd, 15);
    expect(group.members).toEqual(members);
    expect(apart(crowd.getPosition(members[2]), at(15, 0))).toBeLessThan(2);
  });
});

test('a population keeps someone who has been carried far off, and a crossing stops counting them', async () => {
  const crowd = await openCrowd();
  addPopulation(crowd, { count: 1, centre: at(0, -20), radius: 5 });
  addRoad(crowd, { from: at(-30, 0), to: at(30, 0) });
  const crossing = addCrossing(crowd, { position: at(0, 0), type: 'signal' });
  run(crowd, 0.2);
  const [rider] = crowd.getNpcs();
  crowd.suspend(rider);
  crowd.teleport(rider, at(500, 0));
  const waiter = walk(crowd, at(0, 6), at(0, -6));
  run(crowd, 8, () => crossing.waiting === 1);
  expect(crossing.waiting).toBe(1);
  crowd.suspend(waiter);
  run(crowd, 2);
  expect([crowd.has(rider), crossing.waiting]).toEqual([true, 0]);
});
