import type { Skeleton } from '../body/skeleton.ts';
import { clamp, hang, Quaternion, vec, Vector3 } from '../maths.ts';

/** A skeleton in one position. Set parents before their children. */
export class Pose {
  readonly skeleton: Skeleton;
  private readonly rotations = new Map<string, Quaternion>();
  private readonly shifts = new Map<string, Vector3>();

  constructor(skeleton: Skeleton) {
    this.skeleton = skeleton;
  }

  /** Rotates a bone against its parent. */
  bend(bone: string, rotation: Quaternion): void {
    this.rotations.set(bone, rotation);
  }

  /** Rotates a bone against the figure's axes, whatever its parent does. */
  aim(bone: string, rotation: Quaternion): void {
    this.bend(bone, this.orientation(this.skeleton.get(bone)!.parent).conjugate().multiply(rotation));
  }

  /** Moves a bone from its place at rest. */
  shift(bone: string, offset: Vector3): void {
    this.shifts.set(bone, offset);
  }

  localRotation(bone: string): Quaternion {
    return this.rotations.get(bone) ?? Quaternion.Identity();
  }

  localPosition(bone: string): Vector3 {
    const { at, parent } = this.skeleton.get(bone)!;
    const rest = parent ? at.subtract(this.skeleton.get(parent)!.at) : at;
    return rest.add(this.shifts.get(bone) ?? Vector3.Zero());
  }

  orientation(bone: string | undefined): Quaternion {
    if (!bone) return Quaternion.Identity();
    return this.orientation(this.skeleton.get(bone)!.parent).multiply(this.localRotation(bone));
  }

  position(bone: string): Vector3 {
    const { parent } = this.skeleton.get(bone)!;
    const local = this.localPosition(bone);
    return parent ? local.applyRotationQuaternion(this.orientation(parent)).add(this.position(parent)) : local;
  }

  /** Puts an ankle at `target`, with the knee toward `knee`. */
  placeFoot(side: string, target: Vector3, knee: Vector3): void {
    this.reach([`${side}UpLeg`, `${side}Leg`, `${side}Foot`], target, knee, 1);
  }

  /** Puts a wrist at `target`, with the elbow toward `elbow`. */
  placeHand(side: string, target: Vector3, elbow = vec(0, 0, -1)): void {
    this.reach([`${side}Arm`, `${side}ForeArm`, `${side}Hand`], target, elbow, -1);
  }

  /** Two-bone inverse kinematics, by the law of cosines. A knee's hinge is the reverse of an elbow's. */
  private reach([upper, lower, end]: string[], target: Vector3, pole: Vector3, hingeSign: number): void {
    const a = this.localPosition(lower).length();
    const b = this.localPosition(end).length();
    const line = target.subtract(this.position(upper));
    const c = Math.min(line.length(), (a + b) * 0.9995);
    line.normalize();
    const axis = pole.cross(line).normalize();
    const angle = Math.acos(clamp((a * a + c * c - b * b) / (2 * a * c), -1));
    const first = line.applyRotationQuaternion(Quaternion.RotationAxis(axis, -angle));
    this.aim(upper, hang(first, axis.scale(hingeSign)));
    this.aim(lower, hang(line.scale(c).subtract(first.scale(a)), axis.scale(hingeSign)));
  }
}

/** A looping animation, in the units of the figure as it is modelled. */
export interface Clip {
  name: string;
  /** Seconds. */
  duration: number;
  /** How many intervals it is sampled in. */
  frames: number;
  /** The travel that it shows: a speed, a direction about y from straight ahead, and radians a second. */
  speed: number;
  direction: number;
  turnRate: number;
  /** The pose at a phase from 0 to 1. */
  poseAt(phase: number): Pose;
}
