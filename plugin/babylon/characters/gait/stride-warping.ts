// Stride warping: refits a gait cycle to another stride. The planted foot is pinned and the legs are solved, so the
// result does not slide even where the clip did, and even at the far level, which has no IK.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { blendJoints } from './blend-joints.ts';
import { bridgeSwing, bringWithinReach, holdYaw, pinStance } from './foot-track.ts';
import { CYCLE_FRAMES, type Cycle } from '../clips/gait-cycle.ts';
import { placeFoot, shortfall } from '../leg-ik.ts';
import { clamp, fraction, lerp, maxBy, mean, range } from '../maths.ts';
import { averagePosture, copyBranch, getPosition, locate, moveBranch } from '../posture.ts';
import { sampleFrames, type Posture } from '../posture.ts';
import { soleHeight, type Rig } from '../rig.ts';

/** How much of a clip's sway is left when its stride has shrunk to nothing, and the most to which a person's is enlarged. */
const LEAST_SWAY = 0.15;
const MOST_SWAY = 1.15;
/** The hips sink by at most this many leg lengths to reach a foot. */
export const DEEPEST_SINK = 0.25;

interface Timing {
  /** The phase at which each foot lands. Left out, they are 0 and 0.5. */
  landings?: number[];
}

const landingOf = ({ landings }: Timing, foot: number) => landings?.[foot] ?? foot / 2;

/** One cycle to be made from a mix of two. Its feet land on whole frames. */
export interface StridePlan extends Timing {
  from: Cycle & Timing;
  to: Cycle & Timing;
  weight: number;
  /** The travel in one cycle. */
  stride: Vector3;
  /** For each foot, a whole number of frames over `CYCLE_FRAMES`. */
  duty: number[];
}

export const strideOf = ({ speed, cadence, direction }: Cycle) =>
  new Vector3(Math.sin(direction), 0, Math.cos(direction)).scale((2 * speed) / cadence);

/** The cycle's mean, stood up straight with both feet flat under the hips. */
export function standingPosture(rig: Rig, cycle: Cycle): Posture {
  const posture = averagePosture(cycle.frames);
  const feet = rig.legs.map((leg) => {
    const foot = maxBy(cycle.frames, (frame) => -mean(leg.sole.map((marker) => locate(frame, marker).y)))!.slice();
    const [hip, ankle] = [getPosition(posture, leg.hip), getPosition(foot, leg.ankle)];
    const x = Math.abs(ankle.x) > Math.abs(hip.x) ? ankle.x : hip.x;
    const z = hip.z - 0.04 * rig.legLength;
    moveBranch(foot, rig.branches[leg.ankle], x - ankle.x, -soleHeight(foot, leg), z - ankle.z);
    copyBranch(posture, rig.branches[leg.hip], rig.bind);
    return foot;
  });
  const sink = Math.max(...rig.legs.map((leg, side) => shortfall(posture, leg, feet[side]) + 0.005 * rig.legLength));
  if (rig.legs.length > 0) moveBranch(posture, rig.order, 0, -sink, 0);
  rig.legs.forEach((leg, side) => placeFoot(rig, posture, leg, feet[side]));
  return posture;
}

/** Walking played backward, for a character with no such clip. The toes land first, as they should. */
export function reverseCycle(cycle: Cycle): Cycle {
  const duty = mean(cycle.duty);
  const frames = cycle.frames.map((_, frame) =>
    sampleFrames(cycle.frames, fraction(duty - frame / CYCLE_FRAMES) * CYCLE_FRAMES),
  );
  return { ...cycle, frames, direction: Math.PI, duty: cycle.duty.map(() => duty) };
}

/** Widens each peak and rounds it off, so that the hips sink in good time and never less than is needed. */
function envelope(values: readonly number[]): number[] {
  const around = (list: readonly number[], frame: number) =>
    range(7).map((step) => list[(frame + step - 3 + list.length) % list.length]);
  const widened = values.map((_, frame) => Math.max(...around(values, frame)));
  return values.map((_, frame) => mean(around(widened, frame)));
}

/** `CYCLE_FRAMES` postures, and the first again. */
export function warpStride(rig: Rig, standing: Posture, plan: StridePlan): Posture[] {
  const { from, to, weight, stride, duty } = plan;
  const natural = Vector3.Lerp(strideOf(from), strideOf(to), weight);
  const share = Math.max(0, stride.dot(natural)) / natural.lengthSquared();
  const sway = Math.min(rig.creature ? 1 : MOST_SWAY, lerp(LEAST_SWAY, 1, share));
  /** Only the joints of `order` are worked out. */
  const sample = (order: readonly number[], phaseIn: (cycle: StridePlan['from']) => number) => {
    const at = (cycle: Cycle) => {
      const index = fraction(phaseIn(cycle)) * CYCLE_FRAMES;
      const first = Math.min(CYCLE_FRAMES - 1, Math.floor(index));
      return blendJoints(order, cycle.frames[first], cycle.frames[first + 1], index - first);
    };
    const mix = (a: Posture, b: Posture, amount: number) => blendJoints(order, a, b, amount, rig.parents);
    return mix(standing, weight > 0 ? mix(at(from), at(to), weight) : at(from), sway);
  };
  const frames = range(CYCLE_FRAMES).map((frame) => sample(rig.order, () => frame / CYCLE_FRAMES));
  const feet = rig.legs.map((leg, side) => {
    // Each leg has its own clock, on which it lands at 0 and lifts at the same moment in both cycles.
    const lifts = Math.round(duty[side] * CYCLE_FRAMES);
    const legPhase = (frame: number, own: number) =>
      frame < lifts ? (own * frame) / lifts : lerp(own, 1, (frame - lifts) / (CYCLE_FRAMES - lifts));
    const own = rig.branches[leg.hip];
    const order = rig.order.filter((joint) => own.includes(joint) || rig.branches[joint].includes(leg.hip));
    const track = range(CYCLE_FRAMES).map((frame) =>
      sample(order, (cycle) => landingOf(cycle, side) + legPhase(frame, cycle.duty[side])),
    );
    const lands = Math.round(landingOf(plan, side) * CYCLE_FRAMES);
    const legFrame = (frame: number) => (frame + CYCLE_FRAMES - lands) % CYCLE_FRAMES;
    const inStep = frames.map((_, frame) => track[legFrame(frame)]);
    frames.forEach((posture, frame) => copyBranch(posture, rig.branches[leg.hip], inStep[frame]));
    holdYaw(rig, leg, track, lifts);
    const stance = pinStance(rig, leg, track, lifts, stride);
    if (rig.creature) {
      const bodies = stance.map((_, frame) => frames[(frame + lands) % CYCLE_FRAMES]);
      bringWithinReach(rig, leg, track, bodies, stance);
    }
    const shifts = [...stance, ...bridgeSwing(rig, leg, track, stance, stride, natural.scale(sway), sway)];
    shifts.forEach(({ x, y, z }, frame) => moveBranch(track[frame], rig.branches[leg.ankle], x, y, z));
    return { leg, inStep, isDown: (frame: number) => legFrame(frame) <= lifts };
  });
  const needed = frames.map((posture, frame) => {
    const planted = feet.filter(({ isDown }) => isDown(frame));
    return Math.max(0, ...planted.map(({ leg, inStep }) => shortfall(posture, leg, inStep[frame])));
  });
  // Part of the deepest sink is kept all through the cycle, or a long stride would bob.
  const least = 0.4 * Math.max(...needed);
  envelope(needed.map((sink) => Math.max(sink, least))).forEach((sink, frame) => {
    moveBranch(frames[frame], rig.order, 0, -clamp(sink, 0, DEEPEST_SINK * rig.legLength), 0);
    for (const { leg, inStep } of feet) placeFoot(rig, frames[frame], leg, inStep[frame]);
  });
  return [...frames, frames[0].slice()];
}
