import { addComponent, addEntity, createRelation, entityExists, observe, onAdd, query, removeEntity } from 'bitecs';
import { restoreCrowd, saveCrowd } from 'babylon-footfall/core';
import { expect, test } from 'vitest';
import { burn, giveHealth, Health } from '../../docs/examples/health.ts';
import { apart, at, FRAME, listen, openCrowd, run, walk } from './crowd/stage.ts';

test("the manual's fire burns those with health who are near it, and removes whoever has none left", async () => {
  const crowd = await openCrowd();
  const [frail, hardy, far, ghost] = [at(1, 0), at(-1, 0), at(5, 0), at(0, 1)].map((position) =>
    crowd.spawn({ position }),
  );
  giveHealth(crowd, frail, 5);
  for (const npc of [hardy, far]) giveHealth(crowd, npc);
  const log = listen(crowd, 'removed');
  run(crowd, 4, () => burn(crowd, at(0, 0), FRAME));
  const health = (npc) => Health.points[crowd.ecs.entityOf(npc)];
  expect(log.map(({ npc }) => npc)).toEqual([frail]);
  expect(crowd.getNpcs()).toEqual([hardy, far, ghost]);
  expect(health(hardy)).toBeGreaterThan(40);
  expect(health(hardy)).toBeLessThan(90);
  expect(crowd.getPosition(hardy).x).toBeLessThan(-2);
  expect(health(far)).toBe(100);
});

test('the arrays are where everyone is and how they move, at every tick and as the crowd grows', async () => {
  const crowd = await openCrowd();
  const { world, Npc, Body, Position, Velocity, handleOf } = crowd.ecs;
  const body = crowd.addBody({ position: at(0, 20) });
  for (let i = 0; i < 50; i++) {
    walk(crowd, at(-20, i - 25), at(20, i - 25));
    run(crowd, 0.05);
    for (const entity of query(world, [Position, Velocity])) {
      // The picture is a tick behind.
      expect(apart(at(Position.x[entity], Position.z[entity]), crowd.getPosition(handleOf(entity)))).toBeLessThan(0.08);
      expect(Velocity.x[entity]).toBeCloseTo(crowd.getVelocity(handleOf(entity)).x, 3);
    }
  }
  expect(Velocity.x[query(world, [Npc])[0]]).toBeGreaterThan(1.2);
  expect(Array.from(query(world, [Npc]), handleOf)).toEqual(crowd.getNpcs());
  expect(Array.from(query(world, [Body]), handleOf)).toEqual([body]);
});

test('an NPC is whole when bitECS shows it, and takes its components along when it goes', async () => {
  const crowd = await openCrowd();
  const { world, Npc, Position, entityOf, handleOf } = crowd.ecs;
  const [Marked, seen] = [{}, []];
  observe(world, onAdd(Npc), (entity) => seen.push([Position.x[entity], crowd.getState(handleOf(entity))]));
  const first = crowd.spawn({ position: at(3, 0) });
  const entity = entityOf(first);
  addComponent(world, entity, Marked);
  crowd.remove(first);
  expect([entityExists(world, entity), handleOf(entity)]).toEqual([false, 0]);
  expect(() => entityOf(first)).toThrow('entityOf: ');
  expect(entityOf(crowd.spawn({ position: at(4, 0) }))).toBe(entity);
  expect(query(world, [Marked])).toHaveLength(0);
  expect(seen).toEqual([
    [3, 'idle'],
    [4, 'idle'],
  ]);
});

test('bitECS removes NPCs and bodies, also by a relation, and a handler may spawn in their place', async () => {
  const crowd = await openCrowd();
  const { world, entityOf } = crowd.ecs;
  const SummonedBy = createRelation({ autoRemoveSubject: true });
  const [body, npc] = [crowd.addBody({ position: at(0, 0) }), crowd.spawn({ position: at(1, 0) })];
  addComponent(world, entityOf(npc), SummonedBy(entityOf(body)));
  let successor;
  crowd.on('removed', () => (successor = walk(crowd, at(2, 0), at(9, 0))));
  removeEntity(world, entityOf(body));
  expect([crowd.has(body), crowd.getNpcs()]).toEqual([false, [successor]]);
  run(crowd, 2);
  expect(crowd.getPosition(successor).x).toBeGreaterThan(3.5);
  const last = entityOf(successor);
  crowd.dispose();
  removeEntity(world, last);
  expect(entityExists(world, last)).toBe(false);
});

test("a game's own entities share the world, and are left out of a save", async () => {
  const crowd = await openCrowd();
  const { world, handleOf } = crowd.ecs;
  const bullets = Array.from({ length: 500 }, () => addEntity(world));
  const npc = walk(crowd, at(0, 0), at(9, 0));
  for (let i = 0; i < 500; i++) bullets.push(addEntity(world));
  expect(bullets.filter(handleOf)).toEqual([]);
  run(crowd, 1);
  const copy = restoreCrowd(saveCrowd(crowd), { navigation: crowd.navigation });
  for (const each of [crowd, copy]) run(each, 2);
  expect(copy.getPose(npc)).toEqual(crowd.getPose(npc));
  expect(query(copy.ecs.world, [])).toHaveLength(1);
  expect(new Set([npc, ...bullets.map(() => copy.addBody({ position: at(0, 9) }))]).size).toBe(1001);
});
