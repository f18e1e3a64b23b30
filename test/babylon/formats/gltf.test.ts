import { LoadAssetContainerAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { describe, expect, it } from 'vitest';
import { fitOf } from '../../../plugin/babylon/characters/formats/same-skeleton.ts';
import { readModel } from '../../../plugin/babylon/characters/read-model.ts';
import { addAccessor, withDraco, withJson, withKtx2, withMeshopt } from '../../support/formats.ts';
import { altered, castFile, mannequinFor, mixamoLike, nameless, scissoring, withClips } from '../../support/rigs.ts';
import { gapBetween, gapInMotion, jointAt, offlineScene, verticesOf } from './read.ts';

const { scene, open, read } = offlineScene();
const WALKER = await altered(castFile('citizen'), withClips('Walk'));
const BOXES = await mannequinFor(scissoring(true));
const primitiveOf = (root) => root.listMeshes()[0].listPrimitives()[0];
const nodeNamed = (root, name) => root.listNodes().find((node) => node.getName() === name);
const withoutMesh = (_, root) => [...root.listMeshes(), ...root.listSkins()].forEach((each) => each.dispose());

function addTrack(document, node, path, times, values, interpolation = 'LINEAR') {
  const type = { weights: 'SCALAR', rotation: 'VEC4' }[path] ?? 'VEC3';
  const sampler = document
    .createAnimationSampler()
    .setInterpolation(interpolation)
    .setInput(addAccessor(document, 'SCALAR', Float32Array.from(times)))
    .setOutput(addAccessor(document, type, Float32Array.from(values)));
  const channel = document.createAnimationChannel().setTargetNode(node).setTargetPath(path).setSampler(sampler);
  (document.getRoot().listAnimations()[0] ?? document.createAnimation('Move')).addSampler(sampler).addChannel(channel);
}

/** Adds a morph target that moves each point of the first mesh by `move(point)`. */
function addTarget(document, name, move, sparse = false) {
  const primitive = primitiveOf(document.getRoot());
  const points = primitive.getAttribute('POSITION');
  const moves = Array.from({ length: points.getCount() }, (_, index) => move(points.getElement(index, [])));
  const accessor = addAccessor(document, 'VEC3', Float32Array.from(moves.flat())).setSparse(sparse);
  primitive.addTarget(document.createPrimitiveTarget(name).setAttribute('POSITION', accessor));
}

describe('a compressed file moves as the plain one, with no network', () => {
  const newer = (json) =>
    Object.assign(json, JSON.parse(JSON.stringify(json).replaceAll('EXT_meshopt', 'KHR_meshopt')));
  it.each([
    ['Draco', withDraco],
    ['meshopt', withMeshopt],
    ["meshopt under Khronos's name", async (bytes) => withJson(await withMeshopt(bytes), newer)],
    ['KTX2', (bytes) => withKtx2(bytes, [0, 255, 0])],
  ])('%s', async (_, compress) => {
    expect(gapInMotion(await read(await compress(WALKER)), await read(WALKER))).toBeLessThan(0.003);
  });
});

it.each(['LINEAR', 'STEP', 'CUBICSPLINE'])('plays %s keys as Babylon does', async (interpolation) => {
  const bytes = await altered(BOXES, (document, root) => {
    const spread = (keys) => (interpolation === 'CUBICSPLINE' ? keys.flatMap((key) => [key, key, key]) : keys).flat();
    const turns = [0, 2, -0.5].map((angle) => Quaternion.RotationAxis(Vector3.Right(), angle).asArray());
    addTrack(document, nodeNamed(root, 'LegA'), 'rotation', [0, 0.9, 2], spread(turns), interpolation);
    addTrack(
      document,
      nodeNamed(root, 'Hips'),
      'translation',
      [0, 2],
      spread([
        [0, 15, 0],
        [1, 15, 4],
      ]),
      interpolation,
    );
  });
  const file = await read(bytes);
  const container = await LoadAssetContainerAsync(bytes, scene, { pluginExtension: '.glb' });
  expect(gapInMotion(await readModel(container), file)).toBeLessThan(0.001);
  container.animationGroups[0].start().pause().goToFrame(40);
  const foot = container.transformNodes
    .find(({ name }) => name === 'FootA')
    .computeWorldMatrix(true)
    .getTranslation();
  expect(Vector3.Distance(jointAt(file, 'FootA', file.clips[0].frames[20]), foot)).toBeLessThan(0.001);
  container.dispose();
});

describe('a mesh', () => {
  it('keeps the heaviest four of eight weights', async () => {
    const bytes = await altered(BOXES, (document, root) => {
      const count = primitiveOf(root).getAttribute('POSITION').getCount();
      const repeat = (Type, values) =>
        addAccessor(
          document,
          'VEC4',
          Type.from({ length: 4 * count }, (_, at) => values[at % 4]),
        );
      primitiveOf(root)
        .setAttribute('JOINTS_0', repeat(Uint8Array, [0, 1, 2, 3]))
        .setAttribute('WEIGHTS_0', repeat(Float32Array, [0.05, 0.2, 0.05, 0.1]))
        .setAttribute('JOINTS_1', repeat(Uint8Array, [4, 5, 6, 7]))
        .setAttribute('WEIGHTS_1', repeat(Float32Array, [0.05, 0.3, 0.2, 0.05]));
    });
    const { names, surfaces } = await read(bytes);
    const [{ joints, weights }] = surfaces;
    const kept = Object.fromEntries([0, 1, 2, 3].map((slot) => [names[joints[slot]], +weights[slot].toFixed(3)]));
    expect(kept).toEqual({ LegA: 0.25, FootA: 0.125, LegB: 0.375, KneeB: 0.25 });
  });

  it.each([1, -1])('with no indices or normals faces outwards, in an armature scaled by %d', async (mirror) => {
    const bytes = await altered(WALKER, (document, root) => {
      for (const primitive of root.listMeshes().flatMap((mesh) => mesh.listPrimitives())) {
        const corners = [...primitive.getIndices().getArray()];
        primitive.setIndices(null).setAttribute('NORMAL', null);
        for (const name of primitive.listSemantics()) {
          const old = primitive.getAttribute(name);
          const [values, size] = [old.getArray(), old.getElementSize()];
          const spread = corners.flatMap((corner) => [...values.subarray(corner * size, corner * size + size)]);
          primitive.setAttribute(name, old.clone().setArray(values.constructor.from(spread)));
        }
      }
      const [top] = root.listScenes();
      const armature = document.createNode().setScale([mirror, 1, 1]);
      for (const child of top.listChildren()) armature.addChild(child);
      top.addChild(armature);
    });
    const corners = (await read(bytes)).surfaces.flatMap(({ positions, normals }) =>
      Array.from({ length: positions.length / 3 }, (_, vertex) => [positions[vertex * 3 + 1], normals[vertex * 3 + 1]]),
    );
    expect(corners.toSorted((a, b) => b[0] - a[0])[0][1]).toBeGreaterThan(0.5);
  });

  it('is bound upright though its file rests with the hips pitched', async () => {
    const pitch = (angle) => Quaternion.RotationAxis(Vector3.Right(), angle).asArray();
    const bowing = await altered(BOXES, (_, root) => {
      nodeNamed(root, 'Hips').setRotation(pitch(0.6));
      for (const leg of ['LegA', 'LegB']) nodeNamed(root, leg).setRotation(pitch(-0.6));
    });
    expect(gapBetween(verticesOf(await read(bowing)), verticesOf(await read(BOXES)))).toBeLessThan(0.001);
  });
});

describe('morph targets', () => {
  const faced = (document, root) => {
    addTarget(document, 'taller', ([, y]) => [0, y > 25 ? 2 : 0, 0], true);
    addTarget(document, 'empty', () => [0, 0, 0]);
    addTarget(document, 'wider', ([x]) => [x, 0, 0]);
    root.listMeshes()[0].setWeights([0.5, 0, 0]);
    addTrack(document, nodeNamed(root, 'Body'), 'weights', [0, 2], [0.5, 0, 0, 0.5, 0, 1]);
  };

  it.each(['bytes', 'a container'])('keep their default weights and their keys, from %s', async (kind) => {
    const bytes = await altered(BOXES, faced);
    const container = await (kind === 'bytes'
      ? open(bytes)
      : LoadAssetContainerAsync(bytes, scene, { pluginExtension: '.glb' }));
    const file = await readModel(container);
    expect(Math.max(...verticesOf(file).map(({ y }) => y))).toBeCloseTo(30);
    const [taller, wider, ...more] = file.surfaces[0].morphs;
    expect([taller.name, taller.weight, taller.vertices.length, wider.name, more]).toEqual([
      'taller',
      0.5,
      4,
      'wider',
      [],
    ]);
    expect(wider.positions[0]).toBeCloseTo(file.surfaces[0].positions[wider.vertices[0] * 3]);
    expect(file.clips[0].morphs.wider[15]).toBeCloseTo(0.25);
  });

  it('that are all that moves a body become joints', async () => {
    const bend = ([x, y]) => [0, 0, Math.sign(x) * 0.04 * Math.max(0, 15 - y) ** 2];
    const bytes = await altered(BOXES, (document, root) => {
      root.listSkins()[0].dispose();
      addTarget(document, 'stride', bend);
      addTrack(document, nodeNamed(root, 'Body'), 'weights', [0, 1, 2], [-1, 1, -1]);
    });
    const file = await read(bytes);
    expect(file.surfaces[0].morphs).toBeUndefined();
    const rest = verticesOf(file);
    for (const [frame, weight] of [
      [7, -8 / 15],
      [30, 1],
    ]) {
      verticesOf(file, file.clips[0].frames[frame]).forEach((point, index) => {
        const { x, y, z } = rest[index];
        expect(Vector3.Distance(point, new Vector3(x, y, z + weight * bend([-x, y])[2]))).toBeLessThan(0.15);
      });
    }
    expect(file.fittedJoints.worstError).toBeLessThan(0.005);
  });
});

describe('levels of detail', () => {
  const copies = (json, ...names) => {
    const body = json.nodes.find(({ name }) => name === 'Body');
    return names.map((name) => json.nodes.push({ ...body, name }) - 1);
  };
  const levelsOf = async (change) => {
    const { surfaces, coarser = [] } = await read(withJson(BOXES, change));
    return [surfaces, ...coarser].map((level) => level.map(({ name }) => name).join());
  };

  it('are found by name, and a part that has none stays', async () => {
    const named = (json) => json.scenes[0].nodes.push(...copies(json, 'Body_LOD2', 'Body_LOD1', 'Clod1'));
    expect(await levelsOf(named)).toEqual(['Body,Clod1', 'Body_LOD1,Clod1', 'Body_LOD2,Clod1']);
  });

  it("are found by their group's name", async () => {
    const grouped = (json) =>
      json.scenes[0].nodes.push(json.nodes.push({ name: 'LOD1', children: copies(json, 'Far') }) - 1);
    expect(await levelsOf(grouped)).toEqual(['Body', 'Far']);
  });

  it('do not hide a body that came with no finer copy', async () => {
    const hatted = (json) => {
      json.nodes.find(({ name }) => name === 'Body').name = 'Body_LOD1';
      json.scenes[0].nodes.push(json.nodes.push({ name: 'Hat', mesh: 0, scale: [0.1, 0.1, 0.1] }) - 1);
    };
    expect(await levelsOf(hatted)).toEqual(['Body_LOD1,Hat']);
  });

  it('are found by MSFT_lod', async () => {
    const declared = (json) => {
      json.nodes.find(({ name }) => name === 'Body').extensions = { MSFT_lod: { ids: copies(json, 'Middle', 'Far') } };
      json.extensionsUsed = ['MSFT_lod'];
    };
    expect(await levelsOf(declared)).toEqual(['Body', 'Middle', 'Far']);
  });
});

it.each([0, 1])('VRM %d names its bones and expressions, and is unlit', async (version) => {
  const bytes = await altered(BOXES, (document, root) => {
    addTarget(document, 'Fcl_MTH', () => [0, 2, 0]);
    primitiveOf(root).setMaterial(document.createMaterial('toon'));
  });
  const file = await read(
    withJson(bytes, (json) => {
      const [hips, thumb, body] = ['Hips', 'Spine', 'Body'].map((name) =>
        json.nodes.findIndex((node) => node.name === name),
      );
      const VRM = {
        humanoid: {
          humanBones: [
            { bone: 'hips', node: hips },
            { bone: 'leftThumbProximal', node: thumb },
            { bone: 'jaw', node: -1 },
          ],
        },
        blendShapeMaster: {
          blendShapeGroups: [{ name: 'Joy', presetName: 'joy', binds: [{ mesh: 0, index: 0, weight: 50 }] }],
        },
        materialProperties: [{ shader: 'VRM/MToon' }],
      };
      const VRMC_vrm = {
        humanoid: { humanBones: { hips: { node: hips }, leftThumbMetacarpal: { node: thumb } } },
        expressions: { preset: { happy: { morphTargetBinds: [{ node: body, index: 0, weight: 0.5 }] } } },
      };
      json.extensions = version ? { VRMC_vrm } : { VRM };
      json.extensionsUsed = json.extensionsRequired = Object.keys(json.extensions);
      if (version) json.materials[0].extensions = { VRMC_materials_mtoon: {} };
    }),
  );
  expect(file.humanBones).toEqual({
    hips: file.names.indexOf('Hips'),
    leftThumbMetacarpal: file.names.indexOf('Spine'),
  });
  expect(file.surfaces[0].morphs.find(({ name }) => name === 'happy').positions[1]).toBeCloseTo(1);
  expect(file.surfaces[0].material.unlit).toBe(true);
});

it('tells whether a file of clips is of the same skeleton', async () => {
  const model = await open(WALKER);
  const fit = async (...changes) => fitOf(model, await open(await altered(WALKER, ...changes, withoutMesh)));
  const posed = (_, root) => nodeNamed(root, 'Hips').setTranslation([0, 0.5, 3]).setRotation([0.6, 0, 0, 0.8]);
  const taller = (_, root) =>
    root.listNodes().forEach((node) => node.setTranslation(node.getTranslation().map((each) => each * 1.05)));
  expect([await fit(), await fit(posed)]).toEqual(['same', 'same']);
  expect([await fit(taller), await fit(mixamoLike), await fit(nameless)]).toEqual(['names', 'names', 'none']);
});
