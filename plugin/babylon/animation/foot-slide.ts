// Measures how far planted feet slide. It looks only at where the posed skeleton puts the soles, and knows nothing of
// the gait phase or the foot locks.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { mean } from '../characters/maths.ts';
import { getRotation, locate, yawRotation, type Marker, type Posture } from '../characters/posture.ts';
import type { Instance } from './instance.ts';

/** A point of the sole within this many metres of the ground is on it. */
const CONTACT_HEIGHT = 0.01;

/** One unbroken time on the ground. */
export interface MeasuredStance {
  /** Its place in the rig's legs: 0 is the left, or the hind left. */
  foot: number;
  lands: number;
  lifts: number;
  /** The path, m, of whichever of the heel, the ball and the toe moved most while on the ground, frame by frame. */
  slide: number;
}

function toWorld({ pose, scale }: Instance, posture: Posture, marker: Marker): Vector3 {
  const point = locate(posture, marker).applyRotationQuaternionInPlace(yawRotation(pose.facing));
  return point.scaleInPlace(scale).addInPlaceFromFloats(pose.x, pose.y, pose.z);
}

export class SlideGauge {
  /** Those seen from landing to lifting. Standing before and after a walk is left out: it would flatter the mean. */
  readonly stances: MeasuredStance[] = [];
  private readonly groundAt: (point: Vector3) => number;
  private readonly supports: { markers: Marker[]; points: Vector3[]; stance?: MeasuredStance }[] = [];

  constructor(groundAt: (point: Vector3) => number = () => 0) {
    this.groundAt = groundAt;
  }

  get meanSlide(): number {
    return mean(this.stances.map((stance) => stance.slide));
  }

  record(instance: Instance, posture: Posture, time: number): void {
    const { legs, wheels } = instance.rig;
    legs.forEach((leg, foot) => this.recordFoot(instance, posture, leg.sole, foot, time));
    wheels.forEach((_, wheel) => this.recordWheel(instance, posture, wheel, time));
  }

  private recordFoot(instance: Instance, posture: Posture, markers: Marker[], foot: number, time: number): void {
    const points = markers.map((marker) => toWorld(instance, posture, marker));
    const isDown = (point: Vector3) => point.y - this.groundAt(point) < CONTACT_HEIGHT;
    const support = (this.supports[foot] ??= { markers, points });
    const before = support.points;
    support.points = points;
    if (!points.some(isDown)) {
      if (support.stance) this.stances.push({ ...support.stance, lifts: time });
      support.stance = undefined;
    } else if (!before.some(isDown)) support.stance = { foot, lands: time, lifts: time, slide: 0 };
    else if (support.stance) {
      const moves = points.map((point, each) =>
        isDown(point) && isDown(before[each]) ? Math.hypot(point.x - before[each].x, point.z - before[each].z) : 0,
      );
      support.stance.slide += Math.max(...moves);
    }
  }

  /** A wheel's foot is whatever part of its rim is lowest, and its stance lasts one step of the phase. */
  private recordWheel(instance: Instance, posture: Posture, wheel: number, time: number): void {
    const { joint, radius } = instance.rig.wheels[wheel];
    const half = Math.floor(2 * instance.pose.phase);
    const support = this.supports[wheel];
    let stance = support?.stance;
    if (stance && Math.hypot(instance.pose.vx, instance.pose.vz) > 0) {
      const [now, before] = [toWorld(instance, posture, support.markers[0]), support.points[0]];
      stance.slide += Math.hypot(now.x - before.x, now.z - before.z);
      stance.lifts = time;
    }
    if (stance?.foot !== half) {
      if (stance && stance.lifts > stance.lands) this.stances.push(stance);
      stance = { foot: half, lands: time, lifts: time, slide: 0 };
    }
    const offset = new Vector3(0, -radius, 0).applyRotationQuaternionInPlace(getRotation(posture, joint).conjugate());
    const rim = { joint, offset };
    this.supports[wheel] = { markers: [rim], points: [toWorld(instance, posture, rim)], stance };
  }
}
