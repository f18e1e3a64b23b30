// Plays a gait's curves on a pair of legs. Curves alone would let the feet slip, so a foot that is down is laid on
// its footprint and rolled from heel to toe, and the hips and the heel rise so as to keep the knee's measured bend.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { centroid, DEGREE, fraction, lerp, median, range, smoothstep } from '../maths.ts';
import { LEG_LENGTH, valueAt, type Channel, type Gait } from './curves.ts';

/** In metres. The foot's points are measured from the ground under the ankle. */
export interface Legs {
  /** From the middle of the hips to each hip joint, and from there to the ankle. */
  hip: number;
  length: number;
  ankle: number;
  heel: number;
  ball: Vector3;
  tip: number;
}

export interface Foot {
  ankle: Vector3;
  yaw: number;
  pitch: number;
  /** The toes' pitch against the ground. */
  toePitch: number;
}

/** A body at one instant, in radians and metres. Pairs are left and then right. */
export interface Bearing {
  /** Midway between the hip joints. */
  hips: Vector3;
  /** Against the ground's axes. */
  pelvis: Quaternion;
  chest: Quaternion;
  head: Quaternion;
  feet: Foot[];
  arms: { swing: number; spread: number; twist: number; elbow: number }[];
}

export const SIGNS = [1, -1];
const SAMPLES = 16;
/** Toes bend this far, and then the foot rolls on over their tips. */
const MOST_TOE_BEND = 50 * DEGREE;
/** A foot that is down and pitched by less than about this lies flat. */
const FLAT = 4 * DEGREE;
/** The least room under a swinging foot at its highest, in metres. A real foot skims, which reads as dragging. */
const CLEARANCE = { walk: 0.025, run: 0.1 };
/** For the same reason a runner's leg folds sooner than was measured, by at most this share of the cycle. */
const EARLY_FOLD = 0.07;
/** A foot swings past its landing by at most this many seconds of travel. One that draws back far reads as down. */
const OVERSHOOT = 0.018;
/** How much further than it was measured to a heel may lift, to keep its knee's bend. */
const MOST_HEEL_LIFT = 25 * DEGREE;
/** A footprint is at least this far from the middle, as a share of its hip's distance, so that shoes pass each other. */
const LEAST_TRACK = 0.65;
/** The higher this power, the sooner a swinging foot is moving as its curves have it. */
const EASE = 6;
const EPSILON = 1e-3;

export const turn = (yaw: number, pitch = 0, roll = 0) => Quaternion.RotationYawPitchRoll(yaw, pitch, roll);

/** From the footprint to the ankle of a foot that rolls on the ground without slipping. */
function rolled({ ankle, heel, ball, tip }: Legs, pitch: number, toePitch: number): Vector3 {
  const about = (point: Vector3, pivot: Vector3, angle: number) =>
    point.subtract(pivot).applyRotationQuaternion(turn(0, angle)).add(pivot);
  const bent = about(
    new Vector3(0, ankle, 0),
    pitch < 0 ? new Vector3(0, 0, heel) : ball,
    pitch - Math.max(0, toePitch),
  );
  return about(bent, new Vector3(0, 0, tip), Math.max(0, toePitch));
}

const angleOf = ({ curves }: Gait, channel: Channel, phase: number) => valueAt(curves[channel], phase) * DEGREE;

function trunkAt(gait: Gait, part: 'pelvis' | 'chest' | 'head', phase: number, yaw = 0): Quaternion {
  const angle = (axis: 'Yaw' | 'Pitch' | 'Roll') => angleOf(gait, `${part}${axis}`, phase);
  return turn(angle('Yaw') + yaw, angle('Pitch'), angle('Roll'));
}

function hipsAt({ curves: { sway, rise, surge } }: Gait, phase: number): Vector3 {
  return new Vector3(valueAt(sway, phase), valueAt(rise, phase), valueAt(surge, phase)).scaleInPlace(LEG_LENGTH / 100);
}

/** How far a hip must rise to be `length` from an ankle. */
export function riseFor(hip: Vector3, ankle: Vector3, length: number): number {
  return Math.sqrt(Math.max(0, length ** 2 - (hip.x - ankle.x) ** 2 - (hip.z - ankle.z) ** 2)) - (hip.y - ankle.y);
}

/** One leg on its own clock, which starts as it lands. The hips' mean height is not known yet, and counts as 0. */
function legOf(gait: Gait, legs: Legs, side: number) {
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
  const bearing = range(5).map((step) => ((forward ? 0.5 : 1) * duty * step) / 4);
  const { x, z } = centroid(bearing.map((own) => freeAt(own).subtract(onPrint(own).ankle)));
  home.set(sign * Math.max(sign * x, LEAST_TRACK * legs.hip), 0, z);
  const level = median(bearing.map((own) => riseFor(hipAt(own), onPrint(own).ankle, reachAt(own))));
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

type Leg = ReturnType<typeof legOf>;

/** What is added to the hips' measured rise at any phase. They dip in good time for a foot that is out of reach. */
function heightOf({ duty }: Gait, pair: Leg[]): (phase: number) => number {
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

/** In the air a foot follows the curves, and what was added to them on the ground is eased from one end to the other. */
function swingOf(
  { duty, speed }: Gait,
  legs: Legs,
  leg: Leg,
  heightAt: (phase: number) => number,
): (own: number) => Foot {
  const runs = duty < 0.5;
  const clock = (own: number) => {
    const share = Math.max(0, (own - duty) / (1 - duty));
    return runs ? own + EARLY_FOLD * 5 * share * (1.25 * (1 - share)) ** 4 : own;
  };
  const freeAt = (own: number) => leg.freeAt(clock(own)).addInPlaceFromFloats(0, heightAt(own), 0);
  const added = (own: number) => leg.downAt(own).ankle.subtract(freeAt(own));
  const [leaving, landing] = [added(duty), added(0)];
  const [departure, arrival] = [leaving.subtract(added(duty - EPSILON)), added(EPSILON).subtract(landing)];
  const [from, to] = [leg.downAt(duty), leg.downAt(0)];
  const rate = (1 - duty) / EPSILON;
  const clearance = CLEARANCE[runs ? 'run' : 'walk'];
  const overshoot = OVERSHOOT * speed;
  return (own) => {
    const share = (own - duty) / (1 - duty);
    const [eased, arch] = [smoothstep(0, 1, share), Math.sin(Math.PI * share)];
    const ankle = freeAt(own).add(Vector3.Lerp(leaving, landing, eased));
    departure.scaleAndAddToRef(rate * share * (1 - share) ** EASE, ankle);
    arrival.scaleAndAddToRef(-rate * (1 - share) * share ** EASE, ankle);
    const past = ankle.z - to.ankle.z;
    if (leg.forward && past > 0) ankle.z += overshoot * Math.tanh(past / overshoot) - past;
    const pitch = leg.pitchAt(clock(own)) + (from.pitch - leg.pitchAt(duty)) * smoothstep(0.35, 0, share);
    const bend =
      (from.pitch - from.toePitch) * smoothstep(0.3, 0, share) + (to.pitch - to.toePitch) * smoothstep(0.7, 1, share);
    const toePitch = pitch - Math.min(bend, Math.max(0, pitch));
    ankle.y = Math.max(ankle.y, rolled(legs, pitch, toePitch).y + clearance * Math.sin(Math.PI * share ** 0.6));
    ankle.y += Math.max(0, heightAt(own) - riseFor(leg.hipAt(own), ankle, leg.longest));
    const outward = 0.5 * arch * (leg.yawAt(own) - leg.yawAt(0.6 * duty));
    return { ankle, yaw: lerp(from.yaw, to.yaw, eased) + outward, pitch, toePitch };
  };
}

/** The body at any phase of the gait. */
export function strideOf(gait: Gait, legs: Legs): (phase: number) => Bearing {
  const pair = range(2).map((side) => legOf(gait, legs, side));
  const heightAt = heightOf(gait, pair);
  const swings = pair.map((leg) => swingOf(gait, legs, leg, heightAt));
  // Whoever turns or steps aside looks that way, and the chest follows the head.
  const look = 0.22 * (gait.turnRate ?? 0) + 0.2 * Math.sin(gait.direction ?? 0);
  return (phase) => {
    const clocks = [fraction(phase), fraction(phase + 0.5)];
    return {
      hips: hipsAt(gait, phase).addInPlaceFromFloats(0, heightAt(phase), 0),
      pelvis: trunkAt(gait, 'pelvis', phase),
      chest: trunkAt(gait, 'chest', phase, 0.4 * look),
      head: trunkAt(gait, 'head', phase, look),
      feet: clocks.map((own, side) => (own <= gait.duty ? pair[side].downAt(own) : swings[side](own))),
      arms: clocks.map((own) => ({
        swing: angleOf(gait, 'armSwing', own),
        spread: angleOf(gait, 'armSpread', own),
        twist: angleOf(gait, 'armTwist', own),
        elbow: angleOf(gait, 'elbow', own),
      })),
    };
  };
}
