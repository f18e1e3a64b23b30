// Where one foot is drawn: held to its footprint while it is down, eased back to the clip while it swings, and set on
// the ground. Lengths are in the character's own metres, which are the world's divided by the figure's scale.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Figure } from './instance.ts';
import { Foothold } from './foot-placement.ts';
import { Footwork, Strain } from './step-timing.ts';
import type { Ground } from './ground.ts';
import { clamp, DEGREE, easing, lerp, smoothstep, wrapAngle } from '../characters/maths.ts';
import {
  getPosition,
  getYaw,
  locate,
  moveBranch,
  turnAbout,
  UP,
  yawRotation,
  type Posture,
} from '../characters/posture.ts';
import type { Leg } from '../characters/rig.ts';
import { clearance } from '../characters/stride-warping.ts';

/** A sole under this height, m, drags on the ground, so it is held whatever the phase says. */
const TOUCHING = 0.012;
/** Someone standing tidies a foot that is this many leg lengths, or this angle, from its place. */
const UNTIDY = { distance: 0.09, twist: 18 * DEGREE };
/** Past these a foot steps at once, out of turn. Past `MOST_TWIST` it swivels where it stands. */
const OVERSTRETCHED = { distance: 0.42, sink: 0.05, twist: 55 * DEGREE };
const MOST_TWIST = 85 * DEGREE;
/** In a turn a foot lands already turned by up to this much, so that it is square at mid-stance. */
const MOST_LEAD = 35 * DEGREE;
/** A heel is raised until the line from toe to ankle is this steep. */
const STEEPEST_FOOT = 68 * DEGREE;

const [point, centre] = [new Vector3(), new Vector3()];
const turn = new Quaternion();

function toWorld({ pose, scale, sin, cos }: Figure, local: Vector3): Vector3 {
  const { x, y, z } = local;
  return local.set(pose.x / scale + x * cos + z * sin, pose.y / scale + y, pose.z / scale - x * sin + z * cos);
}

export class FootLock {
  readonly steps: Footwork;
  readonly hold: Foothold;
  /** How far the hips had to sink in the last frame to reach it behind them. */
  lagging = 0;
  private readonly leg: Leg;
  /** Where each point of the sole was last drawn, in the world. */
  private readonly prints = [new Vector3(), new Vector3(), new Vector3()];
  private printYaw = 0;
  /** How far the foot is from where the clip has it, in the world's axes, and how far turned. */
  private readonly offset = new Vector3();
  private twist = 0;
  private lead = 0;
  private lift = 0;

  constructor(leg: Leg, side: number) {
    this.leg = leg;
    this.steps = new Footwork(side);
    this.hold = new Foothold(leg, side);
  }

  /** Takes the foot as `posture` has it. */
  reset(figure: Figure, posture: Posture, ground: Ground | undefined): void {
    this.steps.reset(figure);
    this.offset.setAll(0);
    this.twist = this.lead = this.lift = this.lagging = 0;
    this.remember(figure, posture);
    this.printYaw = figure.pose.facing + getYaw(posture, this.leg.ankle);
    this.hold.stand(figure, ground, this.prints[0], this.prints[1], Infinity);
  }

  /** Drags the footprint along, where the leg of `posture` could not reach the foot that was `wanted`. */
  drag(figure: Figure, posture: Posture, wanted: Posture): void {
    toWorld(figure, getPosition(posture, this.leg.ankle, point));
    point.subtractInPlace(toWorld(figure, getPosition(wanted, this.leg.ankle, centre)));
    for (const print of this.prints) print.addInPlace(point);
  }

  private remember(figure: Figure, posture: Posture): void {
    const { prints, leg } = this;
    for (let each = 0; each < prints.length; each++) toWorld(figure, locate(posture, leg.sole[each], prints[each]));
  }

  /** Moves the foot of `wanted`, which comes as the clips have it, to where it should be drawn. */
  place(figure: Figure, wanted: Posture, ground: Ground | undefined, other: FootLock, dt: number): void {
    const { steps, hold, leg, offset, prints } = this;
    const { sin, cos } = figure;
    const foot = figure.rig.branches[leg.ankle];
    const before = steps.planted ? 0 : steps.progress;
    const wasPlanted = steps.planted;
    steps.advance(figure, dt, this.strain(figure), other.steps);
    if (wasPlanted && steps.planted) hold.stand(figure, ground, prints[0], prints[1], dt);
    else hold.swing(figure, ground, steps, dt);

    let pivot = 0;
    let lowest = Infinity;
    for (let each = 0; each < leg.sole.length; each++) {
      const { y } = locate(wanted, leg.sole[each], point);
      if (y < lowest) pivot = each;
      lowest = Math.min(lowest, y);
    }
    const touched = this.lift * figure.scale < TOUCHING;
    this.lift = this.liftFor(figure, lowest);
    const held = (wasPlanted && steps.planted) || (touched && this.lift * figure.scale < TOUCHING);

    const yaw = figure.pose.facing + getYaw(wanted, leg.ankle);
    if (wasPlanted && !steps.planted) this.lead = 0;
    if (held) this.twist = clamp(wrapAngle(this.printYaw - yaw), -MOST_TWIST, MOST_TWIST);
    else this.release(figure, before, dt);
    this.printYaw = yaw + this.twist;
    getPosition(wanted, leg.ankle, centre).y = lowest;
    turnAbout(wanted, foot, centre, yawRotation(this.twist, turn));

    const { x, y, z } = hold.normal;
    point.set(x * cos - z * sin, y, x * sin + z * cos);
    if (y < 0.9999) turnAbout(wanted, foot, centre, Quaternion.FromUnitVectorsToRef(UP, point, turn));

    if (held) prints[pivot].subtractToRef(toWorld(figure, locate(wanted, leg.sole[pivot], point)), offset).y = 0;
    if (!wasPlanted || !steps.planted) hold.followSlope(figure, ground, toWorld(figure, centre).addInPlace(offset));
    const rise = hold.height - figure.pose.y / figure.scale + this.lift - lowest;
    moveBranch(wanted, foot, offset.x * cos - offset.z * sin, rise, offset.x * sin + offset.z * cos);
    this.remember(figure, wanted);
  }

  private strain({ rig }: Figure): number {
    const distance = this.offset.length() / rig.legLength;
    const twist = Math.abs(this.twist);
    if (this.lagging > OVERSTRETCHED.sink * rig.legLength) return Strain.overstretched;
    if (distance > OVERSTRETCHED.distance || twist > OVERSTRETCHED.twist) return Strain.overstretched;
    return distance > UNTIDY.distance || twist > UNTIDY.twist ? Strain.untidy : Strain.none;
  }

  private liftFor({ rig }: Figure, inClip: number): number {
    const { planted, progress, whole, onBeat } = this.steps;
    if (planted) return 0;
    const joined = smoothstep(0, whole ? 0.1 : 0.4, progress) * (onBeat ? 1 : smoothstep(1, 0.6, progress));
    return Math.max(inClip * joined, clearance(rig, progress));
  }

  /** Gives up this frame's share of the offset and the twist, so that none is left on landing. */
  private release({ pose, sin, cos }: Figure, before: number, dt: number): void {
    const { progress, duty } = this.steps;
    const kept = smoothstep(0.95, 0, progress) / Math.max(1e-6, smoothstep(0.95, 0, before));
    const lead = clamp((pose.turnRate * duty) / pose.cadence, -MOST_LEAD, MOST_LEAD);
    this.lead = lerp(this.lead, lead, easing(0.03, dt));
    const { nudge } = this.hold;
    Vector3.LerpToRef(point.set(nudge * sin, 0, nudge * cos), this.offset, kept, this.offset);
    this.twist = lerp(this.lead, this.twist, kept);
  }

  /** Rolls a trailing foot onto its toes, by as much as lifts the ankle by `rise`. The footprint stays as it was. */
  raiseHeel({ rig }: Figure, wanted: Posture, rise: number): void {
    const tip = locate(wanted, this.leg.sole[2], centre);
    const lever = getPosition(wanted, this.leg.ankle, point).subtractInPlace(tip);
    const length = lever.length();
    const angle =
      Math.min(STEEPEST_FOOT, Math.asin(Math.min(1, (lever.y + rise) / length))) - Math.asin(lever.y / length);
    if (angle <= 0) return;
    Quaternion.RotationAxisToRef(lever.set(-lever.z, 0, lever.x), angle, turn);
    turnAbout(wanted, rig.branches[this.leg.ankle], tip, turn);
  }
}
