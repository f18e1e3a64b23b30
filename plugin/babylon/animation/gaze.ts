// Turns the head, the neck and the chest toward something, over whatever the body is doing.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Point } from '../../core/api/types.ts';
import { clamp, DEGREE, easing, smoothstep, wrapAngle } from '../characters/maths.ts';
import { getPosition, getRotation, turnBranch, UP, yawRotation, type Posture } from '../characters/posture.ts';
import type { Instance } from './instance.ts';

/** How far the head turns on the chest, the chest on the hips, and the head up and down. */
const MOST = { head: 70 * DEGREE, chest: 35 * DEGREE, up: 40 * DEGREE, down: 55 * DEGREE };
/** The chest's share of a turn, and of a nod. */
const CHEST_SHARE = { yaw: MOST.chest / (MOST.chest + MOST.head), pitch: 0.15 };
/** What passes further behind than `lost` is given up, until it is within `found` again. */
const BEHIND = { lost: 140 * DEGREE, found: 125 * DEGREE };
/** Seconds, of each of the two stages that smooth a turn: together they start and end it gently. */
const HALF_LIFE = 0.06;
/** The eyes are about this share of the way from the head's joint to the top of the body. */
const EYES = 0.45;

/** Writes where the target is now into `out`, in metres. False means that it has gone. */
export type LookTarget = (out: Point) => boolean;

const [target, point, axis] = [new Vector3(), new Vector3(), new Vector3()];
const turn = new Quaternion();

export const eyeHeight = ({ rig }: Instance, headHeight: number) =>
  headHeight + (rig.kind === 'biped' ? EYES * (rig.height - getPosition(rig.bind, rig.head, axis).y) : 0);

/** Leaves the way that a joint faces in `point`. */
const facingOf = (posture: Posture, joint: number) =>
  point.set(0, 0, 1).applyRotationQuaternionInPlace(getRotation(posture, joint, turn));
const yawOf = ({ x, z }: Vector3) => Math.atan2(x, z);
const pitchOf = ({ x, y, z }: Vector3) => Math.atan2(y, Math.hypot(x, z));

export class Gaze {
  target: LookTarget | undefined;
  /** The yaw, the pitch and the weight: as wanted, half smoothed, and as drawn. */
  private readonly stages = new Float64Array(9);
  private lost = false;

  constructor(looksAt: LookTarget) {
    this.target = looksAt;
  }

  get finished(): boolean {
    return !this.target && this.stages[8] < 0.002;
  }

  apply(instance: Instance, posture: Posture, dt: number): void {
    const { stages } = this;
    if (this.target && !this.target(target)) this.target = undefined;
    stages[2] = this.target ? this.aim(instance, posture) : 0;
    // From rest the angles are taken at once, and only the weight grows.
    if (stages[8] < 0.002) for (let at = 3; at < 8; at++) if (at % 3 < 2) stages[at] = stages[at % 3];
    const ease = easing(HALF_LIFE, dt);
    for (let at = 3; at < 9; at++) stages[at] += (stages[at - 3] - stages[at]) * ease;
    const { rig } = instance;
    const { branches, parents, spine, chest, head } = rig;
    // Someone who lies or bows low is left as the clip has them.
    const upright = point.copyFrom(UP).applyRotationQuaternionInPlace(getRotation(posture, chest, turn)).y;
    const weight = stages[8] * smoothstep(0.3, 0.6, upright);
    if (rig.kind === 'biped' && chest !== head) {
      const yaw = (weight * CHEST_SHARE.yaw * stages[6]) / 2;
      const pitch = (weight * CHEST_SHARE.pitch * stages[7]) / 2;
      this.turnBy(posture, branches[spine], yaw, pitch);
      this.turnBy(posture, branches[chest], yaw, pitch);
    }
    const ahead = yawOf(facingOf(posture, chest));
    const wanted = ahead + clamp(wrapAngle(stages[6] - ahead), -MOST.head, MOST.head);
    const neck = parents[head] >= 0 && !branches[parents[head]].includes(chest) ? parents[head] : -1;
    const yaw = weight * wrapAngle(wanted - yawOf(facingOf(posture, head)));
    const pitch = weight * (stages[7] - pitchOf(point));
    const share = neck < 0 ? 1 : 0.5;
    if (neck >= 0) this.turnBy(posture, branches[neck], yaw * share, pitch * share, head);
    this.turnBy(posture, branches[head], yaw * share, pitch * share);
  }

  /** Sets the angles that are wanted, and returns their weight. */
  private aim(instance: Instance, posture: Posture): number {
    const { pose, scale, sin, cos, rig } = instance;
    const [x, z] = [(target.x - pose.x) / scale, (target.z - pose.z) / scale];
    getPosition(posture, rig.head, point).y = eyeHeight(instance, point.y);
    target.set(x * cos - z * sin, (target.y - pose.y) / scale, x * sin + z * cos).subtractInPlace(point);
    const yaw = yawOf(target);
    this.lost = Math.abs(yaw) > (this.lost ? BEHIND.found : BEHIND.lost);
    if (this.lost) return 0;
    this.stages[0] = clamp(yaw, -MOST.head - MOST.chest, MOST.head + MOST.chest);
    this.stages[1] = clamp(pitchOf(target), -MOST.down, MOST.up);
    return 1;
  }

  /** Nods about the level axis of the joint `facing`, then turns about the vertical. */
  private turnBy(posture: Posture, branch: readonly number[], yaw: number, pitch: number, facing = branch[0]): void {
    const { x, z } = facingOf(posture, facing);
    turnBranch(posture, branch, Quaternion.RotationAxisToRef(axis.set(-z, 0, x), pitch, turn));
    turnBranch(posture, branch, yawRotation(yaw, turn));
  }
}
