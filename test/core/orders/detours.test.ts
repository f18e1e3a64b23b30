import { expect, test } from 'vitest';
import { apart, at, bake, block, floor, watch } from '../../support/levels.ts';

test.each([
  [5, 1.2, 0],
  [5, 0.9, 0.3],
  [11, 2.4, 0],
])('a walker leaves a pocket of %i who never give way, without dithering', async (people, radius, offset) => {
  const { crowd, send, run, count } = watch(await bake(floor(-10, -10, 10, 10)));
  for (let i = 0; i < people; i++) {
    const angle = (0.62 / radius) * (i - (people - 1) / 2);
    crowd.spawn({ position: at(radius * Math.cos(angle), radius * Math.sin(angle)), givesWay: false });
  }
  const npc = send(at(-1.5, offset), at(5, 0));
  let reversals = 0,
    side = 0;
  run(15, () => {
    const { z } = crowd.getVelocity(npc);
    if (Math.abs(z) > 0.2 && Math.sign(z) !== side) [side, reversals] = [Math.sign(z), reversals + 1];
  });
  expect([count('arrived'), count('blocked')]).toEqual([1, 0]);
  expect(reversals).toBeLessThanOrEqual(4);
});

/** Two rooms, joined by a corridor 1 m wide along z = 0 and by a longer one along z = 8. */
const corridors = () =>
  bake(floor(-9, -2, 9, 10), block(-4, -2, 4, -0.5), block(-4, 0.5, 4, 7.5), block(-4, 8.5, 4, 10));
const plug = (crowd, z) => crowd.spawn({ position: at(0, z), givesWay: false });

test.each([
  ['an NPC', plug],
  ['the player', (crowd) => crowd.addBody({ position: at(0, 0) })],
])('a route plugged by %s is given up within 5 s of stalling', async (_, place) => {
  const { crowd, send, run, count } = watch(await corridors());
  place(crowd, 0);
  const npc = send(at(-5, 0), at(5, 0));
  run(10, () => crowd.time > 1 && crowd.getVelocity(npc).x < 0.2);
  run(5, () => crowd.getVelocity(npc).x < -0.5);
  expect(crowd.getVelocity(npc).x).toBeLessThan(-0.5);
  run(30);
  expect([count('arrived'), count('blocked')]).toEqual([1, 0]);
});

test('a file of eight all take the long way', async () => {
  const { crowd, send, run, count } = watch(await corridors());
  plug(crowd, 0);
  for (let i = 0; i < 8; i++) send(at(-5 - 0.8 * (i >> 1), (i % 2) - 0.5), at(6 + (i % 2), 0.8 * (i >> 1) - 1));
  run(70, () => count('arrived') === 8);
  expect(count('arrived')).toBe(8);
});

test.each([0, 1])('with both plugged it says so once and waits calmly, until plug %i goes', async (which) => {
  const { crowd, send, run, count } = watch(await corridors());
  const plugs = [plug(crowd, 0), plug(crowd, 8)];
  const npc = send(at(-5, 0), at(5, 0));
  run(10);
  expect(count('blocked')).toBe(1);
  const [spot, facing] = [crowd.getPosition(npc), crowd.getFacing(npc)];
  run(30, () => void expect(apart(crowd.getPosition(npc), spot)).toBeLessThan(0.02));
  expect(crowd.getFacing(npc)).toBeCloseTo(facing, 1);
  expect([count('blocked'), count('unreachable'), crowd.getState(npc)]).toEqual([1, 0, 'waiting']);
  crowd.remove(plugs[which]);
  run(35);
  expect(count('arrived')).toBe(1);
});

test('a lasting jam of ordinary people is gone round', async () => {
  const { crowd, send, run, log } = watch(await corridors());
  // They walk into the corridor's wall for ever, and outrank whoever comes.
  for (let i = 0; i < 3; i++)
    crowd.steer(
      crowd.spawn({
        position: at(0.45 * i, 0),
        priority: 9,
        mobility: { sideSpeed: 0, backSpeed: 0 },
      }),
      at(0, 1),
    );
  const npc = send(at(-5, 0), at(5, 0));
  run(60);
  expect(log.filter((event) => event.npc === npc).map(({ name }) => name)).toEqual(['arrived']);
});
