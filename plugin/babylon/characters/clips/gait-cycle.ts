// Cuts one gait cycle out of a clip, and retimes it so that the left foot lands at phase 0 and the right at 0.5.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { postureGap } from './clip-loops.ts';
import type { Stance } from './foot-contacts.ts';
import { clamp, DEGREE, fraction, lerp, maxBy, mean, nearestRightAngle, range, wrapAngle } from '../maths.ts';
import { alignTo, moveBranch, normalise, sampleFrames, turnAbout, yawRotation, type Posture } from '../posture.ts';
import { centreOf, floorHeight, type Rig } from '../rig.ts';
import type { Motion } from './root-motion.ts';

/** Postures in one cycle. */
export const CYCLE_FRAMES = 32;
/** A walker's cadence goes as speed to about this power. */
export const WALKING_POWER = 0.42;
/** Travel within this angle of straight ahead or back was meant to be straight. To the side, half as much is allowed. */
export const ASKEW = 25 * DEGREE;
/** Feet that land closer together than this share of a cycle are hopping. */
const SHORTEST_STEP = 0.22;
/** The widest seam, in leg lengths, of a cycle that nothing else shows to be one. */
const ROUGH_SEAM = 0.14;
/** A cycle at the very end of a clip counts as having a seam this much wider. */
const OFF_CENTRE = 0.15;

export interface Cycle {
  /** `CYCLE_FRAMES` postures, and the first again. */
  frames: Posture[];
  speed: number;
  /** Steps a second. */
  cadence: number;
  /** Of travel, as a yaw. */
  direction: number;
  /** The share of the cycle for which each foot is down. */
  duty: number[];
}

/** A stretch of a clip in which each foot lands once. The moments are shares of it, and it is read as a loop. */
interface Span {
  start: number;
  end: number;
  lands: number[];
  lifts: number[];
  /** How far its last posture is from its first, in leg lengths. */
  seam: number;
}

const frameAt = ({ frames, loops }: Motion, frame: number) =>
  sampleFrames(frames, loops ? frame % (frames.length - 1) : frame);

/** The frames at which a foot was seen to land, and to lift. A loop is played twice. */
function footfalls({ loops, frames }: Motion, stances: readonly Stance[]): number[][] {
  const steps = frames.length - 1;
  return [0, 1].map((kind) => {
    const moments = stances.map((stance) => stance[kind]);
    if (!loops) return moments.filter((frame) => frame > 0 && frame < steps);
    const once = moments.map((frame) => frame % steps).sort((a, b) => a - b);
    return [...once, ...once.map((frame) => frame + steps)];
  });
}

/** The best stretch from one landing of a foot to its next, or from lift to lift, or from the start of a short clip. */
function findSpan(rig: Rig, motion: Motion): Span | undefined {
  const steps = motion.frames.length - 1;
  const feet = motion.stances.map((stances) => footfalls(motion, stances));
  const spanOver = (start: number, end: number, unseen?: number): Span[] => {
    const [lands, lifts] = [0, 1].map((kind) =>
      feet.map((foot) => {
        const within = foot[kind].filter((frame) => frame >= start && frame < end);
        return within.length > 1 ? NaN : ((within[0] ?? unseen) - start) / (end - start);
      }),
    );
    const apart = fraction(lands[1] - lands[0]);
    if (!(Math.min(apart, 1 - apart) > SHORTEST_STEP) || lifts.some(Number.isNaN)) return [];
    const [first, last] = [start, end].map((frame) => motion.frames[Math.round(motion.loops ? frame % steps : frame)]);
    return [{ start, end, lands, lifts, seam: postureGap(rig, first, last) }];
  };
  const spans = feet.flat().flatMap((moments) => moments.slice(1).flatMap((end, at) => spanOver(moments[at], end)));
  // In little more than one cycle nothing is seen twice, and one landing or lift may lie unseen at the very start.
  if (!motion.loops && spans.length < 2) {
    const ends = range(steps + 1).filter((end) => end > steps / 2 && feet.flat(2).filter((at) => at < end).length >= 3);
    spans.push(...ends.flatMap((end) => spanOver(0, end, 0)).filter(({ seam }) => seam < ROUGH_SEAM));
  }
  // A recording is steadiest in its middle.
  return maxBy(spans, ({ start, end, seam }) => -seam - (OFF_CENTRE * Math.abs(start + end - steps)) / steps);
}

/** Stands the cycle on the floor, over the origin, and faces it along its travel where that was plainly meant. */
function centreOnFloor(rig: Rig, frames: Posture[], direction: number): number {
  const square = nearestRightAngle(direction);
  const slack = Math.abs(Math.sin(square)) > 0.5 ? ASKEW / 2 : ASKEW;
  const askew = Math.abs(direction - square) < slack ? direction - square : 0;
  const floor = floorHeight(rig, frames, 0.15);
  const centres = frames.map((frame) => centreOf(rig, frame));
  const [x, z] = [mean(centres.map((centre) => centre.x)), mean(centres.map((centre) => centre.z))];
  for (const frame of frames) {
    moveBranch(frame, rig.order, -x, -floor, -z);
    if (askew !== 0) turnAbout(frame, rig.order, Vector3.ZeroReadOnly, yawRotation(-askew));
  }
  return wrapAngle(direction - askew);
}

/** The clip's cycle, if its feet take turns. On wheels, the whole clip is the cycle. */
export function extractCycle(rig: Rig, motion: Motion): Cycle | undefined {
  const steps = motion.frames.length - 1;
  const { speed, direction, duration } = motion;
  if (rig.legs.length === 0) {
    const frames = range(CYCLE_FRAMES + 1).map((frame) => frameAt(motion, (frame * steps) / CYCLE_FRAMES));
    return { frames, speed, direction, cadence: 2 / duration, duty: [] };
  }
  const span = findSpan(rig, motion);
  if (!span || (span.seam > ROUGH_SEAM && !motion.rootMotion)) return undefined;
  const { start, end, lands, lifts } = span;
  const leftStep = fraction(lands[1] - lands[0]);
  const shareAt = (phase: number) =>
    fraction(lands[0] + (phase < 0.5 ? 2 * phase * leftStep : lerp(leftStep, 1, 2 * phase - 1)));
  const phaseAt = (share: number) => {
    const since = fraction(share - lands[0]);
    return since < leftStep ? since / (2 * leftStep) : 0.5 + (since - leftStep) / (2 * (1 - leftStep));
  };
  // No captured cycle ends quite as it began, so the difference is spread over all of it.
  const first = frameAt(motion, start);
  const seam = alignTo(frameAt(motion, end), first);
  for (let at = 0; at < seam.length; at++) seam[at] -= first[at];
  const frames = range(CYCLE_FRAMES + 1).map((frame) => {
    const share = shareAt((frame % CYCLE_FRAMES) / CYCLE_FRAMES);
    const posture = alignTo(frameAt(motion, lerp(start, end, share)), first);
    for (let at = 0; at < seam.length; at++) posture[at] -= seam[at] * (share - 0.5);
    return normalise(posture);
  });
  const seconds = ((end - start) * duration) / steps;
  const [from, to] = [motion.path[Math.round(start)], motion.path[Math.round(end)]];
  return {
    frames,
    speed: motion.loops || !motion.rootMotion ? speed : Math.hypot(to.x - from.x, to.z - from.z) / seconds,
    cadence: 2 / seconds,
    direction: centreOnFloor(rig, frames, direction),
    duty: lifts.map((share, side) => clamp(fraction(phaseAt(share) - side / 2), 0.1, 0.85)),
  };
}
