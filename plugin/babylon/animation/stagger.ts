// The trunk of someone who is shoved: it is thrown the way of the shove, and comes upright as the steps brake that.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { DEGREE, easing, lerp } from '../characters/maths.ts';
import { turnBranch, type Posture } from '../characters/posture.ts';
import type { Instance } from './instance.ts';

/** The lean nears `most`, and is half of that at a shove of `half` m/s. */
const LEAN = { most: 42 * DEGREE, half: 2.5 };
/** Seconds in which the lean gets halfway to a greater one, and to a lesser. */
const HALF_LIFE = { thrown: 0.04, recovering: 0.12 };
/** The head lags by this share of the lean, and so stays nearer level. */
const HEAD_LAG = 0.45;
/** A lean too slight to see, rad. */
const UPRIGHT = 1e-3;

const axis = new Vector3();
const turn = new Quaternion();

export class Stagger {
  /** The lean toward the body's x and z, rad. */
  private x = 0;
  private z = 0;

  advance({ sin, cos }: Instance, shoveX: number, shoveZ: number, dt: number): void {
    const speed = Math.hypot(shoveX, shoveZ);
    const perSpeed = LEAN.most / (speed + LEAN.half);
    const thrown = perSpeed * speed > Math.hypot(this.x, this.z);
    const ease = easing(thrown ? HALF_LIFE.thrown : HALF_LIFE.recovering, dt);
    this.x = lerp(this.x, perSpeed * (shoveX * cos - shoveZ * sin), ease);
    this.z = lerp(this.z, perSpeed * (shoveX * sin + shoveZ * cos), ease);
  }

  /** An animal's spine lies level, and is left as it is. */
  apply({ rig }: Instance, posture: Posture): void {
    const lean = Math.hypot(this.x, this.z);
    if (lean < UPRIGHT || rig.creature) return;
    axis.set(this.z, 0, -this.x);
    Quaternion.RotationAxisToRef(axis, lean / 2, turn);
    turnBranch(posture, rig.branches[rig.spine], turn);
    turnBranch(posture, rig.branches[rig.chest], turn);
    turnBranch(posture, rig.branches[rig.head], Quaternion.RotationAxisToRef(axis, -HEAD_LAG * lean, turn));
  }
}
