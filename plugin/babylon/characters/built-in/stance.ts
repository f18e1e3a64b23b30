// A leg that bears weight. Curves alone would let its foot slip, so that is laid on a footprint and rolled from heel
// to toe, and the hips and the heel rise so as to keep the knee's measured bend.
import { type Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { centroid, DEGREE, lerp, median, range, smoothstep } from '../maths.ts';
import { SIGNS, turn, type Foot, type Legs } from './bearing.ts';
import { LEG_LENGTH, valueAt, type Channel, type Gait } from './curves.ts';

/** Moments of a stance at which it is examined. */
const SAMPLES = 16;
/** Toes bend this far, and then the foot rolls on over their tips. */
const MOST_TOE_BEND = 50 * DEGREE;
/** A foot that is down and pitched by less than about this lies flat. */
const FLAT = 4 * DEGREE;
/** How much further than it was measured to a heel may lift, to keep its knee's bend. */
const MOST_HEEL_LIFT = 25 * DEGREE;
/** A footprint is at least this far from the middle, as a share of its hip's distance, so that shoes pass each other. */
const LEAST_TRACK = 0.65;

/** From the footprint to the ankle of a foot that rolls on the ground without slipping. */
export function rolled({ ankle, heel, ball, tip }: Legs, pitch: number, toePitch: number): Vector3 {
  const about = (point: Vector3, pivot: Vector3, angle: number) =>
    point.subtract(pivot).applyRotationQuaternion(turn(0, angle)).add(pivot);
  const onTips = Math.max(0, toePitch);
  const bent = about(new Vector3(0, ankle, 0), pitch < 0 ? new Vector3(0, 0, heel) : ball, pitch - onTips);
  return about(bent, new Vector3(0, 0, tip), onTips);
}

export const angleOf = ({ curves }: Gait, channel: Channel, phase: number) => valueAt(curves[channel], phase) * DEGREE;

export function trunkAt(gait: Gait, part: 'pelvis' | 'chest' | 'head', phase: number, yaw = 0): Quaternion {
  const angle = (axis: 'Yaw' | 'Pitch' | 'Roll') => angleOf(gait, `${part}${axis}`, phase);
  return turn(angle('Yaw') + yaw, angle('Pitch'), angle('Roll'));
}

export function hipsAt({ curves: { sway, rise, surge } }: Gait, phase: number): Vector3 {
  return new Vector3(valueAt(sway, phase), valueAt(rise, phase), valueAt(surge, phase)).scaleInPlace(LEG_LENGTH / 100);
}

/** How far a hip must rise to be `length` from an ankle. */
export function riseFor(hip: Vector3, ankle: Vector3, length: number): number {
  return Math.sqrt(Math.max(0, length ** 2 - (hip.x - ankle.x) ** 2 - (hip.z - ankle.z) ** 2)) - (hip.y - ankle.y);
}

/** One leg on its own clock, which starts as it lands. The hips' mean height is not known yet, and counts as 0. */
export function legOf(gait: Gait, legs: Legs, side: number) {
  const { speed, direction = 0, turnRate = 0, duty } = gait;
  const sign = SIGNS[side];
  const hipAt = (own: number) =>
    new Vector3(sign * legs.hip, 0, 0)
      .applyRotationQuaternion(trunkAt(gait, 'pelvis', own + side / 2))
      .add(hipsAt(gait, own + side / 2));
  const reachAt = (own: number) => legs.length * Math.cos(angleOf(gait, 'knee', own) / 2);
  const longest = Math.max(...range(2 * SAMPLES).map((step) => reachAt(step / (2 * SAMPLES))));
  /** The ankle as the curves have it. */
  const freeAt = (own: number) => {
    const line = turn(0, -angleOf(gait, 'legSwing', own), sign * angleOf(gait, 'legSpread', own));
    return new Vector3(0, -reachAt(own), 0).applyRotationQuaternion(line).add(hipAt(own));
  };
  const pitchAt = (own: number) => {
    const pitch = angleOf(gait, 'footPitch', own);
    const down = Math.max(smoothstep(duty + 0.1, duty, own), smoothstep(0.9, 1, own));
    return pitch * (1 - down * Math.exp(-((pitch / FLAT) ** 2)));
  };
  const yawAt = (own: number) => sign * angleOf(gait, 'footYaw', own);
  /** Where the footprint is in mid-stance. It moves with the ground. */
  const home = new Vector3();
  const onPrint = (own: number, pitch = pitchAt(own)): Foot => {
    const time = ((duty / 2 - own) * 2) / gait.cadence;
    const yaw = yawAt(0.6 * duty) + turnRate * time;
    const toePitch = Math.max(0, pitch - MOST_TOE_BEND) + Math.min(0, pitch);
    const ankle = rolled(legs, pitch, toePitch).applyRotationQuaternion(turn(yaw));
    ankle.addInPlace(home.applyRotationQuaternion(turn(turnRate * time)));
    ankle.addInPlaceFromFloats(Math.sin(direction) * speed * time, 0, Math.cos(direction) * speed * time);
    return { ankle, yaw, pitch, toePitch };
  };
  // Going forward, the first half of the stance places the footprint and the hips, and the heel makes up the rest.
  const forward = speed > 0 && direction === 0;
  const loaded = range(5).map((step) => ((forward ? 0.5 : 1) * duty * step) / 4);
  const { x, z } = centroid(loaded.map((own) => freeAt(own).subtract(onPrint(own).ankle)));
  home.set(sign * Math.max(sign * x, LEAST_TRACK * legs.hip), 0, z);
  const level = median(loaded.map((own) => riseFor(hipAt(own), onPrint(own).ankle, reachAt(own))));
  const downAt = (own: number): Foot => {
    const [hip, reach, pitch] = [hipAt(own), reachAt(own), pitchAt(own)];
    const share = forward ? smoothstep(0.45 * duty, 0.75 * duty, own) : 0;
    if (share === 0) return onPrint(own);
    let [least, most] = [pitch, pitch + MOST_HEEL_LIFT];
    while (most - least > 1e-5) {
      const middle = (least + most) / 2;
      if (riseFor(hip, onPrint(own, middle).ankle, reach) < level) least = middle;
      else most = middle;
    }
    return onPrint(own, lerp(pitch, least, share));
  };
  return { forward, level, longest, hipAt, freeAt, pitchAt, yawAt, downAt };
}

export type Leg = ReturnType<typeof legOf>;

/** What is added to the hips' measured rise at any phase. They dip in good time for a foot that is out of reach. */
export function heightOf({ duty }: Gait, pair: Leg[]): (phase: number) => number {
  const level = Math.min(...pair.map((leg) => leg.level));
  const dips = pair.flatMap((leg) =>
    range(SAMPLES + 1).map((step) => {
      const own = (duty * step) / SAMPLES;
      return { own, depth: level - riseFor(leg.hipAt(own), leg.downAt(own).ankle, leg.longest) };
    }),
  );
  // The dip comes with each step, so that a limp cannot arise.
  const nearness = (own: number, phase: number) => Math.cos(2 * Math.PI * (own - phase)) ** 4;
  return (phase) => level - Math.max(0, ...dips.map(({ own, depth }) => depth * nearness(own, phase)));
}
