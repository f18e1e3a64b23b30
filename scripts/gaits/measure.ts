// Measures the mean cycle of a recording of someone who walks or runs. The right side counts as a mirrored left.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CHANNELS, type Channel } from '../../plugin/babylon/characters/built-in/curves.ts';
import { clamp, DEGREE, fraction, mean, median, range } from '../../plugin/babylon/characters/maths.ts';
import type { Frame, Recording } from './capture.ts';

export const BINS = 40;
/** A foot lands and lifts as the slower of its ankle and its ball passes these m/s, times the root of the body's. */
const CONTACT = { lands: 0.6, lifts: 0.33 };

export type Angles = Record<Channel, number>;

export interface MeanCycle {
  speed: number;
  cadence: number;
  duty: number;
  /** Evenly spaced, from the left foot's landing. */
  samples: Angles[];
}

function mirror(frame: Frame): Frame {
  const swap = (name: string) => name.replace(/Left|Right/, (side) => (side === 'Left' ? 'Right' : 'Left'));
  return Object.fromEntries(
    Object.entries(frame).map(([name, { at, turn }]) => [
      swap(name),
      { at: new Vector3(-at.x, at.y, at.z), turn: new Quaternion(turn.x, -turn.y, -turn.z, turn.w) },
    ]),
  );
}

const centreOf = (frame: Frame) => Vector3.Center(frame.LeftUpLeg.at, frame.RightUpLeg.at);

/** Every channel at one instant, for a body that heads along `heading` from `origin`. */
export function anglesOf(frame: Frame, heading: number, origin: Vector3): Angles {
  const back = Quaternion.RotationYawPitchRoll(-heading, 0, 0);
  const line = (from: string, to: string) => frame[to].at.subtract(frame[from].at).applyRotationQuaternion(back);
  const bones = ['UpLeg', 'Leg', 'Foot', 'ToeBase', 'Arm', 'ForeArm', 'Hand'].map((bone) => `Left${bone}`);
  const [thigh, shin, foot, , upper, forearm] = range(6).map((at) => line(bones[at], bones[at + 1]));
  const between = (a: Vector3, b: Vector3) => Math.acos(a.dot(b) / a.length() / b.length());
  const [pelvis, chest, head] = ['Hips', 'Spine1', 'Head'].map((joint) => back.multiply(frame[joint].turn));
  const leg = thigh.add(shin).normalize();
  const [arm, hand] = [upper, forearm].map((bone) => bone.applyRotationQuaternion(chest.conjugate()).normalize());
  const [armSwing, armSpread] = [Math.atan2(arm.z, -arm.y), Math.asin(arm.x)];
  const bend = hand.applyRotationQuaternion(Quaternion.RotationYawPitchRoll(0, -armSwing, armSpread).conjugate());
  // A foot that points down says little of its yaw, so that is read from its sideways axis.
  const across = Vector3.Right().applyRotationQuaternion(back.multiply(frame.LeftFoot.turn));
  const radians: Record<string, number> = {
    legSwing: Math.atan2(leg.z, -leg.y),
    legSpread: Math.asin(leg.x),
    knee: between(thigh, shin),
    footPitch: Math.atan2(-foot.y, foot.z),
    footYaw: Math.atan2(-across.z, across.x),
    armSwing,
    armSpread,
    armTwist: Math.atan2(bend.x, bend.z),
    elbow: between(upper, forearm),
  };
  for (const [part, turn] of Object.entries({ pelvis, chest, head })) {
    const { x, y, z } = turn.toEulerAngles();
    Object.assign(radians, { [`${part}Yaw`]: y, [`${part}Pitch`]: x, [`${part}Roll`]: z });
  }
  const shift = centreOf(frame).subtract(origin).applyRotationQuaternion(back);
  const [sway, rise, surge] = shift.scale(100 / (thigh.length() + shin.length())).asArray();
  const degrees = Object.entries(radians).map(([channel, value]) => [channel, value / DEGREE]);
  return { ...Object.fromEntries(degrees), sway, rise, surge };
}

/** The frames at which the left foot lands, and those at which it lifts. */
function findSteps({ rate, frames }: Recording, speed: number): { lands: number[]; lifts: number[] } {
  const reach = Math.ceil(rate / 60);
  const speeds = range(frames.length - 2 * reach).map((at) => {
    const moves = ['LeftFoot', 'LeftToeBase'].map((joint) =>
      frames[at + 2 * reach][joint].at.subtract(frames[at][joint].at),
    );
    return (Math.min(...moves.map(({ x, z }) => Math.hypot(x, z))) * rate) / (2 * reach);
  });
  const changes = (limit: number, to: boolean) => {
    const down = speeds.map((_, at) => median(speeds.slice(Math.max(0, at - 2 * reach), at + 2 * reach + 1)) < limit);
    return range(down.length).flatMap((at) => (down[at] === to && down[at - 1] === !to ? [at + reach] : []));
  };
  return {
    lands: changes(CONTACT.lands * Math.sqrt(speed), true),
    lifts: changes(CONTACT.lifts * Math.sqrt(speed), false),
  };
}

export function measureCycle({ rate, frames }: Recording, backward = false): MeanCycle {
  const last = frames.length - 1;
  const centres = frames.map(centreOf);
  const hop = Math.round(rate / 5);
  const speed = mean(range(last - hop).map((at) => (Vector3.Distance(centres[at], centres[at + hop]) * rate) / hop));
  const sides = [frames, frames.map(mirror)];
  const steps = sides.map((side) => findSteps({ rate, frames: side }, speed));
  const landings = steps.flatMap(({ lands }) => lands).sort((a, b) => a - b);
  const cycle = Math.round((2 * (landings.at(-1)! - landings[0])) / (landings.length - 1));
  const bins = range(BINS).map((): Angles[] => []);
  sides.forEach((side, index) => {
    const { lands } = steps[index];
    const path = side.map(centreOf);
    side.forEach((frame, at) => {
      // The body's own track is its mean over the cycle around this frame, which has none of the gait in it.
      const from = clamp(at - Math.round(cycle / 2), 0, last - cycle);
      const travel = path[from + cycle].subtract(path[from]);
      const middle = path.slice(from, from + cycle).reduce((total, point) => total.add(point));
      const origin = middle.scale(1 / cycle).add(travel.scale((at - from) / cycle - 0.5));
      const heading = Math.atan2(travel.x, travel.z) + (backward ? Math.PI : 0);
      const [before, after] = [lands.findLast((each) => each <= at), lands.find((each) => each > at)];
      const phase = fraction((at - (before ?? after!)) / (before && after ? after - before : cycle));
      bins[Math.round(phase * BINS) % BINS].push(anglesOf(frame, heading, origin));
    });
  });
  const samples = bins.map(
    (bin) => Object.fromEntries(CHANNELS.map((each) => [each, mean(bin.map((angles) => angles[each]))])) as Angles,
  );
  const stances = steps.flatMap(({ lands, lifts }) =>
    lands.flatMap((start) =>
      lifts
        .filter((end) => end > start && end < start + cycle)
        .slice(-1)
        .map((end) => end - start),
    ),
  );
  const duty = mean(stances) / cycle;
  // Skeletons differ in where the ball of the foot is, so its pitch is counted from where it lies flat.
  const flat = median(samples.slice(Math.round(0.25 * duty * BINS), 0.5 * duty * BINS + 1).map((at) => at.footPitch));
  for (const sample of samples) sample.footPitch -= flat;
  return { speed, cadence: (2 * rate) / cycle, duty, samples };
}
