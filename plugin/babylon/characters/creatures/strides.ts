// Finds a stride in a clip of four legs or more: its speed, and when each foot lands and lifts.
// A foot is taken to bear the body while it goes back and is low, which holds for careless clips as for exact ones.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { mapInSlices } from '../breathe.ts';
import { CYCLE_FRAMES, type Cycle } from '../clips/gait-cycle.ts';
import { spanOf } from '../leg-ik.ts';
import { centroid, clamp, fraction, maxBy, mean, median, quantile, range, spread, sum } from '../maths.ts';
import { alignTo, getPosition, locate, moveBranch, normalise, sampleFrames, type Posture } from '../posture.ts';
import { centreOf, soleHeight, type Leg, type Rig } from '../rig.ts';
import type { Motion } from '../clips/root-motion.ts';

/** In leg lengths: the least that a foot goes to and fro, and how far over its lowest it may still be down. */
const LEAST_SWEEP = 0.08;
const ON_FLOOR = 0.05;
/** It is down while it rises by under this share of its whole lift, too. */
const LOW = 0.35;
/** A foot that goes back at under this share of its usual speed is turning round. */
const TURNING = 0.3;
/** In leg lengths: the bounds on a stance that its clip does not show. */
const REACH = { least: 0.4, most: 1 };
/** Strides of a long clip that are looked at. */
const MOST_CUTS = 8;
const DUTY = { least: 0.16, most: 0.8 };

export interface Stride extends Cycle {
  /** The phase at which each foot lands. */
  landings: number[];
  /** How far the body can pass each planted foot without crouching, m. */
  reaches: number[];
  /** The frames of the clip between which it was cut. */
  span: [number, number];
  /** The share of the clip that is taken up by strides. */
  cover: number;
  /** How far its end is from its start, and how far the hips rise and fall, in leg lengths. */
  seam: number;
  bounce: number;
  /** How much the feet disagree about the speed, as a share of it. */
  unevenness: number;
}

const footOf = (posture: Posture, leg: Leg) => centroid(leg.sole.map((marker) => locate(posture, marker)));

/** The frames at which `values` rises through its middle, having been well under it. */
function findBeats(values: readonly number[], loops: boolean): number[] {
  const [least, width] = [Math.min(...values), spread(values)];
  const steps = values.length - 1;
  const beats: number[] = [];
  let armed = false;
  for (let frame = loops ? -steps : 0; frame < steps; frame++) {
    const [from, to] = [0, 1].map((next) => (values[((frame + steps) % steps) + next] - least) / width);
    armed ||= from < 0.3;
    if (!armed || to < 0.6) continue;
    armed = false;
    if (frame >= 0) beats.push(frame + clamp((0.6 - from) / (to - from), 0, 1));
  }
  return beats;
}

/** The longest run of `down` round a cycle, as its first frame and its length. A gap of a frame or two is bridged. */
function longestRun(down: readonly boolean[]): [number, number] {
  const at = (frame: number) => down[(frame + CYCLE_FRAMES) % CYCLE_FRAMES];
  const runs = range(CYCLE_FRAMES).map((first): [number, number] => {
    let length = 0;
    while (at(first) && length < CYCLE_FRAMES && (at(first + length) || at(first + length + 1))) length++;
    return [first, length];
  });
  return maxBy(runs, ([, length]) => length)!;
}

function readStance(rig: Rig, frames: readonly Posture[], leg: Leg, way: number) {
  const heights = frames.map((frame) => soleHeight(frame, leg));
  const backs = range(CYCLE_FRAMES).map((frame) => {
    const pair = [frames[frame], frames[frame + 1]];
    const pivot = maxBy(leg.sole, (marker) => -sum(pair.map((posture) => locate(posture, marker).y)))!;
    return way * (locate(pair[0], pivot).z - locate(pair[1], pivot).z);
  });
  const usual = median(backs.filter((back) => back > 0));
  const retracts = backs.map((back) => back > TURNING * usual);
  const level = (frame: number) => (heights[frame] + heights[frame + 1]) / 2;
  const levels = range(CYCLE_FRAMES)
    .filter((frame) => retracts[frame])
    .map(level);
  // A leg that only swings like a pendulum is as high going back as going forward, and is down all the way back.
  const forward = mean(range(CYCLE_FRAMES).flatMap((frame) => (backs[frame] < 0 ? [level(frame)] : [])));
  const lifted = forward - mean(levels) > 0.01 * rig.legLength;
  const ceiling = quantile(levels, 0.2) + Math.max(ON_FLOOR * rig.legLength, LOW * spread(heights));
  const [first, length] = longestRun(retracts.map((back, frame) => back && (!lifted || level(frame) < ceiling)));
  const travel = sum(range(length).map((frame) => backs[(first + frame) % CYCLE_FRAMES]));
  return { lands: first / CYCLE_FRAMES, duty: length / CYCLE_FRAMES, travel };
}

function reachOf(rig: Rig, frames: readonly Posture[], leg: Leg, stance: ReturnType<typeof readStance>): number {
  const ends = [stance.lands, stance.lands + stance.duty].map((phase) => frames[fraction(phase) * CYCLE_FRAMES]);
  const spans = ends.map((frame) => {
    const ankle = getPosition(frame, leg.ankle).subtractFromFloats(0, soleHeight(frame, leg), 0);
    return spanOf(rig, frame, leg, ankle);
  });
  const [from, to] = ends.map((frame) => getPosition(frame, leg.ankle).z);
  // A foot that rolls covers more ground than its ankle does.
  const roll = Math.max(0, stance.travel - Math.abs(to - from));
  const most = Math.max(stance.travel, REACH.most * rig.legLength);
  return clamp(sum(spans) + roll, REACH.least * rig.legLength, most);
}

/** The signed area of a foot's path, which is above 0 if it is higher going forward than going back. */
const areaOf = (path: readonly Vector3[]) =>
  sum(path.slice(1).map((to, frame) => ((to.z - path[frame].z) * (to.y + path[frame].y)) / 2));

function cutStride(rig: Rig, motion: Motion, start: number, end: number): Stride | undefined {
  const steps = motion.frames.length - 1;
  const cut = range(CYCLE_FRAMES + 1).map((frame) => {
    const at = start + ((end - start) * frame) / CYCLE_FRAMES;
    return sampleFrames(motion.frames, at > steps ? at - steps : at);
  });
  for (let frame = 1; frame <= CYCLE_FRAMES; frame++) alignTo(cut[frame], cut[frame - 1]);
  const last = alignTo(cut[CYCLE_FRAMES].slice(), cut[0]);
  const gaps = rig.legs.map(({ ankle }) => Vector3.Distance(getPosition(last, ankle), getPosition(cut[0], ankle)));
  const frames = cut.map((posture, frame) =>
    normalise(posture.map((value, at) => value - (last[at] - cut[0][at]) * (frame / CYCLE_FRAMES - 0.5))),
  );
  const paths = rig.legs.map((leg) => frames.map((frame) => footOf(frame, leg)));
  const sweeps = paths.map((path) => [spread(path.map(({ x }) => x)), spread(path.map(({ z }) => z))]);
  if (sweeps.some(([, z]) => z < LEAST_SWEEP * rig.legLength) || sum(sweeps.map(([x, z]) => z - x)) < 0)
    return undefined;
  const area = mean(paths.map(areaOf)) / rig.legLength ** 2;
  const travelled = motion.rootMotion && motion.speed > 0.1 * rig.legLength ? Math.cos(motion.direction) : 0;
  const way = Math.sign(travelled || (Math.abs(area) > 0.004 ? area : /back/i.test(motion.name) ? -1 : 1));
  const stances = rig.legs.map((leg) => readStance(rig, frames, leg, way));
  if (stances.some(({ travel }) => travel <= 0)) return undefined;

  const seconds = ((end - start) * motion.duration) / steps;
  const speeds = stances.map(({ travel, duty }) => travel / (duty * seconds));
  const centres = frames.map((frame) => centreOf(rig, frame));
  const home = centroid(centres).subtract(centreOf(rig, rig.bind));
  const floors = stances.map(({ lands, duty }, leg) =>
    soleHeight(frames[Math.round(fraction(lands + duty / 2) * CYCLE_FRAMES)], rig.legs[leg]),
  );
  for (const frame of frames) moveBranch(frame, rig.order, -home.x, -mean(floors), -home.z);
  return {
    frames,
    speed: travelled
      ? motion.speed
      : sum(stances.map(({ travel }) => travel)) / sum(stances.map(({ duty }) => duty * seconds)),
    cadence: 2 / seconds,
    direction: way > 0 ? 0 : Math.PI,
    duty: stances.map(({ duty }) => clamp(duty, DUTY.least, DUTY.most)),
    landings: stances.map(({ lands }) => lands),
    reaches: stances.map((stance, leg) => reachOf(rig, frames, rig.legs[leg], stance)),
    span: [start, end],
    cover: 1,
    seam: mean(gaps) / rig.legLength,
    bounce: spread(centres.map(({ y }) => y)) / rig.legLength,
    unevenness: spread(speeds) / mean(speeds),
  };
}

/** The clip's most regular stride, if every foot goes to and fro in it. */
export async function findStride(rig: Rig, motion: Motion): Promise<Stride | undefined> {
  const steps = motion.frames.length - 1;
  if (steps < 4) return undefined;
  const tracks = rig.legs.map((leg) => motion.frames.map((frame) => footOf(frame, leg).z));
  if (tracks.some((track) => spread(track) < LEAST_SWEEP * rig.legLength)) return undefined;
  // The foot that steps least often sets the cycle.
  const beats = maxBy(
    tracks.map((track) => findBeats(track, motion.loops)),
    ({ length }) => (length < (motion.loops ? 1 : 2) ? -Infinity : -length),
  );
  // A loop whose ends do not quite meet holds one stride all the same.
  const ends = !beats || (motion.loops && beats.length === 1) ? [0, steps] : [...beats];
  if (beats && motion.loops && beats.length > 1) ends.push(beats[0] + steps);
  const cuts = await mapInSlices(ends.slice(1, MOST_CUTS + 1), (end, each) => cutStride(rig, motion, ends[each], end));
  const strides = cuts.filter((cut) => cut !== undefined);
  const best = maxBy(strides, ({ seam, unevenness }) => -seam - 0.2 * unevenness);
  if (!best) return undefined;
  const alike = strides.filter(({ cadence }) => Math.abs(Math.log(cadence / best.cadence)) < 0.3);
  return { ...best, cover: alike.length / cuts.length };
}

/** The same stride, begun `by` whole frames later. */
export function delay(stride: Stride, by: number): Stride {
  const frames = range(CYCLE_FRAMES + 1).map((frame) => stride.frames[(frame + by) % CYCLE_FRAMES]);
  return { ...stride, frames, landings: stride.landings.map((lands) => fraction(lands - by / CYCLE_FRAMES)) };
}
