import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import '@babylonjs/core/Meshes/thinInstanceMesh.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { PhysicsMotionType, PhysicsShapeType } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import { PhysicsAggregate } from '@babylonjs/core/Physics/v2/physicsAggregate.js';
import { PhysicsShapeContainer } from '@babylonjs/core/Physics/v2/physicsShape.js';
import { saveCrowd } from 'babylon-footfall';
import { saveNavigation } from 'babylon-footfall/core';
import { query } from 'bitecs';
import { expect, test } from 'vitest';
import { wall } from '../../support/levels.ts';
import { box, run, walk } from '../scenes.ts';
import { makeWorld } from './havok.ts';

const SCENES = [{ units: 1 }, { units: 100, rightHanded: true }];
const isBlocked = ({ navigation }, x, z) => !navigation.findNearestPoint({ x, y: 0, z }, { within: 0.1 });
const countBodies = ({ ecs }) => query(ecs.world, [ecs.Body]).length;

test.each(SCENES)('a thrown crate shoves an NPC by its momentum, and the order goes on: %o', async (kind) => {
  const { scene, crowd, hits, at, spawn, crate } = await makeWorld({ mass: 70 }, kind);
  const npc = spawn(0, 0, { radius: 0.2 });
  const thrown = crate(at(-3, 0, 1.2), [0.5, 0.5, 0.5], { mass: 30, velocity: at(10, 0, 1) });
  run(scene, 0.6);
  expect(hits).toHaveLength(1);
  const [{ point, velocity, ...hit }] = hits;
  expect(hit.npc === npc && hit.body === thrown).toBe(true);
  expect(velocity.x / kind.units).toBeCloseTo((10 * 30) / (30 + 70), 1);
  expect(Math.abs(velocity.z / kind.units)).toBeLessThan(0.1);
  expect(point.x / kind.units).toBeCloseTo(-0.2, 1);
  expect(crowd.core.getPosition(npc).x).toBeGreaterThan(0.4);
  expect(walk(crowd, npc, at(-6, 0)).end).toBe('arrived');
});

test('a bullet far from the camera hits, though the pool is full and the game disposes it at once', async () => {
  const { scene, hits, at, spawn, ball } = await makeWorld({ most: 4 });
  for (let i = 0; i < 8; i++) spawn(i, -8);
  const npcs = Array.from({ length: 8 }, (_, i) => spawn(50 + 0.37 * i, i));
  for (let i = 0; i < 8; i++) {
    const bullet = ball(at(20, i, 1.3), 0.01, { mass: 0.02, velocity: at(190, 0) });
    bullet.getCollisionObservable().add(() => bullet.dispose());
    run(scene, 0.3);
  }
  expect(hits.map(({ npc }) => npc)).toEqual(npcs);
  for (const { velocity } of hits) expect(Math.abs(velocity.x - (190 * 0.02) / 70)).toBeLessThan(0.015);
});

test('a heavy body ploughs on, a bouncy one hits harder, and a big NPC is moved less', async () => {
  const { scene, hits, at, spawn, ball, crate } = await makeWorld({ avoid: false });
  const npcs = [spawn(0, -6), spawn(0, -2), spawn(0, 2), spawn(0, 6, { radius: 0.5, height: 2.5 })];
  const car = crate(at(-3, -6, 0.75), [4, 1.4, 1.8], { mass: 1200, velocity: at(8, 0), friction: 0 });
  [0, 0.8, 0].forEach((restitution, i) =>
    ball(at(-1, 4 * i - 2, 1), 0.2, { mass: 5, velocity: at(10, 0), restitution }),
  );
  run(scene, 0.6);
  const [run1, plain, bouncy, big] = npcs.map((npc) => hits.find((hit) => hit.npc === npc).velocity.x);
  expect(run1).toBeGreaterThan(7);
  expect(car.getLinearVelocity().x).toBeGreaterThan(5.5);
  expect(car.transformNode.position.x).toBeGreaterThan(0.3);
  expect(bouncy / plain).toBeCloseTo(1.8, 1);
  expect(big).toBeLessThan(plain / 5);
});

test('a fast body that NPCs have seen coming still hits, once, and is not let through by shouldering', async () => {
  const { scene, hits, at, spawn, crate } = await makeWorld();
  const npc = spawn(0, 0);
  const lorry = crate(at(-15, 0, 1), [5, 2, 3], { mass: 4000, velocity: at(20, 0), friction: 0 });
  run(scene, 1.2);
  expect(hits.map((hit) => [hit.npc, Math.round(hit.velocity.x)])).toEqual([[npc, 20]]);
  expect(lorry.getLinearVelocity().x).toBeGreaterThan(17);
});

test('an NPC against a wall stops what hits it', async () => {
  const { scene, hits, at, spawn, crate } = await makeWorld({}, { level: [wall(0.3, -10, 0.3, 10)] });
  spawn(0, 0);
  const car = crate(at(-3, 0, 0.75), [4, 1.4, 1.8], { mass: 1200, velocity: at(8, 0), friction: 0 });
  run(scene, 1.5);
  expect(hits.length).toBeLessThan(4);
  expect(car.getLinearVelocity().length()).toBeLessThan(1.5);
});

test('the game can turn the shove off, for all or for one, and can have a body left alone', async () => {
  for (const how of ['option', 'event', 'ignore']) {
    const { scene, crowd, physics, hits, at, spawn, ball } = await makeWorld({ push: how !== 'option' });
    const npc = spawn(0, 0);
    const thrown = ball(at(-1, 0, 1), 0.14, { mass: 40, velocity: at(10, 0) });
    if (how === 'event') physics.onHitObservable.add((hit) => (hit.push = false));
    if (how === 'ignore') physics.ignore(thrown);
    run(scene, 0.4);
    expect(hits).toHaveLength(how === 'ignore' ? 0 : 1);
    expect(Math.abs(crowd.getPosition(npc).x)).toBeLessThan(0.01);
  }
});

test.each([true, false])('a walker keeps clear of a rolling boulder and a sliding beam: avoid is %s', async (avoid) => {
  const { scene, crowd, hits, at, spawn, ball, crate } = await makeWorld({ avoid });
  const npcs = [spawn(5, -5), spawn(5, 4)];
  ball(at(-7, -5.1, 0.5), 0.5, { mass: 200, velocity: at(2, 0), friction: 0 });
  crate(at(-7, 4.9, 0.3), [0.5, 0.6, 2.5], { mass: 200, velocity: at(1.5, 0), friction: 0 });
  crowd.goTo(npcs[0], at(-8, -5));
  crowd.goTo(npcs[1], at(-8, 4));
  run(scene, 8);
  expect(new Set(hits.map(({ npc }) => npc))).toEqual(new Set(avoid ? [] : npcs));
});

test.each(SCENES)('a body is an obstacle while it rests, and only then: %o', async (kind) => {
  const { scene, crowd, at, spawn, crate } = await makeWorld({}, kind);
  const beam = crate(at(0, 0, 1.5), [4, 0.8, 0.8], { mass: 50, turn: Math.PI / 4 });
  run(scene, 0.4);
  expect(isBlocked(crowd, 0, 0)).toBe(false);
  run(scene, 1.5);
  expect([isBlocked(crowd, 1.2, -1.2), isBlocked(crowd, 1.2, 1.2), countBodies(crowd)]).toEqual([true, false, 0]);
  const { version } = crowd.navigation;
  const rested = beam.transformNode.position.clone();
  expect(walk(crowd, spawn(-3, -3), at(3, 3)).end).toBe('arrived');
  expect(beam.transformNode.position.subtract(rested).length() / kind.units).toBeLessThan(0.02);
  expect(crowd.navigation.version).toBe(version);

  beam.setLinearVelocity(at(-7, 0));
  run(scene, 0.5);
  expect(isBlocked(crowd, 1.2, -1.2)).toBe(false);
  expect(countBodies(crowd)).toBeGreaterThan(1);
  run(scene, 2.5);
  const { x, z } = crowd.toMetres(beam.transformNode.position);
  expect([isBlocked(crowd, x, z), countBodies(crowd)]).toEqual([true, 0]);
  beam.dispose();
  scene.render();
  expect(isBlocked(crowd, x, z)).toBe(false);
});

test('debris, boards, things overhead, the player and the game’s opt-outs are left alone', async () => {
  const { scene, crowd, physics, at, crate } = await makeWorld();
  crate(at(-8, 0, 0.1), [0.2, 0.2, 0.2], { mass: 1 });
  crate(at(-4, 0, 0.03), [2, 0.06, 2], { mass: 5 });
  crate(at(0, 0, 3), [1, 1, 1], { mass: 5, velocity: at(0.2, 0) }).setGravityFactor(0);
  const [opted, child, player, frozen] = [4, 8, 12, 16].map((x) => crate(at(x, 0, 0.5), [1, 1, 1], { mass: 5 }));
  physics.ignore(opted);
  physics.ignore((child.transformNode.parent = new TransformNode('props', scene)));
  crowd.addBody({ node: player.transformNode });
  frozen.setMotionType(PhysicsMotionType.ANIMATED);
  const { version } = crowd.navigation;
  run(scene, 1.5, () => expect(countBodies(crowd)).toBe(1) && false);
  expect(crowd.navigation.version).toBe(version);
  physics.ignore(opted, false);
  frozen.setMotionType(PhysicsMotionType.DYNAMIC);
  run(scene, 1);
  expect([isBlocked(crowd, 4, 0), isBlocked(crowd, 16, 0)]).toEqual([true, true]);
});

test('thin instances, and bodies under a parent that is scaled and turned, are cut where they lie', async () => {
  const { scene, crowd, at } = await makeWorld();
  scene.getEngine().getCaps().instancedArrays = true;
  const many = box(scene, 'crates', at(0, 0), [1, 1, 1]);
  for (const x of [-6, -3]) many.thinInstanceAdd(Matrix.Translation(x, 0.6, 0));
  const child = box(scene, 'child', at(0, 3, 0.3), [0.5, 0.5, 0.5]);
  child.parent = new TransformNode('parent', scene);
  child.parent.scaling.set(2, 2, -2);
  child.parent.rotation.y = -Math.PI / 2;
  child.computeWorldMatrix(true);
  const made = [many, child].map((mesh) => new PhysicsAggregate(mesh, PhysicsShapeType.BOX, { mass: 5 }, scene));
  run(scene, 1.5);
  expect([-6, -4.5, -3, 0, 5.5, 6.5, 7.2].map((x) => +isBlocked(crowd, x, 0))).toEqual([1, 0, 1, 0, 1, 1, 0]);
  for (const aggregate of made) aggregate.dispose();
  scene.render();
  expect([-6, -3, 6].some((x) => isBlocked(crowd, x, 0))).toBe(false);
});

test('bodies with no shape to measure, or that fall out of the world, do no harm', async () => {
  const { scene, crowd, physics, at, spawn, crate } = await makeWorld();
  spawn(0, 0);
  crate(at(3, 0, 0.5), [1, 1, 1], { mass: 5 }).shape.dispose();
  crate(at(6, 0, 0.5), [1, 1, 1], { mass: 5 }).shape = new PhysicsShapeContainer(scene);
  crate(at(0, 30, -5), [1, 1, 1], { mass: 5, velocity: at(0, 0, -200) });
  crate(at(2e7, 0), [1, 1, 1], { mass: 5 }).setGravityFactor(0);
  const { version } = crowd.navigation;
  run(scene, 1.5);
  expect([physics.count, countBodies(crowd), crowd.navigation.version]).toEqual([1, 0, version]);
});

test('a restored crowd forgets the dynamic bodies of the saved scene', async () => {
  const first = await makeWorld();
  first.crate(first.at(0, 0, 0.5), [1, 1, 1], { mass: 20 });
  first.ball(first.at(-9, 4, 0.5), 0.5, { mass: 20, velocity: first.at(3, 0) });
  first.crowd.navigation.addObstacle({ position: { x: 9, y: 0, z: 0 }, radius: 1, height: 2 });
  const player = first.crowd.addBody({ position: first.at(0, -5) });
  run(first.scene, 1);
  expect([isBlocked(first.crowd, 0, 0), countBodies(first.crowd)]).toEqual([true, 2]);
  const saved = { saved: await saveCrowd(first.crowd), navigation: saveNavigation(first.crowd.navigation) };
  const { crowd } = await makeWorld({}, saved);
  expect([isBlocked(crowd, 0, 0), isBlocked(crowd, 9, 0)]).toEqual([false, true]);
  expect([countBodies(crowd), crowd.has(player)]).toEqual([1, true]);
});
