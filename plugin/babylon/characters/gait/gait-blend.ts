// For any speed, which of a character's cycles are blended, at what cadence, and for how long each foot is down.
import { CYCLE_FRAMES, WALKING_POWER, type Cycle } from '../clips/gait-cycle.ts';
import { clamp, lerp, mean, smoothstep } from '../maths.ts';
import type { Rig } from '../rig.ts';
import { strideOf, type StridePlan } from './stride-warping.ts';

// Speeds are in units of √(g·leg) / 3, which is 1 m/s for an adult: bodies of any size move alike at equal values.
/** People break into a run between these speeds. */
const BREAK_INTO_RUN = [2.05, 2.45];
/** A sample is added between two whose stances differ by `frames`, if they are `speed` apart and under `upTo`. */
const GAP = { frames: 1.5, speed: 0.15, upTo: 7 };
/** Samples are at least this share of their speed apart, and none is faster than the crowd allows, m/s. */
const LEAST_APART = 0.04;
const MOST_SPEED = 100;
/** A runner's cadence goes as speed to this power. */
const RUNNING_POWER = 0.2;
const JOGGING_CADENCE = 2.55;
/** The body passes a planted foot by at most this many leg lengths, unless its clips do more. */
const LONGEST_STANCE = 1.05;

/** The cycles that go one way, each list slowest first. One of the lists may be empty. */
export interface Gaits {
  walks: Cycle[];
  runs: Cycle[];
}

export type CycleBlend = Pick<StridePlan, 'from' | 'to' | 'weight' | 'duty'> & { cadence: number };

/** The cycles on either side of a speed. Beyond the slowest or the fastest, its cadence and duty are carried on. */
export function blendAt(cycles: readonly Cycle[], speed: number, running: boolean): CycleBlend {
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

/** The speeds between which walking gives way to running. A fast walk or a slow run is played as it was made. */
function changeOfGait({ walks, runs }: Gaits, unit: number): number[] {
  const [fastestWalk, slowestRun] = [walks.at(-1)?.speed ?? 0, runs[0]?.speed ?? Infinity];
  const earliest = Math.max(fastestWalk, Math.min(BREAK_INTO_RUN[0] * unit, 0.85 * slowestRun));
  return [earliest, Math.max(1.1 * earliest, Math.min(BREAK_INTO_RUN[1] * unit, slowestRun))];
}

/** From 0, walking, to 1. */
export function runningAt(gaits: Gaits, speed: number, unit: number): number {
  const [earliest, latest] = changeOfGait(gaits, unit);
  return clamp((speed - earliest) / (latest - earliest), 0, 1);
}

export function gaitAt(gaits: Gaits, speed: number, unit: number, weight = runningAt(gaits, speed, unit)): CycleBlend {
  const { walks, runs } = gaits;
  const walk = blendAt(walks.length > 0 ? walks : runs, speed, false);
  if (weight === 0) return walk;
  if (runs.length === 0) {
    const [earliest] = changeOfGait(gaits, unit);
    const flight = smoothstep(earliest, 2 * earliest, speed);
    return { ...walk, duty: walk.duty.map((share) => lerp(share, 0.34, flight)) };
  }
  const run = blendAt(runs, speed, true);
  // A bounding sprint that is merely slowed down looks like walking on the moon.
  const slowed = smoothstep(1, 0.5, speed / runs[0].speed);
  run.cadence = lerp(run.cadence, Math.max(run.cadence, JOGGING_CADENCE / unit), slowed);
  run.duty = run.duty.map((share) => lerp(share, Math.max(share, 0.36), slowed));
  if (weight === 1) return run;
  const duty = walk.duty.map((share, side) => lerp(share, run.duty[side], weight));
  return { from: walk.to, to: run.from, weight, cadence: lerp(walk.cadence, run.cadence, weight), duty };
}

/** How far the body passes a planted foot in the cycles themselves, m. */
const ownStance = ({ from, to, weight }: CycleBlend) =>
  lerp(strideOf(from).length() * mean(from.duty), strideOf(to).length() * mean(to.duty), weight);

/** Quickens the steps where the stride would be more than the legs can span. */
export function withinReach(rig: Rig, blend: CycleBlend, speed: number): number {
  const longest = Math.max(ownStance(blend), LONGEST_STANCE * rig.legLength);
  return Math.max(blend.cadence, (2 * speed * mean(blend.duty)) / longest);
}

/** The gait at a cadence that is not its own. A runner whose stride is the longer for it flies further. */
export function gaitAtCadence(gaits: Gaits, speed: number, cadence: number, unit: number): CycleBlend {
  const blend = gaitAt(gaits, speed, unit);
  const stance = (2 * speed * mean(blend.duty)) / cadence;
  const kept = lerp(1, Math.min(1, ownStance(blend) / stance), runningAt(gaits, speed, unit));
  return { ...blend, cadence, duty: blend.duty.map((share) => share * kept) };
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

/** The speeds to bake, rising: those of the cycles themselves, and as many of `wanted`, in units, as lie clear of them. */
export function sampleSpeeds(
  gaits: Gaits,
  wanted: readonly number[],
  unit: number,
  blendFor: (speed: number) => CycleBlend,
): number[] {
  const speeds: number[] = [];
  const own = [...gaits.walks, ...gaits.runs].map((cycle) => cycle.speed);
  for (const speed of [...own, ...wanted.map((each) => each * unit)]) {
    if (speed <= MOST_SPEED && speeds.every((other) => Math.abs(other - speed) > LEAST_APART * speed))
      speeds.push(speed);
  }
  speeds.sort((a, b) => a - b);
  return fillGaps(speeds, (speed) => mean(blendFor(speed).duty), unit);
}
