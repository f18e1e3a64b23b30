import { LoadAssetContainerAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreatePlane } from '@babylonjs/core/Meshes/Builders/planeBuilder.js';
import '@babylonjs/core/Meshes/instancedMesh.js';
import '@babylonjs/core/Meshes/thinInstanceMesh.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import '@babylonjs/loaders/glTF/2.0/index.js';
import { GLTF2Export } from '@babylonjs/serializers/glTF/2.0/glTFSerializer.js';
import { addCrowd, CrowdOverlay, getCrowd, NpcBehavior } from 'babylon-footfall';
import { saveNavigation } from 'babylon-footfall/core';
import { init, Raw } from 'recast-navigation';
import { generateSoloNavMesh } from 'recast-navigation/generators';
import { describe, expect, test } from 'vitest';
import { across, at, box, floor, gap, makeScene, run, walk } from './scenes.ts';

/** A floor, a wall to go round, a ceiling that is seen from below, and a box that will walk. */
function buildRoom(scene, scale = 1, shift = 0) {
  const root = new TransformNode('room', scene);
  const ceiling = CreatePlane('ceiling', { width: 12, height: 8 }, scene);
  ceiling.position.y = 3;
  ceiling.rotation.x = -Math.PI / 2;
  for (const mesh of [floor(scene, 12, 8), box(scene, 'wall', at(0.5, 1, 1), [0.4, 2, 6]), ceiling]) mesh.parent = root;
  root.scaling.setAll(scale);
  root.position.set(shift, 0, shift);
  return root;
}

async function crossRoom(scene, walkable, { scale = 1, shift = 0, parent = null } = {}) {
  const point = (x, z) => at(x * scale + shift, z * scale + shift);
  const crowd = await addCrowd(scene, { walkable, unitsPerMetre: scale });
  const node = new TransformNode('walker', scene);
  node.parent = parent;
  const npc = crowd.spawn({ node, position: point(-4, 2), speed: 1.4, side: 'none' });
  const alignments = [];
  const result = walk(crowd, npc, point(4, 2), () => {
    const velocity = crowd.getVelocity(npc);
    const front = Vector3.TransformNormal(at(0, 1), node.computeWorldMatrix(true));
    if (velocity.length() > scale) alignments.push(Vector3.Dot(velocity.normalize(), front.normalize()));
  });
  expect(result.end).toBe('arrived');
  expect(across(node.absolutePosition, point(4, 2))).toBeLessThan(0.35 * scale);
  expect(alignments.length).toBeGreaterThan(100);
  expect(Math.min(...alignments)).toBeGreaterThan(0.8);
  const heights = crowd.navigation.getPolygons().flatMap(({ points }) => points.map(({ y }) => y));
  expect(Math.max(...heights)).toBeLessThan(0.1);
  return { ...result, track: result.track.map(({ x, z }) => ({ x: x - shift / scale, z: z - shift / scale })) };
}

async function reference() {
  const scene = makeScene();
  return crossRoom(scene, buildRoom(scene));
}

describe('handedness', () => {
  test('a right-handed room gives the same walk', async () => {
    const scene = makeScene({ rightHanded: true });
    expect(gap((await crossRoom(scene, buildRoom(scene))).track, (await reference()).track)).toBeLessThan(0.02);
  });

  test.each([false, true])('so does the room from a glTF file, right-handed: %s', async (rightHanded) => {
    const source = makeScene({ rightHanded });
    buildRoom(source);
    const file = (await GLTF2Export.GLBAsync(source, 'room')).files['room.glb'];
    const scene = makeScene({ rightHanded });
    const level = await LoadAssetContainerAsync(new Uint8Array(await file.arrayBuffer()), scene, {
      pluginExtension: '.glb',
    });
    level.addAllToScene();
    expect(level.meshes[0].computeWorldMatrix(true).determinant()).toBeCloseTo(rightHanded ? 1 : -1);
    const { track } = await crossRoom(scene, level.meshes, { parent: level.meshes[0] });
    expect(gap(track, (await reference()).track)).toBeLessThan(0.02);
  });

  test('a mirrored room is walkable, and its ceiling is not', async () => {
    const scene = makeScene();
    const room = buildRoom(scene);
    room.scaling.x = -1;
    await crossRoom(scene, room, { parent: room });
  });
});

describe('units and place', () => {
  test('a room in centimetres gives the same walk', async () => {
    const scene = makeScene();
    const { track } = await crossRoom(scene, buildRoom(scene, 100), { scale: 100 });
    expect(gap(track, (await reference()).track)).toBeLessThan(0.02);
  });

  test('so does one 5 km from the origin', async () => {
    const scene = makeScene();
    const { track } = await crossRoom(scene, buildRoom(scene, 1, 5000), { shift: 5000 });
    expect(gap(track, (await reference()).track)).toBeLessThan(0.02);
  });

  test('centimetres taken for metres are named before any baking', async () => {
    const scene = makeScene();
    buildRoom(scene, 100);
    const progress = [];
    await expect(addCrowd(scene, { bake: { onProgress: (done) => progress.push(done) } })).rejects.toThrow(
      'unitsPerMetre: 100',
    );
    expect(progress).toEqual([]);
    expect(getCrowd(scene)).toBeUndefined();
  });
});

describe('what is baked', () => {
  test('instances and thin instances, mirrored or not, but no template', async () => {
    const scene = makeScene();
    const slab = box(scene, 'slab', at(0, 0, -0.1), [4, 0.2, 4]);
    const copy = slab.createInstance('copy');
    copy.position.x = 4;
    copy.scaling.z = -1;
    const tiles = floor(scene, 4);
    tiles.position.x = 8;
    const matrices = [Matrix.Identity(), Matrix.Scaling(-1, 1, 1).multiply(Matrix.Translation(4, 0, 0))];
    tiles.thinInstanceSetBuffer('matrix', new Float32Array(matrices.flatMap((matrix) => [...matrix.m])));
    box(scene, 'template', at(6, 0, 1), [1, 2, 9]).setEnabled(false);
    box(scene, 'skyBox', at(0, 0), [5000, 5000, 5000]);
    const crowd = await addCrowd(scene);
    expect(walk(crowd, crowd.spawn({ position: at(-1, 0) }), at(13, 0)).end).toBe('arrived');
  });

  test('areas, by mesh', async () => {
    const scene = makeScene();
    const strips = [-4, 0, 4].map((x) => box(scene, 'strip', at(x, 0, -0.1), [4, 0.2, 4]));
    const crowd = await addCrowd(scene, { walkable: [strips[0], strips[2]], areas: { staff: strips[1] } });
    expect(crowd.hasRoute(at(-4, 0), at(4, 0))).toBe(true);
    expect(crowd.hasRoute(at(-4, 0), at(4, 0), { areaCosts: { staff: Infinity } })).toBe(false);
  });

  test('nothing, when the game brings a navigation, its bytes or a NavMesh', async () => {
    const scene = makeScene();
    const { navigation } = await addCrowd(scene, { walkable: floor(scene) });
    await init();
    const { navMesh } = generateSoloNavMesh([-9, 0, -9, -9, 0, 9, 9, 0, 9, 9, 0, -9], [0, 1, 2, 0, 2, 3], { cs: 0.2 });
    for (const given of [navigation, saveNavigation(navigation), navMesh]) {
      const crowd = await addCrowd(makeScene(), { navigation: given });
      expect(walk(crowd, crowd.spawn({ position: at(-2, 0) }), at(2, 0)).end).toBe('arrived');
      crowd.dispose();
    }
    expect(navigation.hasRoute(at(0, 0), at(1, 1))).toBe(true);
    navMesh.destroy();
  });

  test('wrong arguments say what to change', async () => {
    const scene = makeScene();
    await expect(addCrowd(undefined)).rejects.toThrow('must be a Babylon scene');
    await expect(addCrowd(scene)).rejects.toThrow('no mesh to walk on');
    floor(scene);
    await expect(addCrowd(scene, { walkabel: [] })).rejects.toThrow(/no "walkabel".*walkable/);
    await expect(addCrowd(scene, { walkable: [null] })).rejects.toThrow('holds null');
    await expect(addCrowd(scene, { unitsPerMetre: 0 })).rejects.toThrow('unitsPerMetre');
    await expect(addCrowd(scene, { navigation: {} })).rejects.toThrow('NavMesh');
    await expect(addCrowd(scene, { worker: true })).rejects.toThrow('no Web Workers');
  });
});

describe('level changes', () => {
  const countObservers = (...owners) =>
    owners.flatMap((owner) => Object.values(owner)).reduce((sum, value) => sum + (value?.observers?.length ?? 0), 0);

  test('fifty crowds come and go, and leave nothing behind', async () => {
    const scene = makeScene();
    const ground = floor(scene, 8);
    const [walker, player, crate] = [-2, 0, 2].map((x) => box(scene, 'box', at(x, 0, 0.5), [1, 1, 1]));
    const measures = [];
    for (let round = 0; round < 50; round++) {
      const crowd = await addCrowd(scene, { walkable: ground });
      const behavior = new NpcBehavior(crowd);
      walker.addBehavior(behavior, true);
      crowd.addBody({ node: player });
      crowd.addObstacle(crate);
      new CrowdOverlay(crowd);
      crowd.onFootstepObservable.add(() => {});
      run(scene, 0.05);
      crowd.dispose();
      crowd.dispose();
      walker.removeBehavior(behavior);
      // Babylon takes some observers out in a timer of its own.
      await new Promise((resolve) => setTimeout(resolve));
      const objects = scene.meshes.length + scene.materials.length + scene.geometries.length;
      measures.push({
        objects,
        observers: countObservers(scene, walker, player, crate),
        heap: Raw.Module.HEAPU8.length,
      });
    }
    expect(measures.at(-1)).toEqual(measures[1]);
    expect(scene.onBeforeAnimationsObservable.observers).toHaveLength(0);
    expect(getCrowd(scene)).toBeUndefined();
  });

  test('crowds go with their scene', async () => {
    const scene = makeScene();
    floor(scene, 8);
    const crowds = [await addCrowd(scene), await addCrowd(scene)];
    const { navigation } = crowds[0];
    const npc = crowds[0].spawn({ node: new TransformNode('walker', scene) });
    expect(await getCrowd(scene)).toBe(crowds[0]);
    scene.dispose();
    expect(crowds.map((crowd) => crowd.disposed)).toEqual([true, true]);
    expect(() => crowds[0].goTo(npc, at(0, 0))).toThrow('disposed');
    expect(() => navigation.getPolygons()).toThrow('disposed');
  });

  test('a scene that goes during the bake ends it', async () => {
    const scene = makeScene();
    floor(scene, 60);
    const starting = addCrowd(scene);
    scene.dispose();
    await expect(starting).rejects.toThrow('disposed');
  });
});
