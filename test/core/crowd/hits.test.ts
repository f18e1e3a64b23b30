import { createCrowd, restoreCrowd, saveCrowd } from 'babylon-footfall/core';
import { addCrowd } from 'babylon-footfall';
import { expect, test } from 'vitest';
import { makeScene } from '../../babylon/scenes.ts';
import { bakeOnce } from '../../support/bake-once.ts';
import { at, floor, geometryOf, seeded } from '../../support/levels.ts';
import { handWorker } from '../worker/hand-worker.ts';

const RUNS = Number(process.env.FOOTFALL_RUNS ?? 400);
const level = () => bakeOnce(geometryOf(floor(-70, -12, 70, 12), floor(-10, -12, 10, 12, 4)));
const between = (a, b, t) => at(a.x + t * (b.x - a.x), a.z + t * (b.z - a.z), a.y + t * (b.y - a.y));
const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z);

/** How far a point is outside an NPC, from the public readings alone. */
function solidOf(crowd, npc) {
  const { radius, height, length } = crowd.getSettings(npc);
  const { x, y, z, facing } = crowd.getPose(npc);
  const round = Math.min(radius, height / 2);
  return (point) => {
    const ahead = (point.x - x) * Math.sin(facing) + (point.z - z) * Math.cos(facing);
    const aside = (point.x - x) * Math.cos(facing) - (point.z - z) * Math.sin(facing);
    const level = Math.hypot(Math.max(0, Math.abs(ahead) - Math.max(0, length / 2 - radius)), aside) - radius + round;
    return Math.hypot(Math.max(0, level), Math.max(0, y + round - point.y, point.y - y - height + round)) - round;
  };
}

/** By a ternary search for the nearest approach, and bisection back from it. */
function firstTouch(gapAt, from, to, radius) {
  const gap = (t) => gapAt(between(from, to, t)) - radius;
  let [low, high] = [0, 1];
  for (let i = 0; i < 50; i++) {
    const third = (high - low) / 3;
    if (gap(low + third) <= gap(high - third)) high -= third;
    else low += third;
  }
  if (gap(high) > 0) return Infinity;
  low = 0;
  for (let i = 0; i < 40; i++) {
    if (gap((low + high) / 2) > 0) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return high * apart(from, to);
}

test.each(['here', 'in a worker'])('rays and spheres agree with brute force in a changing crowd %s', async (where) => {
  let worker;
  const options = {
    navigation: await level(),
    autoUpdate: false,
    worker: where !== 'here' && (() => (worker = handWorker())),
  };
  const crowd = (await addCrowd(makeScene(), options)).core;
  const random = seeded(7);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const place = () =>
    random() < 0.2 ? at(16 * random() - 8, 16 * random() - 8, 4) : at(130 * random() - 65, 16 * random() - 8);
  const sizes = [
    {},
    {},
    { speed: 9 },
    { radius: 0.4, length: 2.5 },
    { radius: 0.6, height: 0.4 },
    { radius: 0.4, length: 9 },
  ];
  const spawn = () => crowd.goTo(crowd.spawn({ position: place(), ...pick(sizes) }), place());
  for (let i = 0; i < 50; i++) spawn();
  const changes = [
    spawn,
    (npc) => crowd.remove(npc),
    (npc) => crowd.teleport(npc, place()),
    (npc) => crowd.configure(npc, { length: 6 * random() + 1 }),
    (npc) => crowd.push(npc, at(15, 0)),
    (npc) => (crowd.getState(npc) === 'suspended' ? crowd.resume(npc, place()) : crowd.suspend(npc)),
  ];
  let met = 0;
  for (let run = 0; run < RUNS; run++) {
    crowd.update(0.03 * random());
    if (random() < 0.6) worker?.pump();
    if (random() < 0.3) pick(changes)(pick(crowd.getNpcs()));
    const npcs = crowd.getNpcs().filter((npc) => crowd.getState(npc) !== 'suspended');
    const solids = new Map(npcs.map((npc) => [npc, solidOf(crowd, npc)]));
    const aim = crowd.getPosition(pick(npcs));
    const through = at(aim.x + random() - 0.5, aim.z + random() - 0.5, aim.y + 2 * random());
    const reach = pick([0, 3, 30, 3000]);
    const from = at(
      through.x + reach * (random() - 0.5),
      through.z + pick([0, reach]) * (random() - 0.5),
      through.y + pick([0, 5]) * random(),
    );
    const to = between(from, through, 2 * random() + 0.5);
    const radius = pick([0, 0, 0.05, 2.5]);

    const first = Math.min(...npcs.map((npc) => firstTouch(solids.get(npc), from, to, radius)));
    const hit = crowd.raycast(from, to, { radius });
    expect(hit?.distance ?? Infinity).toBeCloseTo(first, 3);
    if (hit?.distance > 0) {
      met++;
      const { point, normal } = hit;
      const gapAt = solids.get(hit.npc);
      expect(gapAt(point)).toBeCloseTo(0, 4);
      expect(gapAt(at(point.x + normal.x, point.z + normal.z, point.y + normal.y))).toBeCloseTo(1, 4);
      expect(apart(point, between(from, to, hit.distance / apart(from, to)))).toBeCloseTo(radius, 4);
    }

    const inside = npcs.filter((npc) => solids.get(npc)(through) <= radius + reach);
    const found = crowd.overlapSphere(through, radius + reach);
    expect(found.map(({ npc }) => npc).sort()).toEqual(inside.sort());
    const gaps = inside.map((npc) => Math.max(0, solids.get(npc)(through))).sort((a, b) => a - b);
    expect(Math.max(0, ...found.map(({ distance }, i) => Math.abs(distance - gaps[i])))).toBeLessThan(1e-4);
  }
  expect(met).toBeGreaterThan(RUNS / 5);
});

test('a shot passes through whomever it is told to, and through bodies', async () => {
  const crowd = createCrowd({ navigation: await level() });
  const [shooter, friend, enemy] = [20, 23, 26].map((x) => crowd.spawn({ position: at(x, 0) }));
  crowd.addBody({ position: at(21, 0) });
  const [from, to] = [at(20, 0, 1), at(40, 0, 1)];
  const shoot = (ignore) => crowd.raycast(from, to, { ignore })?.npc;
  expect(crowd.raycast(from, to)).toMatchObject({ npc: shooter, distance: 0, point: from });
  expect([shoot(shooter), shoot([shooter, friend]), shoot(() => true)]).toEqual([friend, enemy, undefined]);
  expect(shoot((npc) => crowd.overlapSphere(crowd.getPosition(npc), 1) && npc !== enemy)).toBe(enemy);
  expect(crowd.overlapSphere(from, 9, { ignore: friend }).map(({ npc }) => npc)).toEqual([shooter, enemy]);
  const restored = restoreCrowd(saveCrowd(crowd), { navigation: crowd.navigation });
  expect(restored.raycast(to, from)).toEqual(crowd.raycast(to, from));
});

test('in a scene in centimetres the point is in centimetres, and the normal is a unit', async () => {
  const crowd = await addCrowd(makeScene({ rightHanded: true }), { navigation: await level(), unitsPerMetre: 100 });
  const npc = crowd.spawn({ position: at(2000, 0), radius: 0.25 });
  const from = at(1700, 0, 100);
  for (const hit of [crowd.raycast(from, at(2500, 0, 100)), ...crowd.overlapSphere(from, 3)]) {
    expect(hit.npc).toBe(npc);
    expect([...hit.point.asArray(), ...hit.normal.asArray(), hit.distance]).toEqual(
      [1975, 100, 0, -1, 0, 0, 2.75].map((value) => expect.closeTo(value, 3)),
    );
  }
});

test('bad input names its cause', async () => {
  const crowd = createCrowd({ navigation: await level() });
  const origin = at(0, 0);
  expect([crowd.raycast(origin, at(1e6, 1e6)), crowd.overlapSphere(origin, 1e300)]).toEqual([undefined, []]);
  expect(() => crowd.raycast(origin, at(NaN, 0))).toThrow('raycast: to');
  expect(() => crowd.raycast(origin, origin, { radius: -1 })).toThrow('options.radius');
  expect(() => crowd.raycast(origin, origin, { ignore: 'me' })).toThrow('options.ignore');
  expect(() => crowd.raycast(origin, origin, { skip: 1 })).toThrow('no "skip"');
  expect(() => crowd.overlapSphere(origin)).toThrow('overlapSphere: radius');
});
