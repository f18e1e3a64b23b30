// Cuts one gait cycle out of a clip, and retimes it so that the left foot lands at phase 0 and the right at 0.5.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Stance } from './foot-contacts.ts';
import { clamp, DEGREE, fraction, lerp, maxBy, mean, nearestRightAngle, range, wrapAngle } from './maths.ts';
import { alignTo, moveBranch, normalise, sampleFrames, turnAbout, yawRotation, type Posture } from './posture.ts';
import { centreOf, floorHeight, type Rig } from './rig.ts';
import type { Motion } from './root-motion.ts';

/** Postures in one cycle. */
export const CYCLE_FRAMES = 32;
/** A walker's cadence goes as speed to about this power. */
export const WALKING_POWER = 0.42;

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

/** Two landings of one foot, and the other's between them. */
interface Span {
  foot: number;
  first: Stance;
  between: Stance;
  end: number;
}

function findSpans({ stances, loops, frames }: Motion): Span[] {
  const steps = frames.length - 1;
  // A foot that is down when a recording begins was not seen to land.
  const landings = stances.map((list) =>
    loops
      ? [...list, ...list.map(([lands, lifts]): Stance => [lands + steps, lifts + steps])]
      : list.filter(([lands]) => lands > 0),
  );
  return landings.flatMap((own, foot) =>
    own.slice(0, -1).flatMap((first, index) => {
      const end = own[index + 1][0];
      const between = landings[1 - foot].filter(([lands]) => lands > first[0] && lands < end);
      const share = (between[0]?.[0] - first[0]) / (end - first[0]);
      return between.length === 1 && share > 0.25 && share < 0.75 ? [{ foot, first, between: between[0], end }] : [];
    }),
  );
}

/** Stands the cycle on the floor, over the origin, and faces it along its travel where that was plainly meant. */
function centreOnFloor(rig: Rig, frames: Posture[], direction: number): number {
  const square = nearestRightAngle(direction);
  const askew = Math.abs(direction - square) < 25 * DEGREE ? direction - square : 0;
  const floor = floorHeight(rig, frames, 0.15);
  const centres = frames.map((frame) => centreOf(rig, frame));
  const [x, z] = [mean(centres.map((centre) => centre.x)), mean(centres.map((centre) => centre.z))];
  for (const frame of frames) {
    moveBranch(frame, rig.order, -x, -floor, -z);
    turnAbout(frame, rig.order, Vector3.ZeroReadOnly, yawRotation(-askew));
  }
  return wrapAngle(direction - askew);
}

/** The clip's cycle, if its feet take turns. On wheels, the whole clip is the cycle. */
export function extractCycle(rig: Rig, motion: Motion): Cycle | undefined {
  const steps = motion.frames.length - 1;
  const at = (frame: number) => sampleFrames(motion.frames, motion.loops ? frame % steps : frame);
  const { speed, direction, duration } = motion;
  if (rig.legs.length === 0) {
    const frames = range(CYCLE_FRAMES + 1).map((frame) => at((frame * steps) / CYCLE_FRAMES));
    return { frames, speed, direction, cadence: 2 / duration, duty: [] };
  }
  const span = maxBy(findSpans(motion), ({ first, end }) => -Math.abs(first[0] + end - steps));
  if (!span) return undefined;
  const { foot, first, between, end } = span;
  const [start, middle] = [first[0], between[0]];
  const frameAt = (phase: number) => (phase < 0.5 ? lerp(start, middle, 2 * phase) : lerp(middle, end, 2 * phase - 1));
  const phaseAt = (frame: number): number => {
    if (frame > end) return 1 + phaseAt(frame - end + start);
    return frame < middle
      ? (0.5 * (frame - start)) / (middle - start)
      : 0.5 + (0.5 * (frame - middle)) / (end - middle);
  };
  const cut = range(CYCLE_FRAMES + 1).map((frame) => at(frameAt(frame / CYCLE_FRAMES)));
  for (let frame = 1; frame <= CYCLE_FRAMES; frame++) alignTo(cut[frame], cut[frame - 1]);
  // No captured cycle ends quite as it began, so the difference is spread over all of it.
  const seam = alignTo(cut[CYCLE_FRAMES].slice(), cut[0]).map((value, index) => value - cut[0][index]);
  const frames = range(CYCLE_FRAMES + 1).map((frame) => {
    const phase = fraction(frame / CYCLE_FRAMES + foot / 2);
    return normalise(cut[phase * CYCLE_FRAMES].map((value, index) => value - seam[index] * (phase - 0.5)));
  });
  const own = phaseAt(first[1]);
  const cutShort = !motion.loops && between[1] >= steps;
  const duty = [own, cutShort ? own : phaseAt(between[1]) - 0.5].map((share) => clamp(share, 0.1, 0.85));
  const seconds = ((end - start) * duration) / steps;
  const [from, to] = [motion.path[Math.round(start)], motion.path[Math.round(end)]];
  return {
    frames,
    speed: motion.loops || !motion.rootMotion ? speed : Math.hypot(to.x - from.x, to.z - from.z) / seconds,
    cadence: 2 / seconds,
    direction: centreOnFloor(rig, frames, direction),
    duty: foot === 0 ? duty : duty.toReversed(),
  };
}
