import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { DEGREE, withClip, withHair } from '../../support/clips.ts';
import { at, openStage } from '../../support/figures.ts';
import { altered, castFile, withClips } from '../../support/rigs.ts';

const outside = process.env.FOOTFALL_OUTSIDE;
const CITIZEN = castFile('citizen');
const strafe = (degrees) => ({ yaw: degrees * DEGREE, look: 0.7 * degrees * DEGREE });
const hop = (share) => (share > 0.4 && share < 0.6 ? 0.4 * Math.sin((share - 0.4) * 5 * Math.PI) : 0);
const SHORT = { cycles: 12 / 13, keys: 13 };

/** What it is, the clip that it is made from and how, and its role, speed and direction in degrees. */
const CASES = [
  ['a walk on the spot', 'Walk', {}, 'walk', 1.3, 0],
  ['a walk of three cycles with root motion', 'Walk', { cycles: 3, keys: 97, speed: 1.3 }, 'walk', 1.3, 0],
  ['a walk on the spot that does not loop', 'Walk', { cycles: 2.4, keys: 80 }, 'walk', 1.3, 0],
  ['a walk along another axis', 'Walk', { yaw: 90 * DEGREE, speed: 1.3 }, 'walk', 1.3, 0],
  ['a walk at an angle', 'Walk', { yaw: 40 * DEGREE }, 'walk', 1.3, 0],
  ['a run with root motion that stops a key short', 'Run', { ...SHORT, speed: 3 }, 'run', 3, 0],
  ['a run of little more than a cycle', 'Run', { cycles: 1.3, from: 0.1, speed: 3 }, 'run', 3, 0],
  ['a run that leans far', 'Run', { lean: 55 * DEGREE }, 'run', 3, 0],
  ['a strafe on the spot', 'Walk', strafe(90), 'side', 1.3, 90],
  ['a running strafe that stops a key short', 'Run', { ...strafe(-90), ...SHORT, speed: 3 }, 'side', 3, -90],
  ['a strafe that does not loop', 'Walk', { ...strafe(-90), cycles: 2.4, keys: 80, speed: 1.3 }, 'side', 1.3, -90],
  ['a diagonal', 'Run', strafe(45), 'side', 3, 45],
  ['a backward diagonal', 'WalkBackward', strafe(45), 'side', 0.7, -135],
  ['a backward walk that looks behind', 'WalkBackward', { look: 60 * DEGREE }, 'backward', 0.7, 180],
  ['a jump in a walk', 'Walk', { cycles: 3, keys: 97, speed: 1.3, rise: hop }, 'other'],
  ['a walk whose root goes a hundred times too far', 'Walk', { speed: 130 }, 'other'],
];
const NAMES = CASES.map((_, index) => `q${index}`);

let scene, crowd, library;
const load = (file, options) => crowd.loadCharacter(file, { simplify: false, ...options });
const clipOf = (character, name) => character.clips.find((clip) => clip.name === name);
const usedRoles = ({ clips }) =>
  clips.filter((clip) => clip.used).map(({ role, builtIn }) => (builtIn ? '+' : '') + role);

beforeAll(async () => {
  ({ scene, crowd } = await openStage());
  const made = CASES.map(([, source, how], index) => withClip(NAMES[index], source, how));
  library = await altered(CITIZEN, ...made, withClips(...NAMES));
});
afterAll(() => scene.getEngine().dispose());

describe('a clip whose name says nothing', () => {
  let character;
  beforeAll(async () => (character = await load(library)));

  it.each(CASES.map((each, index) => [each[0], index]))('is known as %s', (_, index) => {
    const [role, speed, direction] = CASES[index].slice(3);
    const clip = clipOf(character, NAMES[index]);
    expect(clip.role).toBe(role);
    if (role === 'other') return;
    expect(Math.abs(clip.speed / speed - 1)).toBeLessThan(0.05);
    expect(Math.abs(clip.direction / DEGREE - direction)).toBeLessThan(4);
  });

  it.each([
    ['a child', () => castFile('child'), {}],
    ['a giant', () => CITIZEN, { height: 6 }],
    ...(outside ? [['a stubby cartoon', () => readFileSync(`${outside}/rigs/Rogue.glb`), {}]] : []),
  ])('has the same role on %s', async (_, file, options) => {
    const body = await load(await altered(file(), withClips()), { clipsFrom: [library], ...options });
    expect(NAMES.map((name) => clipOf(body, name).role)).toEqual(CASES.map((each) => each[3]));
  });
});

it.skipIf(!outside)('sorts motion capture on another body, without its names', async () => {
  const files = readdirSync(`${outside}/mocap`).filter((name) => name.endsWith('.bvh'));
  const clipsFrom = files.map((name, index) => new File([readFileSync(`${outside}/mocap/${name}`)], `q${index}.bvh`));
  const { clips } = await load(await altered(CITIZEN, withClips()), { clipsFrom });
  const words = { idle: /stand/, turn: /veer|turn|sideways/, start: /start|accel/, stop: /stop/, backward: /back/ };
  const roles = Object.entries({ ...words, run: /jog|run/, walk: /walk/ });
  expect(files.map((name, index) => [name, clips[index].role])).toEqual(
    files.map((name) => [name, roles.find(([, pattern]) => pattern.test(name))[0]]),
  );
});

describe('built-in clips', () => {
  it('fill only what is lacking, down to one side', async () => {
    const kept = withClips('Idle', 'Walk', 'Run', 'StepLeft', 'TurnLeft', 'TurnRight');
    const character = await load(await altered(CITIZEN, kept));
    expect(usedRoles(character).toSorted()).toEqual('+backward +side idle run side turn turn walk'.split(' '));
    expect(character.clips.find((clip) => clip.builtIn && clip.role === 'side').direction).toBeCloseTo(-Math.PI / 2);
  });

  it('stand in for a wave, however still it is', async () => {
    const character = await load(await altered(CITIZEN, withClips('Walk', 'Wave')));
    expect(clipOf(character, 'Wave').role).toBe('other');
    expect(usedRoles(character)).toContain('+idle');
  });

  it('never walk faster than the character runs', async () => {
    const file = await altered(CITIZEN, withClip('Trot', 'Run', { slowed: 2.2 }), withClips('Trot'));
    const { clips } = await load(file, { clips: { Trot: 'run' } });
    const walks = clips.filter((clip) => clip.role === 'walk');
    expect(walks.length).toBeGreaterThan(0);
    for (const walk of walks) expect(walk.speed).toBeLessThan(clips[0].speed);
  });
});

describe('whatever the clips', () => {
  it.each([
    ['a walk and a run at one speed', [withClip('A', 'Walk', {}), withClip('B', 'Walk', {})], { A: 'walk', B: 'run' }],
    ['a walk that outruns the run', [withClip('A', 'Run', {}), withClip('B', 'Walk', {})], { A: 'walk', B: 'run' }],
    ['a walk in slow motion', [withClip('A', 'Walk', { slowed: 8 })], { A: 'walk' }],
    ['a frantic run', [withClip('A', 'Run', { slowed: 0.25 })], {}],
    ['a side step taken for the walk', [withClip('A', 'StepLeft', {})], { A: 'walk' }],
  ])('%s still gives a gait that the crowd takes', async (_, changes, clips) => {
    const character = await load(await altered(CITIZEN, ...changes, withClips('A', 'B')), {
      clips,
      builtInClips: false,
    });
    const npc = crowd.spawn({ character, position: at(0, 0, 0) });
    expect(character.baked.clipSet.rows.every(Number.isFinite)).toBe(true);
    crowd.remove(npc);
  });

  it('one that is given an impossible speed is named', async () => {
    const loading = load(CITIZEN, { clips: { Walk: { role: 'walk', speed: 500 } } });
    await expect(loading).rejects.toThrow(/"Walk" cannot be a walk clip: at 500.00 m\/s/);
  });

  it('long ones on many joints are thinned to fit a texture, or named', async () => {
    const withIdles = (...names) =>
      altered(
        CITIZEN,
        withHair(280),
        ...names.map((name) => withClip(name, 'Idle', { slowed: 60 })),
        withClips('Walk', ...names),
      );
    const options = { builtInClips: false, clips: { A: 'other' } };
    const { rows, clips } = (await load(await withIdles('A', 'B'), { ...options, clips: { A: 'other', B: 'other' } }))
      .baked.clipSet;
    expect(rows.length).toBeLessThanOrEqual(4 * 1024 * 4096);
    expect(clips.get('A').steps / clips.get('A').duration).toBeGreaterThanOrEqual(10);
    await expect(load(await withIdles('A', 'B'), options)).rejects.toThrow(
      /Its clips last \d+ s, and with \d+ joints .*"[AB]"/,
    );
  });
});
