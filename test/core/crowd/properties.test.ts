import { createCrowd } from 'babylon-footfall/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { apart, at, bakeWalls, box } from './stage.ts';

const tenths = (least, most) => fc.integer({ min: 10 * least, max: 10 * most }).map((n) => n / 10);
const point = fc.tuple(tenths(-7, 7), tenths(-7, 7)).map(([x, z]) => at(x, z));
const wall = fc.tuple(point, tenths(-5, 5), tenths(-5, 5)).map(([{ x, z }, dx, dz]) => [x, z, x + dx, z + dz]);
const call = fc.record({
  name: fc.constantFrom(
    ...'spawn spawn spawn goTo goTo goTo goThrough follow steer stop teleport configure remove body crate update update update'.split(
      ' ',
    ),
  ),
  who: fc.nat(),
  where: point,
  other: point,
  amount: tenths(0.5, 3),
});

/** Plays calls on a crowd, and keeps its own books on whose order is open. */
function play(navigation, calls) {
  const crowd = createCrowd({ navigation });
  const open = new Map();
  const crates = [];
  for (const name of ['arrived', 'unreachable']) {
    crowd.on(name, ({ npc }) => expect(open.delete(npc), `${name} without an open order`).toBe(true));
  }
  const player = crowd.addBody({ position: at(20, 20) });
  const ground = (near) => navigation.findNearestPoint(near, { within: 20 });
  const actions = {
    spawn: ({ where, amount }) => void crowd.spawn({ position: ground(where), speed: amount }),
    body: ({ where }) => crowd.moveBody(player, where),
    crate: ({ where, who }) =>
      who % 3 === 0 && crates.length > 0
        ? navigation.removeObstacle(crates.pop())
        : crates.push(navigation.addObstacle({ position: where, radius: 0.6, height: 2 })),
    update: ({ amount, who }) => {
      for (let i = 0; i < who % 30; i++) crowd.update(amount / 40);
    },
  };
  const orders = {
    goTo: (npc, { where }) => (crowd.goTo(npc, where), open.set(npc, 'walk')),
    goThrough: (npc, { where, other }) => (crowd.goThrough(npc, [where, other]), open.set(npc, 'walk')),
    follow: (npc) => (crowd.follow(npc, player), open.delete(npc)),
    steer: (npc, { where }) => (crowd.steer(npc, at(where.x / 4, where.z / 4)), open.delete(npc)),
    stop: (npc) => (crowd.stop(npc), open.delete(npc)),
    remove: (npc) => (crowd.remove(npc), open.delete(npc)),
    teleport: (npc, { where }) => crowd.teleport(npc, ground(where)),
    configure: (npc, { amount, who }) =>
      crowd.configure(npc, { speed: amount, priority: who % 2, urgency: amount / 3 }),
  };
  for (const each of calls) {
    const npcs = crowd.getNpcs();
    if (each.name in actions) actions[each.name](each);
    else if (npcs.length > 0) orders[each.name](npcs[each.who % npcs.length], each);
    for (const npc of crowd.getNpcs()) expect(Object.values(crowd.getPose(npc)).every(Number.isFinite)).toBe(true);
  }

  crowd.moveBody(player, at(20, 20));
  for (const npc of crowd.getNpcs()) if (!open.has(npc)) crowd.stop(npc);
  for (let i = 0; i < 12 || (open.size > 0 && i < 4 * 180); i++) crowd.update(0.25);
  return { crowd, open };
}

test('on any floor plan, after any calls, everyone is on the mesh and each order has ended once', async () => {
  const plans = fc.array(wall, { maxLength: 10, size: 'max' });
  const property = fc.asyncProperty(plans, fc.array(call, { minLength: 40, maxLength: 120 }), async (walls, calls) => {
    const navigation = await bakeWalls([...box(-6, -6, 6, 6), ...walls]);
    const { crowd, open } = play(navigation, calls);
    expect([...open.keys()].map((npc) => [crowd.getPosition(npc), crowd.getRoute(npc)])).toEqual([]);
    for (const npc of crowd.getNpcs()) {
      const position = crowd.getPosition(npc);
      expect(apart(navigation.findNearestPoint(position), position)).toBeLessThan(0.02);
    }
    navigation.dispose();
  });
  await fc.assert(property, { seed: 20, numRuns: Number(process.env.FOOTFALL_RUNS ?? 40), endOnFailure: true });
});
