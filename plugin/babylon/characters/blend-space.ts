// A one-dimensional blend space: a gait cycle and its cadence, at some twenty speeds from backward to a sprint.
// At a clip's own speed the sample plays as it was made. The samples between and beyond are stride-warped.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { MOST_CADENCE } from '../../core/locomotion/tuning.ts';
import type { Clip } from './clip-roles.ts';
import { CYCLE_FRAMES, WALKING_POWER, type Cycle } from './gait-cycle.ts';
import { clamp, GRAVITY, lerp, maxBy, mean, smoothstep } from './maths.ts';
import type { Posture } from './posture.ts';
import type { Rig } from './rig.ts';
import { reverseCycle, standingPosture, strideOf, warpStride, type StridePlan } from './stride-warping.ts';

// Speeds are in units of √(g·leg) / 3, which is 1 m/s for an adult: bodies of any size move alike at equal values.
const SPEEDS = [0, 0.2, 0.45, 0.7, 1, 1.25, 1.5, 1.8, 2.05, 2.15, 2.25, 2.35, 2.45, 2.8, 3.3, 4, 5, 6.5, 8.5, 11];
/** A sample is added between two whose stances differ by `frames`, if they are `speed` apart and under `upTo`. */
const GAP = { frames: 1.5, speed: 0.15, upTo: 4 };
const BACKWARD_SPEEDS = [1.5, 1, 0.6, 0.25];
/** The side step is baked at this speed, and at the quick cadence that the crowd gives it. */
const SIDE_STEP = { speed: 0.5, cadence: 2.2 };
/** People break into a run between these speeds. */
const BREAK_INTO_RUN = [2.05, 2.45];
/** A runner's cadence goes as speed to this power. */
const RUNNING_POWER = 0.2;
/** Steps a second of an adult who stands, and so how often one looks round and how soon one can start. */
const LEAST_CADENCE = 1.3;
const JOGGING_CADENCE = 2.55;
/** The body passes a planted foot by at most this many leg lengths, unless its clips do more. */
const LONGEST_STANCE = 1.05;

export interface BlendSample {
  /** Forward, m/s. */
  speed: number;
  cadence: number;
  duty: number[];
  /** The phase at which each foot lands. Left out, they are 0 and 0.5. */
  landings?: number[];
  frames: Posture[];
}

export interface BlendSpace {
  standing: Posture;
  samples: BlendSample[];
  /** Toward -x, then +x: cycles that cover `sideStride` metres sideways. */
  sideSteps: Posture[][];
  sideStride: number;
}

type CycleBlend = Pick<StridePlan, 'from' | 'to' | 'weight' | 'duty'> & { cadence: number };

/** The cycles on either side of a speed. Beyond the slowest or the fastest, its cadence and duty are carried on. */
function blendAt(cycles: readonly Cycle[], speed: number, running: boolean): CycleBlend {
  const from = cycles.findLast((cycle) => cycle.speed <= speed) ?? cycles[0];
  const to = cycles.find((cycle) => cycle.speed >= speed) ?? from;
  const weight = to === from ? 0 : (speed - from.speed) / (to.speed - from.speed);
  const ratio = Math.max(speed, 1e-3) / lerp(from.speed, to.speed, weight);
  const cadence = lerp(from.cadence, to.cadence, weight) * ratio ** (running ? RUNNING_POWER : WALKING_POWER);
  const duty = from.duty.map((share, side) => {
    const own = lerp(share, to.duty[side], weight);
    return running ? Math.min(Math.max(own, 0.4), own * ratio ** -0.7) : clamp(own * ratio ** -0.12, 0.53, 0.69);
  });
  return { from, to, weight, cadence, duty };
}

function forwardBlendAt(walks: readonly Cycle[], runs: readonly Cycle[], speed: number, unit: number): CycleBlend {
  // The change of gait never falls outside the clips: a fast walk or a slow run is played as it was made.
  const [fastestWalk, slowestRun] = [walks.at(-1)?.speed ?? 0, runs[0]?.speed ?? Infinity];
  const earliest = Math.max(fastestWalk, Math.min(BREAK_INTO_RUN[0] * unit, 0.85 * slowestRun));
  const latest = Math.max(1.1 * earliest, Math.min(BREAK_INTO_RUN[1] * unit, slowestRun));
  const weight = clamp((speed - earliest) / (latest - earliest), 0, 1);
  const walk = blendAt(walks.length > 0 ? walks : runs, speed, false);
  if (weight === 0) return walk;
  if (runs.length === 0) {
    const flight = smoothstep(earliest, 2 * earliest, speed);
    return { ...walk, duty: walk.duty.map((share) => lerp(share, 0.34, flight)) };
  }
  const run = blendAt(runs, speed, true);
  // A bounding sprint that is merely slowed down looks like walking on the moon.
  const slowed = smoothstep(1, 0.5, speed / slowestRun);
  run.cadence = lerp(run.cadence, Math.max(run.cadence, JOGGING_CADENCE / unit), slowed);
  run.duty = run.duty.map((share) => lerp(share, Math.max(share, 0.36), slowed));
  if (weight === 1) return run;
  const duty = walk.duty.map((share, side) => lerp(share, run.duty[side], weight));
  return { from: walk.to, to: run.from, weight, cadence: lerp(walk.cadence, run.cadence, weight), duty };
}

/** Quickens the steps where the stride would be more than the legs can span. */
function withinReach(rig: Rig, { from, to, weight, duty, cadence }: CycleBlend, speed: number): number {
  const own = lerp(strideOf(from).length() * mean(from.duty), strideOf(to).length() * mean(to.duty), weight);
  return Math.max(cadence, (2 * speed * mean(duty)) / Math.max(own, LONGEST_STANCE * rig.legLength));
}

function sampleSpeeds(cycles: readonly Cycle[], unit: number): number[] {
  const speeds = SPEEDS.map((speed) => speed * unit);
  const isApart = (speed: number) => cycles.every((cycle) => Math.abs(cycle.speed - speed) > 0.04 * speed);
  return [...new Set([...speeds.filter(isApart), ...cycles.map((cycle) => cycle.speed)])].sort((a, b) => a - b);
}

/** Between samples whose feet lift at different moments, a blend would drag them. Such a gap gets one of its own. */
function fillGaps(speeds: readonly number[], dutyAt: (speed: number) => number, unit: number): number[] {
  const between = (low: number, high: number): number[] => {
    const frames = Math.abs(dutyAt(high) - dutyAt(low)) * CYCLE_FRAMES;
    if (frames < GAP.frames || high - low < GAP.speed * unit || low > GAP.upTo * unit) return [];
    const middle = (low + high) / 2;
    return [...between(low, middle), middle, ...between(middle, high)];
  };
  return speeds.flatMap((speed, sample) => (sample === 0 ? [speed] : [...between(speeds[sample - 1], speed), speed]));
}

export async function buildBlendSpace(rig: Rig, clips: readonly Clip[]): Promise<BlendSpace> {
  const cyclesOf = (role: string) =>
    clips.flatMap((clip) => (clip.used && clip.role === role ? [clip.cycle!] : [])).sort((a, b) => a.speed - b.speed);
  const [walks, runs, backs, sides] = ['walk', 'run', 'backward', 'side'].map(cyclesOf);
  const slowest = walks[0] ?? runs[0];
  const unit = Math.sqrt(GRAVITY * rig.legLength) / 3;
  const standing = standingPosture(rig, slowest);
  const leastCadence = Math.min(LEAST_CADENCE / unit, Math.max(1, slowest.cadence));
  const make = (blend: CycleBlend, speed: number, cadence: number, way = Vector3.Forward()): BlendSample => {
    const duty = blend.duty.map((share) => Math.max(3, Math.round(share * CYCLE_FRAMES)) / CYCLE_FRAMES);
    const frames = warpStride(rig, standing, { ...blend, duty, stride: way.scale((2 * speed) / cadence) });
    return { speed, cadence, duty, frames };
  };

  const dutyAt = (speed: number) => mean(forwardBlendAt(walks, runs, speed, unit).duty);
  const forward = fillGaps(sampleSpeeds([...walks, ...runs], unit), dutyAt, unit).map((speed) => {
    const blend = forwardBlendAt(walks, runs, speed, unit);
    return make(blend, speed, clamp(withinReach(rig, blend, speed), leastCadence, MOST_CADENCE));
  });
  // The crowd knows one cadence for each speed, whichever way the body goes.
  const cadenceAt = (speed: number) => {
    const above = forward.findIndex((sample) => sample.speed >= speed);
    const [low, high] = [forward[above - 1], forward[above]];
    return lerp(low.cadence, high.cadence, (speed - low.speed) / (high.speed - low.speed));
  };
  const backCycles = backs.length > 0 ? backs : [reverseCycle(slowest)];
  const backward = BACKWARD_SPEEDS.map((speed) => speed * unit).map((speed) =>
    make(blendAt(backCycles, speed, false), -speed, cadenceAt(speed)),
  );
  const [sideSpeed, sideCadence] = [SIDE_STEP.speed * unit, SIDE_STEP.cadence / unit];
  const sideSteps = [-1, 1].map((sign) => {
    const own = maxBy(sides, (cycle) => (Math.sign(cycle.direction) === sign ? 0 : -Infinity)) ?? slowest;
    const blend = { ...blendAt([own], sideSpeed, false), duty: forward[0].duty };
    return make(blend, sideSpeed, sideCadence, new Vector3(sign, 0, 0)).frames;
  });
  return { standing, samples: [...backward, ...forward], sideSteps, sideStride: (2 * sideSpeed) / sideCadence };
}
