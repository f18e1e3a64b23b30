import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { ShapeCastResult } from '@babylonjs/core/Physics/shapeCastResult.js';
import { PhysicsCharacterController } from '@babylonjs/core/Physics/v2/characterController.js';
import { PhysicsShapeSphere } from '@babylonjs/core/Physics/v2/physicsShape.js';
import { addCrowd, addPhysics, getPhysics } from 'babylon-footfall';
import { expect, test } from 'vitest';
import { handWorker } from '../../core/worker/hand-worker.ts';
import { seeded } from '../../support/levels.ts';
import { floor, makeScene, run } from '../scenes.ts';
import { makeWorld } from './havok.ts';

const FRAME = 1 / 60;
const SCENES = [{ units: 1 }, { units: 100, rightHanded: true }];

test.each(SCENES)('Havok meets every size and shape where the crowd’s own ray does: %o', async (kind) => {
  const { scene, engine, crowd, physics, at, spawn } = await makeWorld({}, kind);
  const bodies = [{}, { radius: 0.16, height: 1.1 }, { radius: 0.4, length: 2.4 }, { radius: 0.6, height: 0.4 }];
  const npcs = bodies.map((body, i) => spawn(5 * i - 8, 0, body));
  npcs.forEach((npc, i) => crowd.goTo(npc, at(5 * i - 4, 7)));
  const random = seeded(1);
  const met = new Set();
  for (let i = 0; i < 200; i++) {
    scene.render();
    if (i === 100) crowd.configure(npcs[0], { radius: 0.5, height: 3 });
    if (i === 100) scene.render();
    const aim = crowd
      .getPosition(npcs[i % 4])
      .add(at(2 * random() - 1, 2 * random() - 1, 0.1 + 2 * random()).scale(0.6));
    const from = aim.add(at(4 * random() - 2, -2, random()));
    const theirs = engine.raycast(from, aim);
    const npc = physics.getNpc(theirs);
    if (npc === undefined)
      expect(crowd.raycast(from, aim)?.normal.dot(from.subtract(aim).normalize()) ?? 0).toBeLessThan(0.9);
    else {
      met.add(npc);
      expect(crowd.overlapSphere(theirs.hitPointWorld, 0.01).map((hit) => hit.npc)).toEqual([npc]);
      expect(crowd.overlapSphere(theirs.hitPointWorld.add(theirs.hitNormalWorld.scale(0.04 * kind.units)), 0)).toEqual(
        [],
      );
    }
  }
  expect(met.size).toBe(4);
});

test('a shape cast, a collision and a trigger each name the NPC', async () => {
  const { scene, plugin, crowd, physics, at, spawn, ball, crate } = await makeWorld();
  const npc = spawn(0, 0);
  scene.render();
  const result = new ShapeCastResult();
  const shape = new PhysicsShapeSphere(Vector3.Zero(), 0.3, scene);
  const query = { shape, rotation: Quaternion.Identity(), startPosition: at(0.4, -5, 1), endPosition: at(0.4, 5, 1) };
  plugin.shapeCast({ ...query, shouldHitTriggers: false }, new ShapeCastResult(), result);
  expect([physics.getNpc(result), physics.getNpc(physics.getBody(npc))]).toEqual([npc, npc]);

  const struck = new Set();
  const shot = ball(at(-2, 0, 1), 0.05, { mass: 0.1, velocity: at(30, 0) });
  shot.getCollisionObservable().add((event) => struck.add(physics.getNpc(event)));
  run(scene, 0.2);
  expect([...struck]).toEqual([npc]);
  expect([physics.getNpc(shot), physics.getNpc(undefined)]).toEqual([undefined, undefined]);

  // Far from the camera, and with a long body, which must enter only once.
  crate(at(50, 0, 1), [2, 2, 4]).shape.isTrigger = true;
  const horse = spawn(45, 0, { radius: 0.4, length: 2.4, speed: 3 });
  const events = [];
  plugin.onTriggerCollisionObservable.add((event) => events.push([event.type, physics.getNpc(event)]));
  crowd.goTo(horse, at(57, 0));
  run(scene, 6);
  expect(events).toEqual([
    ['TRIGGER_ENTERED', horse],
    ['TRIGGER_EXITED', horse],
  ]);
  crowd.teleport(horse, at(50, 0));
  run(scene, 0.1);
  crowd.remove(horse);
  spawn(3, 3);
  run(scene, 0.1);
  expect(events.slice(2)).toEqual(events.slice(0, 2));
});

test('the nearest have colliders, from a pool that does not grow as the camera flies', async () => {
  const { scene, engine, crowd, physics, at, spawn, shoot } = await makeWorld({ most: 10, reach: 20 });
  const npcs = Array.from({ length: 101 }, (_, i) => spawn(i - 50, 0));
  for (let x = -50; x <= 50; x += 0.5) {
    scene.activeCamera.position.x = x;
    scene.render();
    expect(physics.count).toBe(10);
    expect(shoot(Math.round(x))).toBe(npcs[Math.round(x) + 50]);
  }
  expect(engine.getBodies().length).toBeLessThan(18);
  expect([shoot(0), shoot(-40), shoot(-20)]).toEqual([undefined, undefined, undefined]);
  const turret = new TransformNode('turret', scene);
  physics.near.add(turret).add(at(-40, 1));
  crowd.addBody({ position: at(-20, 2) });
  scene.render();
  expect([shoot(0), shoot(-40), shoot(-20)]).toEqual([npcs[50], npcs[10], npcs[30]]);
});

test('a collider that changes hands, or whose NPC is teleported, sweeps through nothing', async () => {
  const { scene, crowd, physics, at, spawn, ball, shoot } = await makeWorld({ most: 1, reach: 20 });
  const [left, right] = [spawn(-3, 0), spawn(3, 0)];
  const balls = [-2, 0, 2].map((x) => ball(at(x, 0, 0.12), 0.12, { mass: 0.2 }));
  const used = new Set();
  for (let i = 0; i < 12; i++) {
    scene.activeCamera.position.x = i % 2 ? 9 : -9;
    run(scene, 0.2);
    expect(shoot(i % 2 ? 3 : -3)).toBe(i % 2 ? right : left);
    used.add(physics.getBody(i % 2 ? right : left));
  }
  expect(used.size).toBeLessThan(4);
  crowd.remove(left);
  for (const x of [1.5, 2.5, -1]) {
    crowd.teleport(right, at(x, 0));
    scene.render();
    expect(shoot(x)).toBe(right);
  }
  run(scene, 0.5);
  for (const each of balls) expect(each.getLinearVelocity().length()).toBeLessThan(0.01);
});

test.each([0, 4, 30])('a walker nudges debris at its own pace, with sub-steps of %i ms', async (subStep) => {
  const { scene, engine, crowd, hits, at, spawn, ball } = await makeWorld();
  engine.setSubTimeStep(subStep);
  const debris = ball(at(0, 0, 0.14), 0.14, { mass: 0.2 });
  crowd.goTo(spawn(-3, 0, { speed: 1.4 }), at(3, 0));
  let fastest = 0;
  run(scene, 4, () => void (fastest = Math.max(fastest, debris.getLinearVelocity().length())));
  expect(fastest).toBeGreaterThan(0.5);
  expect(fastest).toBeLessThan(2.5);
  expect(hits).toEqual([]);
});

test('someone suspended or removed has no collider', async () => {
  const { scene, crowd, physics, at, spawn, shoot } = await makeWorld();
  const npc = spawn(0, 0);
  scene.render();
  crowd.suspend(npc);
  scene.render();
  expect([shoot(0), physics.getBody(npc), physics.count]).toEqual([undefined, undefined, 0]);
  crowd.resume(npc, at(4, 0));
  scene.render();
  expect([shoot(0), shoot(4)]).toEqual([undefined, npc]);
  crowd.remove(npc);
  const next = spawn(-4, 0);
  scene.render();
  expect([shoot(4), shoot(-4)]).toEqual([undefined, next]);
});

test('masks choose what meets the colliders', async () => {
  const { scene, hits, at, spawn, shoot, ball } = await makeWorld({ membershipMask: 1 << 31, collideMask: 2 });
  const npcs = [spawn(0, 0), spawn(4, 0, { length: 2 })];
  const ghost = ball(at(-2, 0, 1), 0.1, { mass: 1, velocity: at(30, 0) });
  ghost.shape.filterMembershipMask = 1;
  run(scene, 0.3);
  expect(hits).toEqual([]);
  expect([0, 4].map((x) => shoot(x, 1, { collideWith: 2 ** 31 }))).toEqual(npcs);
  expect([0, 4].map((x) => shoot(x, 1, { collideWith: 1 }))).toEqual([undefined, undefined]);
});

/** Runs a controller along x, and returns the least gap between its side and the NPC's, m. */
function drive({ scene, crowd, at }, controller, npc, speed, seconds) {
  let least = Infinity;
  run(scene, seconds, () => {
    const support = controller.checkSupport(FRAME, Vector3.Down());
    controller.setVelocity(at(speed, 0));
    controller.integrate(FRAME, support, at(0, 0, -9.81));
    const apart = controller.getPosition().subtract(crowd.getPosition(npc));
    least = Math.min(least, Math.hypot(apart.x, apart.z) / crowd.unitsPerMetre - 0.5);
  });
  return least;
}

const addPlayer = ({ scene, crowd: { unitsPerMetre: units }, at }, x) =>
  new PhysicsCharacterController(at(x, 0, 0.95), { capsuleHeight: 1.8 * units, capsuleRadius: 0.3 * units }, scene);

test('a character controller is stopped by an NPC, wherever the camera is', async () => {
  const world = await makeWorld();
  const npc = world.spawn(50, 0, { radius: 0.2 });
  const controller = addPlayer(world, 47);
  const least = drive(world, controller, npc, 4, 1);
  expect(least).toBeGreaterThan(-0.02);
  expect(least).toBeLessThan(0.1);
  // The NPC that it leans on jumps, and must not take it along.
  world.crowd.teleport(npc, world.at(30, 0));
  const before = controller.getPosition().clone();
  drive(world, controller, npc, 0, 0.3);
  expect(Vector3.Distance(controller.getPosition(), before)).toBeLessThan(0.1);
});

test.each(SCENES)('as a crowd body, a controller gets through a standing crowd: %o', async (kind) => {
  const world = await makeWorld({}, kind);
  const { scene, crowd, physics, spawn } = world;
  const npcs = Array.from({ length: 20 }, (_, i) => spawn(0.8 * (i % 4), 0.8 * (i >> 2) - 1.6, { radius: 0.2 }));
  const controller = addPlayer(world, -4);
  controller.maxCharacterSpeedForSolver *= kind.units;
  const body = physics.addController(controller);
  expect(() => physics.addController(controller)).toThrow('in the crowd already');
  expect(drive(world, controller, npcs[8], 3, 5)).toBeGreaterThan(-0.1);
  scene.render();
  const feet = crowd.core.getPosition(body);
  expect(feet.x).toBeGreaterThan(5);
  expect(feet.x).toBeCloseTo(controller.getPosition().x / kind.units, 3);
  expect(Math.abs(feet.y)).toBeLessThan(0.1);
  controller.dispose();
  scene.render();
  expect(crowd.has(body)).toBe(false);
});

test('it works in the worker mode', async () => {
  let worker;
  const { scene, crowd, hits, at, spawn, shoot, crate } = await makeWorld(
    {},
    { worker: () => (worker = handWorker()) },
  );
  scene.onAfterRenderObservable.add(() => worker.pump());
  const npc = spawn(0, 0);
  crate(at(-2, 0, 1), [0.5, 0.5, 0.5], { mass: 40, velocity: at(10, 0) });
  run(scene, 0.8);
  expect(hits[0].npc).toBe(npc);
  expect(crowd.getPosition(npc).x).toBeGreaterThan(0.5);
  expect(shoot(crowd.getPosition(npc).x, 1.4)).toBe(npc);
});

test.each(['physics', 'crowd'])('disposing the %s leaves nothing behind', async (which) => {
  const { scene, plugin, engine, crowd, at, spawn, crate, ball } = await makeWorld(null);
  const { navigation } = crowd;
  spawn(0, 0);
  spawn(3, 0, { length: 2 });
  crate(at(0, 4, 0.5), [1, 1, 1], { mass: 20 });
  ball(at(-9, -4, 0.5), 0.5, { mass: 20, velocity: at(3, 0) });
  const observables = [scene.onBeforePhysicsObservable, scene.onAfterPhysicsObservable, plugin.onCollisionObservable];
  const census = () => [
    [
      engine.getBodies().length,
      plugin.numBodies,
      plugin._shapes.size,
      scene.transformNodes.length,
      scene.meshes.length,
    ],
    [...observables, scene.onAfterAnimationsObservable].map(({ observers }) => observers.length),
    navigation.getPolygons().length,
  ];
  const before = census();
  const physics = addPhysics(crowd);
  expect([getPhysics(crowd), physics.count]).toEqual([physics, 2]);
  run(scene, 1);
  expect(census()[2]).toBeGreaterThan(before[2]);
  ({ physics, crowd })[which].dispose();
  physics.dispose();
  scene.render();
  expect(census()).toEqual(before);
  expect(getPhysics(crowd)).toBeUndefined();
  if (which === 'physics') expect(crowd.overlapSphere(at(0, 0), 50)).toHaveLength(addPhysics(crowd).count);
});

test('the game may turn physics off, or dispose anything in the middle of a hit', async () => {
  for (const end of [
    ({ scene }) => scene.disablePhysicsEngine(),
    ({ crowd }) => crowd.dispose(),
    ({ physics }) => physics.dispose(),
  ]) {
    const world = await makeWorld();
    for (const z of [0, 3]) {
      world.spawn(0, z);
      world.crate(world.at(-1, z, 1), [0.5, 0.5, 0.5], { mass: 40, velocity: world.at(10, 0) });
    }
    world.physics.onHitObservable.add(() => end(world));
    run(world.scene, 0.3);
    expect(world.hits).toHaveLength(1);
    expect(getPhysics(world.crowd)).toBeUndefined();
  }
});

test('bad input names its cause, and changes nothing', async () => {
  const bare = makeScene();
  const without = await addCrowd(bare, { walkable: floor(bare, 4) });
  expect(() => addPhysics(without)).toThrow(/no physics.*enablePhysics/);
  const { crowd, engine, spawn } = await makeWorld(null);
  spawn(0, 0);
  expect(() => addPhysics(crowd.core)).toThrow('addCrowd');
  const wrong = [
    { range: 3 },
    { reach: -1 },
    { most: 1.5 },
    { near: [3] },
    { near: 3 },
    { collideMask: 2 ** 32 },
    { mass: 0 },
    { push: 1 },
  ];
  for (const options of wrong) expect(() => addPhysics(crowd, options)).toThrow(Object.keys(options)[0]);
  expect(engine.getBodies()).toHaveLength(1);
  const physics = addPhysics(crowd);
  expect(() => addPhysics(crowd)).toThrow('already');
  expect(() => physics.ignore({})).toThrow('PhysicsBody');
  expect(() => physics.addController({})).toThrow('PhysicsCharacterController');
});
