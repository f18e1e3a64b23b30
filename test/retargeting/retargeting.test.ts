import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { getPosition } from '../../plugin/babylon/characters/posture.ts';
import { openStage } from '../support/figures.ts';
import { altered, castFile, mixamoLike, nameless, placed, withClips } from '../support/rigs.ts';
import { DONORS, LIMITS, RIGS, SPEEDS, stripped } from './bodies.ts';
import { armsRaised, bareAndPosed, oddAxes, stretched, subdivided } from './reshape.ts';
import { walkSkinned } from './skinned-walk.ts';

const CITIZEN = castFile('citizen');
const QUICK = { simplify: false };
const both = (...bones) => bones.flatMap((bone) => [`Left${bone}`, `Right${bone}`]);
const body = (...changes) => altered(CITIZEN, withClips(), ...changes);
const renamed = (_, root) => root.listNodes().forEach((node, index) => node.setName(`joint ${index}`));
const usedRoles = (clips) => [...new Set(clips.filter((clip) => clip.used).map((clip) => clip.role))].toSorted();

let stage, original;
beforeAll(async () => {
  stage = await openStage();
  original = await stage.crowd.loadCharacter(CITIZEN, QUICK);
});
afterAll(() => stage.scene.getEngine().dispose());

function expectSoundWalk(character, speeds = SPEEDS) {
  for (const speed of speeds) {
    const walk = walkSkinned(stage, character, speed);
    expect(walk.steps).toBeGreaterThan(5);
    for (const [key, limit] of Object.entries(LIMITS)) expect(walk[key], `${key} at ${speed} m/s`).toBeLessThan(limit);
  }
}

/** The furthest that a hand, a foot or the head strays in a clip from where the citizen's own has it, m. */
function strayOf(character, name) {
  const ends = ({
    baked: {
      clips,
      clipSet: { rig },
    },
  }) =>
    clips
      .find((clip) => clip.name === name)
      .frames.flatMap((frame) =>
        [...rig.hands, rig.head, ...rig.legs.map((leg) => leg.ankle)].map((joint) => getPosition(frame, joint)),
      );
  const wanted = ends(original);
  return Math.max(...ends(character).map((point, index) => Vector3.Distance(point, wanted[index])));
}

describe('the same body, rigged another way, moves as the original does', () => {
  it.each([
    ['in a T pose', [armsRaised(Math.PI / 2)]],
    ['in an A pose, with odd bone axes and no names', [armsRaised(0.8), oddAxes, nameless]],
    ['in centimetres, facing -x', [armsRaised(0.8), mixamoLike, placed({ yaw: -Math.PI / 2, scale: 100 })]],
    [
      'with twist bones and a longer chain for a spine',
      [oddAxes, subdivided('Chest', 'Neck', ...both('Leg', 'Foot', 'ForeArm', 'Hand'))],
    ],
  ])('%s', async (_, changes) => {
    const clipsFrom = [await altered(CITIZEN, withClips('Walk', 'Run', 'Wave'), renamed)];
    const character = await stage.crowd.loadCharacter(await body(...changes), {
      ...QUICK,
      clipsFrom,
      builtInClips: false,
    });
    expect(character.clips.map(({ role }) => role)).toEqual(['walk', 'run', 'other']);
    for (const { name } of character.clips) expect(strayOf(character, name), name).toBeLessThan(0.04);
  });

  it.each([false, true])(
    'from a bare skeleton that rests in mid-stride, when rightHanded is %s',
    async (rightHanded) => {
      const { crowd, scene } = await openStage({ rightHanded });
      const clipsFrom = [await altered(CITIZEN, withClips('Run', 'StepLeft'), bareAndPosed)];
      const character = await crowd.loadCharacter(await body(oddAxes, nameless), { ...QUICK, clipsFrom });
      expect(character.clips.slice(0, 2)).toMatchObject([
        { role: 'run', speed: expect.closeTo(3, 0), builtIn: false },
        { role: 'side', direction: expect.closeTo(Math.PI / 2, 1), builtIn: false },
      ]);
      if (!rightHanded) expect(strayOf(character, 'Run')).toBeLessThan(0.1);
      scene.getEngine().dispose();
    },
  );
});

describe('another body', () => {
  it.each([
    ['a toddler', [stretched(1.7, 'Spine', 'Chest')], 0.9],
    ['a giant with long shins and a long back', [stretched(1.5, ...both('Foot'), 'Chest'), armsRaised(1)], 3.2],
  ])('%s plants its feet, at a pace of its own', async (_, changes, height) => {
    const character = await stage.crowd.loadCharacter(await body(...changes), {
      ...QUICK,
      height,
      clipsFrom: ['citizen'],
    });
    const [clip, source] = [character, original].map(
      ({ clips }) =>
        (name) =>
          clips.find((each) => each.name === name),
    );
    expect(clip('Walk').role).toBe('walk');
    expect(Math.sign(clip('Walk').stride - source('Walk').stride)).toBe(Math.sign(height - original.height));
    expect(Math.sign(clip('Walk').duration - source('Walk').duration)).toBe(Math.sign(height - original.height));
    expect(clip('Wave').duration).toBeCloseTo(source('Wave').duration);
    expectSoundWalk(character, [1.2]);
  });

  // `npm run matrix` tries every pair. These are one for each body and one for each column of clips.
  const bodies = Object.keys(RIGS);
  const pairs = Object.keys(DONORS).map((donor, index) => [bodies[(index + 1) % bodies.length], donor]);
  it.each(pairs)('%s walks and runs in the clips of %s', async (name, donor) => {
    const character = await stage.crowd.loadCharacter(await stripped(name), { ...QUICK, clipsFrom: DONORS[donor] });
    expect(usedRoles(character.clips)).toEqual(['backward', 'idle', 'run', 'side', 'turn', 'walk']);
    const lent = character.clips.filter((clip) => !clip.builtIn);
    if (!['built in', 'wheelchair'].includes(donor)) expect(usedRoles(lent)).toContain('walk');
    expectSoundWalk(character);
  });
});

describe('built-in clips', () => {
  it('fill only the roles that are lacking, and leave the limits of a slow walker as they were', async () => {
    const file = await altered(CITIZEN, withClips('WalkSlow', 'StepLeft'));
    const [lent, alone] = await Promise.all(
      [true, false].map((builtInClips) => stage.crowd.loadCharacter(file, { ...QUICK, builtInClips })),
    );
    const builtIn = lent.clips.filter((clip) => clip.builtIn);
    expect(usedRoles(builtIn)).toEqual(['backward', 'idle', 'run', 'side', 'turn']);
    expect(builtIn.filter((clip) => clip.role === 'side').map((clip) => clip.name)).toEqual(['StepRight']);
    expect(alone.clips).toHaveLength(2);
    expect(lent.mobility).toEqual(alone.mobility);
  });

  it.each([undefined, 'elder', 'crutches', 'wheelchair'])('are not lent to the cast member %s', async (name) => {
    const character = await stage.crowd.loadCharacter(name, QUICK);
    expect(character.name).toBe(name ?? 'citizen');
    expect(character.clips.filter((clip) => clip.builtIn)).toEqual([]);
  });
});

it('takes the bones that the game names over those that it finds', async () => {
  const file = await body(subdivided(...both('Hand')), armsRaised(Math.PI / 2));
  const bones = { leftUpperArm: 'LeftForeArm', leftLowerArm: 'before 0' };
  const elbows = await Promise.all(
    [{}, bones].map(async (each) => {
      const { baked } = await stage.crowd.loadCharacter(file, { ...QUICK, bones: each });
      return getPosition(
        baked.clips.find((clip) => clip.role === 'idle').frames[0],
        baked.clipSet.rig.names.indexOf('LeftForeArm'),
      );
    }),
  );
  // The bone above the one that was named counts as a collar bone, and stays raised.
  expect(elbows[1].y - elbows[0].y).toBeGreaterThan(0.15);
});
