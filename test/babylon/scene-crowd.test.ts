import { readFileSync } from 'node:fs';
import { Ray } from '@babylonjs/core/Culling/ray.js';
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateCylinder } from '@babylonjs/core/Meshes/Builders/cylinderBuilder.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { addCrowd, CrowdOverlay, NpcBehavior } from 'babylon-footfall';
import { describe, expect, test } from 'vitest';
import { across, at, box, floor, makeScene, run, walk } from './scenes.ts';

async function open({ scale = 1, ...options } = {}, sceneOptions = {}) {
  const scene = makeScene(sceneOptions);
  const crowd = await addCrowd(scene, { walkable: floor(scene, 20 * scale), unitsPerMetre: scale, ...options });
  return { scene, crowd };
}

const direction = (node, axis) => Vector3.TransformNormal(axis, node.computeWorldMatrix(true)).normalize();

test("it has every one of the core's calls", async () => {
  const { crowd } = await open();
  const calls = Object.getOwnPropertyNames(Object.getPrototypeOf(crowd.core)).filter((name) => name !== 'simulation');
  expect(calls.filter((name) => !(name in crowd))).toEqual([]);
});

describe('time', () => {
  test("follows the scene's frames, scaled, unless the game steps it", async () => {
    const { scene, crowd } = await open();
    run(scene, 1);
    crowd.timeScale = 0.5;
    run(scene, 1);
    crowd.autoUpdate = false;
    run(scene, 1);
    crowd.update(0.1);
    expect(crowd.time).toBeCloseTo(1.6, 5);
    expect(() => crowd.update(NaN)).toThrow('dt');
    expect(() => (crowd.timeScale = -1)).toThrow('timeScale');
  });

  test('follows the steps of a lockstep engine', async () => {
    const { scene, crowd } = await open(
      {},
      { engineOptions: { deterministicLockstep: true, lockstepMaxSteps: 4, timeStep: 0.04 } },
    );
    const steps = [];
    crowd.onUpdateObservable.add((dt) => steps.push(dt));
    run(scene, 1.02);
    expect(steps).toEqual(Array(25).fill(0.04));
  });

  test('far from the camera, NPCs decide less often', async () => {
    const decisions = async (distance) => {
      const { scene, crowd } = await open({ scale: 100, simulationDetail: true });
      scene.activeCamera.position.y = distance * 100;
      walk(crowd, crowd.spawn({ position: at(-800, 0) }), at(800, 0));
      return crowd.getCounters().decisions;
    };
    expect(await decisions(200)).toBeLessThan(0.6 * (await decisions(10)));
  });
});

describe('events', () => {
  test('are Observables, with vectors in scene units', async () => {
    const { crowd } = await open({ scale: 100 });
    const npc = crowd.spawn({ position: at(-500, 300) });
    const [arrivals, steps] = [[], []];
    crowd.onArrivedObservable.add((event) => arrivals.push(event.npc));
    crowd.onFootstepObservable.add(({ position }) => steps.push(Vector3.Distance(position, crowd.getPosition(npc))));
    walk(crowd, npc, at(500, 300));
    expect(arrivals).toEqual([npc]);
    expect(steps.length).toBeGreaterThan(10);
    expect(Math.max(...steps)).toBeLessThan(60);
    expect(across(crowd.getPose(npc), at(500, 300))).toBeLessThan(35);
  });

  test('an observer may throw, or dispose the crowd', async () => {
    const { scene, crowd } = await open();
    const npc = crowd.spawn({ node: new TransformNode('walker', scene) });
    const thrower = crowd.onArrivedObservable.add(() => {
      throw new Error('mine');
    });
    crowd.goTo(npc, at(1, 0));
    expect(() => run(scene, 5)).toThrow('mine');
    thrower.remove();
    crowd.onArrivedObservable.add(() => crowd.dispose());
    crowd.goTo(npc, at(0, 0));
    run(scene, 6);
    expect(crowd.disposed).toBe(true);
  });
});

describe('nodes', () => {
  test('a behavior makes a node an NPC for as long as both last', async () => {
    const { scene, crowd } = await open();
    const node = box(scene, 'walker', at(2, 3, 0.9), [0.4, 1.8, 0.4]);
    const behavior = new NpcBehavior(crowd, { speed: 2 });
    expect(() => behavior.npc).toThrow('not attached');
    behavior.goTo(at(-3, 3));
    node.addBehavior(behavior, true);
    run(scene, 6);
    expect(across(node.position, at(-3, 3))).toBeLessThan(0.3);
    expect(node.position.y).toBeCloseTo(0.9, 1);
    expect(crowd.getNpcOf(node)).toBe(behavior.npc);
    expect(() => crowd.spawn({ node })).toThrow('already');
    node.removeBehavior(behavior);
    expect(crowd.count).toBe(0);
    crowd.spawn({ node });
    node.dispose();
    expect(crowd.count).toBe(0);
  });

  test('a tilted model under a turned, scaled parent stays upright and looks ahead', async () => {
    const { scene, crowd } = await open();
    const [parent, node] = [new TransformNode('parent', scene), new TransformNode('model', scene)];
    parent.rotation.set(-Math.PI / 2, 1, 0);
    parent.scaling.set(0.01, 0.01, -0.01);
    node.parent = parent;
    node.rotationQuaternion = Quaternion.RotationAxis(Vector3.Right(), Math.PI / 2);
    const up = direction(node, Vector3.Up());
    walk(crowd, crowd.spawn({ node, facingOffset: Math.PI }), at(-5, 0));
    expect(Vector3.Dot(direction(node, Vector3.Up()), up)).toBeCloseTo(1, 3);
    expect(direction(node, at(0, -1)).x).toBeCloseTo(-1, 1);
    expect(across(node.absolutePosition, at(-5, 0))).toBeLessThan(0.35);
  });

  test('own facing: the game turns the node, and the travel time is unchanged', async () => {
    const travel = async (ownFacing) => {
      const { scene, crowd } = await open();
      const node = box(scene, 'walker', at(-6, 0, 1), [0.4, 2, 0.4]);
      const { seconds } = walk(crowd, crowd.spawn({ node, ownFacing }), at(6, 2), () => (node.rotation.y += 0.1));
      return { seconds, turned: node.rotation.y };
    };
    const [own, led] = [await travel(true), await travel(false)];
    expect(own.seconds).toBe(led.seconds);
    expect(own.turned).toBeCloseTo(0.1 * (own.seconds * 60 + 1), 3);
    expect(Math.abs(led.turned)).toBeLessThan(2);
  });

  test("a player's node is avoided and followed, and never moved", async () => {
    const { scene, crowd } = await open({ scale: 100 });
    const player = box(scene, 'player', at(0, 0, 90), [60, 180, 60]);
    const body = crowd.addBody({ node: player, radius: 0.4 });
    const npc = crowd.spawn({ position: at(-500, 0), radius: 0.2 });
    const { track } = walk(crowd, npc, at(500, 0));
    expect(Math.min(...track.map((point) => across(point, at(0, 0))))).toBeGreaterThan(0.58);
    expect(player.position.asArray()).toEqual([0, 90, 0]);
    crowd.follow(npc, player);
    run(scene, 12, () => void (player.position.z += 1));
    expect(across(crowd.getPosition(npc), player.position)).toBeLessThan(300);
    expect(across(crowd.getPosition(body), player.position)).toBeLessThan(2);
    player.dispose();
    expect(crowd.has(body)).toBe(false);
  });

  test('a refused spawn leaves no trace', async () => {
    const { scene, crowd } = await open();
    const node = new TransformNode('far', scene);
    expect(() => crowd.spawn({ node, position: at(70, 0) })).toThrow('no ground');
    expect(() => crowd.spawn({ node: new TransformNode('other', makeScene()) })).toThrow('another scene');
    expect(() => crowd.spawn({})).toThrow('position');
    crowd.core.spawn({ position: at(3, 3) });
    expect(crowd.getNpcOf(node)).toBeUndefined();
  });

  test('over a link that the game takes over, the node is left to the game', async () => {
    const scene = makeScene();
    const crowd = await addCrowd(scene, {
      walkable: [-4, 4].map((x) => box(scene, 'roof', at(x, 0, -0.1), [5, 0.2, 4])),
    });
    crowd.navigation.addLink({ from: at(-2, 0), to: at(2, 0) });
    const node = new TransformNode('jumper', scene);
    const npc = crowd.spawn({ node, position: at(-5, 0) });
    crowd.onLinkObservable.add(({ takeOver, to }) => {
      takeOver();
      node.position = to.add(at(0, 0, 3));
    });
    crowd.goTo(npc, at(5, 0));
    run(scene, 8);
    expect(node.position.y).toBeCloseTo(3, 1);
    crowd.finishLink(npc);
    run(scene, 6);
    expect(Vector3.Distance(node.position, at(5, 0))).toBeLessThan(0.35);
  });
});

describe('obstacles', () => {
  test('follow their mesh as it moves, turns, is switched off and goes', async () => {
    const { scene, crowd } = await open({ scale: 100 });
    const gate = box(scene, 'gate', at(0, 0, 100), [20, 200, 2200]);
    const obstacle = crowd.addObstacle(gate);
    const passable = (change) => {
      change();
      scene.render();
      return crowd.hasRoute(at(-500, 300), at(500, 300));
    };
    expect(passable(() => {})).toBe(false);
    expect(passable(() => (gate.rotation.y = Math.PI / 2))).toBe(true);
    expect(passable(() => (gate.rotation.y = 0))).toBe(false);
    expect(passable(() => (gate.position.y = 400))).toBe(true);
    expect(passable(() => (gate.position.y = 100))).toBe(false);
    expect(passable(() => (obstacle.enabled = false))).toBe(true);
    expect(passable(() => (obstacle.enabled = true))).toBe(false);
    expect(passable(() => gate.setEnabled(false))).toBe(true);
    expect(passable(() => gate.setEnabled(true))).toBe(false);
    expect(passable(() => gate.dispose())).toBe(true);
  });

  test('keep the shape of a round mesh, and cost nothing while they stand', async () => {
    const { scene, crowd } = await open();
    crowd.addObstacle(CreateCylinder('fountain', { diameter: 6, height: 2, tessellation: 64 }, scene));
    for (let angle = 0; angle < 6.28; angle += 0.2) {
      const edge = crowd.findNearestPoint(at(2.9 * Math.sin(angle), 2.9 * Math.cos(angle)));
      expect(Math.abs(edge.length() - 3.2)).toBeLessThan(0.1);
    }
    const { version } = crowd.navigation;
    run(scene, 1);
    expect(crowd.navigation.version).toBe(version);
  });
});

test('characters dress NPCs, bodies, and whoever else spawns', async () => {
  const { scene, crowd } = await open({ scale: 100 });
  const character = await crowd.loadCharacter(readFileSync('assets/cast/citizen.glb'));
  crowd.cast = [character];
  const player = new TransformNode('player', scene);
  const people = [
    crowd.spawn({ character, position: at(300, 300), height: 1.8 }),
    crowd.core.spawn({ position: at(-3, 3) }),
    crowd.addBody({ character, node: player }),
  ];
  const feet = [];
  crowd.onFootstepObservable.add(({ npc, foot }) => npc === people[2] && feet.push(foot));
  run(scene, 3, () => void (player.position.x -= 2));
  for (const person of people) {
    const head = crowd.getBonePosition(person, 'head');
    expect(across(head, crowd.getPosition(person))).toBeLessThan(30);
    expect(head.y).toBeGreaterThan(130);
  }
  expect(feet.join(' ')).toMatch(/left right left right/);
  const ray = new Ray(at(300, -500, 110), at(0, 1), 2000);
  expect(crowd.pick(ray).npc).toBe(people[0]);
  crowd.remove(people[0]);
  expect(crowd.pick(ray)).toBeNull();
  crowd.dispose();
  expect(scene.meshes.map(({ name }) => name)).toEqual(['floor']);
});

test('each overlay draws its own lines', async () => {
  const { scene, crowd } = await open();
  const npc = crowd.spawn({ position: at(-5, 0) });
  crowd.goTo(npc, at(5, 0));
  run(scene, 2);
  const overlay = new CrowdOverlay(crowd, {});
  const segments = (options) => {
    Object.assign(overlay, { navmesh: false, routes: false, velocities: false, npc: undefined }, options);
    scene.render();
    const drawn = scene.meshes.filter((mesh) => mesh.metadata?.footfall && mesh.isVisible);
    return drawn.reduce((sum, mesh) => sum + mesh.subMeshes[0].verticesCount / 2, 0);
  };
  expect(segments({ navmesh: true })).toBeGreaterThanOrEqual(4);
  expect(segments({ routes: true })).toBe(1);
  expect(segments({ velocities: true })).toBe(3);
  expect(segments({ npc })).toBeGreaterThan(crowd.getMind(npc).sections.length);
  crowd.remove(npc);
  expect(segments({ npc })).toBe(0);
});
