// Standing: breaths, a slow shift of the weight from one leg to the other, and a glance to each side.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { DEGREE } from '../maths.ts';
import { SIGNS, turn, type Bearing, type Legs } from './bearing.ts';
import { riseFor } from './stance.ts';

/** Two breaths, at the fifteen a minute of someone at rest. */
export const IDLE_SECONDS = 8;
/** The bend of the knee that bears the weight. */
const KNEE = 4 * DEGREE;
/** Metres: the hips' shift to each side, how far they are ahead of the ankles, and each ankle outside its hip. */
const [SHIFT, AHEAD, WIDER] = [0.028, 0.03, 0.02];

export function idleAt(legs: Legs, phase: number): Bearing {
  const wave = (cycles: number, lag = 0) => Math.sin(2 * Math.PI * (cycles * phase - lag));
  // People rest on a leg, and then change over. They do not rock.
  const dwell = (lag: number) => Math.tanh(1.8 * wave(1, lag)) / Math.tanh(1.8);
  const [weight, breath, glance] = [dwell(0), wave(2), dwell(0.2)];
  const degrees = (yaw: number, pitch: number, roll: number) => turn(yaw * DEGREE, pitch * DEGREE, roll * DEGREE);
  const pelvis = degrees(-1.5 * weight, 0, 2.2 * weight);
  const hips = new Vector3(SHIFT * weight, 0, 0.004 * wave(2, 0.3));
  const feet = SIGNS.map((sign) => ({
    ankle: new Vector3(sign * (legs.hip + WIDER), legs.ankle, -AHEAD),
    yaw: sign * 8 * DEGREE,
    pitch: 0,
    toePitch: 0,
  }));
  const heights = feet.map(({ ankle }, side) => {
    const hip = new Vector3(SIGNS[side] * legs.hip, 0, 0).applyRotationQuaternion(pelvis).add(hips);
    return riseFor(hip, ankle, legs.length * Math.cos(KNEE / 2));
  });
  hips.y = Math.min(...heights);
  return {
    hips,
    pelvis,
    chest: degrees(1.5 * glance, 0.5 - 0.8 * breath, -1.2 * dwell(0.03)),
    head: degrees(6 * glance + wave(3), 1 + 0.8 * wave(2, 0.4), -0.5 * weight),
    feet,
    arms: SIGNS.map((sign) => ({
      swing: (-2 - 0.7 * breath + 0.8 * sign * wave(1, 0.15)) * DEGREE,
      // The arms hang while the chest tips, and make room for the hip that comes out.
      spread: (9 + 0.3 * breath + 2 * sign * dwell(0.04)) * DEGREE,
      twist: 0,
      elbow: (19 + 1.5 * sign + 1.2 * wave(2, 0.1)) * DEGREE,
    })),
  };
}
