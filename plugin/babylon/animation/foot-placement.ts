// The ground under one foot: its height and slope, and on stairs the choice of a tread to land on.
// Lengths are in the character's own metres, as in foot-lock.ts.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CYCLE_FRAMES } from '../characters/clips/gait-cycle.ts';
import { clamp, easing, lerp, smoothstep } from '../characters/maths.ts';
import { JOINT, UP, X, Z } from '../characters/posture.ts';
import type { Leg } from '../characters/rig.ts';
import type { Ground } from './ground.ts';
import type { Instance } from './instance.ts';
import type { StepTiming } from './step-timing.ts';

/** The half-life, s, with which a foot follows a change in its ground or in its landing place. */
const HALF_LIFE = 0.05;
/** A landing may be moved by these many leg lengths, to get the whole foot onto a tread. */
const NUDGES = [0, -0.05, 0.05, -0.1, 0.1, -0.16, 0.16];
/** Ground that departs from a plane by less than this many leg lengths is even. */
const EVEN = 0.02;
/** The cost of a metre of foot inside a riser, of foot over a drop, of nudge, and of a late change of tread. */
const LANDING_COST = { buried: 2, overhang: 0.5, nudge: 0.4, change: 4 };

const [probe, tilt] = [new Vector3(), new Vector3()];

export class FootPlacement {
  /** Of the ground that the foot is on, or of the path that it takes from one footprint to the next. */
  height = 0;
  /** As `height`, but changing evenly through a swing: what the hips go by. */
  level = 0;
  readonly normal = new Vector3(0, 1, 0);
  /** How far ahead of its place in the clip the foot should land. */
  nudge = 0;
  private leftFrom = 0;
  private landsOn = 0;
  private tread = 0;
  /** The place in the world that is being looked at, as for the ankle. */
  private x = 0;
  private z = 0;
  private readonly leg: Leg;

  constructor(leg: Leg) {
    this.leg = leg;
  }

  /** Settles on the ground under `heel` and `ball`: at once when `dt` is infinite. */
  stand(instance: Instance, ground: Ground | undefined, heel: Vector3, ball: Vector3, dt: number): void {
    const [behind, ahead] = this.leg.sole;
    // A hoof or a claw may have its heel and its ball in one place.
    const share = clamp(behind.offset.z / (behind.offset.z - ahead.offset.z) || 0, -2, 2);
    this.x = lerp(heel.x, ball.x, share);
    this.z = lerp(heel.z, ball.z, share);
    const ease = easing(HALF_LIFE, dt);
    // Without the level's triangles the ground is only known where the body is, so a walker's foot keeps its height.
    if (ground || !instance.stepping || ease === 1)
      this.height = lerp(this.height, this.support(instance, ground, 0), ease);
    this.level = this.leftFrom = this.landsOn = this.tread = this.height;
    this.nudge = 0;
    Vector3.LerpToRef(this.normal, ground ? tilt : UP, ease, this.normal).normalize();
  }

  swing(instance: Instance, ground: Ground | undefined, { progress, timeLeft, landing }: StepTiming, dt: number): void {
    this.predictLanding(instance, timeLeft, landing);
    const nudge = ground ? this.chooseNudge(instance, ground, progress) : 0;
    this.tread = this.support(instance, ground, nudge);
    const ease = easing(HALF_LIFE, dt);
    this.nudge = lerp(this.nudge, nudge, ease);
    this.landsOn = lerp(this.landsOn, this.tread, progress < 0.12 ? 1 : Math.max(ease, dt / (timeLeft + dt + 1e-9)));
    Vector3.LerpToRef(this.normal, tilt, ease, this.normal).normalize();
    // Up a step it rises early, to clear the nose; down one it drops late.
    const share = this.landsOn > this.leftFrom ? smoothstep(0, 0.45, progress) : smoothstep(0.45, 1, progress);
    this.level = lerp(this.leftFrom, this.landsOn, smoothstep(0, 1, progress));
    this.height = lerp(this.leftFrom, this.landsOn, share);
    // It may lift again in the very next frame, without having stood.
    if (progress === 1) this.leftFrom = this.landsOn;
  }

  /** On a slope a swinging foot simply follows the ground under its `ankle`. */
  followSlope(instance: Instance, ground: Ground | undefined, ankle: Vector3): void {
    const sloping = smoothstep(1, 0.998, this.normal.y);
    if (!ground || sloping === 0) return;
    this.x = ankle.x;
    this.z = ankle.z;
    this.height = lerp(this.height, this.support(instance, ground, 0), sloping);
  }

  /** Where the blend space will put the ankle down, if the body keeps its velocity. */
  private predictLanding(instance: Instance, timeLeft: number, landing: number): void {
    const { pose, scale, sin, cos, sample, sampleWeight, clipSet } = instance;
    const { rows, rig } = clipSet;
    const landingRow = sample * (CYCLE_FRAMES + 1) + Math.round(landing * CYCLE_FRAMES);
    const lower = landingRow * rig.bind.length + this.leg.ankle * JOINT;
    const upper = lower + (CYCLE_FRAMES + 1) * rig.bind.length;
    const across = lerp(rows[lower + X], rows[upper + X], sampleWeight);
    const along = lerp(rows[lower + Z], rows[upper + Z], sampleWeight);
    // The rows are in the axes of the legs, which may be turned toward the way of travel.
    const x = across * Math.cos(instance.heading) + along * Math.sin(instance.heading);
    const z = along * Math.cos(instance.heading) - across * Math.sin(instance.heading);
    this.x = (pose.x + pose.vx * timeLeft) / scale + x * cos + z * sin;
    this.z = (pose.z + pose.vz * timeLeft) / scale - x * sin + z * cos;
  }

  /** The ground so far `ahead` of the ankle, carried back along its own slope to a foot that is `nudge` ahead. */
  private heightAhead({ pose, scale, sin, cos }: Instance, ground: Ground, nudge: number, ahead: number): number {
    probe.set((this.x + (nudge + ahead) * sin) * scale, pose.y, (this.z + (nudge + ahead) * cos) * scale);
    const height = ground.heightAt(probe) / scale;
    const { x, y, z } = ground.normal;
    return height + (ahead * (x * sin + z * cos)) / y;
  }

  /** The height on which the foot would rest. It leaves the slope there in `tilt`. */
  private support(instance: Instance, ground: Ground | undefined, nudge: number): number {
    tilt.copyFrom(UP);
    if (!ground) return instance.pose.y / instance.scale;
    const behind = this.heightAhead(instance, ground, nudge, 0);
    tilt.copyFrom(ground.normal);
    const ahead = this.heightAhead(instance, ground, nudge, this.leg.sole[1].offset.z);
    if (ahead > behind) tilt.copyFrom(ground.normal);
    return Math.max(behind, ahead);
  }

  private chooseNudge(instance: Instance, ground: Ground, progress: number): number {
    const { legLength } = instance.rig;
    const [heel, ball, tip] = this.leg.sole;
    const back = heel.offset.z - EVEN * legLength;
    const front = (tip.joint === ball.joint ? 0 : ball.offset.z) + tip.offset.z + 2 * EVEN * legLength;
    let [chosen, least] = [0, Infinity];
    for (const share of NUDGES) {
      const nudge = share * legLength;
      const height = this.support(instance, ground, nudge);
      const atHeel = this.heightAhead(instance, ground, nudge, back) - height;
      const atTip = this.heightAhead(instance, ground, nudge, front) - height;
      const uneven =
        LANDING_COST.buried * Math.max(0, atHeel, atTip) + LANDING_COST.overhang * -Math.min(0, atHeel, atTip);
      const change = Math.abs(height - this.tread);
      if (share === 0 && uneven < EVEN * legLength && change < 4 * EVEN * legLength) return 0;
      const cost =
        uneven + LANDING_COST.nudge * Math.abs(nudge) + LANDING_COST.change * smoothstep(0.15, 0.4, progress) * change;
      if (cost < least) [chosen, least] = [nudge, cost];
    }
    return chosen;
  }
}
