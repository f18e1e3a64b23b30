import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { walkCharacter } from '../../plugin/cli/inspect-walk.ts';
import { at, openStage } from '../support/figures.ts';
import { altered, nameless, placed, withClips, withRootMotion } from '../support/rigs.ts';
import * as animals from './animals.ts';

const PAWS = ['PawHindL', 'PawHindR', 'PawForeL', 'PawForeR'];
const rolesOf = (character) => character.clips.map(({ role }) => role);
const clipOf = (character, role) => character.clips.find((clip) => clip.role === role && clip.used);

let stage, crowd, run, DOG;
const load = async (bytes, options = {}) => crowd.loadCharacter(await bytes, { simplify: false, ...options });
beforeAll(async () => {
  stage = await openStage({ drawingDetail: { nearDistance: Infinity, cull: false } });
  ({ crowd, run } = stage);
  DOG = await animals.dog();
});
afterAll(() => stage.scene.getEngine().dispose());

async function expectPlanted(character, speeds) {
  const walks = [true, false].flatMap((near) => speeds.map((speed) => ({ speed, near })));
  for (const { near, speed, footSlide, footstepError, stances } of await walkCharacter(character, walks)) {
    const what = `${near ? 'near' : 'far'} at ${speed} m/s`;
    expect(stances, what).toBeGreaterThanOrEqual(10);
    expect(footSlide, what).toBeLessThan(0.02);
    expect(footstepError, what).toBeLessThanOrEqual(0.05);
  }
}

function expectDog(character) {
  expect(character.kind).toBe('quadruped');
  expect(character.height).toBeCloseTo(0.72, 1);
  expect(rolesOf(character)).toEqual(['idle', 'other', 'other', 'other', 'walk', 'run']);
  expect(clipOf(character, 'walk').speed / 0.6).toBeCloseTo(1, 1);
  expect(clipOf(character, 'run').speed / 3.2).toBeCloseTo(1, 1);
}

describe('four legs', () => {
  it('measures a dog as it was made, and plants its paws at a walk, a gallop and between', async () => {
    const character = await load(DOG);
    expectDog(character);
    expect(character.feet).toEqual(PAWS);
    expect(character.mobility.sideSpeed).toBe(0);
    expect(character.mobility.turnRadius).toBeGreaterThan(0.3);
    await expectPlanted(character, [0.3, 0.6, 1.4, 1.6, 3]);
  });

  it('needs no names, and takes any axis and unit', async () => {
    const character = await load(altered(DOG, nameless, placed({ yaw: -Math.PI / 2, scale: 100, at: [300, 50, 0] })));
    expectDog(character);
    expect(character).toMatchObject({ forward: '-x', scale: 0.01 });
  });

  it('tells left from right in a right-handed scene', async () => {
    const other = await openStage({ rightHanded: true });
    expect((await other.crowd.loadCharacter(DOG, { simplify: false })).feet).toEqual(PAWS);
    other.scene.getEngine().dispose();
  });

  it.each([
    ['root motion', () => altered(DOG, withRootMotion({ Walk: 0.6, Gallop: 3.2 }))],
    ['paws that hang from the root', () => animals.dog({ feet: 'loose' })],
    ['every bone hung from the root', () => animals.dog({ flat: true })],
    ['wings that rest on the floor', () => animals.dog({ wings: true })],
  ])('walks with %s', async (_, make) => {
    const character = await load(make());
    expectDog(character);
    expect(character.feet).toEqual(PAWS);
    await expectPlanted(character, [0.6]);
  });

  it.each([
    ['a lizard', () => animals.crawler(2), 4],
    ['an insect', () => animals.crawler(3), 6],
    ['a spider', () => animals.crawler(4), 8],
    ['a pig with legs of one bone', animals.blockyPig, 4],
    ['a dog that has only a walk', () => altered(DOG, withClips('Walk')), 4],
    ['a dog that has only a gallop', () => altered(DOG, withClips('Gallop')), 4],
  ])('plants the feet of %s', async (_, make, feet) => {
    const character = await load(make());
    expect(character).toMatchObject({ kind: 'quadruped', forward: '+z', scale: 1 });
    expect(character.feet).toHaveLength(feet);
    await expectPlanted(character, [0.4, 2]);
  });

  it('takes the feet that it is given', async () => {
    const [leftFoot, rightFoot, leftFrontFoot, rightFrontFoot] = PAWS;
    const character = await load(DOG, { bones: { leftFoot, rightFoot, leftFrontFoot, rightFrontFoot } });
    expectDog(character);
    expect(character.feet).toEqual(PAWS);
  });

  it('says what to do when there is no walk, or no four legs', async () => {
    await expect(load(altered(DOG, withClips('Idle', 'Eat')))).rejects.toThrow(/4 legs, but no clip walks.*clipsFrom/);
    await expect(load(altered(DOG, withClips()))).rejects.toThrow(/4 legs.*no clips at all/);
    await expect(load(DOG, { clips: { Eat: 'walk' } })).rejects.toThrow(/"Eat" cannot be a walk.*legless/);
    await expect(load(animals.snake(), { kind: 'quadruped' })).rejects.toThrow(
      /Four legs were not found.*leftFrontFoot/,
    );
  });

  it('leaves on two legs someone whose skirt, tail and hands reach the floor', async () => {
    expect((await load(animals.apeInSkirt())).kind).toBe('biped');
  });

  it('curves its spine into a turn, and never steps sideways', async () => {
    const npc = crowd.spawn({ character: await load(DOG), position: at(0, 0, -5), facing: 0 });
    const heading = (from, to) => {
      const { x, z } = crowd.getBonePosition(npc, to).subtract(crowd.getBonePosition(npc, from));
      return Math.atan2(x, z);
    };
    crowd.steer(npc, at(0, 0, 0.8));
    run(2);
    expect(heading('Spine1', 'Neck0') - heading('Spine0', 'Spine1')).toBeCloseTo(0, 1);
    crowd.steer(npc, at(0.8, 0, 0));
    let [bend, drift] = [0, 0];
    run(2, () => {
      const { vx, vz, facing } = crowd.getPose(npc);
      bend = Math.max(bend, heading('Spine1', 'Neck0') - heading('Spine0', 'Spine1'));
      drift = Math.max(drift, Math.abs(vx * Math.cos(facing) - vz * Math.sin(facing)));
    });
    expect(bend).toBeGreaterThan(0.12);
    expect(drift).toBeLessThan(0.1);
    crowd.remove(npc);
  });

  it('pitches with a slope, and keeps its paws on it', async () => {
    const angle = 0.3;
    const hill = await openStage({
      boxes: [[[0, -0.5 / Math.cos(angle), 0], [8, 1, 14], -angle]],
      drawingDetail: { nearDistance: Infinity, cull: false },
    });
    const character = await hill.crowd.loadCharacter(DOG, { simplify: false });
    const npc = hill.crowd.spawn({
      character,
      position: at(0, -3 * Math.tan(angle), -3),
      facing: 0,
      height: character.height,
    });
    hill.crowd.steer(npc, at(0, 0, 0.6));
    hill.run(2);
    const heights = PAWS.map(() => []);
    hill.run(2, () => {
      const { y, z } = hill.crowd.getBonePosition(npc, 'Neck0').subtract(hill.crowd.getBonePosition(npc, 'Spine0'));
      expect(Math.abs(Math.atan2(y, z) - angle)).toBeLessThan(0.1);
      PAWS.map((paw) => hill.crowd.getBonePosition(npc, paw)).forEach((paw, leg) =>
        heights[leg].push(paw.y - paw.z * Math.tan(angle)),
      );
    });
    for (const paw of heights) expect(Math.abs(Math.min(...paw) - 0.02)).toBeLessThan(0.015);
    hill.scene.getEngine().dispose();
  });
});

describe('no legs', () => {
  /** What a bone does in four seconds at a speed. */
  function watch(character, speed, bone) {
    const npc = crowd.spawn({ character, position: at(5, 0, -10), facing: 0, height: character.height });
    const seen = { footsteps: 0, points: [], cadence: 0 };
    const observer = crowd.onFootstepObservable.add(() => seen.footsteps++);
    if (speed > 0) crowd.steer(npc, at(0, 0, speed));
    run(2);
    run(2, () => void seen.points.push(crowd.getBonePosition(npc, bone)));
    seen.cadence = crowd.getPose(npc).cadence;
    observer.remove();
    crowd.remove(npc);
    return seen;
  }

  it('keeps a flier at its height, beating its wings at about their own rate, without footsteps', async () => {
    const character = await load(animals.flier());
    expect(character.kind).toBe('legless');
    expect(clipOf(character, 'idle')).toBeDefined();
    for (const speed of [0, 0.5, 3]) {
      const { points, footsteps, cadence } = watch(character, speed, 'Body');
      for (const { y } of points) expect(y).toBeCloseTo(1.2, 1);
      expect(footsteps).toBe(0);
      expect(cadence / 4).toBeGreaterThan(0.75);
      expect(cadence / 4).toBeLessThan(1.5);
    }
  });

  it('winds a snake along the ground, and lets it lie still', async () => {
    const character = await load(animals.snake());
    expect(character).toMatchObject({ kind: 'legless', forward: '+z', scale: 1 });
    const sway = ({ points }) => Math.max(...points.map(({ x }) => x)) - Math.min(...points.map(({ x }) => x));
    const moving = watch(character, 1, 'Coil3');
    expect(sway(moving)).toBeGreaterThan(0.15);
    for (const { y } of moving.points) expect(y).toBeCloseTo(0.04, 1);
    expect(sway(watch(character, 0, 'Coil3'))).toBeLessThan(0.01);
  });

  it('takes the speed of a loop from whatever touches the ground', async () => {
    const character = await load(altered(DOG, withClips('Walk'), placed({ yaw: Math.PI / 2 })), { kind: 'legless' });
    expect(character).toMatchObject({ kind: 'legless', forward: '+x' });
    expect(clipOf(character, 'walk').speed / 0.6).toBeCloseTo(1, 1);
    for (const speed of [0.25, 1.2]) {
      const { points, footsteps } = watch(character, speed, 'PawHindL');
      const moves = points.slice(1).map(({ z }, frame) => 60 * Math.abs(z - points[frame].z));
      // It is down for over half of the time, and still while it is.
      expect(moves.sort((a, b) => a - b)[moves.length / 2 - 0.5]).toBeLessThan(0.15 * speed);
      expect(footsteps).toBeGreaterThan(3);
    }
  });
});

it('neither lends its clips to a person, nor takes theirs', async () => {
  await expect(load('citizen', { clipsFrom: [await DOG] })).rejects.toThrow(/no humanoid was found in it/);
  await expect(load(DOG, { clipsFrom: ['citizen'] })).rejects.toThrow(/only a character on two legs/);
});
