// Whether a clip ends as it began, and the closing of one that stops a key short.
import { range } from '../maths.ts';
import { alignTo, blend, getPosition, moveBranch, type Posture } from '../posture.ts';
import { centreOf, type Rig } from '../rig.ts';
import type { SampledClip } from '../sample-clips.ts';

/** Postures within this many leg lengths of each other are the same to a loop. */
export const SAME_POSTURE = 0.04;
/** The longest that a left-out key lasts: in seconds, and as a share of the clip. */
const LONGEST_KEY = { seconds: 0.11, share: 0.16 };
/** The cosine of the widest angle between the way a clip is moving as it ends and the way to its first posture. */
const CARRIES_ON = 0.6;

/** Where the knees, ankles and head are about the hips, in leg lengths. */
function outline(rig: Rig, posture: Posture): number[] {
  const centre = centreOf(rig, posture);
  const ends = [...rig.legs.flatMap((leg) => [leg.knee, leg.ankle]), rig.head];
  return ends.flatMap((joint) =>
    getPosition(posture, joint)
      .subtractInPlace(centre)
      .scaleInPlace(1 / rig.legLength)
      .asArray(),
  );
}

const minus = (a: number[], b: number[]) => a.map((value, at) => value - b[at]);
const dot = (a: number[], b: number[]) => a.reduce((total, value, at) => total + value * b[at], 0);

/** How far apart two postures are, in leg lengths, leaving out where they stand. */
export function postureGap(rig: Rig, a: Posture, b: Posture): number {
  const apart = minus(outline(rig, a), outline(rig, b));
  const joints = range(apart.length / 3);
  return (
    joints.reduce((total, joint) => total + Math.hypot(...apart.slice(3 * joint, 3 * joint + 3)), 0) / joints.length
  );
}

/** Adds the frames that carry a clip on to its first posture, if that is where it was heading. It keeps its travel. */
export function closeLoop(rig: Rig, clip: SampledClip, travels: boolean): void {
  const { frames, duration } = clip;
  const steps = frames.length - 1;
  if (steps < 4) return;
  const [first, second, beforeLast, last] = [0, 1, steps - 1, steps].map((frame) => outline(rig, frames[frame]));
  const open = minus(first, last);
  const pace = minus(second, first).map((value, at) => (value + last[at] - beforeLast[at]) / 2);
  const missing = Math.round(dot(open, pace) / dot(pace, pace));
  const carriesOn = dot(open, pace) > CARRIES_ON * Math.sqrt(dot(open, open) * dot(pace, pace));
  const most = Math.min(LONGEST_KEY.share, LONGEST_KEY.seconds / duration) * steps;
  if (!carriesOn || !(missing >= 1 && missing <= Math.max(1, most)) || dot(open, open) < 1e-5) return;

  const end = alignTo(frames[0].slice(), frames[steps]);
  if (travels) {
    const travel = centreOf(rig, frames[steps]).subtract(centreOf(rig, frames[0]));
    travel.scaleInPlace((steps + missing) / steps);
    moveBranch(end, rig.order, travel.x, 0, travel.z);
  }
  for (let frame = 1; frame <= missing; frame++) frames.push(blend(frames[steps], end, frame / missing, end.slice()));
  clip.duration *= (steps + missing) / steps;
}
