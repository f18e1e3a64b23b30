import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { BAKED_LAYOUT, replaceDeep } from '../../plugin/babylon/characters/prepared/file.ts';
import { run } from '../../plugin/cli/run.ts';
import { pack, unpack } from '../../plugin/core/support/container.ts';
import { at, openStage } from '../support/figures.ts';
import { altered, castFile, checkered, nameless, withClips } from '../support/rigs.ts';

const folder = mkdtempSync(join(tmpdir(), 'footfall-'));
const path = (name) => join(folder, name);
const OPTIONS = { height: 1.6, palettes: { top: ['#ff0000'] } };
let stage, body, clips, prepared;

async function command(...args) {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  try {
    await run(args);
    return log.mock.calls.join('\n');
  } finally {
    log.mockRestore();
  }
}

beforeAll(async () => {
  body = await altered(castFile('citizen'), withClips('Wave'), checkered('top'));
  clips = await altered(castFile('child'), withClips('Walk'), nameless);
  for (const [name, data] of Object.entries({
    'body.glb': body,
    'walk.glb': clips,
    'options.json': JSON.stringify(OPTIONS),
  }))
    writeFileSync(path(name), data);
  await command(
    'prepare',
    path('body.glb'),
    '--clips',
    path('walk.glb'),
    '--options',
    path('options.json'),
    '--out',
    path('a.footfall'),
  );
  prepared = readFileSync(path('a.footfall'));
  stage = await openStage();
});
afterAll(() => {
  rmSync(folder, { recursive: true });
  stage.scene.getEngine().dispose();
});

const described = (character) => ({ ...character, baked: undefined, name: undefined });
const warnings = () => vi.spyOn(Logger, 'Warn').mockImplementation(() => {});

/** Where a hand and a foot are, after a walk and a wave in a crowd of its own. */
async function playOut(source, options) {
  const { scene, crowd, run: advance } = await openStage();
  const character = await crowd.loadCharacter(source, options);
  const npc = crowd.spawn({ character, position: at(0, 0, 0) });
  crowd.goTo(npc, at(4, 0, 6));
  crowd.playClip(npc, 'Wave', { upperBody: true, loop: true });
  advance(2);
  const bones = ['rightHand', 'leftFoot'].map((bone) => crowd.getBonePosition(npc, bone).asArray());
  const textures = character.baked.skin.meshes.flatMap(({ material }) =>
    material
      .getActiveTextures()
      .map(({ _buffer, wrapU, invertY, gammaSpace }) => [[..._buffer], wrapU, invertY, gammaSpace]),
  );
  scene.getEngine().dispose();
  return { ...described(character), bones, textures };
}

it('gives the character that its files and options give, with nothing baked again', async () => {
  const wanted = await playOut(body, { ...OPTIONS, clipsFrom: [new File([clips], 'walk.glb')] });
  expect(wanted.textures).toHaveLength(1);
  expect(await playOut(prepared)).toEqual(wanted);
  const warn = warnings();
  await stage.crowd.loadCharacter(prepared);
  expect(warn).not.toHaveBeenCalled();
});

it("leaves tone mapping to the scene, and reads back in the command's report", async () => {
  const { baked } = await stage.crowd.loadCharacter(prepared);
  for (const { material } of baked.skin.meshes)
    expect(material.imageProcessingConfiguration).toBe(stage.scene.imageProcessingConfiguration);
  expect(JSON.parse(await command('inspect', path('a.footfall'), '--json')).footSlide).toBeLessThan(0.02);
});

it('bakes again, and says why, for other options, the other handedness or another release', async () => {
  const mirrored = await openStage({ rightHanded: true });
  const warn = warnings();
  const later = pack('character', 1, {
    ...unpack('character', 1, prepared),
    layout: BAKED_LAYOUT + 1,
    character: null,
  });
  for (const [crowd, bytes, options, height, why] of [
    [stage.crowd, prepared, { height: 2 }, 2, /the option height/],
    [mirrored.crowd, prepared, {}, 1.6, /with --right-handed/],
    [stage.crowd, later, {}, 1.6, /another release/],
  ]) {
    const character = await crowd.loadCharacter(bytes, options);
    expect(character.height).toBeCloseTo(height);
    expect(character.clips[1]).toMatchObject({ role: 'walk', builtIn: false });
    expect(warn).toHaveBeenLastCalledWith(expect.stringMatching(why));
  }
  mirrored.scene.getEngine().dispose();
});

it('raises BAKED_LAYOUT when what loading makes has changed its shape', () => {
  const keys = new Set();
  replaceDeep(
    unpack('character', 1, prepared).character,
    (value) => void Object.keys(value).forEach((key) => keys.add(key)),
  );
  expect(`${BAKED_LAYOUT}: ${[...keys].toSorted().join(' ')}`).toMatchInlineSnapshot(
    `"2: acceleration ankle arms backSpeed baked bind bones bounds branches builtIn cadences chest clipRadius clipSet clips coarser contacts defaults direction duration duties elbow entries error errors feet forward frames gait hand hands head heading headings height hip idle impostor indices joint kind knee landings left legLength legs like loops material materialAt meshes mobility morphed morphs name names offset order palette parents parts path penalty radius rig right role root rootMotion row rows running scale seams shoulder sideOrientation sideRows sideSpeed sideStride size skin sole speed speeds spine stances steps stiff strafes stride style swatches sweep turnRate turnRows twistRow twists unevenness used vector3 vertices wheels wrist y"`,
  );
});

it('opens a file of version 1', async () => {
  warnings();
  const stored = readFileSync(new URL('stored/version-1.footfall', import.meta.url));
  const character = await stage.crowd.loadCharacter(stored);
  expect(character).toMatchObject({ height: expect.closeTo(1.6), clips: [{ name: 'Walk', role: 'walk' }] });
  const npc = stage.crowd.spawn({ character, position: at(0, 0, 0) });
  stage.crowd.goTo(npc, at(0, 0, 5));
  stage.run(2);
  expect(stage.crowd.getBonePosition(npc, 'leftFoot').z).toBeGreaterThan(1);
});

it('refuses a damaged file and a bad call, and leaves the scene and the disk as they were', async () => {
  const materials = stage.scene.materials.length;
  const changed = (place, value) => Uint8Array.from(prepared).fill(value, place, place + 1);
  for (const [bytes, message] of [
    [prepared.subarray(0, 5000), /cut off/],
    [changed(40, 0), /damaged/],
    [changed(12, 2), /newer Footfall/],
    [pack('crowd', 1, {}), /a saved crowd/],
  ])
    await expect(stage.crowd.loadCharacter(bytes)).rejects.toThrow(message);
  expect(stage.scene.materials).toHaveLength(materials);

  await expect(command('prepare', path('body.glb'), '--out', path('body.glb'))).rejects.toThrow(/also an input/);
  await expect(command('prepare', path('a.footfall'), '--out', path('b.footfall'))).rejects.toThrow(/prepared already/);
  await expect(command('prepare', path('options.json'), '--out', path('b.footfall'))).rejects.toThrow(/not glTF/);
  expect(existsSync(path('b.footfall'))).toBe(false);
});
