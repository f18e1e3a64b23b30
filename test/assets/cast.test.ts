import { readFile } from 'node:fs/promises';

import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { LoadAssetContainerAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { Scene } from '@babylonjs/core/scene.js';
import '@babylonjs/loaders/glTF/2.0/glTFLoader.js';
import { NodeIO } from '@gltf-transform/core';
import { validateBytes } from 'gltf-validator';
import { beforeAll, describe, expect, it } from 'vitest';
import { makeGlb } from '../../assets/glb.ts';
import { turn, vec } from '../../assets/maths.ts';
import { people } from '../../assets/people.ts';

const committed = async (name) => new Uint8Array(await readFile(`assets/cast/${name}.glb`));
const parse = async (bytes) => (await new NodeIO().readBinary(bytes)).getRoot();

/** Where a toe is on the ground that the clip travels over, at 120 moments of the cycle. */
function toeTrack(container, clip, bone) {
  const { speed, direction, turnRate } = clip.getExtras();
  const group = container.animationGroups.find(({ name }) => name === clip.getName());
  const toe = container.transformNodes.find(({ name }) => name === bone);
  group.start();
  const track = Array.from({ length: 120 }, (_, index) => {
    const frame = (group.to * index) / 120;
    const time = frame / 60;
    group.goToFrame(frame);
    const travel = vec(Math.sin(direction), 0, Math.cos(direction)).scale(speed * time);
    const place = toe.computeWorldMatrix(true).getTranslation();
    return place.applyRotationQuaternion(turn(turnRate * time)).add(travel);
  });
  group.stop();
  return track;
}

describe.each(people)('$name', (person) => {
  let bytes, root;
  beforeAll(async () => {
    bytes = await committed(person.name);
    root = await parse(bytes);
  });

  it('is valid glTF, with one light skinned mesh whose materials can be drawn as one', async () => {
    const { issues } = await validateBytes(bytes);
    expect(issues.messages.filter(({ severity }) => severity <= 1)).toEqual([]);
    const primitives = root.listMeshes().flatMap((mesh) => mesh.listPrimitives());
    const finishes = new Set(
      root.listMaterials().map((each) => `${each.getMetallicFactor()} ${each.getRoughnessFactor()}`),
    );
    expect([root.listMeshes().length, root.listSkins().length, finishes.size, root.listTextures().length]).toEqual([
      1, 1, 1, 0,
    ]);
    expect(primitives.reduce((sum, each) => sum + each.getIndices().getCount() / 3, 0)).toBeLessThan(1500);
  });

  it('is what `npm run assets` makes', async () => {
    const numbers = (file) => file.listAccessors().map((accessor) => accessor.getArray());
    const [stored, made] = [numbers(root), numbers(await parse(await makeGlb(person)))];
    expect(stored.map(({ length }) => length)).toEqual(made.map(({ length }) => length));
    // Another processor may round a sine the other way.
    const rounding = (array) => (array instanceof Int16Array ? 1 : 1e-5);
    const differing = stored.filter((array, i) =>
      array.some((value, j) => Math.abs(value - made[i][j]) > rounding(array)),
    );
    expect(differing.length).toBe(0);
  });

  it('loops without a jump', () => {
    for (const clip of root.listAnimations()) {
      for (const channel of clip.listChannels()) {
        const output = channel.getSampler().getOutput();
        const [first, last] = [output.getElement(0, []), output.getElement(output.getCount() - 1, [])];
        const gap = (sign) => Math.hypot(...first.map((value, index) => value - sign * last[index]));
        expect(Math.min(gap(1), gap(-1)), `${clip.getName()} ${channel.getTargetNode().getName()}`).toBeLessThan(1e-3);
      }
    }
  });

  it.skipIf(person.aid === 'wheelchair')('keeps a planted toe within 1 cm of its spot in every gait', async () => {
    const engine = new NullEngine();
    const scene = new Scene(engine);
    scene.useRightHandedSystem = true;
    const container = await LoadAssetContainerAsync(bytes, scene, { pluginExtension: '.glb' });
    container.animationGroups.forEach((group) => group.stop());
    const gaits = root.listAnimations().filter((clip) => clip.getExtras().speed || clip.getExtras().turnRate);
    expect(gaits.length).toBeGreaterThanOrEqual(6);
    for (const clip of gaits) {
      const track = toeTrack(container, clip, 'LeftToe');
      // The left foot lands as the cycle starts; these are the moments at which its toes are down.
      const stance = track.slice(
        clip.getName().match(/Run|Sprint/) ? 10 : 17,
        clip.getName().match(/Run|Sprint/) ? 27 : 46,
      );
      const slide = Math.max(...stance.map((point) => point.subtract(stance[0]).length()));
      expect(slide, clip.getName()).toBeLessThan(0.01);
      expect(Math.min(...track.map(({ y }) => y)), clip.getName()).toBeGreaterThan(0.005);
    }
    engine.dispose();
  });
});
