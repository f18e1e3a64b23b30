// The blend space of a body without legs: its loop, at a rate that fits each speed.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { MOST_CADENCE } from '../../../core/locomotion/tuning.ts';
import type { BlendSample, BlendSpace } from '../gait/blend-space.ts';
import { mapInSlices } from '../breathe.ts';
import type { Clip } from '../clips/clip-roles.ts';
import { CYCLE_FRAMES } from '../clips/gait-cycle.ts';
import { clamp, fraction, GRAVITY, lerp, maxBy, pickEvenly, range, sum } from '../maths.ts';
import { overrideOf, type CharacterOptions, type ClipRole } from '../options.ts';
import { alignTo, averagePosture, blend, moveBranch, normalise, sampleFrames, type Posture } from '../posture.ts';
import type { Rig } from '../rig.ts';
import type { SampledClip } from '../sample-clips.ts';
import { lowestOf, poseAll } from './cloud.ts';
import { CLEARANCE } from './legless-rig.ts';
import { chooseLoops, readLoop, type Loop } from './read-loop.ts';

/** As shares of a loop's own speed. */
const SPEEDS = [0, 0.05, 0.12, 0.25, 0.45, 0.7, 1, 1.5, 2.2, 3.2, 5];
/** The Froude numbers, speed / √(g·half its size), of loops that show no speed of their own. */
const USUAL_SPEED = { walk: 0.5, run: 1.3 };
/** Such a loop is played at these shares of its own rate, from rest to twice its speed. */
const FREE_RATE = { least: 0.8, most: 1.4 };
/** A body decides twice in a loop, so it plays no fewer than this many halves a second. A longer loop is cut. */
const LEAST_CADENCE = 0.6;

interface Gait {
  frames: Posture[];
  speed: number;
  cadence: number;
  /** Whether it must match the ground. */
  grips: boolean;
}

function takeOutTravel(rig: Rig, { clip: { frames }, drift }: Loop): void {
  const steps = frames.length - 1;
  for (const [step, frame] of drift ? frames.entries() : [])
    moveBranch(frame, rig.order, (-drift!.x * step) / steps, 0, (-drift!.z * step) / steps);
}

/** The travel that `takeOutTravel` takes out. */
function pathOf({ clip: { frames }, drift }: Loop): Clip['path'] {
  const { x = 0, z = 0 } = drift?.scale(1 / (frames.length - 1)) ?? {};
  return frames.map((_, step) => ({ x: x * step, z: z * step, yaw: 0 }));
}

/** The liveliest stretch of a long clip that comes back to where it began. */
function shorten({ creature }: Rig, clip: SampledClip): SampledClip {
  const dt = clip.duration / (clip.frames.length - 1);
  const most = Math.floor(2 / LEAST_CADENCE / dt);
  if (clip.frames.length - 1 <= most) return clip;
  const points = pickEvenly(creature!.skin, 24);
  const shapes = clip.frames.slice(0, 5 * most).map((frame) => poseAll(points, frame));
  const gap = (a: number, b: number) => sum(shapes[a].map((point, each) => Vector3.Distance(point, shapes[b][each])));
  const spans = pickEvenly(range(shapes.length - most), 16).flatMap((start) => {
    let widest = 0;
    return range(most - 1).map((step) => {
      const end = start + step + 1;
      widest = Math.max(widest, gap(start, end));
      return { start, end, score: widest - 2 * (gap(start, end) + gap(start + 1, end + 1)) };
    });
  });
  const { start, end } = maxBy(
    spans.filter((span) => span.end - span.start >= most / 5),
    ({ score }) => score,
  )!;
  return { ...clip, frames: clip.frames.slice(start, end + 1), duration: (end - start) * dt };
}

/** The clip with any gap between its ends spread over all of it. */
function close(clip: SampledClip): Posture[] {
  const { frames } = clip;
  const steps = frames.length - 1;
  const gap = alignTo(frames[steps].slice(), frames[0]).map((value, at) => value - frames[0][at]);
  return frames.map((frame, step) =>
    normalise(alignTo(frame.slice(), frames[0]).map((value, at) => value - (gap[at] * step) / steps)),
  );
}

function gaitOf(rig: Rig, loop: Loop, role: 'walk' | 'run', given: number | undefined): Gait {
  const part = shorten(rig, loop.clip);
  const [frames, { duration }] = [close(part), part];
  const push = rig.creature!.hovers ? undefined : loop.push;
  const shown = given ?? (loop.drift ? loop.drift.length() / loop.clip.duration : push?.velocity.length());
  const repeats = Math.ceil(2 / duration / (MOST_CADENCE / 2));
  const at = (frame: number) => fraction((repeats * frame) / CYCLE_FRAMES + (push?.lands ?? 0));
  return {
    frames: range(CYCLE_FRAMES + 1).map((frame) => sampleFrames(frames, at(frame) * (frames.length - 1))),
    speed: shown ?? USUAL_SPEED[role] * Math.sqrt(GRAVITY * rig.legLength),
    cadence: 2 / (repeats * duration),
    grips: shown !== undefined && !rig.creature!.hovers,
  };
}

/** A loop that grips goes slower by being both slowed and drawn in toward `standing`, so it is not in slow motion. */
function playAt(rig: Rig, gait: Gait, standing: Posture, speed: number) {
  const ratio = speed / gait.speed;
  const free = lerp(FREE_RATE.least, 1, Math.min(1, ratio)) * clamp(Math.sqrt(ratio), 1, FREE_RATE.most);
  const rate = gait.grips ? Math.max(ratio, Math.sqrt(ratio), 0.4) : free;
  const cadence = clamp(rate * gait.cadence, LEAST_CADENCE, MOST_CADENCE);
  const reach = gait.grips ? Math.min(1, (ratio * gait.cadence) / cadence) : 1;
  const { skin } = rig.creature!;
  const frames = gait.frames.map((frame) => {
    const posture = blend(standing, frame, reach, frame.slice());
    if (reach < 1) moveBranch(posture, rig.order, 0, reach * lowestOf(skin, frame) - lowestOf(skin, posture), 0);
    return posture;
  });
  return { cadence, frames };
}

export async function analyseLoops(
  rig: Rig,
  sampled: readonly SampledClip[],
  options: CharacterOptions,
): Promise<{ clips: Clip[]; space: BlendSpace }> {
  const { skin, hovers } = rig.creature!;
  const loops = await mapInSlices(sampled, (clip) => readLoop(skin, clip));
  const { idle, walk, run } = chooseLoops(loops, (name) => overrideOf(options, name));
  await mapInSlices(loops, (loop) => takeOutTravel(rig, loop));
  for (const { clip, lows, bounds } of hovers ? new Set([walk, run ?? walk]) : []) {
    const lift = Math.min(...lows) < 0 ? CLEARANCE * bounds.size.y - Math.min(...lows) : 0;
    for (const frame of clip.frames) moveBranch(frame, rig.order, 0, lift, 0);
  }
  const slow = gaitOf(rig, walk, 'walk', overrideOf(options, walk.clip.name).speed);
  const fast = run && gaitOf(rig, run, 'run', overrideOf(options, run.clip.name).speed);
  const standing = averagePosture(idle?.clip.frames ?? slow.frames);
  if (!hovers) moveBranch(standing, rig.order, 0, -lowestOf(skin, standing), 0);

  const begins = fast ? Math.max(slow.speed, 0.6 * fast.speed) : Infinity;
  const speeds = [...SPEEDS.map((share) => share * slow.speed), ...(fast ? [begins, 1.2 * begins, 3 * begins] : [])];
  const forward = await mapInSlices(
    speeds.sort((a, b) => a - b).filter((speed, each) => each === 0 || speed > 1.001 * speeds[each - 1]),
    (speed): BlendSample => ({
      ...playAt(rig, fast && speed > 1.1 * begins ? fast : slow, standing, speed),
      speed,
      duty: [],
    }),
  );
  const back = maxBy(forward, ({ speed }) => -Math.abs(speed - 0.25 * slow.speed))!;
  const samples = [
    { ...back, speed: -back.speed, frames: slow.grips ? back.frames.toReversed() : back.frames },
    ...forward,
  ];

  const describe = (loop: Loop, role: ClipRole, gait?: Gait): Clip => ({
    ...loop.clip,
    role,
    used: role !== 'other',
    penalty: 0,
    path: pathOf(loop),
    loops: loop.loops || role !== 'other',
    rootMotion: loop.drift !== undefined,
    speed: gait?.speed ?? 0,
    direction: 0,
    turnRate: 0,
    sweep: 0,
    unevenness: 0,
    stances: [],
    cycle: gait && { frames: gait.frames, speed: gait.speed, cadence: gait.cadence, direction: 0, duty: [] },
  });
  const clips = loops.map((loop) => {
    if (loop === walk || loop === run)
      return describe(loop, loop === walk ? 'walk' : 'run', loop === walk ? slow : fast);
    return describe(loop, loop === idle ? 'idle' : 'other');
  });
  // What hovers cannot stop beating its wings.
  if (idle === walk || (hovers && !idle))
    clips.push({ ...describe(walk, 'idle'), name: `${walk.clip.name} (at rest)` });

  return { clips, space: { standing, samples, sideSteps: [], sideStride: 1 } };
}
