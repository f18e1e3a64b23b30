import { createCrowd } from 'babylon-footfall/core';
import { expect, test } from 'vitest';
import { at, bakeWalls, box, meet, openCrowd, posesOf, run } from './stage.ts';

const here = at(0, 0);
const MISTAKES = [
  [(crowd) => crowd.spawn(), /spawn: options must be an object/],
  [(crowd) => crowd.spawn({}), /position must be a point.*got undefined/],
  [(crowd) => crowd.spawn({ position: [0, 0, 0] }), /position must be a point.*an array/],
  [(crowd) => crowd.spawn({ position: { x: 0, z: 0 } }), /y: undefined/],
  [(crowd) => crowd.spawn({ position: at(80, 0) }), /within 3 m of \{ x: 80, y: 0, z: 0 \}/],
  [(crowd) => crowd.spawn({ position: here, sped: 1 }), /no "sped".*speed/],
  [(crowd) => crowd.spawn({ position: here, speed: -1 }), /speed must be.*0 to 30 \(m\/s\)/],
  [(crowd) => crowd.spawn({ position: here, radius: 20 }), /radius must be.*metres/],
  [(crowd) => crowd.spawn({ position: here, profile: 'jogger' }), /"runner".*"jogger"/],
  [(crowd) => crowd.spawn({ position: here, profile: { version: 2, mood: 1 } }), /version 2.*Update/],
  [(crowd) => crowd.spawn({ position: here, areaCosts: { lava: 2 } }), /lava/],
  [(crowd) => crowd.spawn({ position: here, gait: { speeds: [1, 1], cadences: [2, 2] } }), /rising/],
  [(crowd, npc) => crowd.goTo(npc, at(NaN, 0)), /goTo: target.*NaN/],
  [(crowd, npc) => crowd.goTo(npc, here, { within: -1 }), /within/],
  [(crowd) => crowd.goTo('1', here), /"1" is not in this crowd/],
  [(crowd, npc) => crowd.goTo(npc + 0.5, here), /not in this crowd/],
  [(crowd, npc) => crowd.goThrough(npc, []), /at least 1/],
  [(crowd, npc) => crowd.goThrough(npc, [here, null]), /points\[1\]/],
  [(crowd, npc) => crowd.follow(npc, npc), /itself/],
  [(crowd, npc) => crowd.steer(npc, at(99, 0)), /speed/],
  [(crowd, npc) => crowd.teleport(npc, at(0, 0, 40)), /teleport: there is no ground/],
  [(crowd, npc) => crowd.configure(npc, { speed: 3, side: 'up' }), /side must be one of/],
  [(crowd, npc) => crowd.moveBody(npc, here), /is an NPC/],
  [(crowd, npc) => crowd.getPosition(npc, 3), /out must be an object/],
  [(crowd) => crowd.on('arrive', () => {}), /"arrived".*"arrive"/],
  [(crowd) => crowd.setDetail({ viewers: [here], near: 9, far: 3 }), /far must be/],
];

test.each(MISTAKES)('%s says what to change, and changes nothing', async (mistake, message) => {
  const [crowd, twin] = [await openCrowd(), await openCrowd()];
  const [[npc]] = [meet(crowd, 2), meet(twin, 2)];
  expect(() => mistake(crowd, npc)).toThrow(message);
  for (const each of [crowd, twin]) {
    meet(each, 1);
    run(each, 1);
  }
  expect(posesOf(crowd)).toEqual(posesOf(twin));
});

test('createCrowd wants a navigation, not the promise of one', () => {
  expect(() => createCrowd({ navigation: bakeWalls(box(0, 0, 2, 2)) })).toThrow(/await bakeNavigation/);
});

test('a spawn above the floor or inside a wall snaps', async () => {
  const crowd = createCrowd({ navigation: await bakeWalls([...box(-5, -5, 5, 5), ...box(1, -2, 1.6, 2)]) });
  expect(crowd.getPosition(crowd.spawn({ position: at(-2, 0, 1) })).y).toBeCloseTo(0, 2);
  const { x } = crowd.getPosition(crowd.spawn({ position: at(1.2, 0) }));
  expect(x).toBeLessThan(0.85);
  expect(x).toBeGreaterThan(0.6);
});

test('a removed NPC’s handle throws, and never reaches a successor', async () => {
  const crowd = await openCrowd();
  const handles = new Set();
  for (let i = 0; i < 5000; i++) {
    const npc = crowd.spawn({ position: here });
    handles.add(npc);
    crowd.remove(npc);
  }
  const live = crowd.spawn({ position: here });
  expect(handles.size).toBe(5000);
  expect([...handles].some((npc) => crowd.has(npc))).toBe(false);
  expect(() => crowd.remove([...handles][0])).toThrow(/was removed/);
  expect(crowd.getNpcs()).toEqual([live]);
});

test('a disposed crowd, or one whose navigation is disposed, says so', async () => {
  const navigation = await bakeWalls(box(0, 0, 4, 4));
  const [first, second] = [createCrowd({ navigation }), createCrowd({ navigation })];
  first.dispose();
  first.dispose();
  expect(() => first.update(0.1)).toThrow(/crowd has been disposed/);
  navigation.dispose();
  expect(() => second.update(0.1)).toThrow(/navigation has been disposed/);
  second.dispose();
});
