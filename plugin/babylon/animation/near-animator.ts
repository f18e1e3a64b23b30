// The near level of detail: foot IK, lean and look, on the CPU. It starts from the very posture that the GPU would draw
// and is faded in over it, so a change of level cannot pop or lose the phase.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Point } from '../../core/api/types.ts';
import { placeFoot, shortfall } from '../characters/leg-ik.ts';
import { clamp, easing, lerp, smoothstep } from '../characters/maths.ts';
import { blend, JOINT, moveBranch, turnAbout, UP, X, Y, Z, type Posture } from '../characters/posture.ts';
import { DEEPEST_SINK } from '../characters/gait/stride-warping.ts';
import { FootLock } from './foot-lock.ts';
import type { Ground } from './ground.ts';
import { Row, type Instance } from './instance.ts';
import { LeanAndLook } from './lean-and-look.ts';
import { LongBody } from './long-body.ts';
import { addLayers, Mix, mixLocomotion, rollWheels, type Scratch } from './mix.ts';
import { Stagger } from './stagger.ts';

/** Seconds over which the near level comes and goes. */
const LEVEL_FADE = 0.4;
/** Seconds in which the hips rise half way back after sinking to reach a foot. */
const RISE_HALF_LIFE = 0.07;
/** An animal's belly is near the ground, so its hips sink by at most this share of their height. */
const ANIMAL_SINK = 0.16;
/** A body that is this many metres, or radians, from where its motion would have put it was teleported. */
const JUMP = 0.5;
/** Someone suspended who is this many metres from where they stood is being carried. */
const CARRIED = 0.03;
const TIP_HALF_LIFE = 0.1;

const point = new Vector3();
const turn = new Quaternion();

/** What a pose leaves out: the velocity of a shove, m/s, and whether the game has the NPC. */
export interface Footing {
  shoveX: number;
  shoveZ: number;
  suspended: boolean;
}

export class NearAnimator {
  readonly instance: Instance;
  readonly posture: Posture;
  /** Its blend over the far level's posture, from 0 to 1. */
  weight: number;
  wanted = true;
  readonly footing: Footing = { shoveX: 0, shoveZ: 0, suspended: false };
  /** The game has moved it since it was suspended, so its feet are not on the level's ground. */
  private carried = false;
  private readonly lastStood = new Vector3(Infinity);
  private readonly stagger = new Stagger();
  private readonly feet: FootLock[];
  private readonly leanAndLook = new LeanAndLook();
  private readonly longBody = new LongBody();
  private sink = 0;
  private readonly up = new Vector3(0, 1, 0);
  private readonly last = { x: NaN, y: NaN, z: NaN, sin: NaN, cos: NaN, scale: NaN };

  constructor(instance: Instance, weight: number) {
    this.instance = instance;
    this.posture = instance.rig.bind.slice();
    this.weight = weight;
    this.feet = instance.rig.legs.map((leg, side) => new FootLock(leg, side));
  }

  solve(level: Ground | undefined, avoided: Point | undefined, dt: number): void {
    const { instance, posture } = this;
    const { clipSet, mix } = instance;
    const { scratch } = instance.table;
    this.weight = clamp(this.weight + (this.wanted ? dt : -dt) / LEVEL_FADE, 0, 1);
    this.noteCarrying(instance);
    const ground = this.carried ? undefined : level;
    mixLocomotion(clipSet, mix, scratch.plain);
    if (instance.rig.creature) this.longBody.bend(instance, scratch.plain, dt);
    posture.set(scratch.plain);
    instance.shoved = this.footing.shoveX !== 0 || this.footing.shoveZ !== 0;
    this.stagger.advance(instance, this.footing.shoveX, this.footing.shoveZ, dt);
    this.leanAndLook.advance(instance, avoided, dt);
    this.leanAndLook.apply(instance, posture);
    this.stagger.apply(instance, posture);
    if (this.feet.length > 0) this.plantFeet(instance, scratch, ground, dt);
    addLayers(clipSet, mix, scratch, posture, true);
    rollWheels(clipSet, mix, posture);
    if (this.feet.length === 0 && ground && !instance.rig.creature?.hovers) this.followSlope(instance, ground, dt);
    if (this.weight < 1) blend(instance.getFarPosture(), posture, smoothstep(0, 1, this.weight), posture);
  }

  private noteCarrying({ pose }: Instance): void {
    const { suspended } = this.footing;
    point.set(pose.x, pose.y, pose.z);
    if (!suspended) this.lastStood.copyFrom(point);
    this.carried = suspended && (this.carried || Vector3.Distance(point, this.lastStood) > CARRIED);
  }

  /** Whether the footprints no longer hold: it is new, teleported, carried or resized, or wholly in one of the game's clips. */
  private needsReset({ pose, sin, cos, scale, mix }: Instance, dt: number): boolean {
    const { last } = this;
    const moved = Math.hypot(pose.x - last.x - pose.vx * dt, pose.y - last.y, pose.z - last.z - pose.vz * dt);
    const turned = Math.hypot(sin - last.sin, cos - last.cos) - Math.abs(pose.turnRate) * dt;
    const steady = moved < JUMP && turned < JUMP && scale === last.scale && dt * pose.cadence < 0.8;
    last.x = pose.x;
    last.y = pose.y;
    last.z = pose.z;
    last.sin = sin;
    last.cos = cos;
    last.scale = scale;
    return !steady || this.carried || mix[Mix.layers + 1] === 1 || mix[Mix.layers + 3] === 1;
  }

  /** A chair or a snake tips with the ground under it. */
  private followSlope({ pose, sin, cos, rig }: Instance, ground: Ground, dt: number): void {
    ground.heightAt(point.set(pose.x, pose.y, pose.z));
    const { x, y, z } = Vector3.LerpToRef(this.up, ground.normal, easing(TIP_HALF_LIFE, dt), this.up).normalize();
    Quaternion.FromUnitVectorsToRef(UP, point.set(x * cos - z * sin, y, x * sin + z * cos), turn);
    turnAbout(this.posture, rig.order, Vector3.ZeroReadOnly, turn);
  }

  private plantFeet(instance: Instance, scratch: Scratch, ground: Ground | undefined, dt: number): void {
    const { rig } = instance;
    const { posture, feet } = this;
    const reset = this.needsReset(instance, dt) || instance.table.rows[instance.slot * Row.size + Row.reach] > 0;
    // No two feet share a joint, so one posture holds where all of them are wanted.
    const wanted = scratch.feet[0];
    wanted.set(scratch.plain);
    let level = 0;
    for (let side = 0; side < feet.length; side++) {
      if (reset) feet[side].reset(instance, scratch.plain, ground);
      feet[side].place(instance, wanted, ground, feet[side ^ 1], reset ? 0 : dt);
      level += feet[side].placement.level / feet.length;
    }
    // The hips ride on the mean of the ground under the feet, which on stairs climbs evenly.
    if (rig.creature) this.longBody.pitch(instance, posture, feet, reset ? Infinity : dt);
    moveBranch(posture, rig.order, 0, level - instance.pose.y / instance.scale, 0);
    const advancing = instance.stepping && instance.clipSet.speeds[instance.sample] >= 0;
    let needed = 0;
    for (let side = 0; side < feet.length; side++) {
      const { progress } = feet[side].timing;
      const { ankle, hip } = rig.legs[side];
      const behind =
        (posture[hip * JOINT + Z] - wanted[ankle * JOINT + Z]) * Math.cos(instance.heading) +
        (posture[hip * JOINT + X] - wanted[ankle * JOINT + X]) * Math.sin(instance.heading);
      const trailing = smoothstep(0, 0.15 * rig.legLength, behind);
      const rise = trailing * shortfall(posture, rig.legs[side], wanted);
      if (rise > 0) feet[side].raiseHeel(instance, wanted, rise);
      const short = shortfall(posture, rig.legs[side], wanted);
      feet[side].lagging = advancing ? trailing * short : 0;
      // A foot in mid-air can fall short unseen; one about to land cannot.
      needed = Math.max(needed, short * smoothstep(0.5, 0.95, progress));
    }
    const recovered = lerp(this.sink, 0, reset ? 1 : easing(RISE_HALF_LIFE, dt));
    const deepest = rig.creature ? ANIMAL_SINK * rig.bind[rig.legs[0].hip * JOINT + Y] : DEEPEST_SINK * rig.legLength;
    this.sink = Math.min(deepest, Math.max(needed, recovered));
    moveBranch(posture, rig.order, 0, -this.sink, 0);
    for (let side = 0; side < feet.length; side++) {
      if (!rig.creature) feet[side].turnLeg(instance, posture);
      placeFoot(rig, posture, rig.legs[side], wanted);
      feet[side].drag(instance, posture, wanted);
    }
  }
}
