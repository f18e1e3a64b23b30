// The blend space of a body with four legs or more. Gaits differ in the order of their footfalls, so between two of them
// lie samples in which each foot's landing has moved on by about a frame: neighbours then blend without sliding.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { BlendSample, BlendSpace } from '../gait/blend-space.ts';
import { mapInSlices } from '../breathe.ts';
import type { Clip } from '../clips/clip-roles.ts';
import { CYCLE_FRAMES } from '../clips/gait-cycle.ts';
import { placeFoot, shortfall } from '../leg-ik.ts';
import { fraction, GRAVITY, lerp, range } from '../maths.ts';
import type { CharacterOptions } from '../options.ts';
import { averagePosture, copyBranch, moveBranch, type Posture } from '../posture.ts';
import { soleHeight, type Rig } from '../rig.ts';
import type { SampledClip } from '../sample-clips.ts';
import { warpStride } from '../gait/stride-warping.ts';
import { readLeggedClips } from './legged-roles.ts';
import { chooseGaits, offset, planner, type Plan } from './rhythms.ts';
import { delay, type Stride } from './strides.ts';

// Speeds are Froude numbers, speed / √(g·leg), at which animals of every size move alike.
const SPEEDS = [0, 0.08, 0.17, 0.28, 0.42, 0.6, 0.85, 1.2, 1.7, 2.3, 3, 4];
const BACKWARD_SPEEDS = [0.22, 0.09];
const SIDE_SPEED = 0.1;
/** Neighbouring samples land and lift each foot at most this many frames apart. */
const FRAMES_APART = 2;

const wholeFrames = (phase: number) => Math.round(phase * CYCLE_FRAMES) / CYCLE_FRAMES;

/** Adds plans between those whose feet land or lift too far apart. */
function fillGaps(low: Plan, high: Plan, planAt: (speed: number) => Plan): Plan[] {
  const gaps = low.landings.flatMap((lands, leg) => {
    const moved = offset(lands, high.landings[leg]);
    return [moved, moved + high.duty[leg] - low.duty[leg]];
  });
  const parts = Math.ceil((Math.max(...gaps.map(Math.abs)) * CYCLE_FRAMES) / FRAMES_APART);
  return range(Math.max(0, parts - 1)).map((part) => planAt(lerp(low.speed, high.speed, (part + 1) / parts)));
}

/** The stride's mean, with each leg as it is half way through its stance. */
function standingPosture(rig: Rig, { frames, landings, duty }: Stride): Posture {
  const posture = averagePosture(frames);
  const feet = rig.legs.map((leg, each) => {
    const foot = frames[Math.round(fraction(landings[each] + duty[each] / 2) * CYCLE_FRAMES)].slice();
    moveBranch(foot, rig.order, 0, -soleHeight(foot, leg), 0);
    copyBranch(posture, rig.branches[leg.hip], foot);
    return foot;
  });
  moveBranch(
    posture,
    rig.order,
    0,
    -Math.max(0, ...rig.legs.map((leg, each) => shortfall(posture, leg, feet[each]))),
    0,
  );
  rig.legs.forEach((leg, each) => placeFoot(rig, posture, leg, feet[each]));
  return posture;
}

/** A stride played backward. */
function reverse(stride: Stride): Stride {
  const landings = stride.landings.map((lands, leg) => fraction(-lands - stride.duty[leg]));
  return { ...stride, frames: stride.frames.toReversed(), landings, direction: Math.PI };
}

export async function analyseGaits(
  rig: Rig,
  sampled: readonly SampledClip[],
  options: CharacterOptions,
): Promise<{ clips: Clip[]; space: BlendSpace }> {
  const clips = await readLeggedClips(rig, sampled, options);
  const unit = Math.sqrt(GRAVITY * rig.legLength);
  const gaits = chooseGaits(rig, clips, unit);
  const { planAt, landmarks } = planner(gaits, unit);
  // The mean of a run is a crouch.
  const walks = clips.some(({ used, role }) => used && role === 'walk');
  const standing = walks ? standingPosture(rig, gaits[0].stride) : rig.bind.slice();
  const make = (plan: Plan, way = Vector3.Forward()): BlendSample => {
    const { speed, cadence } = plan;
    const landings = plan.landings.map((lands) => fraction(wholeFrames(lands)));
    const duty = plan.duty.map(
      (share, leg) => wholeFrames(plan.landings[leg] + share) - wholeFrames(plan.landings[leg]),
    );
    const frames = warpStride(rig, standing, { ...plan, duty, landings, stride: way.scale((2 * speed) / cadence) });
    return { speed, cadence, duty, landings, frames };
  };

  const isApart = (speed: number) => landmarks.every((landmark) => Math.abs(landmark - speed) > 0.1 * speed);
  const speeds = [...SPEEDS.map((speed) => speed * unit).filter(isApart), ...landmarks];
  const plans = speeds
    .sort((a, b) => a - b)
    .filter((speed, each, all) => each === 0 || speed > 1.001 * all[each - 1])
    .map(planAt)
    .filter((plan, each) => plan.fits || each < 3)
    .flatMap((plan, each, all) => (each === 0 ? [plan] : [...fillGaps(all[each - 1], plan, planAt), plan]));
  rig.creature!.topSpeed = plans.at(-1)!.speed;
  const back = clips.find(({ used, role }) => used && role === 'backward')?.cycle ?? reverse(gaits[0].stride);
  // Each foot keeps the timing that it has on the spot, so that slowing into reverse blends.
  const [onTheSpot] = plans;
  const { landings } = onTheSpot;
  const aligned = delay(back, Math.round(fraction(back.landings[0] - landings[0]) * CYCLE_FRAMES));
  const backward = BACKWARD_SPEEDS.map((speed) => {
    const plan = planAt(speed * unit);
    return { ...plan, speed: -plan.speed, from: aligned, to: aligned, weight: 0, landings };
  });
  const samples = await mapInSlices([...backward, ...plans], (plan) => make(plan));
  const sidestep = { ...onTheSpot, speed: SIDE_SPEED * unit, cadence: planAt(2 * SIDE_SPEED * unit).cadence };
  const sideSteps = await mapInSlices([-1, 1], (sign) => make(sidestep, new Vector3(sign, 0, 0)).frames);
  return { clips, space: { standing, samples, sideSteps, sideStride: (2 * sidestep.speed) / sidestep.cadence } };
}
