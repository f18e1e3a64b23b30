// Stride warping: refits a gait cycle to another stride. The planted foot is pinned and the legs are solved, so the
// result does not slide even where the clip did, and even at the far level, which has no IK.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { blendJoints } from './blend-joints.ts';
import { CYCLE_FRAMES, type Cycle } from './gait-cycle.ts';
import { placeFoot, shortfall, spanOf } from './leg-ik.ts';
import { centroid, clamp, fraction, lerp, maxBy, mean, range, smoothstep, wrapAngle } from './maths.ts';
import { averagePosture, copyBranch, getPosition, getYaw, locate, moveBranch } from './posture.ts';
import { sampleFrames, turnBranch, yawRotation, type Posture } from './posture.ts';
import { soleHeight, type Leg, type Rig } from './rig.ts';

/** A swinging foot clears the ground by this many leg lengths (a human's, at least), within `LIFT_TIME` of its swing. */
const CLEARANCE = 0.04;
const LIFT_TIME = 0.14;
/** An animal's clears it by this many metres, kept between these many leg lengths: a small one steps high. */
const PAW_LIFT = { metres: 0.04, least: 0.06, most: 0.25 };
/** How much of a clip's sway is left when its stride has shrunk to nothing, and the most to which a person's is enlarged. */
const LEAST_SWAY = 0.15;
const MOST_SWAY = 1.15;
/** In a side step each foot keeps this many leg lengths to its own side. */
const FOOT_ROOM = 0.07;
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

/** The least height of a sole, `progress` of the way through its swing. */
export function clearance(rig: Rig, progress: number): number {
  const rise = Math.min(1, progress / LIFT_TIME, (1 - progress) / LIFT_TIME);
  const { legLength, height, creature } = rig;
  const least = creature ? clamp(PAW_LIFT.metres, PAW_LIFT.least * legLength, PAW_LIFT.most * legLength) : 0;
  return (least || CLEARANCE * Math.max(legLength, height / 2)) * rise * (2 - rise);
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

const lowestPoint = (leg: Leg, ...postures: Posture[]) =>
  maxBy(leg.sole, (marker) => -mean(postures.map((posture) => locate(posture, marker).y)))!;

/** Holds the foot at one yaw while it is down, and lets it back to the clip's in the air. */
function holdYaw(rig: Rig, leg: Leg, track: Posture[], lifts: number): void {
  const yaws = track.map((posture) => getYaw(posture, leg.ankle));
  const held = yaws[Math.floor(lifts / 2)];
  const [atLift, atLanding] = [yaws[lifts], yaws[0]].map((yaw) => wrapAngle(held - yaw));
  track.forEach((posture, frame) => {
    const swing = (frame - lifts) / (CYCLE_FRAMES - lifts);
    const turn = frame <= lifts ? wrapAngle(held - yaws[frame]) : lerp(atLift, atLanding, swing);
    turnBranch(posture, rig.branches[leg.ankle], yawRotation(turn));
  });
}

/** The shift for each frame of the stance that lets the foot roll from heel to toe without slipping. */
function pinStance(rig: Rig, leg: Leg, track: Posture[], lifts: number, stride: Vector3): Vector3[] {
  const shifts = [new Vector3()];
  for (let frame = 1; frame <= lifts; frame++) {
    const pivot = lowestPoint(leg, track[frame - 1], track[frame]);
    const moved = locate(track[frame], pivot).subtract(locate(track[frame - 1], pivot));
    const slip = moved.add(stride.scale(1 / CYCLE_FRAMES));
    shifts.push(shifts[frame - 1].subtract(slip));
  }
  const centre = centroid(shifts);
  // Feet that step sideways stand wider, so as not to cross.
  const outward = Math.sign(getPosition(track[0], leg.hip).x);
  const own = outward * mean(shifts.map((_, frame) => getPosition(track[frame], leg.ankle).x));
  const widen = stride.x === 0 ? 0 : outward * Math.max(0, Math.abs(stride.x) / 4 + FOOT_ROOM * rig.legLength - own);
  return shifts.map(
    (shift, frame) => new Vector3(shift.x - centre.x + widen, -soleHeight(track[frame], leg), shift.z - centre.z),
  );
}

/** Moves a stance toward the hip, where the leg is held so far out that it could not reach one end. */
function bringWithinReach(rig: Rig, leg: Leg, track: Posture[], bodies: Posture[], stance: Vector3[]): void {
  let [least, most] = [-Infinity, Infinity];
  stance.forEach((shift, frame) => {
    const place = getPosition(track[frame], leg.ankle).addInPlace(shift);
    const behind = getPosition(bodies[frame], leg.hip).z - place.z;
    const span = spanOf(rig, bodies[frame], leg, place);
    [least, most] = [Math.max(least, behind - span), Math.min(most, behind + span)];
  });
  for (const shift of stance) shift.z += least < most ? clamp(0, least, most) : (least + most) / 2;
}

/** The shifts that carry the foot from one footprint to the next, with the clip's own timing and curve. */
function bridgeSwing(
  rig: Rig,
  leg: Leg,
  track: Posture[],
  stance: Vector3[],
  stride: Vector3,
  own: Vector3,
  sway: number,
): Vector3[] {
  const lifts = stance.length - 1;
  const count = CYCLE_FRAMES - lifts;
  const [leaving, landing] = [lowestPoint(leg, track[lifts]), lowestPoint(leg, track[0])];
  const points = range(count + 1).map((step) => {
    const posture = track[(lifts + step) % CYCLE_FRAMES];
    return Vector3.Lerp(locate(posture, leaving), locate(posture, landing), smoothstep(0, count, step));
  });
  // Over the ground, as the clip has it and as it must now be.
  const source = points.map((point, step) => point.subtract(points[0]).add(own.scale(step / CYCLE_FRAMES)));
  const start = points[0].add(stance[lifts]);
  const end = points[count].add(stance[0]).add(stride.scale(count / CYCLE_FRAMES));
  const span = end.subtract(start);
  const heights = range(count + 1).map((step) => soleHeight(track[(lifts + step) % CYCLE_FRAMES], leg));
  return range(count)
    .slice(1)
    .map((step) => {
      const time = step / count;
      const timing = source[step].dot(source[count]) / (source[count].lengthSquared() + 1e-9);
      const curve = source[step].subtract(source[count].scale(timing));
      // A foot lifts clear before it travels, and has arrived before it comes down.
      const wait = Math.min(0.1, 0.7 / count);
      const [risen, falling] = [smoothstep(wait, 0.2, time), smoothstep(1 - wait, 0.8, time)];
      const progress = 1 - (1 - lerp(smoothstep(0, 1, time), timing, Math.min(1, sway)) * risen) * falling;
      const overGround = start.add(span.scale(progress)).add(curve.scale(risen * falling));
      const shift = overGround.subtract(stride.scale(step / CYCLE_FRAMES)).subtract(points[step]);
      const height = heights[step] - lerp(heights[0], heights[count], time);
      shift.y = Math.max(height, clearance(rig, time)) - heights[step];
      return shift;
    });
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
