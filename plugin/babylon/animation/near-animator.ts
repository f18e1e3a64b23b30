// The full treatment, for NPCs near the camera. It starts from the very posture that the GPU would draw and is faded
// in over it, so a change of level cannot pop or lose the phase.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Point } from '../../core/world/types.ts';
import { Carriage } from './lean-and-look.ts';
import type { Figure } from './instance.ts';
import { FootLock } from './foot-lock.ts';
import type { Ground } from './ground.ts';
import { placeFoot, shortfall } from '../characters/leg-ik.ts';
import { addLayers, Mix, mixLocomotion, rollWheels, type Workbench } from './mix.ts';
import { clamp, easing, lerp, smoothstep } from '../characters/maths.ts';
import { blend, JOINT, moveBranch, turnAbout, UP, Z, type Posture } from '../characters/posture.ts';
import { DEEPEST_SINK } from '../characters/stride-warping.ts';

/** Seconds over which the near level comes and goes. */
const LEVEL_FADE = 0.4;
/** Seconds in which the hips rise half way back after sinking to reach a foot. */
const RISE_HALF_LIFE = 0.07;
/** A body that is this many metres, or radians, from where its motion would have put it was teleported. */
const JUMP = 0.5;
const TIP_HALF_LIFE = 0.1;

const point = new Vector3();
const turn = new Quaternion();

export class NearBody {
  readonly figure: Figure;
  readonly posture: Posture;
  /** From 0, as from afar, to 1. */
  presence: number;
  wanted = true;
  private readonly feet: FootLock[];
  private readonly carriage = new Carriage();
  private sink = 0;
  private readonly up = new Vector3(0, 1, 0);
  private readonly last = { x: NaN, y: NaN, z: NaN, sin: NaN, cos: NaN, scale: NaN };

  constructor(figure: Figure, presence: number) {
    this.figure = figure;
    this.posture = figure.rig.bind.slice();
    this.presence = presence;
    this.feet = figure.rig.legs.map((leg, side) => new FootLock(leg, side));
  }

  solve(ground: Ground | undefined, avoided: Point | undefined, dt: number): void {
    const { figure, posture } = this;
    const { repertoire, mix } = figure;
    const { bench } = figure.table;
    this.presence = clamp(this.presence + (this.wanted ? dt : -dt) / LEVEL_FADE, 0, 1);
    posture.set(mixLocomotion(repertoire, mix, bench.plain));
    this.carriage.advance(figure, avoided, dt);
    this.carriage.apply(figure, posture);
    if (this.feet.length > 0) this.plantFeet(figure, bench, ground, dt);
    addLayers(repertoire, mix, bench, posture, true);
    rollWheels(repertoire, mix, posture);
    if (this.feet.length === 0 && ground) this.followSlope(figure, ground, dt);
    if (this.presence < 1) blend(figure.getFarPosture(), posture, smoothstep(0, 1, this.presence), posture);
  }

  /** Whether the footprints no longer hold: it is new, teleported or resized, or wholly in one of the game's clips. */
  private lostFooting({ pose, sin, cos, scale, mix }: Figure, dt: number): boolean {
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
    return !steady || mix[Mix.layers + 1] === 1 || mix[Mix.layers + 3] === 1;
  }

  /** A chair tips with the ground under it. */
  private followSlope({ pose, sin, cos, rig }: Figure, ground: Ground, dt: number): void {
    ground.heightAt(point.set(pose.x, pose.y, pose.z));
    const { x, y, z } = Vector3.LerpToRef(this.up, ground.normal, easing(TIP_HALF_LIFE, dt), this.up).normalize();
    Quaternion.FromUnitVectorsToRef(UP, point.set(x * cos - z * sin, y, x * sin + z * cos), turn);
    turnAbout(this.posture, rig.order, Vector3.ZeroReadOnly, turn);
  }

  private plantFeet(figure: Figure, bench: Workbench, ground: Ground | undefined, dt: number): void {
    const { rig } = figure;
    const { posture, feet } = this;
    const afresh = this.lostFooting(figure, dt);
    for (let side = 0; side < 2; side++) {
      if (afresh) feet[side].reset(figure, bench.plain, ground);
      bench.feet[side].set(bench.plain);
      feet[side].place(figure, bench.feet[side], ground, feet[1 - side], afresh ? 0 : dt);
    }
    // The hips ride on the mean of the ground under both feet, which on stairs climbs evenly.
    moveBranch(posture, rig.order, 0, (feet[0].hold.level + feet[1].hold.level) / 2 - figure.pose.y / figure.scale, 0);
    let needed = 0;
    for (let side = 0; side < 2; side++) {
      const { progress } = feet[side].steps;
      const { ankle, hip } = rig.legs[side];
      const behind = posture[hip * JOINT + Z] - bench.feet[side][ankle * JOINT + Z];
      const trailing = smoothstep(0, 0.15 * rig.legLength, behind);
      const rise = trailing * shortfall(posture, rig.legs[side], bench.feet[side]);
      if (rise > 0) feet[side].raiseHeel(figure, bench.feet[side], rise);
      const short = shortfall(posture, rig.legs[side], bench.feet[side]);
      feet[side].lagging = figure.forward > 0 ? trailing * short : 0;
      // A foot in mid-air can fall short unseen; one about to land cannot.
      needed = Math.max(needed, short * smoothstep(0.5, 0.95, progress));
    }
    const recovered = lerp(this.sink, 0, afresh ? 1 : easing(RISE_HALF_LIFE, dt));
    this.sink = Math.min(DEEPEST_SINK * rig.legLength, Math.max(needed, recovered));
    moveBranch(posture, rig.order, 0, -this.sink, 0);
    for (let side = 0; side < 2; side++) {
      placeFoot(rig, posture, rig.legs[side], bench.feet[side]);
      feet[side].drag(figure, posture, bench.feet[side]);
    }
  }
}
