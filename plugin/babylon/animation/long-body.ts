// What a long, level body does that a person does not: it curves into a turn, and pitches with the ground under its feet.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { clamp, DEGREE, easing, lerp } from '../characters/maths.ts';
import { getPosition, getRotation, JOINT, turnAbout, X, Y, yawRotation, Z } from '../characters/posture.ts';
import type { Posture } from '../characters/posture.ts';
import type { FootLock } from './foot-lock.ts';
import type { Instance } from './instance.ts';

/** The body follows `share` of its path's curve, and turns by at most `most` from nose to tail. */
const BEND = { share: 0.8, most: 70 * DEGREE, halfLife: 0.12 };
/** Turning on the spot curves it as going this many of its lengths a second would. */
const LEAST_SPEED = 0.6;
const PITCH = { most: 40 * DEGREE, halfLife: 0.06 };

const [point, centre] = [new Vector3(), new Vector3()];
const [turn, own] = [new Quaternion(), new Quaternion()];

export class LongBody {
  /** Radians for each metre along it. */
  private curvature = 0;
  private slope = 0;

  /** Lays the body along an arc. Each joint goes by its place and not by its parent, so any skeleton bends alike. */
  bend({ rig, pose, forward, scale }: Instance, posture: Posture, dt: number): void {
    const { length, halfWidth } = rig.creature!;
    // What is as wide as it is long has no spine to bend.
    const most = (BEND.most / length) * clamp(length / (2 * halfWidth) - 1.3, 0, 1);
    const speed = Math.max(Math.abs(forward) / Math.sqrt(scale), LEAST_SPEED * length);
    const wanted = clamp((BEND.share * pose.turnRate) / speed, -most, most);
    const curvature = (this.curvature = lerp(this.curvature, wanted, easing(BEND.halfLife, dt)));
    if (Math.abs(curvature) < 1e-3) return;
    for (let joint = 0; joint < rig.names.length; joint++) {
      const { x, y, z } = getPosition(posture, joint, point);
      const angle = curvature * z;
      const radius = 1 / curvature - x;
      point
        .set(1 / curvature - radius * Math.cos(angle), y, radius * Math.sin(angle))
        .toArray(posture, joint * JOINT + X);
      yawRotation(angle, turn)
        .multiplyInPlace(getRotation(posture, joint, own))
        .toArray(posture, joint * JOINT);
    }
  }

  /** Tips the body about its hips, to lie along the ground from its hindmost feet to its foremost. */
  pitch({ rig }: Instance, posture: Posture, feet: readonly FootLock[], dt: number): void {
    const { legs, bind } = rig;
    let rise = 0;
    let run = 0;
    centre.setAll(0);
    for (let side = 0; side < 2; side++) {
      const front = legs.length - 2 + side;
      rise += feet[front].placement.level - feet[side].placement.level;
      run += bind[legs[front].ankle * JOINT + Z] - bind[legs[side].ankle * JOINT + Z];
      centre.y += (posture[legs[front].hip * JOINT + Y] + posture[legs[side].hip * JOINT + Y]) / 4;
    }
    const wanted = clamp(Math.atan2(rise, run), -PITCH.most, PITCH.most);
    this.slope = lerp(this.slope, wanted, easing(PITCH.halfLife, dt));
    if (Math.abs(this.slope) > 1e-3)
      turnAbout(posture, rig.order, centre, Quaternion.RotationYawPitchRollToRef(0, -this.slope, 0, turn));
  }
}
