import { createCrowd, profiles } from 'babylon-footfall/core';
import { expect, test } from 'vitest';
import {
  apart,
  at,
  bakeWalls,
  box,
  closestPair,
  listen,
  meet,
  openCrowd,
  posesOf,
  run,
  speedOf,
  walk,
} from './stage.ts';

test.each(Object.keys(profiles))('the %s profile has its mean and its spread', async (profile) => {
  const crowd = await openCrowd();
  const speeds = Array.from(
    { length: 400 },
    () => crowd.getSettings(crowd.spawn({ position: at(0, 0), profile })).speed,
  );
  const mean = speeds.reduce((a, b) => a + b) / speeds.length;
  const spread = Math.sqrt(speeds.reduce((sum, speed) => sum + (speed - mean) ** 2, 0) / speeds.length);
  expect(mean / profiles[profile].speed).toBeCloseTo(1, 1);
  expect(Math.abs(spread - profiles[profile].speedSpread)).toBeLessThanOrEqual(profiles[profile].speedSpread / 8);
});

test('an NPC’s own settings beat the defaults, which beat the profile', async () => {
  const crowd = await openCrowd({ defaults: { profile: 'child', timeGap: 2, speed: 0.7 } });
  const npc = crowd.spawn({ position: at(0, 0), speed: 2 });
  expect(crowd.getSettings(npc)).toMatchObject({ speed: 2, timeGap: 2, radius: profiles.child.radius });
});

test('configure takes effect in mid-walk, and urgency quickens', async () => {
  const crowd = await openCrowd();
  const npc = walk(crowd, at(-25, 0), at(25, 0));
  run(crowd, 2);
  crowd.configure(npc, { speed: 1 });
  run(crowd, 5);
  expect(speedOf(crowd, npc)).toBeCloseTo(1, 1);
  crowd.configure(npc, { urgency: 1 });
  run(crowd, 5);
  expect(speedOf(crowd, npc)).toBeCloseTo(1.4, 1);
});

test('urgency shrinks personal space', async () => {
  const closest = [];
  for (const urgency of [0, 1]) {
    const crowd = await openCrowd({ defaults: { urgency } });
    walk(crowd, at(-8, 0), at(8, 0));
    walk(crowd, at(8, 0), at(-8, 0));
    let least = Infinity;
    run(crowd, 10, () => void (least = Math.min(least, closestPair(crowd))));
    closest.push(least);
  }
  expect(closest[1]).toBeLessThan(closest[0] - 0.05);
  expect(closest[1]).toBeGreaterThan(0.4);
});

test('far from every viewer NPCs decide less often, and still step, miss each other and arrive', async () => {
  const results = [];
  for (const viewer of [at(0, 0), at(0, 60)]) {
    const crowd = await openCrowd();
    crowd.setDetail({ viewers: [viewer], near: 20, far: 40 });
    const log = listen(crowd, 'arrived', 'footstep');
    meet(crowd, 4);
    run(crowd, 10, () => void expect(closestPair(crowd)).toBeGreaterThan(0.33));
    const { decisions } = crowd.getCounters();
    run(crowd, 20);
    expect(log.filter(({ name }) => name === 'arrived')).toHaveLength(8);
    results.push({ decisions, steps: log.length });
  }
  expect(results[1].decisions).toBeLessThan(0.6 * results[0].decisions);
  expect(results[1].steps / results[0].steps).toBeCloseTo(1, 0.7);
});

test('the remote keep to the mesh and arrive, and a jam among them keeps its flow and its spacing', async () => {
  const navigation = await bakeWalls([...box(-12, -6, 12, 6), [0, -6, 0, -0.6], [0, 0.6, 0, 6]]);
  const results = [at(0, 0), at(500, 0)].map((viewer) => {
    const crowd = createCrowd({ navigation });
    crowd.setDetail({ viewers: [viewer] });
    const log = listen(crowd, 'arrived');
    const place = (i, side) => at(side * (4 + 0.8 * Math.floor(i / 8)), (i % 8) - 3.5);
    for (let i = 0; i < 48; i++) walk(crowd, place(i, -1), place(47 - i, 1));
    run(crowd, 12);
    const waiting = crowd.getNpcs().filter((npc) => crowd.getPosition(npc).x < 0);
    expect(waiting.length).toBeGreaterThan(15);
    expect(closestPair(crowd, waiting)).toBeGreaterThan(0.3);
    run(crowd, 30, () => waiting.every((npc) => crowd.getPosition(npc).x > 0));
    const emptied = crowd.time;
    run(crowd, 40);
    expect(log).toHaveLength(48);
    return emptied;
  });
  expect(results[1] / results[0]).toBeCloseTo(1, 0.4);
});

test('a budget that cannot be met draws the borders in, and those by the viewer keep their detail', async () => {
  const crowd = await openCrowd();
  const viewer = at(-20, -20);
  const [near, far] = [walk(crowd, viewer, at(25, -20)), walk(crowd, at(-20, 5), at(25, 5))];
  for (let i = 0; i < 300; i++) walk(crowd, at(-25 + (i % 30), 12 + Math.floor(i / 30)), at(25, 12 + (i % 15)));
  crowd.setDetail({ viewers: [viewer], budget: 0.01 });
  const follow = () => void crowd.getPosition(near, viewer);
  run(crowd, 4, follow);
  const log = listen(crowd, 'decision');
  run(crowd, 8, follow);
  const [ofNear, ofFar] = [near, far].map((whose) => log.filter(({ npc }) => npc === whose).length);
  expect(ofFar).toBeLessThan(ofNear / 2);
});

test('detail that is turned off leaves the crowd as it would have been', async () => {
  const [plain, toggled] = [await openCrowd(), await openCrowd()];
  toggled.setDetail({ viewers: [at(500, 0)] });
  toggled.setDetail(null);
  for (const crowd of [plain, toggled]) {
    meet(crowd);
    run(crowd, 5);
  }
  expect(posesOf(toggled)).toEqual(posesOf(plain));
  expect(apart(posesOf(plain)[0], at(-3, 0))).toBeGreaterThan(3);
});
