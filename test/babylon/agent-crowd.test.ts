import { CreateNavigationPluginAsync } from '@babylonjs/addons/navigation/index.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { addCrowd, createAgentCrowd } from 'babylon-footfall';
import * as recast from 'recast-navigation';
import * as generators from 'recast-navigation/generators';
import { describe, expect, test } from 'vitest';
import { sendAgent } from '../../docs/examples/from-babylon-crowd.ts';
import { across, at, box, floor, makeScene, run } from './scenes.ts';

const PERSON = {
  radius: 0.3,
  height: 1.8,
  maxAcceleration: 4,
  maxSpeed: 1.5,
  collisionQueryRange: 2,
  pathOptimizationRange: 10,
  separationWeight: 1,
};
const BAKE = {
  cs: 0.15,
  ch: 0.1,
  walkableSlopeAngle: 45,
  walkableHeight: 18,
  walkableClimb: 3,
  walkableRadius: 2,
  maxObstacles: 0,
};

async function openLevel(bake = {}, scale = 1) {
  await recast.init();
  const scene = makeScene();
  const plugin = await CreateNavigationPluginAsync({ instance: { ...recast, ...generators } });
  const wall = box(scene, 'wall', at(0, 2 * scale, scale), [0.5 * scale, 2 * scale, 8 * scale]);
  plugin.createNavMesh([floor(scene, 16 * scale), wall], { ...BAKE, ...bake });
  return { scene, plugin };
}

describe.each([
  ["Babylon's crowd", (plugin, scene) => plugin.createCrowd(10, 0.5, scene)],
  ['Footfall', (plugin, scene) => createAgentCrowd(plugin, scene)],
])('a program written against ICrowd, on %s', (_, createCrowd) => {
  async function open(bake) {
    const { scene, plugin } = await openLevel(bake);
    const crowd = createCrowd(plugin, scene);
    const reached = [];
    crowd.onReachTargetObservable.add(({ agentIndex, destination }) => reached.push([agentIndex, destination.clone()]));
    const add = (position, parameters) => {
      const node = new TransformNode('agent', scene);
      return { node, index: crowd.addAgent(position, { ...PERSON, ...parameters }, node) };
    };
    return { scene, plugin, crowd, reached, add };
  }

  test('an agent walks round a wall, moves its node, and reports once', async () => {
    const { scene, crowd, reached, add } = await open();
    const { index, node } = add(at(-4, 1));
    crowd.agentGoto(index, at(4, 1));
    run(scene, 1.5);
    const corners = crowd.getCorners(index);
    expect(across(corners[0], at(-0.5, -2.3))).toBeLessThan(0.7);
    expect(across(crowd.getAgentNextTargetPath(index), corners[0])).toBeLessThan(0.01);
    expect(crowd.getAgentVelocity(index).length()).toBeCloseTo(1.5, 0);
    expect(crowd.getAgentState(index)).toBe(1);
    expect(crowd.overOffmeshConnection(index)).toBe(false);
    for (const reading of ['getAgentPosition', 'getAgentVelocity', 'getAgentNextTargetPath']) {
      const result = new Vector3();
      crowd[`${reading}ToRef`](index, result);
      expect(result.asArray()).toEqual(crowd[reading](index).asArray());
    }
    run(scene, 12);
    expect(reached).toEqual([[index, at(4, 1)]]);
    expect(across(node.position, at(4, 1))).toBeLessThan(0.3);
    expect(node.rotation.y).toBe(0);
  });

  test('reachRadius reports early, and an unreachable target never', async () => {
    const { scene, crowd, reached, add } = await open();
    const [early, lost] = [add(at(-6, -6), { reachRadius: 2 }), add(at(-6, 4))];
    crowd.agentGoto(early.index, at(2, -6));
    crowd.agentGoto(lost.index, at(-9, 4));
    run(scene, 10, () => reached.length > 0);
    expect(early.node.position.x).toBeCloseTo(0, 0);
    run(scene, 5);
    expect(reached).toHaveLength(1);
  });

  test('agents come and go, and their indices are used again', async () => {
    const { crowd, add } = await open();
    expect([-6, -4, -2].map((x) => add(at(x, -6)).index)).toEqual([0, 1, 2]);
    crowd.removeAgent(1);
    expect(crowd.getAgents()).toEqual([0, 2]);
    expect(crowd.getAgentState(1)).toBe(0);
    expect(crowd.getCorners(1)).toEqual([]);
    crowd.agentGoto(1, at(0, 0));
    expect(add(at(3, -6)).index).toBe(1);
  });

  test('a teleport ends the walk; parameters, timeFactor and update set the pace', async () => {
    const { scene, plugin, crowd, add } = await open();
    const { index } = add(at(-6, -6));
    crowd.agentGoto(index, at(6, -6));
    run(scene, 1);
    crowd.agentTeleport(index, at(-6, -5));
    run(scene, 1);
    expect(across(crowd.getAgentPosition(index), at(-6, -5))).toBeLessThan(0.05);
    crowd.updateAgentParameters(index, { maxSpeed: 0.5 });
    crowd.agentGoto(index, at(6, -5));
    plugin.timeFactor = 0;
    run(scene, 1);
    expect(crowd.getAgentPosition(index).x).toBeCloseTo(-6, 1);
    for (let step = 0; step < 8; step++) crowd.update(0.5);
    expect(crowd.getAgentPosition(index).x).toBeCloseTo(-4.1, 0);
  });

  test('an agent far from the navmesh is invalid until it is teleported onto it', async () => {
    const { scene, crowd, reached, add } = await open();
    const { index, node } = add(at(60, 0));
    crowd.agentGoto(index, at(0, -6));
    run(scene, 0.5);
    expect([crowd.getAgents(), crowd.getAgentState(index), node.position.x]).toEqual([[index], 0, 60]);
    crowd.agentTeleport(index, at(2, -6));
    crowd.agentGoto(index, at(0, -6));
    run(scene, 4);
    expect(reached).toHaveLength(1);
  });

  test('it goes with the plugin', async () => {
    const { scene, plugin, add } = await open();
    add(at(-6, -6));
    plugin.dispose();
    expect(scene.onBeforeAnimationsObservable.hasObservers()).toBe(false);
  });

  test('two who meet head on both arrive', async () => {
    const { scene, crowd, reached, add } = await open();
    const agents = [add(at(-5, -5)), add(at(5, -5.1))];
    agents.forEach(({ index }, i) => crowd.agentGoto(index, at(i ? -5 : 5, -5)));
    let nearest = Infinity;
    run(
      scene,
      14,
      () => void (nearest = Math.min(nearest, across(...agents.map(({ index }) => crowd.getAgentPosition(index))))),
    );
    expect(reached).toHaveLength(2);
    expect(nearest).toBeGreaterThan(0.5);
  });

  test("the plugin's obstacles are walked round", async () => {
    const { scene, plugin, crowd, reached, add } = await open({ tileSize: 32, maxObstacles: 8 });
    const { index, node } = add(at(-6, -5.5));
    run(scene, 0.2);
    plugin.addCylinderObstacle(at(0, -5.5, -0.2), 1.2, 2);
    crowd.agentGoto(index, at(6, -5.5));
    let nearest = Infinity;
    run(scene, 14, () => void (nearest = Math.min(nearest, across(node.position, at(0, -5.5)))));
    expect(nearest).toBeGreaterThan(1);
    expect(reached).toHaveLength(1);
  });

  test("the query extent is the plugin's, and dispose leaves the plugin working", async () => {
    const { scene, plugin, crowd } = await open();
    crowd.setDefaultQueryExtent(at(2, 4, 3));
    const result = new Vector3();
    crowd.getDefaultQueryExtentToRef(result);
    for (const extent of [result, crowd.getDefaultQueryExtent(), plugin.getDefaultQueryExtent()]) {
      expect(extent.asArray()).toEqual([2, 3, 4]);
    }
    crowd.dispose();
    expect(scene.onBeforeAnimationsObservable.hasObservers()).toBe(false);
    expect(plugin.computePath(at(-4, 1), at(4, 1)).length).toBeGreaterThan(2);
  });
});

test('it also takes a bare NavMesh in centimetres, or a crowd of ours', async () => {
  const { scene, plugin } = await openLevel({ cs: 15, ch: 10 }, 100);
  const options = { unitsPerMetre: 100 };
  for (const crowd of [
    createAgentCrowd(plugin.navMesh, scene, options),
    createAgentCrowd(await addCrowd(scene, options), scene),
  ]) {
    const node = new TransformNode('agent', scene);
    crowd.agentGoto(
      crowd.addAgent(at(-400, 100), { radius: 30, height: 180, maxSpeed: 150, maxAcceleration: 400 }, node),
      at(400, 100),
    );
    const seconds = run(scene, 15, () => across(node.position, at(400, 100)) < 30);
    expect(seconds).toBeGreaterThan(6);
    expect(seconds).toBeLessThan(10);
  }
  expect(() => createAgentCrowd({}, scene)).toThrow('after its createNavMesh');
});

test('the example walks', async () => {
  const { scene, plugin } = await openLevel();
  const node = new TransformNode('agent', scene);
  node.position = at(-4, 1);
  sendAgent(plugin, scene, node, at(4, 1));
  run(scene, 12);
  expect(across(node.position, at(4, 1))).toBeLessThan(0.25);
});
