// Where one foot is drawn: held to its footprint while it is down, eased back to the clip while it swings, and set on
// the ground. Lengths are in the character's own metres, which are the world's divided by the figure's scale.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Figure } from './figure.ts';
import { Footwork, Strain } from './footwork.ts';
import type { Ground } from './ground.ts';
import { clamp, DEGREE, easing, lerp, smoothstep, wrapAngle } from './numbers.ts';
import { getPosition, getYaw, locate, moveBranch, turnAbout, UP, yawRotation, type Posture } from './posture.ts';
import type { Leg } from './rig.ts';
import { clearance } from './stride.ts';

/** A sole under this height, m, drags on the ground, so it is held whatever the phase says. */
const TOUCHING = 0.012;
/** Someone standing tidies a foot that is this many leg lengths, or this angle, from its place. */
const UNTIDY = { distance: 0.09, twist: 18 * DEGREE };
/** Past these a foot steps at once, out of turn. Past `MOST_TWIST` it swivels where it stands. */
const OVERSTRETCHED = { distance: 0.42, twist: 55 * DEGREE };
const MOST_TWIST = 85 * DEGREE;
/** In a turn a foot lands already turned by up to this much, so that it is square at mid-stance. */
const MOST_LEAD = 35 * DEGREE;
/** Seconds in which a foot takes up half of a change in the ground under it. */
const GROUND_HALF_LIFE = 0.03;

const [point, centre, probe, tilt] = [new Vector3(), new Vector3(), new Vector3(), new Vector3()];
const turn = new Quaternion();

function toWorld({ pose, scale, sin, cos }: Figure, local: Vector3): Vector3 {
  const { x, y, z } = local;
  return local.set(pose.x / scale + x * cos + z * sin, pose.y / scale + y, pose.z / scale - x * sin + z * cos);
}

export class FootLock {
  readonly steps: Footwork;
  /** The height of the ground that the foot is on, or passing over. */
  ground = 0;
  private readonly leg: Leg;
  /** Where each point of the sole was last drawn, in the world. */
  private readonly prints = [new Vector3(), new Vector3(), new Vector3()];
  private printYaw = 0;
  /** How far the foot is from where the clip has it, in the world's axes, and how far turned. */
  private readonly offset = new Vector3();
  private twist = 0;
  private lead = 0;
  private lift = 0;
  private leftFrom = 0;
  private landsOn = 0;
  private readonly normal = new Vector3(0, 1, 0);

  constructor(leg: Leg, side: number) {
    this.leg = leg;
    this.steps = new Footwork(side);
  }

  /** Takes the foot as `posture` has it. */
  reset(figure: Figure, posture: Posture, ground: Ground | undefined): void {
    this.steps.reset(figure);
    this.offset.setAll(0);
    this.twist = this.lead = this.lift = 0;
    this.remember(figure, posture);
    this.printYaw = figure.pose.facing + getYaw(posture, this.leg.ankle);
    this.ground = this.leftFrom = this.landsOn = this.support(figure, ground, 0, 0);
    this.normal.copyFrom(tilt);
  }

  /** Notes where the foot ended up, which may be short of where it was wanted. */
  remember(figure: Figure, posture: Posture): void {
    const { prints, leg } = this;
    for (let each = 0; each < prints.length; each++) toWorld(figure, locate(posture, leg.sole[each], prints[each]));
  }

  /** Moves the foot of `wanted`, which comes as the clips have it, to where it should be drawn. */
  place(figure: Figure, wanted: Posture, ground: Ground | undefined, other: FootLock, dt: number): void {
    const { steps, leg, offset } = this;
    const { rig } = figure.repertoire;
    const foot = rig.branches[leg.ankle];
    const before = steps.planted ? 0 : steps.progress;
    const wasPlanted = steps.planted;
    steps.advance(figure, dt, this.strain(figure), other.steps);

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

    this.followGround(figure, ground, centre, dt);
    const { x, y, z } = this.normal;
    point.set(x * figure.cos - z * figure.sin, y, x * figure.sin + z * figure.cos);
    if (y < 0.9999) turnAbout(wanted, foot, centre, Quaternion.FromUnitVectorsToRef(UP, point, turn));

    if (held) this.prints[pivot].subtractToRef(toWorld(figure, locate(wanted, leg.sole[pivot], point)), offset).y = 0;
    const rise = this.ground - figure.pose.y / figure.scale + this.lift - lowest;
    moveBranch(
      wanted,
      foot,
      offset.x * figure.cos - offset.z * figure.sin,
      rise,
      offset.x * figure.sin + offset.z * figure.cos,
    );
  }

  private strain({ repertoire }: Figure): number {
    const distance = this.offset.length() / repertoire.rig.legLength;
    const twist = Math.abs(this.twist);
    if (distance > OVERSTRETCHED.distance || twist > OVERSTRETCHED.twist) return Strain.overstretched;
    return distance > UNTIDY.distance || twist > UNTIDY.twist ? Strain.untidy : Strain.none;
  }

  private liftFor({ repertoire }: Figure, inClip: number): number {
    const { planted, progress, whole, onBeat } = this.steps;
    if (planted) return 0;
    const joined = smoothstep(0, whole ? 0.1 : 0.4, progress) * (onBeat ? 1 : smoothstep(1, 0.6, progress));
    return Math.max(inClip * joined, clearance(repertoire.rig, progress));
  }

  /** Gives up this frame's share of the offset and the twist, so that none is left on landing. */
  private release({ pose }: Figure, before: number, dt: number): void {
    const { progress, duty } = this.steps;
    const kept = smoothstep(0.95, 0, progress) / Math.max(1e-6, smoothstep(0.95, 0, before));
    const lead = clamp((pose.turnRate * duty) / pose.cadence, -MOST_LEAD, MOST_LEAD);
    this.lead = lerp(this.lead, lead, easing(0.03, dt));
    this.offset.scaleInPlace(kept);
    this.twist = lerp(this.lead, this.twist, kept);
  }

  /** The height under the ankle at which the sole would rest, were it shifted so far. Leaves the slope in `tilt`. */
  private support({ pose, scale }: Figure, ground: Ground | undefined, shiftX: number, shiftZ: number): number {
    tilt.copyFrom(UP);
    if (!ground) return pose.y / scale;
    const [heel, ball] = this.prints;
    const ankle = clamp(-this.leg.sole[0].offset.z / (this.leg.sole[1].offset.z - this.leg.sole[0].offset.z), 0, 1);
    const [x, z] = [lerp(heel.x, ball.x, ankle), lerp(heel.z, ball.z, ankle)];
    const behind = ground.heightAt(probe.set((x + shiftX) * scale, pose.y, (z + shiftZ) * scale)) / scale;
    tilt.copyFrom(ground.normal);
    const ahead = ground.heightAt(probe.set((ball.x + shiftX) * scale, pose.y, (ball.z + shiftZ) * scale)) / scale;
    const { normal } = ground;
    const onBall = ahead + (normal.x * (ball.x - x) + normal.z * (ball.z - z)) / normal.y;
    if (onBall > behind) tilt.copyFrom(normal);
    return Math.max(behind, onBall);
  }

  private followGround(figure: Figure, ground: Ground | undefined, ankle: Vector3, dt: number): void {
    const { planted, progress, timeLeft, duty } = this.steps;
    const { pose, scale } = figure;
    const ease = easing(GROUND_HALF_LIFE, dt);
    const under = this.support(figure, ground, 0, 0);
    if (planted) {
      // Without the level's triangles the ground is only known where the body is, so a planted foot keeps its height.
      if (ground || !figure.stepping) this.ground = lerp(this.ground, under, ease);
      this.leftFrom = this.landsOn = this.ground;
    } else {
      // It will land half a stance ahead of where the hips will be.
      toWorld(figure, point.set(ankle.x, 0, 0));
      const ahead = (timeLeft + duty / pose.cadence) / scale;
      const unknown = smoothstep(0.9, 0.5, progress);
      const shiftX = (point.x + pose.vx * ahead - this.prints[0].x) * unknown;
      const shiftZ = (point.z + pose.vz * ahead - this.prints[0].z) * unknown;
      this.landsOn = lerp(this.landsOn, this.support(figure, ground, shiftX, shiftZ), ease);
      // Going up it rises early, to clear the nose of the step; going down it drops late.
      const share = this.landsOn > this.leftFrom ? smoothstep(0, 0.65, progress) : smoothstep(0.3, 1, progress);
      const planned = lerp(this.leftFrom, this.landsOn, share);
      this.ground = ground && under > planned ? Math.max(planned, lerp(this.ground, under, ease)) : planned;
    }
    Vector3.LerpToRef(this.normal, tilt, ease, this.normal).normalize();
  }
}
