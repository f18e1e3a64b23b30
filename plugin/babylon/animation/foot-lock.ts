// Foot locking: holds a foot to its footprint while it is down, eases it back to the clip while it swings, and sets it
// on the ground. Lengths are in the character's own metres, which are the world's divided by the instance's scale.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { clamp, DEGREE, easing, lerp, smoothstep, wrapAngle } from '../characters/maths.ts';
import {
  getPosition,
  getYaw,
  locate,
  moveBranch,
  turnAbout,
  turnBranch,
  UP,
  yawRotation,
} from '../characters/posture.ts';
import type { Posture } from '../characters/posture.ts';
import { soleHeight, type Leg } from '../characters/rig.ts';
import { clearance } from '../characters/gait/foot-track.ts';
import { FootPlacement } from './foot-placement.ts';
import type { Ground } from './ground.ts';
import type { Instance } from './instance.ts';
import { StepTiming, Strain } from './step-timing.ts';

/** A sole under this height, m, drags on the ground, so it is held whatever the phase says. */
const TOUCHING = 0.012;
/** Someone standing takes a step to correct a foot that is this many leg lengths, or this angle, from its place. */
const MISPLACED = { distance: 0.09, twist: 18 * DEGREE };
/** Past these a foot steps at once, out of turn. Past `MOST_TWIST` it swivels where it stands. */
const OVERSTRETCHED = { distance: 0.42, sink: 0.05, twist: 55 * DEGREE };
const MOST_TWIST = 85 * DEGREE;
/** The share of a foot's twist that is taken up at the hip. */
const HIP_SHARE = 0.55;
/** In a turn a foot lands already turned by up to this much, so that it is square at mid-stance. */
const MOST_LEAD = 35 * DEGREE;
/** A heel is raised until the line from toe to ankle is this steep. */
const STEEPEST_FOOT = 68 * DEGREE;

const [point, centre] = [new Vector3(), new Vector3()];
const turn = new Quaternion();

function toWorld({ pose, scale, sin, cos }: Instance, local: Vector3): Vector3 {
  const { x, y, z } = local;
  return local.set(pose.x / scale + x * cos + z * sin, pose.y / scale + y, pose.z / scale - x * sin + z * cos);
}

export class FootLock {
  readonly timing: StepTiming;
  readonly placement: FootPlacement;
  /** How far the hips had to sink in the last frame to reach it behind them. */
  lagging = 0;
  private readonly leg: Leg;
  /** Where each point of the sole was last drawn, in the world. */
  private readonly footprint: Vector3[];
  private footprintYaw = 0;
  /** How far the foot is from where the clip has it, in the world's axes, and how far turned. */
  private readonly offset = new Vector3();
  private twist = 0;
  private lead = 0;
  private lift = 0;

  constructor(leg: Leg, side: number) {
    this.leg = leg;
    this.footprint = leg.sole.map(() => new Vector3());
    this.timing = new StepTiming(side);
    this.placement = new FootPlacement(leg);
  }

  /** Locks the foot where `posture` has it. */
  reset(instance: Instance, posture: Posture, ground: Ground | undefined): void {
    this.timing.reset(instance);
    this.offset.setAll(0);
    this.twist = this.lead = this.lift = this.lagging = 0;
    this.recordFootprint(instance, posture);
    this.footprintYaw = instance.pose.facing + getYaw(posture, this.leg.ankle);
    this.placement.stand(instance, ground, this.footprint[0], this.footprint[1], Infinity);
  }

  /** Drags the footprint along, where the leg of `posture` could not reach the foot that was `wanted`. */
  drag(instance: Instance, posture: Posture, wanted: Posture): void {
    toWorld(instance, getPosition(posture, this.leg.ankle, point));
    point.subtractInPlace(toWorld(instance, getPosition(wanted, this.leg.ankle, centre)));
    for (const each of this.footprint) each.addInPlace(point);
  }

  private recordFootprint(instance: Instance, posture: Posture): void {
    const { footprint, leg } = this;
    for (let i = 0; i < footprint.length; i++) toWorld(instance, locate(posture, leg.sole[i], footprint[i]));
  }

  /** Moves the foot of `wanted`, which comes as the clips have it, to where it should be drawn. */
  place(instance: Instance, wanted: Posture, ground: Ground | undefined, other: FootLock, dt: number): void {
    const { timing, placement, leg, offset, footprint } = this;
    const { sin, cos } = instance;
    const foot = instance.rig.branches[leg.ankle];
    const before = timing.planted ? 0 : timing.progress;
    const wasPlanted = timing.planted;
    timing.advance(instance, dt, this.strain(instance), other.timing);
    const stays = wasPlanted && timing.planted;
    if (stays) placement.stand(instance, ground, footprint[0], footprint[1], dt);
    else placement.swing(instance, ground, timing, dt);

    let pivot = 0;
    let lowest = Infinity;
    for (let each = 0; each < leg.sole.length; each++) {
      const { y } = locate(wanted, leg.sole[each], point);
      if (y < lowest) pivot = each;
      lowest = Math.min(lowest, y);
    }
    const touched = this.lift * instance.scale < TOUCHING;
    this.lift = this.liftFor(instance, lowest);
    const held = stays || (touched && this.lift * instance.scale < TOUCHING);

    const yaw = instance.pose.facing + getYaw(wanted, leg.ankle);
    if (wasPlanted && !timing.planted) this.lead = 0;
    if (held) this.twist = clamp(wrapAngle(this.footprintYaw - yaw), -MOST_TWIST, MOST_TWIST);
    else this.release(instance, wanted, before, dt);
    this.footprintYaw = yaw + this.twist;
    getPosition(wanted, leg.ankle, centre).y = lowest;
    turnAbout(wanted, foot, centre, yawRotation(this.twist, turn));

    const { x, y, z } = placement.normal;
    point.set(x * cos - z * sin, y, x * sin + z * cos);
    if (y < 0.9999) turnAbout(wanted, foot, centre, Quaternion.FromUnitVectorsToRef(UP, point, turn));

    if (held) footprint[pivot].subtractToRef(toWorld(instance, locate(wanted, leg.sole[pivot], point)), offset).y = 0;
    if (!stays) placement.followSlope(instance, ground, toWorld(instance, centre).addInPlace(offset));
    const rise = placement.height - instance.pose.y / instance.scale + this.lift - lowest;
    moveBranch(wanted, foot, offset.x * cos - offset.z * sin, rise, offset.x * sin + offset.z * cos);
    this.recordFootprint(instance, wanted);
  }

  private strain({ rig }: Instance): number {
    const distance = this.offset.length() / rig.legLength;
    const twist = Math.abs(this.twist);
    if (this.lagging > OVERSTRETCHED.sink * rig.legLength) return Strain.overstretched;
    if (distance > OVERSTRETCHED.distance || twist > OVERSTRETCHED.twist) return Strain.overstretched;
    return distance > MISPLACED.distance || twist > MISPLACED.twist ? Strain.misplaced : Strain.none;
  }

  private liftFor({ rig }: Instance, inClip: number): number {
    const { planted, progress, whole, inPhase } = this.timing;
    if (planted) return 0;
    const joined = smoothstep(0, whole ? 0.1 : 0.4, progress) * (inPhase ? 1 : smoothstep(1, 0.6, progress));
    return Math.max(inClip * joined, clearance(rig, progress));
  }

  /** Gives up this frame's share of the offset and the twist, so that none is left on landing. */
  private release(instance: Instance, wanted: Posture, before: number, dt: number): void {
    const { pose, sin, cos, rig, bakedTurn } = instance;
    const { progress, duty } = this.timing;
    const kept = smoothstep(0.95, 0, progress) / Math.max(1e-6, smoothstep(0.95, 0, before));
    const lead = clamp((pose.turnRate * duty) / pose.cadence, -MOST_LEAD, MOST_LEAD) - (bakedTurn * duty) / 2;
    this.lead = lerp(this.lead, lead, easing(0.03, dt));
    // A foot that stands far from the middle of a long body also lands a little way round the turn.
    const { x, z } = rig.creature ? getPosition(wanted, this.leg.ankle, point) : Vector3.ZeroReadOnly;
    const aside = this.lead * z;
    const ahead = this.placement.nudge - this.lead * x;
    Vector3.LerpToRef(
      point.set(ahead * sin + aside * cos, 0, ahead * cos - aside * sin),
      this.offset,
      kept,
      this.offset,
    );
    this.twist = lerp(this.lead, this.twist, kept);
  }

  /** Turns the whole leg part of the way after a foot that is held askew, or the ankle would be wrung. */
  turnLeg({ rig }: Instance, posture: Posture): void {
    const { hip, ankle } = this.leg;
    const axis = getPosition(posture, hip, point).subtractInPlace(getPosition(posture, ankle, centre));
    turnBranch(posture, rig.branches[hip], Quaternion.RotationAxisToRef(axis, HIP_SHARE * this.twist, turn));
  }

  /** Rolls a trailing foot onto its toes, by as much as lifts the ankle by `rise`. The footprint stays as it was. */
  raiseHeel({ rig }: Instance, wanted: Posture, rise: number): void {
    const tip = locate(wanted, this.leg.sole[2], centre);
    const lever = getPosition(wanted, this.leg.ankle, point).subtractInPlace(tip);
    const length = lever.length();
    const raised = Math.min(STEEPEST_FOOT, Math.asin(Math.min(1, (lever.y + rise) / length)));
    const angle = raised - Math.asin(lever.y / length);
    if (angle <= 0) return;
    Quaternion.RotationAxisToRef(lever.set(-lever.z, 0, lever.x), angle, turn);
    const foot = rig.branches[this.leg.ankle];
    const sole = soleHeight(wanted, this.leg);
    turnAbout(wanted, foot, tip, turn);
    // A foot that bulges out over its tip must not roll into the ground.
    moveBranch(wanted, foot, 0, Math.max(0, sole - soleHeight(wanted, this.leg)), 0);
  }
}
