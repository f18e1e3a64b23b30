import { readFileSync } from 'node:fs';
import { LoadAssetContainerAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { NodeIO } from '@gltf-transform/core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { walkCharacter } from '../../../plugin/cli/inspect-walk.ts';
import { openStage } from '../../support/figures.ts';
import * as rigs from '../../support/rigs.ts';

const { altered, castFile, nameless, placed, withClips } = rigs;
const outside = process.env.FOOTFALL_OUTSIDE;
const CITIZEN = castFile('citizen');
const BASIC = withClips('Idle', 'Walk', 'Run');
const clipOf = (character, name) => character.clips.find((clip) => clip.name === name);
const own = (character) => character.clips.filter((clip) => !clip.builtIn);
const used = (character) => own(character).filter((clip) => clip.used);

let scene, crowd;
beforeAll(async () => ({ scene, crowd } = await openStage()));
afterAll(() => scene.getEngine().dispose());

async function expectPlanted(character, speeds) {
  const walks = [true, false].flatMap((near) => speeds.map((speed) => ({ speed, near })));
  for (const { near, speed, footSlide, footstepError, stances } of await walkCharacter(character, walks)) {
    const what = `${near ? 'near' : 'far'} at ${speed} m/s`;
    expect(stances, what).toBeGreaterThanOrEqual(5);
    expect(footSlide, what).toBeLessThanOrEqual(near ? 0.02 : 0.05);
    expect(footstepError, what).toBeLessThanOrEqual(0.05);
  }
}

describe('the cast', () => {
  it.each(['citizen', 'child', 'elder', 'crutches', 'wheelchair'])(
    'measures %s as it was made, and plants its feet',
    async (name) => {
      const character = await crowd.loadCharacter(castFile(name));
      const made = (await new NodeIO().readBinary(castFile(name))).getRoot().listAnimations();
      const travelling = made.filter((animation) => animation.getExtras().speed > 0);
      expect(travelling.length).toBeGreaterThan(2);
      for (const animation of travelling) {
        const clip = clipOf(character, animation.getName());
        const roles = [
          [/Backward/, 'backward'],
          [/Step/, 'side'],
          [/Run/, 'run'],
          [/./, 'walk'],
        ];
        expect(clip.role).toBe(roles.find(([pattern]) => pattern.test(clip.name))[1]);
        expect(clip.speed).toBeCloseTo(animation.getExtras().speed, 1);
      }
      expect(clipOf(character, 'Idle')).toMatchObject({ role: 'idle', used: true, speed: 0 });
      await expectPlanted(character, [0.5, 1.4, 3]);
    },
  );

  it.each([false, true])('tells left from right when rightHanded is %s', async (rightHanded) => {
    const stage = await openStage({ rightHanded });
    const character = await stage.crowd.loadCharacter(CITIZEN);
    expect(character.feet).toEqual(['LeftFoot', 'RightFoot']);
    expect(clipOf(character, 'StepLeft').direction).toBeCloseTo(Math.PI / 2);
    const { contacts, duration } = clipOf(character, 'Walk');
    expect(Math.abs(contacts.right[0][0] / duration - 0.5)).toBeLessThan(0.04);
    stage.scene.getEngine().dispose();
  });
});

describe('a rig from elsewhere', () => {
  it.each([
    ['with Mixamo names, in a centimetre armature', [rigs.mixamoLike], { scale: 1, forward: '+z' }],
    [
      'in centimetres, facing -z, with no names',
      [nameless, placed({ yaw: Math.PI, scale: 100 })],
      { scale: 0.01, forward: '-z' },
    ],
    ['facing +x, away from the origin', [placed({ yaw: Math.PI / 2, at: [3, 1, 2] })], { forward: '+x' }],
    ['with root motion, at an angle', [rigs.withRootMotion({ Walk: 1.3, Run: 3 }), placed({ yaw: 0.6 })], {}],
    ['bound lying down', [rigs.boundLying], {}],
    ['whose feet hang from the root', [rigs.withLooseFeet('LeftFoot', 'RightFoot')], {}],
  ])('%s', async (_, changes, expected) => {
    const character = await crowd.loadCharacter(await altered(CITIZEN, BASIC, ...changes));
    expect(character).toMatchObject(expected);
    expect(character.height).toBeCloseTo(1.76, 1);
    expect(used(character).map(({ role, speed }) => [role, +speed.toFixed(1)])).toEqual([
      ['idle', 0],
      ['walk', 1.3],
      ['run', 3],
    ]);
    await expectPlanted(character, [1.4]);
  });

  it.each([
    ['one bone for each leg', false, 'Take 1', ['LegA ankle', 'LegB ankle']],
    ['knees that its walk never bends', true, 'Walk', ['FootA', 'FootB']],
  ])('with %s is taught to step', async (_, jointed, name, feet) => {
    const bvh = rigs.scissoring(jointed);
    const clipsFrom = [new File([bvh], `${name}.bvh`)];
    const character = await crowd.loadCharacter(await rigs.mannequinFor(bvh), { clipsFrom, forward: '+z' });
    expect(character.feet.toSorted()).toEqual(feet);
    expect(own(character)).toMatchObject([{ role: 'walk', direction: 0 }]);
    await expectPlanted(character, [0.5, 1.4]);
  });

  it.each(['Walk', 'Run'])('with only a %s', async (clip) => {
    const file = await altered(CITIZEN, withClips(clip));
    for (const builtInClips of [false, true])
      await expectPlanted(await crowd.loadCharacter(file, { builtInClips }), [0.5, 3]);
  });

  it.skipIf(!outside).each([
    [
      'UAL_Mannequin',
      {
        Idle_Loop: 'idle',
        Walk_Loop: 'walk',
        Jog_Fwd_Loop: 'run',
        Roll_RM: 'other',
        Push_Loop: 'other',
        A_TPose: 'other',
      },
    ],
    [
      'Rogue',
      {
        Idle: 'idle',
        Walking_A: 'walk',
        Running_A: 'run',
        Walking_Backwards: 'backward',
        Running_Strafe_Left: 'side',
        Dodge_Left: 'other',
      },
    ],
    ['CesiumMan', { animation0: 'walk' }],
  ])('%s', async (name, roles) => {
    const character = await crowd.loadCharacter(readFileSync(`${outside}/rigs/${name}.glb`));
    expect(Object.fromEntries(character.clips.map((clip) => [clip.name, clip.role]))).toMatchObject(roles);
    await expectPlanted(character, [0.5, 1.4, 3]);
  });
});

describe('options', () => {
  it('takes clips from other files', async () => {
    const body = await altered(CITIZEN, withClips(), rigs.mixamoLike);
    const run = await altered(CITIZEN, withClips('Run'), rigs.mixamoLike, (_, root) =>
      root.listAnimations()[0].setName('mixamo.com'),
    );
    const walk = await altered(CITIZEN, withClips('Walk'), rigs.mixamoLike);
    const character = await crowd.loadCharacter(body, { clipsFrom: [walk, new File([run], 'Jogging.glb')] });
    expect(own(character)).toMatchObject([
      { name: 'Walk', role: 'walk' },
      { name: 'Jogging', role: 'run' },
    ]);
  });

  it('lets each guess be overridden', async () => {
    const contacts = { left: [[0.1, 0.7]], right: [[0.6, 1.2]] };
    const character = await crowd.loadCharacter(await altered(CITIZEN, withClips('Idle', 'Wave', 'Walk', 'Run')), {
      height: 2,
      forward: '+z',
      bones: { leftFoot: 'RightFoot', rightFoot: 'LeftFoot' },
      clips: { Run: 'other', Wave: 'idle', Walk: { speed: 1.6, contacts } },
      mobility: { sideSpeed: 0.1 },
    });
    expect(character.height).toBeCloseTo(2);
    expect(character.feet).toEqual(['RightFoot', 'LeftFoot']);
    expect(used(character).map(({ name }) => name)).toEqual(['Walk', 'Wave']);
    expect(clipOf(character, 'Walk').speed).toBe(1.6);
    expect(clipOf(character, 'Walk').contacts.left[0][0]).toBeCloseTo(0.1);
    expect(character.mobility.sideSpeed).toBe(0.1);
  });

  it('leaves a container that it is given as it was', async () => {
    const container = await LoadAssetContainerAsync(await altered(CITIZEN, BASIC), scene, { pluginExtension: '.glb' });
    const state = () => [
      container.materials.map((each) => each.albedoColor.asArray()),
      container.transformNodes.map((each) => each.position.asArray()),
    ];
    const before = state();
    await crowd.loadCharacter(container);
    expect(state()).toEqual(before);
    expect(container.meshes.some((mesh) => mesh.isDisposed())).toBe(false);
  });

  it('says what is wrong, and leaves nothing in the scene', async () => {
    const idle = await altered(CITIZEN, withClips('Idle', 'Wave'));
    const contents = () =>
      [scene.meshes, scene.materials, scene.textures, scene.skeletons, scene.animationGroups].map(
        (list) => list.length,
      );
    const before = contents();
    for (const [source, options, message] of [
      [
        idle,
        { builtInClips: false },
        /No clip walks or runs forward. Found: "Idle" \(idle, 0.00 m\/s\), "Wave" \(other/,
      ],
      [idle, { clips: { Wave: 'walk' } }, /"Wave" cannot be a walk clip/],
      [idle, { clips: { Stroll: 'walk' } }, /"Stroll", but must be one of: Idle, Wave/],
      [idle, { bones: { head: 'Skull' } }, /no bone named "Skull".*Head/],
      [idle, { clips: { Wave: null } }, /The role of "Wave" is "null"/],
      [idle, { height: '2' }, /but is the text "2"/],
      [idle, { height: -1 }, /height must be a positive number/],
      [idle, { hieght: 2 }, /"hieght", but must be one of/],
      [idle, { mobility: { sideSpeed: -1 } }, /mobility.sideSpeed/],
      [idle, { clipsFrom: [await altered(CITIZEN, withClips(), nameless)] }, /in clipsFrom has no clips/],
      ['wheelchair', { clipsFrom: [await altered(CITIZEN, BASIC, nameless)] }, /only a character on two legs/],
      [
        idle,
        { clipsFrom: [new File(['HIERARCHY\nCHANNELS 2\nMOTION\nFrames: 2\nFrame Time: 1\n1 2\n1,5 2'], 'a.bvh')] },
        /Frame 2 of "a" is not 2 numbers/,
      ],
      [new Uint8Array(9), {}, /is not a .glb/],
      [null, {}, /A source must be/],
    ]) {
      await expect(crowd.loadCharacter(source, options)).rejects.toThrow(message);
    }
    expect(contents()).toEqual(before);
  });
});
