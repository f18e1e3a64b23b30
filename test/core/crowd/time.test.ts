import { expect, test } from 'vitest';
import { apart, at, FRAME, listen, meet, openCrowd, posesOf, run, walk } from './stage.ts';

test('a hidden tab’s long frame is capped, and nobody jumps', async () => {
  const crowd = await openCrowd();
  const npc = walk(crowd, at(-20, 0), at(20, 0));
  run(crowd, 3);
  const before = crowd.getPosition(npc);
  crowd.update(60);
  crowd.update(FRAME);
  expect(apart(before, crowd.getPosition(npc))).toBeLessThan(0.4);
  expect(crowd.time).toBeCloseTo(3.25 + FRAME, 6);
});

const FRAMES = { 15: [1 / 15], 30: [1 / 30], 144: [1 / 144], uneven: [0.004, 0.031, 0.009, 0.1, 0.056] };

test.each(Object.entries(FRAMES))('%s frames a second give the same crowd as 60, drawn smoothly', async (_, frames) => {
  const [steady, other] = [await openCrowd(), await openCrowd()];
  const logs = [steady, other].map((crowd) => {
    meet(crowd, 4);
    crowd.on('arrived', ({ npc }) => crowd.goTo(npc, at(0, crowd.getPosition(npc).x)));
    return listen(crowd, 'arrived', 'footstep');
  });
  run(steady, 20);
  const [npc] = other.getNpcs();
  let [last, velocity] = [other.getPosition(npc), at(0, 0)];
  for (let i = 0; other.time < 20 - 1e-6; i++) {
    const dt = frames[i % frames.length];
    other.update(dt);
    const now = other.getPosition(npc);
    const drawn = at((now.x - last.x) / dt, (now.z - last.z) / dt);
    expect(apart(drawn, velocity)).toBeLessThan(0.35);
    [last, velocity] = [now, drawn];
  }
  expect(logs[0].some(({ name }) => name === 'arrived')).toBe(true);
  expect(logs[1]).toEqual(logs[0]);
  expect(posesOf(other)).toEqual(posesOf(steady));
});

test.each([undefined, NaN, Infinity, -1, '0.016', null])('update(%s) throws, and changes nothing', async (dt) => {
  const [crowd, twin] = [await openCrowd(), await openCrowd()];
  for (const each of [crowd, twin]) {
    meet(each);
    run(each, 1);
  }
  expect(() => crowd.update(dt)).toThrow(/update: dt must be a finite number.*seconds/);
  for (const each of [crowd, twin]) run(each, 1);
  expect(posesOf(crowd)).toEqual(posesOf(twin));
});

test('a pause changes nothing', async () => {
  const crowd = await openCrowd();
  meet(crowd);
  run(crowd, 2);
  crowd.update(0.007);
  const log = listen(crowd, 'footstep', 'decision');
  const before = posesOf(crowd);
  for (let i = 0; i < 100; i++) crowd.update(0);
  expect(posesOf(crowd)).toEqual(before);
  expect(log).toEqual([]);
});

test('reading and listening change nothing, and nor does another crowd', async () => {
  const [watched, alone, reseeded] = [await openCrowd(), await openCrowd(), await openCrowd({ seed: 2 })];
  for (const crowd of [watched, alone, reseeded]) meet(crowd);
  listen(watched, 'footstep', 'decision');
  watched.timing = true;
  run(alone, 6);
  run(watched, 6, () => {
    reseeded.update(FRAME);
    for (const npc of watched.getNpcs().slice(0, 3)) {
      watched.getMind(npc);
      watched.getDistanceLeft(npc);
      watched.findNear(at(0, 0), 3);
    }
  });
  expect(posesOf(watched)).toEqual(posesOf(alone));
  expect(posesOf(reseeded)).not.toEqual(posesOf(alone));
  expect(watched.getCounters().milliseconds.move).toBeGreaterThan(0);
});
