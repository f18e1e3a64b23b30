// Puts one humanoid's clips on another. Bones take the source's turns and keep their own lengths. Then the legs are
// solved, so that the feet trace the source's paths at the target's size, and the arms are held clear of the body.
//
// Babylon's AnimatorAvatar pairs bones by name and copies turns from the rest pose. It has no answer to another
// pose, another spine or another leg, and it works on animation keys, which are not kept here.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { breathe } from '../breathe.ts';
import { placeFoot } from '../leg-ik.ts';
import { DEGREE, smoothstep } from '../maths.ts';
import {
  alignTo,
  getPosition,
  getRotation,
  JOINT,
  locate,
  moveBranch,
  turnBranch,
  X,
  type Marker,
  type Posture,
} from '../posture.ts';
import { centreOf, type Rig } from '../rig.ts';
import type { SampledClip } from '../sample-clips.ts';
import { mapBones, type BoneMap } from './bone-map.ts';
import { keepAboveFloor } from './foot-fit.ts';
import type { Humanoid } from './humanoid.ts';

/** A root under this many leg lengths, and what it carries there, stays level on the floor. */
const ON_FLOOR = 0.5;
/** What a hand holds stays this many leg lengths up, since the hips sink in a long stride. It is tilted step by step. */
const HELD = { clearance: 0.06, step: DEGREE, most: 70 * DEGREE };

const [turn, other, pelvis] = [new Quaternion(), new Quaternion(), new Quaternion()];
const [point, place] = [new Vector3(), new Vector3()];

/** The size that sets a body's pace. A cartoon moves as if its legs were longer than they are. */
const sizeOf = ({ legLength, height }: Rig) => Math.sqrt((legLength * height) / 2);

export class Retargeter {
  /** How many times as long a step takes on the target: as for a pendulum, the root of the ratio of sizes. */
  readonly slowing: number;
  private readonly source: Humanoid;
  private readonly target: Humanoid;
  private readonly map: BoneMap;
  /** Of the legs' lengths. */
  private readonly ratio: number;
  private readonly onFloor: boolean[] = [];
  private readonly centre: Vector3;
  private readonly wanted: Posture;

  constructor(source: Humanoid, target: Humanoid) {
    const { rig } = target;
    this.source = source;
    this.target = target;
    this.map = mapBones(source, target);
    this.ratio = target.legs[0].length / source.legs[0].length;
    this.slowing = Math.sqrt(sizeOf(rig) / sizeOf(source.rig));
    this.centre = centreOf(rig, rig.bind);
    this.wanted = rig.bind.slice();
    for (const joint of rig.order) {
      const low = getPosition(rig.bind, joint).y < ON_FLOOR * rig.legLength;
      this.onFloor[joint] = low && !this.map[joint] && (this.onFloor[rig.parents[joint]] ?? true);
    }
  }

  async retarget(clip: SampledClip): Promise<SampledClip> {
    const frames: Posture[] = [];
    for (const frame of clip.frames) {
      await breathe();
      const posture = this.pose(frame);
      frames.push(alignTo(posture, frames.at(-1) ?? posture));
    }
    return { ...clip, frames };
  }

  private pose(from: Posture): Posture {
    const { source, target, ratio } = this;
    const posture = target.rig.bind.slice();
    const centre = centreOf(source.rig, from).scaleInPlace(ratio);
    centre.y += getPosition(posture, target.legs[0].ankle).y - ratio * source.standsAt;
    this.turnBones(from, posture, centre);
    target.arms.forEach((_, side) => this.spreadArm(posture, side));
    target.arms.forEach((_, side) => this.liftHeld(posture, side));
    target.legs.forEach((_, side) => this.placeLeg(from, posture, side));
    return posture;
  }

  private turnBones(from: Posture, posture: Posture, centre: Vector3): void {
    const { order, parents, bind } = this.target.rig;
    getRotation(from, this.source.back.joints[0], pelvis);
    for (const joint of order) {
      const [link, parent] = [this.map[joint], parents[joint]];
      getPosition(bind, joint, point);
      if (this.onFloor[joint]) {
        point.addInPlaceFromFloats(centre.x, 0, centre.z).toArray(posture, joint * JOINT + X);
        continue;
      }
      // What hangs from nothing but the floor goes with the pelvis.
      const loose = this.onFloor[parent] ?? true;
      if (loose) turn.copyFrom(pelvis);
      else getRotation(posture, parent, turn);
      point
        .subtractInPlace(loose ? this.centre : getPosition(bind, parent, place))
        .applyRotationQuaternionInPlace(turn);
      point.addInPlace(loose ? centre : getPosition(posture, parent, place)).toArray(posture, joint * JOINT + X);
      if (link) {
        getRotation(from, link.from, turn);
        if (link.weight > 0) Quaternion.SlerpToRef(turn, getRotation(from, link.to, other), link.weight, turn);
        turn.multiplyInPlace(link.offset);
      }
      turn.toArray(posture, joint * JOINT);
    }
  }

  /** A wide body holds its arms out, as far as they hang down beside it. */
  private spreadArm(posture: Posture, side: number): void {
    const { rig, arms, spread } = this.target;
    const { shoulder, frames } = arms[side];
    getRotation(posture, rig.chest, turn);
    point.set(0, 0, 1).applyRotationQuaternionInPlace(getRotation(posture, shoulder, other).multiplyInPlace(frames[0]));
    const hanging = smoothstep(0, 0.6, point.dot(place.set(0, -1, 0).applyRotationQuaternionInPlace(turn)));
    const angle = (2 * side - 1) * hanging * (spread - this.source.spread);
    point.set(0, 0, 1).applyRotationQuaternionInPlace(turn);
    turnBranch(posture, rig.branches[shoulder], Quaternion.RotationAxisToRef(point, angle, turn));
  }

  /** The source held no staff, so one would go through the floor. The wrist tilts it outward until it is clear. */
  private liftHeld(posture: Posture, side: number): void {
    const { rig, arms } = this.target;
    const { held, wrist } = arms[side];
    if (held.length === 0 || centreOf(rig, posture).y < ON_FLOOR * rig.legLength) return;
    point.set(0, 0, 1).applyRotationQuaternionInPlace(pelvis).y = 0;
    Quaternion.RotationAxisToRef(point, (2 * side - 1) * HELD.step, other);
    const isLow = (end: Marker) => locate(posture, end, point).y < HELD.clearance * rig.legLength;
    for (let tilt = 0; tilt < HELD.most && held.some(isLow); tilt += HELD.step)
      turnBranch(posture, rig.branches[wrist!], other);
  }

  private placeLeg(from: Posture, posture: Posture, side: number): void {
    const { rig } = this.target;
    const { wanted } = this;
    const [leg, like] = [this.target.legs[side], this.source.legs[side]];
    const foot = rig.branches[leg.ankle];
    // The hips' own turn moves a wider pelvis further, which a planted foot must not follow.
    const wider = getPosition(rig.bind, leg.hip).x - this.ratio * getPosition(this.source.rig.bind, like.hip).x;
    const ankle = getPosition(from, like.ankle)
      .subtractInPlace(centreOf(this.source.rig, from))
      .scaleInPlace(this.ratio);
    ankle.addInPlace(point.set(wider, 0, 0).applyRotationQuaternionInPlace(pelvis).multiplyByFloats(1, 0, 1));
    ankle.addInPlace(centreOf(rig, posture)).subtractInPlace(getPosition(posture, leg.ankle, point));
    wanted.set(posture);
    moveBranch(wanted, foot, ankle.x, ankle.y, ankle.z);
    keepAboveFloor(rig, wanted, leg, like);
    placeFoot(rig, posture, leg, wanted);
  }
}
