import { readFileSync } from 'node:fs';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { describe, expect, it } from 'vitest';
import { people } from '../../assets/people.ts';
import { CAST, castFile } from '../../plugin/babylon/characters/built-in/cast.ts';
import { BUILT_IN_CLIPS, builtInModel } from '../../plugin/babylon/characters/built-in/clips.ts';
import { runAt, walkAt } from '../../plugin/babylon/characters/built-in/gaits.ts';
import { LEGS } from '../../plugin/babylon/characters/built-in/skeleton.ts';
import { mean } from '../../plugin/babylon/characters/maths.ts';
import { getPosition, locate, yawRotation } from '../../plugin/babylon/characters/posture.ts';
import { readCapture } from '../../scripts/gaits/capture.ts';
import { differences, HELD_OUT, measureGait } from '../../scripts/gaits/compare.ts';
import { measureCycle } from '../../scripts/gaits/measure.ts';

const model = await builtInModel(['idle', 'walk', 'run', 'turn', 'side', 'backward'], true);
const jointOf = (name) => model.names.indexOf(name);

/** The heel, the ball and the tip of a foot, over the ground that the clip travels. */
function soleTrack({ name, frames, duration }, side) {
  const { speed = 0, direction = 0, turnRate = 0 } = BUILT_IN_CLIPS[name].gait ?? {};
  const markers = [
    { joint: jointOf(`${side}Foot`), offset: new Vector3(0, -LEGS.ankle, LEGS.heel) },
    { joint: jointOf(`${side}Toes`), offset: new Vector3(0, -LEGS.ball.y, 0) },
    { joint: jointOf(`${side}ToesEnd`), offset: Vector3.Zero() },
  ];
  return frames.map((frame, index) => {
    const time = (duration * index) / (frames.length - 1);
    const travel = new Vector3(Math.sin(direction), 0, Math.cos(direction)).scale(speed * time);
    return markers.map((marker) =>
      locate(frame, marker)
        .applyRotationQuaternion(yawRotation(turnRate * time))
        .add(travel),
    );
  });
}

describe('the built-in clips', () => {
  it.each(model.clips)('$name plants its feet, keeps them apart and above ground, and loops', (clip) => {
    const [left, right] = ['left', 'right'].map((side) => soleTrack(clip, side));
    const stance = left.slice(0, Math.floor((BUILT_IN_CLIPS[clip.name].gait?.duty ?? 1) * (left.length - 1)) + 1);
    const slips = stance
      .slice(1)
      .map((sole, at) => Math.min(...sole.map((point, i) => Vector3.Distance(point, stance[at][i]))));
    expect(slips.reduce((total, slip) => total + slip)).toBeLessThan(0.005);
    expect(Math.max(...stance.map((sole) => Math.min(...sole.map(({ y }) => y))))).toBeLessThan(0.002);
    expect(Math.min(...[left, right].flat(2).map(({ y }) => y))).toBeGreaterThan(-0.002);
    const gaps = clip.frames.map(
      (frame) => getPosition(frame, jointOf('leftFoot')).x - getPosition(frame, jointOf('rightFoot')).x,
    );
    expect(Math.min(...gaps)).toBeGreaterThan(0.1);
    expect(clip.frames.at(-1).map(Math.abs)).toEqual(clip.frames[0].map(Math.abs));
  });

  it('are made only for the roles asked, and mirrored for a left-handed scene', async () => {
    const { clips } = await builtInModel(['side'], false);
    expect(clips.map(({ name }) => name)).toEqual(['StepLeft', 'StepRight']);
    const fingertip = { joint: jointOf('leftIndexDistal'), offset: new Vector3(0, 0.02, 0.02) };
    const [mirrored, own] = [clips, model.clips].map((list) =>
      locate(list.find(({ name }) => name === 'StepLeft').frames[9], fingertip),
    );
    expect(own.x).toBeGreaterThan(0.1);
    expect(Vector3.Distance(mirrored, own.multiplyByFloats(-1, 1, 1))).toBeLessThan(1e-5);
  });

  it.skipIf(!process.env.FOOTFALL_OUTSIDE).each([
    ['walks', walkAt, 2.5],
    ['runs', runAt, 6.5],
  ])('follow recorded %s that they were not fitted to', (kind, gaitAt, degrees) => {
    const cycles = HELD_OUT[kind].map((name) => measureCycle(readCapture(name)));
    expect(mean(cycles.flatMap((cycle) => differences(cycle, measureGait(gaitAt(cycle.speed)))))).toBeLessThan(degrees);
  });
});

it('names every person that `npm run assets` makes, and gives the citizen unless told', async () => {
  expect(CAST.toSorted()).toEqual(people.map(({ name }) => name).toSorted());
  const file = await castFile();
  expect(readFileSync(`assets/cast/${file.name}`).equals(Buffer.from(await file.arrayBuffer()))).toBe(true);
  expect(file.name).toBe('citizen.glb');
});
