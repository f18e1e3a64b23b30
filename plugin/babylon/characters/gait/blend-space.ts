// The blend space: a gait cycle for each speed along the legs, from a backward run to a sprint, and for each heading
// of the legs at which the character has a clip of its own. At a clip's own speed its sample plays as it was made. The
// samples between and beyond are stride-warped. All are baked with the legs facing +z, so any two can be blended, and
// leg-heading.ts turns the result.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { MOST_CADENCE } from '../../../core/locomotion/tuning.ts';
import { mapInSlices } from '../breathe.ts';
import { HEADING_STEP } from '../clips/choose-clips.ts';
import { LEAST_CADENCE, type Clip } from '../clips/clip-roles.ts';
import { footworkOf } from '../clips/footwork.ts';
import {
  blendAt,
  gaitAt,
  gaitAtCadence,
  runningAt,
  sampleSpeeds,
  withinReach,
  type CycleBlend,
  type Gaits,
} from './gait-blend.ts';
import { CYCLE_FRAMES, type Cycle } from '../clips/gait-cycle.ts';
import { keepLegsApart } from './leg-room.ts';
import { turnLegs, twistTable } from './leg-heading.ts';
import { clamp, GRAVITY, lerp, mean, smoothstep } from '../maths.ts';
import type { Posture } from '../posture.ts';
import type { Rig } from '../rig.ts';
import { reverseCycle, standingPosture, strideOf, warpStride } from './stride-warping.ts';
import { turningSteps } from './turning-steps.ts';

// Speeds are in the units of gait-blend.ts, and cadences in steps a second of an adult.
const SPEEDS = [0, 0.2, 0.45, 0.7, 1, 1.25, 1.5, 1.8, 2.05, 2.15, 2.25, 2.35, 2.45, 2.8, 3.3, 4, 5, 6.5, 8.5, 11];
/** Slower than these, backward samples are at the forward ones' speeds, between which the cadence is a straight line. */
const BACKWARD_SPEEDS = [2.05, 2.45, 3.3, 4.5, 6.5];
/** The side step is baked at this speed, and at the quick cadence that the crowd gives it. */
const SIDE_STEP = { speed: 0.5, cadence: 2.2 };
/** Up to this speed a side step may be a large part of the stride. */
const WITH_SIDE_STEPS = 0.5;
/** Slower than this the legs hardly turn, so strafes are not baked. */
const SLOWEST_STRAFE = 0.3;
/** The cadence of someone who stands, and so how often one looks round and how soon one can start. */
const STANDING_CADENCE = 1.3;

export interface BlendSample {
  /** Along the legs, m/s. */
  speed: number;
  cadence: number;
  duty: number[];
  /** The phase at which each foot lands. Left out, they are 0 and 0.5. */
  landings?: number[];
  frames: Posture[];
}

/** The character's own way of stepping with its legs turned. */
export interface Strafe {
  /** 1 if the legs step forward, -1 if backward. */
  way: number;
  heading: number;
  /** For each sample of the blend space, the cycle to draw in its place, if there is one. */
  cycles: (Posture[] | undefined)[];
}

/** A body that only goes forward needs no more than `standing` and two `samples`, the first at speed 0. */
export interface BlendSpace {
  standing: Posture;
  samples: BlendSample[];
  /** None, or toward -x and then +x: cycles that cover `sideStride` metres sideways. */
  sideSteps: Posture[][];
  sideStride: number;
  /** Left out, the legs never turn from the way that the body faces. */
  strafes?: Strafe[];
  /** Toward a lower yaw, then a higher: cycles to draw in place of the sample at speed 0. */
  turns?: Posture[][];
}

function gaitsOf(clips: readonly Clip[], cycleOf = (clip: Clip) => clip.cycle!): Gaits {
  const [walks, runs] = [false, true].map((running) =>
    clips
      .filter((clip) => Boolean(clip.running) === running)
      .map(cycleOf)
      .sort((a, b) => a.speed - b.speed),
  );
  return { walks, runs };
}

/** `own`, with those of `others` for a gait that it lacks. */
const filledFrom = (own: Gaits, others: Gaits): Gaits => ({
  walks: own.walks.length > 0 ? own.walks : others.walks,
  runs: own.runs.length > 0 ? own.runs : others.runs,
});

/** The strafing clips, grouped by the way and the heading of their legs, each turned so that its legs face +z. */
function groupStrafes(rig: Rig, clips: readonly Clip[]) {
  const groups = new Map<string, Clip[]>();
  for (const clip of clips) {
    const { way, heading } = footworkOf(rig, clip);
    const key = `${way} ${Math.round(heading / HEADING_STEP)}`;
    if (way !== 0) groups.set(key, [...(groups.get(key) ?? []), clip]);
  }
  const table = twistTable(rig);
  return mapInSlices([...groups.values()], (group) => ({
    way: footworkOf(rig, group[0]).way,
    heading: mean(group.map((clip) => footworkOf(rig, clip).heading)),
    own: gaitsOf(group, (clip): Cycle => {
      const { way, heading } = footworkOf(rig, clip);
      const frames = clip.cycle!.frames.map((frame) => turnLegs(rig, table, frame.slice(), -heading));
      return { ...clip.cycle!, frames, direction: way > 0 ? 0 : Math.PI };
    }),
  }));
}

/** The crowd knows one cadence for each speed, whichever way the body goes. */
function cadenceAt(forward: readonly BlendSample[], speed: number): number {
  const above = forward.findIndex((sample) => sample.speed >= speed);
  if (above < 1) return forward.at(above)!.cadence;
  const [low, high] = [forward[above - 1], forward[above]];
  return lerp(low.cadence, high.cadence, (speed - low.speed) / (high.speed - low.speed));
}

export async function buildBlendSpace(rig: Rig, clips: readonly Clip[]): Promise<BlendSpace> {
  const used = (...roles: string[]) => clips.filter((clip) => clip.used && roles.includes(clip.role));
  const ahead = gaitsOf(used('walk', 'run'));
  const reversed = { walks: ahead.walks.slice(0, 1).map(reverseCycle), runs: ahead.runs.slice(0, 1).map(reverseCycle) };
  const astern = filledFrom(gaitsOf(used('backward')), reversed);
  const slowest = ahead.walks[0] ?? ahead.runs[0];
  const unit = Math.sqrt(GRAVITY * rig.legLength) / 3;
  const standing = standingPosture(rig, slowest);
  const leastCadence = Math.min(STANDING_CADENCE / unit, Math.max(1, slowest.cadence));
  const make = (blend: CycleBlend, speed: number, cadence: number, way = Vector3.Forward()): BlendSample => {
    const duty = blend.duty.map((share) => Math.max(3, Math.round(share * CYCLE_FRAMES)) / CYCLE_FRAMES);
    const frames = warpStride(rig, standing, { ...blend, duty, stride: way.scale((2 * speed) / cadence) });
    return { speed, cadence, duty, frames: way.x === 0 ? keepLegsApart(rig, frames) : frames };
  };

  const aheadAt = (speed: number) => gaitAt(ahead, speed, unit);
  const forward = await mapInSlices(sampleSpeeds(ahead, SPEEDS, unit, aheadAt), (speed) => {
    const blend = aheadAt(speed);
    const cadence = Math.max(withinReach(rig, blend, speed), leastCadence);
    return make(blend, speed, clamp(cadence, LEAST_CADENCE, MOST_CADENCE));
  });
  const asternAt = (speed: number) => {
    const blend = gaitAtCadence(astern, speed, cadenceAt(forward, speed), unit);
    // Side steps are added to the slow samples, whose feet must therefore lift when theirs do.
    const own = smoothstep(WITH_SIDE_STEPS * unit, 2 * WITH_SIDE_STEPS * unit, speed);
    return { ...blend, duty: blend.duty.map((share, side) => lerp(forward[0].duty[side], share, own)) };
  };
  const slow = forward.map(({ speed }) => speed / unit).filter((speed) => speed > 0 && speed < BACKWARD_SPEEDS[0]);
  const backward = await mapInSlices(
    sampleSpeeds(astern, [...slow, ...BACKWARD_SPEEDS], unit, asternAt).toReversed(),
    (speed) => make(asternAt(speed), -speed, cadenceAt(forward, speed)),
  );
  const samples = [...backward, ...forward];
  if (rig.legs.length === 0) return { standing, samples, sideSteps: [], sideStride: 1 };

  // A strafe keeps to the cadence and the stances of the sample that it stands in for.
  const strafes = await mapInSlices(await groupStrafes(rig, used('side')), async ({ way, heading, own }) => {
    const plain = way > 0 ? ahead : astern;
    const cycles = await mapInSlices(samples, ({ speed, cadence, duty }) => {
      if (way * speed < SLOWEST_STRAFE * unit) return undefined;
      const blend = gaitAt(filledFrom(own, plain), way * speed, unit, runningAt(plain, way * speed, unit));
      const isOwn = [...own.walks, ...own.runs].some((cycle) => cycle === blend.from || cycle === blend.to);
      return isOwn ? make({ ...blend, duty }, speed, cadence).frames : undefined;
    });
    return { way, heading, cycles };
  });

  const steps = used('side').filter((clip) => footworkOf(rig, clip).way === 0);
  const sideCadence = SIDE_STEP.cadence / unit;
  const ownStrides = steps.map((clip) => Math.min(rig.legLength, strideOf(clip.cycle!).length()));
  const sideStride = Math.max((2 * SIDE_STEP.speed * unit) / sideCadence, ...ownStrides);
  const sideSteps = await mapInSlices([-1, 1], (sign) => {
    const own = steps.find((clip) => Math.sign(clip.cycle!.direction) === sign)?.cycle ?? slowest;
    const blend = { ...blendAt([own], own.speed, false), duty: forward[0].duty };
    return make(blend, (sideStride * sideCadence) / 2, sideCadence, new Vector3(sign, 0, 0)).frames;
  });
  const turns = await mapInSlices([-1, 1], (sign) =>
    turningSteps(rig, forward[0], used('turn').find((clip) => Math.sign(clip.turnRate) === sign)?.cycle, sign),
  );
  return { standing, samples, sideSteps, sideStride, strafes, turns };
}
