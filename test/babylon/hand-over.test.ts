// Shoves, hand-overs and root motion in a scene: nodes, characters, units and the worker.
import { readFileSync } from 'node:fs';
import { Quaternion } from '@babylonjs/core/Maths/math.vector.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { restoreCrowd, saveCrowd } from 'babylon-footfall/core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { board, explode } from '../../docs/examples/knockback.ts';
import { SlideGauge } from '../../plugin/babylon/animation/foot-slide.ts';
import { writePrepared } from '../../plugin/babylon/characters/prepared/write.ts';
import { handWorker } from '../core/worker/hand-worker.ts';
import { withClip } from '../support/clips.ts';
import { FRAME, openStage } from '../support/figures.ts';
import { altered, castFile } from '../support/rigs.ts';
import { across, at, box } from './scenes.ts';

const outside = process.env.FOOTFALL_OUTSIDE;
const hop = (share) => 0.4 * Math.sin(Math.PI * share) ** 8;
const LEAP = { cycles: 2, keys: 65, speed: 1.5, rise: hop };
const stages = [];
let file;

/** Turns the hips through a right angle in the course of a clip. */
const withTurn = (name) => (_, root) => {
  const channels = root
    .listAnimations()
    .find((each) => each.getName() === name)
    .listChannels();
  const hips = channels.find(
    (each) => each.getTargetNode().getName() === 'Hips' && each.getTargetPath() === 'rotation',
  );
  const keys = hips.getSampler().getOutput();
  for (let key = 0; key < keys.getCount(); key++) {
    const turn = Quaternion.RotationYawPitchRoll((Math.PI / 2) * (key / (keys.getCount() - 1)), 0, 0);
    keys.setElement(key, turn.multiply(Quaternion.FromArray(keys.getElement(key, []))).asArray());
  }
};

async function open({ remote = false, ...options } = {}) {
  let worker;
  const stage = await openStage({ ...options, worker: remote && (() => (worker = handWorker())) });
  const run = (seconds, watch = () => {}) => stage.run(seconds, () => (worker?.pump(), watch()));
  const log = [];
  for (const name of ['arrived', 'unreachable']) stage.crowd.on(name, () => log.push(name));
  stages.push(stage);
  return { ...stage, run, log };
}

beforeAll(async () => {
  const clips = [withClip('Leap', 'Walk', LEAP), withClip('Stride', 'Walk', { speed: 1.3 })];
  file = await altered(castFile('citizen'), ...clips);
});
afterAll(() => stages.forEach(({ scene }) => scene.getEngine().dispose()));

describe.each([
  ['in metres', {}],
  ['in centimetres, right-handed', { unitsPerMetre: 100, rightHanded: true }],
  ['in the worker mode', { remote: true }],
])('%s', (_, options) => {
  const units = options.unitsPerMetre ?? 1;
  const point = (x, z, y = 0) => at(x, z, y).scale(units);

  it('a node rides off in a vehicle, and walks on from where it is let out', async () => {
    const { scene, crowd, run, log } = await open(options);
    const [node, seat] = ['person', 'seat'].map((name) => new TransformNode(name, scene));
    const npc = crowd.spawn({ node, speed: 1.4 });
    crowd.goTo(npc, point(10, 0));
    run(1);
    const letOut = board(crowd, npc, seat);
    seat.position = point(0, 0, 1);
    seat.rotation.z = 0.5;
    run(1, () => {
      expect(crowd.getState(npc)).toBe('suspended');
      expect(across(crowd.getPosition(npc), seat.position)).toBeLessThan(1e-3 * units);
      seat.position.z += 10 * units * FRAME;
    });
    letOut();
    expect(node.position.subtract(point(0, 10)).length()).toBeLessThan(0.1 * units);
    expect(node.computeWorldMatrix(true).m[5]).toBeCloseTo(1);
    run(13);
    expect(log).toEqual(['arrived']);
    expect(across(node.position, point(10, 0))).toBeLessThan(0.3 * units);
  });

  it('a node that is left alone on a link finishes the crossing', async () => {
    const islands = [-10, 10].map((x) => [
      [x, -0.5, 0],
      [10, 1, 10],
    ]);
    const { scene, crowd, run, log } = await open({ ...options, boxes: islands });
    crowd.navigation.addLink({ from: at(-5.5, 0), to: at(5.5, 0) });
    const node = new TransformNode('person', scene);
    const npc = crowd.spawn({ node, position: point(-7, 0), speed: 3 });
    crowd.goTo(npc, point(8, 0));
    run(10, () => node.position.x < 0);
    crowd.suspend(npc);
    run(3);
    expect(node.position.x / units).toBeCloseTo(0, 0);
    crowd.resume(npc);
    run(6);
    expect(log).toEqual(['arrived']);
  });

  it('a character is shoved, leans, and is moved by a clip before its order goes on', async () => {
    const { crowd, run, log } = await open(options);
    const character = await crowd.loadCharacter(file, { simplify: false });
    const npc = crowd.spawn({ character, position: point(0, 0), facing: Math.PI / 2, height: 1.2 });
    const lean = () => (crowd.getBonePosition(npc, 'head').z - crowd.getBonePosition(npc, 'hips').z) / units;
    run(1);
    crowd.push(npc, point(0, 3));
    run(0.25);
    expect(lean()).toBeGreaterThan(0.05);
    run(0.5);
    expect(crowd.getPosition(npc).z / units).toBeCloseTo(0.9, 1);
    run(6);

    const from = crowd.getPosition(npc);
    const { duration } = character.clips.find(({ name }) => name === 'Leap');
    crowd.playClip(npc, 'Leap', { rootMotion: true, speed: 2 });
    crowd.goTo(npc, point(0, 5));
    run(duration / 2 + 2 * FRAME);
    const travel = crowd
      .getPosition(npc)
      .subtract(from)
      .scale(1 / units);
    const expected = (LEAP.speed * duration * 1.2) / character.height;
    expect([travel.x, travel.z]).toEqual([expect.closeTo(expected, 1), expect.closeTo(0, 1)]);
    run(12);
    expect(log).toEqual(['arrived']);
  });
});

it('the blast of the manual throws a node back', async () => {
  const { scene, crowd, run } = await open();
  const node = box(scene, 'person', at(1, 0, 0.9), [0.4, 1.8, 0.4]);
  crowd.spawn({ node });
  explode(crowd, at(0, 0));
  run(1);
  expect(node.position.x).toBeGreaterThan(3);
});

describe('a character', () => {
  let crowd, run, character;
  const spawn = (x, z, options = {}) =>
    crowd.spawn({ character, position: at(x, z), facing: 0, height: character.height, ...options });
  const play = (npc, clip, options = {}) => crowd.playClip(npc, clip, { rootMotion: true, ...options });
  beforeAll(async () => {
    ({ crowd, run } = await open());
    character = await crowd.loadCharacter(file, { simplify: false });
  });

  it.each([at(0, -4), at(4, 0), at(0, 4)])('keeps its feet planted through a shove of %s', (velocity) => {
    const [npc, gauge] = [spawn(0, 0), new SlideGauge()];
    run(1);
    crowd.push(npc, velocity);
    run(1.2, () => {
      const { instance, posture } = crowd.appearances.renderer.read(npc);
      gauge.record(instance, posture, crowd.time);
    });
    expect(gauge.stances.length).toBeGreaterThan(1);
    expect(gauge.meanSlide).toBeLessThan(0.02);
    crowd.remove(npc);
  });

  it('takes its feet with it when it is carried', () => {
    const npc = spawn(0, 0);
    crowd.goTo(npc, at(0, 9));
    run(1.3);
    crowd.suspend(npc);
    const seat = crowd.getPosition(npc);
    run(2, () => crowd.teleport(npc, seat.addInPlaceFromFloats(0.05, 0, 0).addInPlaceFromFloats(0, 0.005, 0)));
    for (const foot of ['leftFoot', 'rightFoot'])
      expect(crowd.getBonePosition(npc, foot).subtract(seat).length()).toBeLessThan(0.25);
    crowd.remove(npc);
  });

  it('is stopped in a leap by the edge of the ground and by people', () => {
    const npcs = [spawn(-5, 14), spawn(-9, 0), spawn(-9, 1.5, { givesWay: false }), spawn(-12, 0), spawn(-12, 1.5)];
    run(1);
    for (const i of [0, 1, 3]) play(npcs[i], 'Leap');
    const gap = (i) => across(crowd.getPosition(npcs[i]), crowd.getPosition(npcs[i + 1]));
    run(3, () => expect(Math.min(gap(1), gap(3))).toBeGreaterThan(0.33));
    expect(crowd.getPosition(npcs[0]).z).toBeLessThan(15);
    expect(across(crowd.getPosition(npcs[2]), at(-9, 1.5))).toBe(0);
    for (const npc of npcs) crowd.remove(npc);
  });

  it('loops a clip until it is stopped, is saved on the way, and stays where it ends', () => {
    const npc = spawn(5, -10);
    play(npc, 'Stride', { loop: true });
    run(2.02);
    const copy = restoreCrowd(saveCrowd(crowd), { navigation: crowd.navigation });
    run(3, () => copy.update(FRAME));
    expect(copy.getPose(npc)).toEqual(crowd.getPose(npc));
    crowd.stopClip(npc);
    run(3);
    expect(across(crowd.getPosition(npc), at(5, -10 + 5 * 1.3))).toBeLessThan(0.25);
    crowd.remove(npc);
  });

  it('refuses root motion for the upper body, and for a body that the game moves', () => {
    const [npc, body] = [spawn(0, 0), crowd.addBody({ character, position: at(9, 9) })];
    expect(() => play(npc, 'Leap', { upperBody: true })).toThrow(/Give one of the two/);
    expect(() => play(npc, 'Leap', { rootMotion: 1 })).toThrow(/rootMotion must be/);
    expect(() => play(body, 'Leap')).toThrow(/moves only NPCs/);
    crowd.remove(npc);
    crowd.removeBody(body);
  });

  it('turns with a clip, and goes on the way that it then faces', async () => {
    const other = await crowd.loadCharacter(await altered(file, withTurn('Leap')), { simplify: false });
    const npc = spawn(0, 0, { character: other });
    play(npc, 'Leap');
    run(4);
    expect(Math.abs(crowd.getFacing(npc))).toBeCloseTo(Math.PI / 2, 0.7);
    const [facing, { z }] = [crowd.getFacing(npc), crowd.getPosition(npc)];
    play(npc, 'Stride');
    run(2);
    expect(crowd.getPosition(npc).x * Math.sign(facing)).toBeGreaterThan(1.2);
    expect(Math.abs(crowd.getPosition(npc).z - z)).toBeLessThan(0.25);
    crowd.remove(npc);
  });

  it('goes as far in a prepared file, and in proportion on another body', async () => {
    const prepared = await crowd.loadCharacter(writePrepared(character, [{ name: 'citizen.glb', bytes: file }], {}));
    const child = await crowd.loadCharacter(castFile('child'), { clipsFrom: [file], simplify: false });
    const npcs = [character, prepared, child].map((each, i) =>
      spawn(3 * i, 0, { character: each, height: each.height }),
    );
    for (const npc of npcs) play(npc, 'Leap');
    run(4);
    const [own, stored, lent] = npcs.map((npc) => crowd.getPosition(npc).z);
    expect(stored).toBeCloseTo(own, 3);
    expect(lent / own).toBeCloseTo(child.height / character.height, 0.6);
    for (const npc of npcs) crowd.remove(npc);
  });

  it.skipIf(!outside)('rolls, lunges and dodges in the clips of other libraries', async () => {
    for (const [name, clips] of Object.entries({
      UAL_Mannequin: { Roll_RM: [0, 5.1], Sword_Attack_RM: [0, 1.5], Roll: [0, 0] },
      Rogue: { Dodge_Left: [-0.72, 0], Dodge_Backward: [0, -0.75] },
    })) {
      const other = await crowd.loadCharacter(readFileSync(`${outside}/rigs/${name}.glb`), { simplify: false });
      for (const [clip, [x, z]] of Object.entries(clips)) {
        const npc = spawn(0, 0, { character: other, height: other.height });
        play(npc, clip);
        run(3);
        expect(across(crowd.getPosition(npc), at(x, z))).toBeLessThan(0.1);
        expect(crowd.getFacing(npc)).toBeCloseTo(0);
        crowd.remove(npc);
      }
    }
  });
});
