import { existsSync } from 'node:fs';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { describe, expect, it } from 'vitest';
import { loadCharacter } from '../../../plugin/babylon/characters/character.ts';
import { fitOf } from '../../../plugin/babylon/characters/formats/same-skeleton.ts';
import { toFbx } from '../../support/formats.ts';
import { altered, castFile, withClips } from '../../support/rigs.ts';
import { gapInMotion, jointAt, offlineScene } from './read.ts';

const { scene, open, read } = offlineScene();
const hasLoader = existsSync('node_modules/@babylonjs/loaders/FBX');
const WALKER = await altered(castFile('citizen'), withClips('Walk'));
const fbx = async (options) => new File([await toFbx(WALKER, 'Walk', options)], 'Walking.fbx');

describe.skipIf(!hasLoader)('an FBX file', () => {
  it('moves as the glTF that it was made from, with no joint added', async () => {
    const [file, original] = [await read(await fbx()), await read(WALKER)];
    expect(file.clips.map(({ name }) => name)).toEqual(['Walking']);
    expect(file.names.length).toBeLessThanOrEqual(original.names.length);
    expect(gapInMotion(file, original)).toBeLessThan(0.002);
  });

  it('with no skin is of the same skeleton, and walks a character', async () => {
    const clip = await fbx({ skin: false });
    expect(fitOf(await open(await fbx()), await open(clip))).toBe('same');
    const character = await loadCharacter(scene, await altered(WALKER, withClips()), { clipsFrom: [clip] });
    expect(character.clips[0]).toMatchObject({ name: 'Walking', role: 'walk', used: true });
  });

  it("moves a joint by its parent's scale, but does not size it", async () => {
    const [plain, scaled] = [
      await read(await fbx({ skin: false })),
      await read(await fbx({ skin: false, hipScale: 2 })),
    ];
    const length = (file, from, to) =>
      Vector3.Distance(...[from, to].map((name) => jointAt(file, name, file.clips[0].frames[5])));
    expect(length(scaled, 'Hips', 'LeftUpLeg') / length(plain, 'Hips', 'LeftUpLeg')).toBeCloseTo(2);
    expect(length(scaled, 'LeftUpLeg', 'LeftFoot') / length(plain, 'LeftUpLeg', 'LeftFoot')).toBeCloseTo(1);
  });

  it('that is cut off is refused', async () => {
    const text = await (await fbx()).text();
    for (const cut of [text.slice(0, text.length / 2), `Kaydara FBX Binary  \0\x1a\0${'\x7f'.repeat(40)}`]) {
      await expect(read(new File([cut], 'cut.fbx'))).rejects.toThrow(/"cut" is cut off or damaged.*Export it again/);
    }
  });
});

it.skipIf(hasLoader)('says that this Babylon has no FBX loader', async () => {
  await expect(read(await fbx())).rejects.toThrow(/"Walking" is an FBX file.*Update/);
});
