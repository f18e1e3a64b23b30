import { createCrowd, profiles, restoreCrowd, saveCrowd } from 'babylon-footfall/core';
import { describe, expect, test } from 'vitest';
import { apart, at, bakeFloors, FRAME, listen, posesOf, run } from '../crowd/stage.ts';

const navigation = await bakeFloors([-80, -30, 80, 30]);
const SNAPPY = { speed: 5, acceleration: 50 };

function one(settings, facing = Math.PI / 2) {
  const crowd = createCrowd({ navigation });
  return { crowd, npc: crowd.spawn({ position: at(0, 0), facing, ...settings }) };
}

function secondsUntil(crowd, done) {
  const start = crowd.time;
  run(crowd, 30, done);
  return crowd.time - start;
}

const ORDERS = {
  goTo: (crowd, npc, way) => crowd.goTo(npc, at(70 * way, 0)),
  steer: (crowd, npc, way) => crowd.steer(npc, at(way * crowd.getSettings(npc).speed, 0)),
  follow: (crowd, npc, way) => crowd.follow(npc, at(70 * way, 0)),
};

describe.each(Object.entries(ORDERS))('%s', (_, order) => {
  test('a snappy NPC starts, reverses and stops at once, however it faces and whenever the order comes', () => {
    for (const facing of [0, 1.6, 3, -1.6, -2.4]) {
      for (let slice = 0; slice < 3; slice++) {
        const { crowd, npc } = one(SNAPPY, facing);
        run(crowd, 1 + slice * FRAME);
        order(crowd, npc, 1);
        expect(secondsUntil(crowd, () => crowd.getVelocity(npc).x >= 4.5)).toBeLessThan(0.2);

        run(crowd, 1 + slice * FRAME);
        const turn = crowd.getPosition(npc).x;
        let overrun = 0;
        order(crowd, npc, -1);
        const reversed = secondsUntil(crowd, () => {
          overrun = Math.max(overrun, crowd.getPosition(npc).x - turn);
          return crowd.getVelocity(npc).x <= -4.5;
        });
        expect(reversed).toBeLessThan(0.35);
        expect(overrun).toBeLessThan(0.6);

        run(crowd, 1 + slice * FRAME);
        crowd.stop(npc);
        expect(secondsUntil(crowd, () => crowd.getVelocity(npc).x === 0)).toBeLessThan(0.2);
      }
    }
  });

  test.each([0.5, 2, 10, 25])('an acceleration of %s is reached and never passed', (acceleration) => {
    const { crowd, npc } = one({ speed: 4, acceleration });
    let [last, hardest] = [0, 0];
    crowd.on('tick', () => {
      hardest = Math.max(hardest, Math.abs(crowd.getVelocity(npc).x - last) * 20);
      last = crowd.getVelocity(npc).x;
    });
    order(crowd, npc, 1);
    expect(secondsUntil(crowd, () => last >= 3.6)).toBeLessThan(3.6 / acceleration + 0.15);
    crowd.stop(npc);
    run(crowd, 4 / acceleration + 0.15);
    expect(last).toBe(0);
    expect(hardest / acceleration).toBeCloseTo(1, 2);
  });
});

test.each([SNAPPY, { speed: 12, acceleration: 100 }, { speed: 3, acceleration: 0.5 }, { profile: 'unit' }])(
  '%j stops on its goal, and short of whom it follows',
  (settings) => {
    for (const goal of [20, 20.13, 20.31, 20.47]) {
      const { crowd, npc } = one(settings);
      const log = listen(crowd, 'arrived');
      let [farthest, nearest] = [0, Infinity];
      crowd.goTo(npc, at(goal, 0));
      run(crowd, 20, () => void (farthest = Math.max(farthest, crowd.getPosition(npc).x)));
      expect(Math.abs(farthest - goal)).toBeLessThan(0.09);
      expect(log).toHaveLength(1);
      crowd.follow(npc, at(0, 0), { distance: 2 });
      run(crowd, 20, () => void (nearest = Math.min(nearest, crowd.getPosition(npc).x)));
      expect(Math.abs(nearest - 2)).toBeLessThan(0.5);
    }
  },
);

test.each([0.3, 2, 8, 20])('a turn rate of %s is reached and never passed', (turnRate) => {
  const { crowd, npc } = one({ speed: 1.4, mobility: { turnRate } }, 0);
  let [last, fastest] = [0, 0];
  crowd.on('tick', () => {
    fastest = Math.max(fastest, (crowd.getFacing(npc) - last) * 20);
    last = crowd.getFacing(npc);
  });
  crowd.steer(npc, at(1.4 * Math.sin(2.8), 1.4 * Math.cos(2.8)));
  expect(secondsUntil(crowd, () => last > 2.5)).toBeLessThan(2.5 / turnRate + 0.3);
  run(crowd, 2);
  expect(last).toBeCloseTo(2.8, 1);
  expect(fastest / turnRate).toBeCloseTo(1, 1);
});

test('a person in full stride takes up a new order in the next tick', () => {
  for (let wait = 0; wait < 30; wait++) {
    const { crowd, npc } = one({ speed: 1.4 });
    crowd.goTo(npc, at(70, 0));
    run(crowd, 3 + wait * FRAME);
    crowd.goTo(npc, at(0, 25));
    expect(secondsUntil(crowd, () => crowd.getVelocity(npc).z > 0.01)).toBeLessThan(0.09);
  }
});

test('the same goTo on every frame walks as one does, and a drifting one adds no decisions', () => {
  const play = (repeat) => {
    const { crowd, npc } = one({ speed: 1.4 });
    const log = listen(crowd, 'arrived');
    const target = at(9, 4, 0.1);
    crowd.goTo(npc, target);
    run(crowd, 10, () => void (log.length === 0 && repeat(crowd, npc, target)));
    return { ...crowd.getCounters(), ends: log.length, poses: posesOf(crowd) };
  };
  const once = play(() => {});
  expect(play((crowd, npc, target) => crowd.goTo(npc, target))).toEqual(once);
  const drifting = play((crowd, npc, target) => crowd.goTo(npc, Object.assign(target, { z: target.z + 0.001 })));
  expect(drifting.ends).toBe(1);
  expect(drifting.decisions).toBeLessThan(once.decisions + 4);
});

test('the response comes from the numbers: a copy of the unit profile moves as it does, and configure changes it', () => {
  const play = (settings, changes = {}) => {
    const { crowd, npc } = one(settings, -1);
    crowd.configure(npc, changes);
    crowd.goTo(npc, at(30, 0));
    run(crowd, 0.5);
    const restored = restoreCrowd(saveCrowd(crowd), { navigation });
    restored.goTo(npc, at(0, 9));
    run(restored, 1);
    return restored.getPosition(npc);
  };
  const unit = play({ profile: 'unit' });
  expect(play({ profile: JSON.parse(JSON.stringify({ ...profiles.unit, name: 'orc' })) })).toEqual(unit);
  expect(apart(play({ profile: 'elderly' }, { profile: 'unit' }), unit)).toBeLessThan(0.01);
  expect(apart(play({ speed: 3.5 }), unit)).toBeGreaterThan(1);
});
