// A player's controller among walls and people.
import { createCrowd } from 'babylon-footfall/core';
import { expect, test } from 'vitest';
import { apart, at, bakeFloors, bakeWalls, box, FRAME, openCrowd, run } from './stage.ts';

/** Walks a body at a velocity. Returns the longest that it was held, and its deepest overlap with anyone. */
function drive(crowd, body, vx, vz, seconds, done = (_at) => false) {
  const result = { held: 0, overlap: 0 };
  const place = crowd.getPosition(body);
  let held = 0;
  run(crowd, seconds, () => {
    const before = { ...place };
    crowd.slideBody(body, at(place.x + vx * FRAME, place.z + vz * FRAME), place);
    held = apart(before, place) < 0.3 * FRAME * Math.hypot(vx, vz) ? held + FRAME : 0;
    result.held = Math.max(result.held, held);
    for (const npc of crowd.getNpcs())
      result.overlap = Math.max(result.overlap, 0.5 - apart(place, crowd.getPosition(npc)));
    return done(place);
  });
  return result;
}

test('a body slides along a wall, and no move is long enough to pass through one', async () => {
  const crowd = createCrowd({ navigation: await bakeWalls([...box(-10, -10, 10, 10), [0, -10, 0, 10]]) });
  const body = crowd.addBody({ position: at(-2, 0) });
  const out = at(0, 0);
  expect(crowd.slideBody(body, at(-4, 1, 0.5), out)).toBe(out);
  expect(apart(out, at(-4, 1)) + Math.abs(out.y)).toBeLessThan(0.01);
  crowd.slideBody(body, at(8, 5), out);
  expect(out.x).toBeLessThan(-0.28);
  expect(out.x).toBeGreaterThan(-0.5);
  expect(out.z).toBeCloseTo(5, 1);
  expect(apart(crowd.getPosition(body), out)).toBeLessThan(1e-6);
});

test('it slides round whoever never gives way, and is stopped by a row of them', async () => {
  const crowd = await openCrowd();
  const guard = crowd.spawn({ position: at(0, 0.1), givesWay: false });
  for (let z = -3; z <= 3; z += 0.5) crowd.spawn({ position: at(5, z), givesWay: false });
  const body = crowd.addBody({ position: at(-2, 0) });
  expect(drive(crowd, body, 3, 0, 8).overlap).toBeLessThan(0.01);
  expect(crowd.getPosition(body).x).toBeCloseTo(4.55, 1);
  expect(apart(crowd.getPosition(guard), at(0, 0.1))).toBeLessThan(1e-6);
  expect(crowd.slideBody(body, at(20, crowd.getPosition(body).z)).x).toBeLessThan(5);
});

test.each([1.4, 4])('at %f m/s it shoulders through a standing crowd', async (speed) => {
  const crowd = await openCrowd();
  for (let i = 0; i < 60; i++) crowd.spawn({ position: at(0.6 * Math.floor(i / 6), 0.6 * (i % 6) - 1.5) });
  const body = crowd.addBody({ position: at(-2, 0.3) });
  const { held, overlap } = drive(crowd, body, speed, 0, 12 / speed);
  expect(crowd.getPosition(body).x).toBeGreaterThan(7);
  expect(held).toBeLessThan(0.5);
  expect(overlap).toBeLessThan(0.1);
});

test.each([
  [1, 1.4],
  [1, 4],
  [4, 1.4],
  [4, 4],
])('%i companions in a dead end 1 m wide let the player out at %f m/s', async (count, speed) => {
  const crowd = createCrowd({
    navigation: await bakeWalls([...box(-8, -4, 8, 4), ...box(0, -4, 8, -0.5), ...box(0, 0.5, 8, 4)]),
  });
  const body = crowd.addBody({ position: at(-1, 0) });
  for (let i = 0; i < count; i++) crowd.follow(crowd.spawn({ position: at(-2 - 0.7 * i, 0) }), body);
  drive(crowd, body, 1.4, 0, 12);
  expect(Math.max(...crowd.getNpcs().map((npc) => crowd.getPosition(npc).x))).toBeGreaterThan(5);
  const { held, overlap } = drive(crowd, body, -speed, 0, 12, ({ x }) => x < -1);
  if (process.env.SHOW) console.log(count, speed, held, overlap, crowd.time);
  expect(crowd.getPosition(body).x).toBeLessThan(-1);
  expect(held).toBeLessThan(2);
  expect(overlap).toBeLessThan(0.1);
});

test('it squeezes by someone who has nowhere to go, but not into someone whom it has cornered', async () => {
  const navigation = await bakeFloors([-8, -0.6, 8, 0.6]);
  const crowd = createCrowd({ navigation });
  crowd.spawn({ position: at(7.6, 0) });
  expect(drive(crowd, crowd.addBody({ position: at(5, 0) }), 1.4, 0, 6).overlap).toBeLessThan(0.1);

  const jammed = createCrowd({ navigation });
  for (const z of [-0.2, 0.2]) {
    for (let x = 0; x < 7.7; x += 0.4) jammed.spawn({ position: at(x, z) });
  }
  const body = jammed.addBody({ position: at(-1, 0) });
  expect(drive(jammed, body, 1.4, 0, 8, ({ x }) => x > 5).held).toBeLessThan(2);
  expect(jammed.getPosition(body).x).toBeGreaterThan(5);
});

test('bad input is refused, and the body stays where it was', async () => {
  const crowd = await openCrowd();
  const body = crowd.addBody({ position: at(1, 2) });
  expect(() => crowd.slideBody(crowd.spawn({ position: at(5, 5) }), at(0, 0))).toThrow(/is an NPC/);
  expect(() => crowd.slideBody(body, at(NaN, 0))).toThrow(/slideBody: target/);
  expect(() => crowd.slideBody(body, at(500, 0))).toThrow(/moveBody/);
  expect(() => crowd.slideBody(body, at(0, 0), 3)).toThrow(/out must be/);
  expect(crowd.getPosition(body)).toEqual(at(1, 2));
  expect(() => crowd.slideBody(crowd.addBody({ position: at(90, 0) }), at(89, 0))).toThrow(/no ground/);
});
