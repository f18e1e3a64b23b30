// One figure's way from where it lies to standing on the navmesh.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Character } from '../../characters/character.ts';
import { lerp, smoothstep, wrapAngle } from '../../characters/maths.ts';
import { blend, getPosition, moveBranch, turnAbout, yawRotation, type Posture } from '../../characters/posture.ts';
import { centreOf } from '../../characters/rig.ts';
import type { Placement } from '../../rendering/puppets.ts';
import { anatomyOf, type Anatomy } from './anatomy.ts';
import type { Figure } from './bodies.ts';
import { vectorOf, type Foothold } from './foothold.ts';
import type { Rise } from './keyed-rise.ts';
import { bend, clearFloor, localTurn, lowestOf } from './posing.ts';
import { matchRise } from './rises.ts';

/** Seconds in which the limbs gather into the rise, and more for each metre that the hips must shift for it. */
const GATHER = { time: 0.55, perMetre: 0.9 };
/** Seconds at the end in which it takes up the crowd's own animation. */
const HAND_BACK = 0.35;
/** The body leans with a slope until this share of the rise, and is upright by its end. */
const STRAIGHTEN = 0.5;

const ORIGIN = Vector3.Zero();
const [turn, level] = [new Quaternion(), Quaternion.Identity()];
const [root, point] = [new Vector3(), new Vector3()];

/** The figure's posture in the space of a model that stands at `origin`, turned by `rotation`. */
function seenFrom({ rig }: Anatomy, figure: Figure, origin: Vector3, rotation: Quaternion): Posture {
  const posture = figure.posture.slice();
  const { x, y, z } = vectorOf(figure.placement)
    .subtract(origin)
    .scale(1 / figure.scale);
  turnAbout(posture, rig.order, ORIGIN, yawRotation(figure.placement.facing));
  moveBranch(posture, rig.order, x, y, z);
  turnAbout(posture, rig.order, ORIGIN, rotation.conjugate());
  return posture;
}

export class GettingUp {
  /** Where it will stand. */
  readonly placement: Placement;
  private readonly anatomy: Anatomy;
  private readonly rise: Rise;
  private readonly start: number;
  private readonly gatherTime: number;
  /** Of the rise's time to the world's. */
  private readonly pace: number;
  /** The floor's slope, in the model's axes. */
  private readonly slope: Quaternion;
  /** How it lay, on a floor that is turned level; and each part's turn on its parent, then and in the rise. */
  private readonly lying: Posture;
  private readonly from: Quaternion[];
  private readonly to: Quaternion[];
  private readonly turns: Quaternion[];
  private readonly scratch: Posture[];
  private time: number;

  constructor(character: Character, figure: Figure, foothold: Foothold) {
    const anatomy = (this.anatomy = anatomyOf(character));
    const { rig, parts } = anatomy;
    const slope = foothold.measureSlope();
    const { rise, time, origin, yaw } = matchRise(character, seenFrom(anatomy, figure, foothold.point, slope));
    // It stands where the rise would leave it, unless a wall or an edge is in the way.
    const spot = foothold.walk(origin.scale(figure.scale).applyRotationQuaternion(slope));
    const facing = yawRotation(yaw);
    this.placement = { x: spot.x, y: spot.y, z: spot.z, facing: wrapAngle(yaw) };
    this.slope = facing.conjugate().multiply(slope).multiply(facing);
    this.lying = seenFrom(anatomy, figure, spot, slope.multiply(facing));
    this.rise = rise;
    this.pace = 1 / Math.sqrt(figure.scale);
    this.scratch = [this.lying.slice(), this.lying.slice()];
    const first = rise.sample(time, this.scratch[0]);
    const shift = Vector3.Distance(centreOf(rig, first), centreOf(rig, this.lying));
    this.gatherTime = GATHER.time + GATHER.perMetre * shift;
    this.from = parts.map((part) => localTurn(anatomy, this.lying, part));
    this.to = this.from.map((each) => each.clone());
    this.turns = this.from.map((each) => each.clone());
    // The rise waits through the first half of the gathering.
    this.start = this.time = time - this.gatherTime / 2;
  }

  /** From 0 to 1. */
  get progress(): number {
    return Math.min(1, (this.time - this.start) / (this.end - this.start));
  }

  private get end(): number {
    return Math.max(this.rise.duration, this.start + this.gatherTime + HAND_BACK);
  }

  /** Fills `out` with its posture `dt` later. `animated` is what the crowd would draw, standing at `placement`. */
  advance(dt: number, animated: Posture, out: Posture): void {
    const { anatomy, rise, start, gatherTime, end } = this;
    const time = (this.time += dt * this.pace);
    const gathered = Math.min(1, (time - start) / gatherTime);
    rise.sample(time + (gatherTime / 2) * (1 - gathered) ** 2, out);
    if (gathered < 1) this.gather(smoothstep(0, 1, gathered), out);
    Quaternion.SlerpToRef(this.slope, level, smoothstep(STRAIGHTEN, 1, this.progress), turn);
    turnAbout(out, anatomy.rig.order, ORIGIN, turn);
    blend(out, animated, smoothstep(end - HAND_BACK, end, time), out);
  }

  /** Takes `out` back toward how it lay. Each part turns on its parent, so no joint bends as neither pose has it. */
  private gather(weight: number, out: Posture): void {
    const { anatomy, lying, from, to, turns, scratch } = this;
    const { parts } = anatomy;
    parts.forEach((part, index) => {
      // Of the two ways round, it keeps to the one that it began on.
      localTurn(anatomy, out, part, turn);
      to[index].copyFrom(turn.scaleInPlace(Quaternion.Dot(turn, to[index]) < 0 ? -1 : 1));
      turns[index].copyFrom(from[index]).scaleInPlace(1 - weight);
      turns[index].addInPlace(turn.scaleInPlace(weight)).normalize();
      if (part.parent >= 0) turns[part.parent].multiplyToRef(turns[index], turns[index]);
    });
    Vector3.LerpToRef(getPosition(lying, parts[0].joint, root), getPosition(out, parts[0].joint, point), weight, root);
    // Either end may be in the floor, as on a stair or with a cape. The way between them goes no deeper.
    const floors = parts.map((part) => Math.min(0, lerp(lowestOf(lying, part), lowestOf(out, part), weight)));
    blend(bend(anatomy, lying, root, turns, scratch[0]), bend(anatomy, out, root, turns, scratch[1]), weight, out);
    parts.forEach((part, index) => clearFloor(anatomy, out, part, floors[index]));
  }
}
