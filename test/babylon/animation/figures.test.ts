import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Ray } from '@babylonjs/core/Culling/ray.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { sendCourier } from '../../../docs/examples/characters.ts';
import { SlideGauge } from '../../../plugin/babylon/animation/foot-slide.ts';
import { at, FRAME, openStage } from '../../support/figures.ts';
import { castFile } from '../../support/rigs.ts';

const [RISER, TREAD, STEPS, SLOPE] = [0.18, 0.3, 8, (25 * Math.PI) / 180];
const STAIRS = Array.from({ length: STEPS }, (_, step) => [
  [10, (RISER * (step + 1)) / 2, 5 + (TREAD * step) / 2],
  [3, RISER * (step + 1), 10 - TREAD * step],
]);
const RAMP = [[-10, -0.1 / Math.cos(SLOPE), 0], [3, 0.2, 12], -SLOPE];
/** The height of the ankle over the sole. */
const ANKLE = 0.09;

function groundAt({ x, z }) {
  if (x > 8) return RISER * Math.max(0, Math.min(STEPS, Math.ceil(z / TREAD)));
  return x < -8 ? Math.max(0, z * Math.tan(SLOPE)) : 0;
}

let scene, crowd, run, character, figures;
beforeAll(async () => {
  ({ scene, crowd, run } = await openStage({
    boxes: [
      [
        [0, -0.5, 0],
        [30, 1, 30],
      ],
      ...STAIRS,
      RAMP,
    ],
  }));
  character = await crowd.loadCharacter(castFile('citizen'));
  figures = crowd.appearances.characters.renderer;
});
afterEach(() => {
  for (const npc of crowd.getNpcs()) crowd.remove(npc);
  crowd.setDrawingDetail({ nearCount: 40 });
});
afterAll(() => scene.getEngine().dispose());

const spawn = (position, options) =>
  crowd.spawn({ character, position, facing: 0, speed: 1.3, height: character.height, ...options });
const bone = (npc, name) => crowd.getBonePosition(npc, name);
const relative = (npc, name) => bone(npc, name).subtract(crowd.getPosition(npc));
const apart = (a, b) => Vector3.Distance(a, b);

function slideOver(npc, seconds, each = () => {}) {
  const gauge = new SlideGauge(groundAt);
  run(seconds, () => {
    const { instance, posture } = figures.read(npc);
    gauge.record(instance, posture, crowd.time);
    each();
  });
  return gauge;
}

describe('feet', () => {
  it('are seen to slide when the gait is wrong and nothing locks them', () => {
    crowd.setDrawingDetail({ nearCount: 0 });
    const npc = spawn(at(0, 0, -12), { gait: { speeds: [0, 9], cadences: [1.3, 1.3] } });
    crowd.goTo(npc, at(0, 0, 12));
    expect(slideOver(npc, 8).meanSlide).toBeGreaterThan(0.2);
  });

  it('hold the ankle bone itself still through the flat of each stance, on a curve', () => {
    const npc = spawn(at(0, 0, -6));
    crowd.goThrough(npc, [at(0, 0, -3), at(3, 0, -3), at(3, 0, 2)]);
    const moves = [];
    let last = bone(npc, 'leftFoot');
    run(8, () => {
      const [now, { phase }] = [bone(npc, 'leftFoot'), crowd.getPose(npc)];
      if (phase > 0.15 && phase < 0.28) moves.push(apart(now, last));
      last = now;
    });
    expect(moves.reduce((total, move) => total + move) / moves.length).toBeLessThan(0.001);
  });

  it('step round in a turn on the spot, and then keep still', () => {
    const npc = spawn(at(0, 0, 0));
    crowd.goTo(npc, at(0, 0, 0), { facing: 2.6 });
    const turning = slideOver(npc, 4);
    expect(turning.stances.length).toBeGreaterThan(0);
    expect(turning.meanSlide).toBeLessThan(0.02);
    const across = bone(npc, 'rightFoot').subtract(bone(npc, 'leftFoot'));
    expect(Math.abs(Math.atan2(-across.z, across.x) - 2.6)).toBeLessThan(0.7);
    const before = bone(npc, 'leftFoot');
    run(3, () => void expect(apart(bone(npc, 'leftFoot'), before)).toBeLessThan(0.005));
  });

  it.each([
    ['sideways', at(0.5, 0, 0)],
    ['backward', at(0, 0, -0.6)],
  ])('step %s without crossing or sliding', (_, velocity) => {
    const npc = spawn(at(0, 0, 0), { mobility: { turnRate: 0.1 } });
    crowd.steer(npc, velocity);
    const gauge = slideOver(npc, 4, () => {
      expect(bone(npc, 'rightFoot').x - bone(npc, 'leftFoot').x).toBeGreaterThan(0.03);
      expect(apart(bone(npc, 'rightFoot'), bone(npc, 'leftFoot'))).toBeLessThan(0.75);
    });
    expect(gauge.stances.length).toBeGreaterThan(3);
    expect(gauge.meanSlide).toBeLessThan(0.02);
  });

  it.each([
    ['up stairs', at(10, 0, -2), at(10, 1.44, 4)],
    ['down stairs', at(10, 1.44, 4), at(10, 0, -2)],
    ['up a ramp', at(-10, 0, -2), at(-10, 1.9, 4)],
    ['down a ramp', at(-10, 1.9, 4), at(-10, 0, -2)],
  ])('are set on the ground %s', (_, from, to) => {
    const npc = spawn(from, { speed: 1, facing: to.z > from.z ? 0 : Math.PI });
    crowd.goTo(npc, to);
    const errors = [];
    const gauge = slideOver(npc, 8, () => {
      const { phase } = crowd.getPose(npc);
      const ankle = bone(npc, phase < 0.5 ? 'leftFoot' : 'rightFoot');
      // Going up, the ball of the foot may be on a tread with the heel over the one below.
      const footings = [ankle, bone(npc, phase < 0.5 ? 'LeftToe' : 'RightToe')].map(groundAt);
      if (Math.abs((phase % 0.5) - 0.2) < 0.04)
        errors.push(Math.min(...footings.map((y) => Math.abs(ankle.y - ANKLE - y))));
    });
    expect(crowd.getState(npc)).toBe('idle');
    expect(Math.max(...errors)).toBeLessThan(0.04);
    expect(gauge.meanSlide).toBeLessThan(0.03);
  });

  it('come along with a teleport, and stay as they are in a pause', () => {
    const npc = spawn(at(0, 0, 0));
    crowd.goTo(npc, at(0, 0, 12));
    run(1.5);
    const before = bone(npc, 'leftFoot');
    for (let frame = 0; frame < 50; frame++) crowd.update(0);
    expect(apart(bone(npc, 'leftFoot'), before)).toBeLessThan(1e-4);
    crowd.teleport(npc, at(5, 0, -9), 2);
    run(0.5, () => void expect(relative(npc, 'leftFoot').length()).toBeLessThan(0.6));
  });
});

describe('the near level', () => {
  it('leans into a turn', () => {
    const npc = spawn(at(0, 0, -10), { speed: 3 });
    crowd.goThrough(npc, [at(0, 0, -3), at(7, 0, -3)]);
    let lean = 0;
    run(4, () => {
      const [head, facing] = [relative(npc, 'head'), crowd.getFacing(npc)];
      lean = Math.max(lean, head.x * Math.cos(facing) - head.z * Math.sin(facing));
    });
    expect(lean).toBeGreaterThan(0.15);
  });

  it('turns a shoulder in a tight gap, and glances at whoever is avoided', () => {
    const [npc, other] = [
      spawn(at(0, 0, -4), { personalSpace: 0 }),
      spawn(at(0.1, 0, 4), { facing: Math.PI, personalSpace: 0 }),
    ];
    const nose = new TransformNode('nose', scene);
    nose.position.z = 1;
    crowd.attach(npc, nose, 'head');
    crowd.goTo(npc, at(0, 0, 6));
    crowd.goTo(other, at(0.1, 0, -6));
    const getPose = crowd.core.getPose.bind(crowd.core);
    const yawOf = ({ x, z }) => Math.atan2(x, z) - crowd.getFacing(npc);
    const shoulders = () => yawOf(bone(npc, 'RightArm').subtract(bone(npc, 'LeftArm'))) - Math.PI / 2;
    run(1);
    crowd.teleport(other, at(2, 0, crowd.getPosition(npc).z + 2.5));
    crowd.stop(other);
    const told = vi.spyOn(crowd.core, 'getPose');
    told.mockImplementation((id, out) => Object.assign(getPose(id, out), { avoiding: id === npc ? other : 0 }));
    let gaze = 0;
    run(
      3.5,
      () =>
        void (gaze = Math.max(gaze, yawOf(nose.computeWorldMatrix(true).getTranslation().subtract(bone(npc, 'head'))))),
    );
    expect(gaze).toBeGreaterThan(0.5);
    expect(Math.abs(shoulders())).toBeLessThan(0.25);
    told.mockImplementation((id, out) => Object.assign(getPose(id, out), { squeeze: 1 }));
    run(0.5);
    told.mockRestore();
    expect(shoulders()).toBeGreaterThan(0.6);
  });

  it('comes and goes without a jump', () => {
    const kinks = [0, 1].map((flicker) => {
      const npc = spawn(at(5 * flicker, 0, -12));
      crowd.goTo(npc, at(5 * flicker, 0, 12));
      crowd.setDrawingDetail({ nearCount: 0 });
      run(2);
      const track = [];
      run(6, () => {
        track.push(bone(npc, 'leftFoot'));
        crowd.setDrawingDetail({ nearCount: flicker * (Math.floor(track.length / 37) % 2) });
      });
      crowd.remove(npc);
      return Math.max(...track.slice(2).map((now, i) => apart(now.add(track[i]), track[i + 1].scale(2))));
    });
    expect(kinks[1]).toBeLessThan(kinks[0] + 0.015);
  });
});

describe.each([40, 0])("the game's own clips, with %i near", (nearCount) => {
  it('play on the upper body while the legs walk, and end once', () => {
    crowd.setDrawingDetail({ nearCount });
    const npc = spawn(at(0, 0, -10));
    crowd.goTo(npc, at(0, 0, 10));
    run(1);
    const onEnd = vi.fn();
    crowd.playClip(npc, 'Wave', { upperBody: true, onEnd });
    let highest = 0;
    const gauge = slideOver(
      npc,
      5,
      () => void (highest = Math.max(highest, bone(npc, 'rightHand').y, bone(npc, 'leftHand').y)),
    );
    expect(highest).toBeGreaterThan(1.4);
    expect(gauge.stances.length).toBeGreaterThan(6);
    expect(gauge.meanSlide).toBeLessThan(0.03);
    expect(onEnd).toHaveBeenCalledOnce();
    expect(Math.max(bone(npc, 'rightHand').y, bone(npc, 'leftHand').y)).toBeLessThan(1.1);
  });

  it('take the whole body, hand over smoothly, and give it back', () => {
    crowd.setDrawingDetail({ nearCount });
    const npc = spawn(at(0, 0, 0));
    const onEnd = vi.fn();
    let last = bone(npc, 'head');
    const smoothly = (seconds) =>
      run(seconds, () => {
        expect(apart(bone(npc, 'head'), last)).toBeLessThan(4 * FRAME);
        last = bone(npc, 'head');
      });
    crowd.playClip(npc, 'Sit', { loop: true, onEnd });
    smoothly(6);
    expect(last.y).toBeLessThan(1.3);
    crowd.playClip(npc, 'Wave', { hold: true });
    smoothly(4);
    crowd.stopClip(npc);
    smoothly(1);
    expect(last.y).toBeGreaterThan(1.4);
    expect(onEnd).not.toHaveBeenCalled();
  });
});

describe('a figure', () => {
  it('carries a prop, and drops it where it is when the NPC goes', () => {
    const [first, npc] = [spawn(at(3, 0, 0)), spawn(at(0, 0, 0))];
    const cup = new TransformNode('cup', scene);
    const nodes = scene.transformNodes.length;
    crowd.attach(npc, cup, 'rightHand');
    crowd.goTo(npc, at(0, 0, 5));
    crowd.remove(first);
    run(2);
    const held = bone(npc, 'RightHand');
    expect(held.z).toBeGreaterThan(1);
    expect(apart(cup.computeWorldMatrix(true).getTranslation(), held)).toBeLessThan(1e-4);
    crowd.remove(npc);
    expect(cup.parent).toBeNull();
    expect(apart(cup.position, held)).toBeLessThan(1e-4);
    expect(scene.transformNodes).toHaveLength(nodes);
  });

  it('delivers a parcel, as in the manual', async () => {
    const parcel = new TransformNode('parcel', scene);
    await sendCourier(crowd, castFile('courier'), parcel, at(0, 0, 4));
    run(10);
    expect(parcel.parent).toBeNull();
    expect(parcel.position.z).toBeCloseTo(4, 0);
  });

  it('tips a wheelchair with the slope', async () => {
    const npc = crowd.spawn({
      character: await crowd.loadCharacter(castFile('wheelchair')),
      position: at(-10, 1.4, 3),
      facing: 0,
    });
    run(FRAME);
    const level = relative(npc, 'head');
    run(1);
    expect(level.z - relative(npc, 'head').z).toBeGreaterThan(0.3);
  });

  it('is picked by its posed skin, nearest first, unless it is hidden', () => {
    const [near, far] = [spawn(at(0, 0, 0)), spawn(at(0, 0, 2))];
    run(0.1);
    const along = (x, y) => crowd.pick(new Ray(new Vector3(x, y, -5), Vector3.Forward()));
    expect(along(0, 1.2)).toMatchObject({ npc: near, distance: expect.closeTo(4.9, 0.5) });
    expect(along(0.45, 1.2)).toBeNull();
    crowd.setLook(near, { visible: false });
    expect(along(0, 1.2).npc).toBe(far);
  });

  it('refuses what it cannot do, and is unchanged', () => {
    const npc = spawn(at(0, 0, 0));
    expect(() => crowd.playClip(npc, 'Dance')).toThrow(/"Dance", but must be one of: Idle/);
    expect(() => crowd.playClip(npc, 'Wave', { speed: 0 })).toThrow(/speed must be a positive number/);
    expect(() => crowd.attach(npc, new TransformNode('hat', scene), 'tail')).toThrow(/no bone named "tail"/);
    expect(() => crowd.setLook(npc, { height: 1, colors: { cape: '#fff' } })).toThrow(
      /"cape", but must be one of: top/,
    );
    expect(() => spawn(at(1, 0, 0), { color: 'red' })).toThrow(/must be a Color3 or "#rrggbb"/);
    expect(crowd.count).toBe(1);
    expect(crowd.getSettings(npc).height).toBeCloseTo(character.height);
  });
});

it('draws thousands in centimetres as a few meshes, culls, and leaves nothing behind', async () => {
  const stage = await openStage({
    unitsPerMetre: 100,
    boxes: [
      [
        [0, -0.5, 0],
        [60, 1, 60],
      ],
    ],
    bake: { cellSize: 0.3 },
  });
  const camera = new FreeCamera('camera', new Vector3(0, 150, -6000), stage.scene);
  camera.maxZ = 1e5;
  camera.fov = 1.5;
  const citizen = await stage.crowd.loadCharacter(castFile('citizen'));
  const contents = () => [stage.scene.meshes, stage.scene.textures, stage.scene.skeletons].map((list) => list.length);
  const before = contents();
  const npcs = Array.from({ length: 2500 }, (_, i) =>
    stage.crowd.spawn({ character: citizen, position: at(100 * (i % 50) - 2500, 0, 2 * i - 2500) }),
  );
  const drawn = () => {
    stage.run(FRAME);
    stage.crowd.appearances.characters.renderer.draw();
    return stage.scene.meshes
      .filter((mesh) => mesh.metadata?.footfall && mesh.isVisible)
      .map((mesh) => mesh.thinInstanceCount);
  };
  expect(drawn()).toEqual([2048, 452]);
  expect(stage.crowd.getBonePosition(npcs[0], 'head').y).toBeCloseTo(150, -1.5);
  camera.position.z = 2000;
  expect(drawn()[0]).toBeLessThan(100);
  expect(stage.crowd.appearances.characters.renderer.stats.near).toBeGreaterThan(10);
  stage.crowd.dispose();
  expect(contents()).toEqual(before);
  stage.scene.getEngine().dispose();
});
