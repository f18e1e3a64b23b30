import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { addPlayer } from '../../../docs/examples/strafing.ts';
import { SlideGauge } from '../../../plugin/babylon/animation/foot-slide.ts';
import { DEGREE, withClip } from '../../support/clips.ts';
import { at, FRAME, openStage } from '../../support/figures.ts';
import { altered, castFile } from '../../support/rigs.ts';

/** The strafes lean, so that it shows when they are drawn. */
const strafe = (degrees) => ({ yaw: degrees * DEGREE, look: 0.7 * degrees * DEGREE, lean: 20 * DEGREE });
const STRAFES = [
  withClip('a', 'Walk', strafe(90)),
  withClip('b', 'Run', strafe(90)),
  withClip('c', 'Run', strafe(45)),
  withClip('d', 'WalkBackward', strafe(45)),
];

let scene, crowd, run;
const characters = {};
beforeAll(async () => {
  ({ scene, crowd, run } = await openStage());
  characters.plain = await crowd.loadCharacter(castFile('citizen'), { simplify: false });
  characters.strafing = await crowd.loadCharacter(await altered(castFile('citizen'), ...STRAFES), { simplify: false });
});
afterAll(() => scene.getEngine().dispose());

/** Moves a body that faces +z, toward `degrees(time)` to its left. It is watched after its first second. */
function move(character, speed, degrees, seconds, each = () => {}) {
  const node = new TransformNode('player', scene);
  const body = addPlayer(crowd, character, node);
  const gauge = new SlideGauge();
  const bone = (name) => crowd.getBonePosition(body, name).subtract(crowd.getPosition(body));
  let [time, closest] = [0, Infinity];
  run(seconds, () => {
    const angle = degrees((time += FRAME)) * DEGREE;
    node.position.addInPlaceFromFloats(-speed * FRAME * Math.sin(angle), 0, speed * FRAME * Math.cos(angle));
    if (time < 1) return;
    const { instance, posture } = crowd.appearances.characters.renderer.read(body);
    gauge.record(instance, posture, time);
    const [left, right] = ['Left', 'Right'].map((side) =>
      [0, 0.25, 0.5, 0.75, 1].map((share) => Vector3.Lerp(bone(`${side}Leg`), bone(`${side}Foot`), share)),
    );
    for (const point of left) closest = Math.min(closest, ...right.map((other) => Vector3.Distance(point, other)));
    each(bone);
  });
  crowd.removeBody(body);
  return { gauge, closest };
}

describe.each(['plain', 'strafing'])('a %s character that faces one way', (name) => {
  it.each([0, 1])('goes any other on planted feet that keep apart, with %i near', (nearCount) => {
    crowd.setDrawingDetail({ nearCount, nearDistance: 1000 });
    for (const speed of [0.5, 1.3, 3]) {
      for (const degrees of [45, 90, 135, 180, -135, -90]) {
        const { gauge, closest } = move(characters[name], speed, () => degrees, 3.5);
        const what = `${speed} m/s at ${degrees}°`;
        expect(gauge.stances.length, what).toBeGreaterThanOrEqual(2);
        expect(gauge.meanSlide, what).toBeLessThan(0.02);
        expect(closest, what).toBeGreaterThan(0.08);
      }
    }
  });

  it('changes between forward and backward steps without a jump', () => {
    crowd.setDrawingDetail({ nearCount: 0 });
    let last;
    const watch = (bone) => {
      const across = bone('RightUpLeg').subtract(bone('LeftUpLeg')).normalize();
      expect(Vector3.Distance(across, last ?? across)).toBeLessThan(0.2);
      last = across;
    };
    expect(move(characters[name], 1.3, (time) => 45 * time, 8, watch).closest).toBeGreaterThan(0.08);
  });
});

it("draws the character's own strafes on their side, and the turned walk on the other", () => {
  const leanAt = (name, speed, degrees) => {
    const leans = [];
    move(
      characters[name],
      speed,
      () => degrees,
      2,
      (bone) => leans.push(Math.hypot(bone('head').x, bone('head').z)),
    );
    return leans.reduce((total, lean) => total + lean) / leans.length;
  };
  expect(characters.strafing.clips.slice(-4)).toMatchObject(Array(4).fill({ role: 'side', used: true }));
  for (const [speed, degrees] of [
    [1.3, 90],
    [3, 90],
    [3, 45],
    [1, -135],
  ]) {
    expect(leanAt('strafing', speed, degrees) - leanAt('plain', speed, degrees)).toBeGreaterThan(0.08);
  }
  expect(leanAt('strafing', 1.3, -90)).toBeCloseTo(leanAt('plain', 1.3, -90), 2);
});

it('keeps the head to the front while the legs are turned', () => {
  const node = new TransformNode('player', scene);
  const body = addPlayer(crowd, characters.plain, node);
  const nose = new TransformNode('nose', scene);
  nose.position.z = 1;
  crowd.attach(body, nose, 'head');
  run(2, () => void (node.position.x += 1.4 * FRAME));
  const bone = (name) => crowd.getBonePosition(body, name);
  expect(Math.abs(bone('RightUpLeg').subtract(bone('LeftUpLeg')).normalize().z)).toBeGreaterThan(0.95);
  expect(nose.computeWorldMatrix(true).getTranslation().subtract(bone('head')).z).toBeGreaterThan(0.9);
  crowd.removeBody(body);
});

it('leaves the feet of a far NPC planted in a slow turn on the spot', () => {
  crowd.setDrawingDetail({ nearCount: 0 });
  const npc = crowd.spawn({
    character: characters.plain,
    position: at(9, 0, 9),
    facing: 0,
    mobility: { turnRate: 0.8 },
  });
  crowd.goTo(npc, at(9, 0, 9), { facing: 3.1 });
  run(0.5);
  const gauge = new SlideGauge();
  run(3, () => {
    const { instance, posture } = crowd.appearances.characters.renderer.read(npc);
    gauge.record(instance, posture, crowd.time);
  });
  expect(gauge.stances.length).toBeGreaterThanOrEqual(2);
  expect(gauge.meanSlide).toBeLessThan(0.02);
});
