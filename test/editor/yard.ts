// One small scene, which the tests set up in each editor. fixtures/yard.py makes it in Blender.
import { readFileSync } from 'node:fs';
import { AppendSceneAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import '@babylonjs/loaders/glTF/2.0/index.js';
import { addCrowd } from 'babylon-footfall';
import { writeTag } from 'babylon-footfall/editor';
import { expect } from 'vitest';
import { across, at, box, gap, makeScene, run } from '../babylon/scenes.ts';

export const yard = [
  { name: 'Floor', position: at(0, 0, -0.1), size: [16, 0.2, 12], kind: 'walkable', settings: {} },
  { name: 'Crate', position: at(0, 1, 0.5), size: [2, 1, 2], kind: 'obstacle', settings: {} },
  { name: 'Café', position: at(6, 1), kind: 'goal', settings: {} },
  { name: '北門', position: at(-6, -2), kind: 'goal', settings: {} },
  {
    name: 'Ann',
    position: at(-6, 0, 0.85),
    size: [0.4, 1.7, 0.4],
    kind: 'npc',
    settings: { speed: 1.4, target: 'Café' },
  },
  {
    name: 'Bo',
    position: at(6, -2, 0.85),
    size: [0.4, 1.7, 0.4],
    kind: 'npc',
    settings: { profile: 'elderly', speed: 0.9, target: '北門' },
  },
];

export function empty(scene, name, position) {
  return Object.assign(new TransformNode(name, scene), { position });
}

/** Builds the yard. `tag` is called for each object. */
export function buildYard(scene, tag = (node, { kind, settings }) => writeTag(node, kind, settings), scale = 1) {
  for (const object of yard) {
    const { name, size } = object;
    const position = object.position.scale(scale);
    tag(
      size
        ? box(
            scene,
            name,
            position,
            size.map((length) => length * scale),
          )
        : empty(scene, name, position),
      object,
    );
  }
  return scene;
}

export async function openGlb(bytes, options) {
  const scene = makeScene(options);
  await AppendSceneAsync(new Uint8Array(bytes), scene, { pluginExtension: '.glb' });
  return scene;
}

export const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));

/** Where the nodes of Ann and Bo go, in metres. */
export function watch(crowd) {
  const walkers = ['Ann', 'Bo'].map((name) => ({ node: crowd.scene.getNodeByName(name), track: [] }));
  run(crowd.scene, 16, () => {
    for (const { node, track } of walkers)
      track.push(
        node
          .computeWorldMatrix(true)
          .getTranslation()
          .scale(1 / crowd.unitsPerMetre),
      );
  });
  return walkers.map(({ track }) => track);
}

let reference;

/** The walk must be the one that plain calls give. */
export async function expectTheYardWalk(crowd) {
  if (!reference) {
    const scene = buildYard(makeScene(), () => {});
    const node = (name) => scene.getNodeByName(name);
    const plain = await addCrowd(scene, { walkable: node('Floor') });
    plain.addObstacle(node('Crate'));
    for (const { name, settings } of yard.slice(4)) {
      const { target, ...person } = settings;
      plain.goTo(plain.spawn({ ...person, node: node(name) }), node(target).position);
    }
    reference = watch(plain);
    expect(across(reference[0].at(-1), at(6, 1))).toBeLessThan(0.3);
    expect(across(reference[1].at(-1), at(-6, -2))).toBeLessThan(0.3);
    expect(Math.min(...reference[0].map((point) => across(point, at(0, 1))))).toBeGreaterThan(1.1);
  }
  expect(crowd.problems).toEqual([]);
  expect(crowd.count).toBe(2);
  const gaps = watch(crowd).map((track, i) => gap(track, reference[i]));
  expect(Math.max(...gaps)).toBeLessThan(0.01);
}
