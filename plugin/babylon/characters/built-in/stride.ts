// Plays a gait's curves on a pair of legs: each stands on its footprint, and then swings to the next.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { fraction, lerp, range, smoothstep } from '../maths.ts';
import type { Bearing, Foot, Legs } from './bearing.ts';
import type { Gait } from './curves.ts';
import { angleOf, heightOf, hipsAt, legOf, riseFor, rolled, trunkAt, type Leg } from './stance.ts';

/** Metres under a swinging foot, which in a run is for each m/s. A real foot skims, and that reads as dragging. */
const CLEARANCE = { walk: 0.025, run: 0.04 };
/** For the same reason a runner's leg folds sooner than was measured, by at most this share of the cycle. */
const EARLY_FOLD = 0.05;
/** A foot swings past its landing by at most this many seconds of travel. One that draws back far reads as down. */
const OVERSHOOT = 0.018;
/** The higher this power, the sooner a swinging foot is moving as its curves have it. */
const EASE = 6;
const EPSILON = 1e-3;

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
    // The bump is 1 at its top, an eighth of the way through the swing.
    return runs ? own + EARLY_FOLD * 8 * share * ((8 / 7) * (1 - share)) ** 7 : own;
  };
  const freeAt = (own: number) => leg.freeAt(clock(own)).addInPlaceFromFloats(0, heightAt(own), 0);
  const added = (own: number) => leg.downAt(own).ankle.subtract(freeAt(own));
  const [leaving, landing] = [added(duty), added(0)];
  const [departure, arrival] = [leaving.subtract(added(duty - EPSILON)), added(EPSILON).subtract(landing)];
  const [from, to] = [leg.downAt(duty), leg.downAt(0)];
  const rate = (1 - duty) / EPSILON;
  const clearance = runs ? CLEARANCE.run * speed : CLEARANCE.walk;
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
    ankle.y = Math.max(ankle.y, rolled(legs, pitch, toePitch).y + clearance * Math.sin(Math.PI * share ** 0.75));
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
