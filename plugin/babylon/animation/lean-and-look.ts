// Procedural motion of the trunk and the head: a lean into turns and starts, a shoulder turned in a tight gap, and a
// glance at whoever is being avoided.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Point } from '../../core/api/types.ts';
import { clamp, DEGREE, easing, GRAVITY, lerp, wrapAngle } from '../characters/maths.ts';
import { turnAbout, turnBranch, yawRotation, type Posture } from '../characters/posture.ts';
import type { Instance } from './instance.ts';

/** A body leans by this share of the angle that would balance it, since the feet are set wide to do the rest. */
const LEAN = { share: 0.6, most: 14 * DEGREE, halfLife: 0.1 };
const SHOULDER = { most: 55 * DEGREE, halfLife: 0.12 };
/** A glance lasts `time` seconds and comes at most every `period`, at someone within `range` metres and `field` of ahead. */
const GLANCE = { most: 55 * DEGREE, halfLife: 0.09, time: 1, period: 3, range: 6, field: 100 * DEGREE };
/** The head leads a turn by this many seconds. */
const HEAD_LEAD = 0.2;

const turn = new Quaternion();

export class LeanAndLook {
  private bank = 0;
  private pitch = 0;
  private shoulder = 0;
  private gaze = 0;
  private lastSpeed = NaN;
  private sinceGlance = Infinity;

  advance(instance: Instance, avoided: Point | undefined, dt: number): void {
    if (dt === 0) return;
    const { pose, forward, rig } = instance;
    const leanFor = (acceleration: number) =>
      clamp(LEAN.share * Math.atan(acceleration / GRAVITY), -LEAN.most, LEAN.most);
    const onFoot = rig.legs.length > 0 ? 1 : 0;
    this.bank = lerp(this.bank, onFoot * leanFor(forward * pose.turnRate), easing(LEAN.halfLife, dt));
    const gaining = instance.shoved ? 0 : (forward - this.lastSpeed) / dt || 0;
    this.pitch = lerp(this.pitch, leanFor(gaining), easing(LEAN.halfLife, dt));
    this.lastSpeed = forward;
    // The chest turns toward whoever is passed, which takes the near shoulder out of their way.
    const shoulder = -onFoot * rig.left * pose.squeeze * SHOULDER.most;
    this.shoulder = lerp(this.shoulder, shoulder, easing(SHOULDER.halfLife, dt));

    let gaze = HEAD_LEAD * pose.turnRate;
    this.sinceGlance += dt;
    if (avoided && Math.hypot(avoided.x - pose.x, avoided.z - pose.z) < GLANCE.range) {
      const bearing = wrapAngle(Math.atan2(avoided.x - pose.x, avoided.z - pose.z) - pose.facing);
      if (Math.abs(bearing) < GLANCE.field) {
        if (this.sinceGlance > GLANCE.period) this.sinceGlance = 0;
        if (this.sinceGlance < GLANCE.time) gaze = bearing;
      }
    }
    this.gaze = lerp(this.gaze, clamp(gaze, -GLANCE.most, GLANCE.most), easing(GLANCE.halfLife, dt));
  }

  apply({ rig }: Instance, posture: Posture): void {
    const { branches, order, spine, chest, head } = rig;
    turnBranch(posture, branches[spine], Quaternion.RotationYawPitchRollToRef(this.shoulder / 2, this.pitch, 0, turn));
    turnBranch(posture, branches[chest], yawRotation(this.shoulder / 2, turn));
    turnBranch(posture, branches[head], yawRotation(clamp(this.gaze - this.shoulder, -GLANCE.most, GLANCE.most), turn));
    turnAbout(posture, order, Vector3.ZeroReadOnly, Quaternion.RotationYawPitchRollToRef(0, 0, -this.bank, turn));
  }
}
