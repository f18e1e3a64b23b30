// The physics bodies of one ragdoll, in the scene's units.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import type { PhysicsConstraint } from '@babylonjs/core/Physics/v2/physicsConstraint.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Npc } from '../../../core/api/types.ts';
import { GRAVITY, pairsOf, range, sum } from '../../characters/maths.ts';
import { getPosition, yawRotation, type Posture } from '../../characters/posture.ts';
import type { Placement } from '../../rendering/puppets.ts';
import type { SceneCrowd } from '../../scene-crowd.ts';
import { Motion, owners } from '../owners.ts';
import { DIRECTIONS, turnOf, type Anatomy } from './anatomy.ts';
import { Hulls } from './hulls.ts';
import { excuse, join } from './joints.ts';
import { PARTS } from './parts.ts';
import { bend } from './posing.ts';

/** The share of its spin that a part loses in a second. */
const SPIN_DAMPING = 1.5;
/** No part turns more easily than a mass at this many heights from its axis would. A thin one makes the solver shake. */
const LEAST_GYRATION = 0.055;
/** What is left of the muscles: a joint holds the weight of its part at this many heights from it. */
const TONE = 0.008;
/** A blow's share falls to a half at this many heights from where it lands. */
const BLOW_REACH = 0.3;
/** One side flinches by this share of the other, since a fall that is alike on both looks like a plank's. */
const LESSER_FLINCH = 0.55;

/** A figure as it is drawn. `scale` is its size beside the character's. */
export interface Figure {
  posture: Posture;
  placement: Placement;
  scale: number;
}

const [point, way] = [new Vector3(), new Vector3()];
const toOther = new Quaternion();

/** How far some points reach along a direction, or with a `sign` of -1 against it. */
function extent(points: readonly Vector3[], along: Vector3, sign: number): number {
  let most = -Infinity;
  for (const each of points) most = Math.max(most, sign * each.dot(along));
  return most;
}

export class Bodies {
  /** One for each part. */
  readonly list: PhysicsBody[];
  private readonly anatomy: Anatomy;
  private readonly unitsPerMetre: number;
  /** Scene units in one metre of the model. */
  private readonly size: number;
  /** The posture at the start, which the joints within each part keep. */
  private readonly base: Posture;
  private readonly masses: number[];
  private readonly hulls: Hulls;
  private readonly turns: Quaternion[];
  private readonly joints: PhysicsConstraint[];
  /** Parts that began inside each other, as an arm in a coat does. They would fly apart, so they meet only once parted. */
  private readonly overlaps: { pair: number[]; constraint: PhysicsConstraint }[];
  private checked = 0;

  constructor(crowd: SceneCrowd, npc: Npc, anatomy: Anatomy, figure: Figure, mass: number) {
    const { scene, unitsPerMetre } = crowd;
    const { parts, rig } = anatomy;
    this.anatomy = anatomy;
    this.unitsPerMetre = unitsPerMetre;
    this.size = figure.scale * unitsPerMetre;
    this.base = figure.posture.slice();
    const shares = parts.map(({ kind }) => PARTS[kind].share);
    this.masses = shares.map((share) => (mass * share) / sum(shares));
    this.hulls = Hulls.take(scene, anatomy, this.size);
    this.list = parts.map((_, index) => this.makeBody(scene, index, figure.placement));
    for (const body of this.list) owners.set(body, { crowd: crowd.core, npc });
    this.turns = this.list.map(({ transformNode }) => transformNode.rotationQuaternion!.clone());
    const lever = TONE * rig.height * this.size * GRAVITY * unitsPerMetre;
    this.joints = parts.flatMap((part, index) =>
      index === 0 ? [] : join(this.list[part.parent], this.list[index], part, this.masses[index] * lever),
    );
    this.overlaps = pairsOf(range(parts.length))
      .filter(([one, other]) => parts[other].parent !== one && !this.areApart(one, other))
      .map((pair) => ({ pair, constraint: excuse(this.list[pair[0]], this.list[pair[1]]) }));
  }

  /** Where the pelvis is. */
  get root(): Vector3 {
    return this.list[0].transformNode.position;
  }

  /** Whether the game has disposed of a part. */
  get broken(): boolean {
    return this.list.some((body) => body.isDisposed);
  }

  /** The point under the pelvis that is as low as the lowest part, less the height of an ankle. */
  findBase(out: Vector3): Vector3 {
    const { rig } = this.anatomy;
    out.copyFrom(this.root);
    for (const { transformNode } of this.list) out.y = Math.min(out.y, transformNode.position.y);
    out.y -= getPosition(rig.bind, rig.legs[0].ankle, point).y * this.size;
    return out;
  }

  /** Adds `velocity` to the body as a whole. The parts that are near `at` take more of it. */
  strike(velocity: Vector3, at?: Vector3): void {
    const reach = BLOW_REACH * this.anatomy.rig.height * this.size;
    const shares = this.list.map((_, index) =>
      at ? 1 / (1 + Vector3.DistanceSquared(this.centreOf(index), at) / reach ** 2) : 1,
    );
    const evenly = sum(this.masses) / sum(shares.map((share, index) => share * this.masses[index]));
    this.list.forEach((_, index) => this.speedUp(index, velocity.scale(shares[index] * evenly)));
  }

  /** The legs give way and the arms fly out. `leading` is the side, -1 or 1, that does so most. */
  flinch(leading: number): void {
    const { parts, rig } = this.anatomy;
    const pace = Math.sqrt(GRAVITY * this.unitsPerMetre * rig.legLength * this.size);
    const kicks = parts.map(({ kind, side }, index) => {
      const [outward, ahead] = PARTS[kind].flinch ?? [0, 0];
      const kick = new Vector3(side * outward, 0, ahead).scaleInPlace(pace * (side === leading ? 1 : LESSER_FLINCH));
      return kick.applyRotationQuaternionInPlace(this.turns[index]);
    });
    // Muscles cannot move the body as a whole.
    const drift = new Vector3();
    kicks.forEach((kick, index) => kick.scaleAndAddToRef(this.masses[index] / sum(this.masses), drift));
    kicks.forEach((kick, index) => this.speedUp(index, kick.subtract(drift)));
  }

  /** Fills `out` with the posture that they lie in, for a model at `placement`. Bones keep their lengths. */
  read(placement: Placement, out: Posture): void {
    const { list, turns, unitsPerMetre } = this;
    yawRotation(-placement.facing, toOther);
    for (let index = 0; index < list.length; index++)
      toOther.multiplyToRef(list[index].transformNode.rotationQuaternion!, turns[index]);
    point.set(placement.x, placement.y, placement.z).scaleInPlace(-unitsPerMetre).addInPlace(this.root);
    bend(
      this.anatomy,
      this.base,
      point.scaleInPlace(1 / this.size).applyRotationQuaternionInPlace(toOther),
      turns,
      out,
    );
  }

  /** Looks at one pair that began inside each other, and makes them solid to each other if they have parted. */
  partOverlaps(): void {
    const { overlaps } = this;
    if (overlaps.length === 0) return;
    const at = this.checked++ % overlaps.length;
    if (this.areApart(overlaps[at].pair[0], overlaps[at].pair[1])) overlaps.splice(at, 1)[0].constraint.dispose();
  }

  dispose(): void {
    for (const { constraint } of this.overlaps) constraint.dispose();
    for (const joint of this.joints) joint.dispose();
    for (const { transformNode } of this.list) transformNode.dispose();
    this.hulls.release();
  }

  private makeBody(scene: Scene, index: number, { x, y, z, facing }: Placement): PhysicsBody {
    const { anatomy, base, size } = this;
    const part = anatomy.parts[index];
    const [pivot, turn, yaw] = [getPosition(base, part.joint), turnOf(base, part), yawRotation(facing)];
    const node = new TransformNode(anatomy.rig.names[part.joint], scene);
    node.doNotSerialize = true;
    node.position.set(x, y, z).scaleInPlace(this.unitsPerMetre);
    node.position.addInPlace(pivot.scale(size).applyRotationQuaternionInPlace(yaw));
    node.rotationQuaternion = yaw.multiply(turn);
    node.computeWorldMatrix(true);
    const body = new PhysicsBody(node, Motion.dynamic, false, scene);
    body.shape = this.hulls.shapes[index];
    // Havok's inertia is for a unit of mass.
    const least = (LEAST_GYRATION * anatomy.rig.height * size) ** 2;
    const inertia = body.computeMassProperties().inertia!.maximizeInPlaceFromFloats(least, least, least);
    body.setMassProperties({ mass: this.masses[index], inertia });
    body.setAngularDamping(SPIN_DAMPING);
    return body;
  }

  private centreOf(index: number): Vector3 {
    const { position, rotationQuaternion } = this.list[index].transformNode;
    return this.list[index]
      .getMassProperties()
      .centerOfMass!.applyRotationQuaternion(rotationQuaternion!)
      .add(position);
  }

  /** An impulse, unlike a new velocity, wakes a body that sleeps. */
  private speedUp(index: number, velocity: Vector3): void {
    this.list[index].applyImpulse(velocity.scale(this.masses[index]), this.centreOf(index));
  }

  /** Whether a plane is found between two parts. */
  private areApart(one: number, other: number): boolean {
    return this.isClearOf(one, other) || this.isClearOf(other, one);
  }

  private isClearOf(one: number, other: number): boolean {
    const { points } = this.hulls;
    const [own, its] = [this.list[one].transformNode, this.list[other].transformNode];
    own.position.subtractToRef(its.position, point);
    point.applyRotationQuaternionInPlace(toOther.copyFrom(its.rotationQuaternion!).conjugateInPlace());
    toOther.multiplyInPlace(own.rotationQuaternion!);
    for (const direction of DIRECTIONS) {
      direction.applyRotationQuaternionToRef(toOther, way);
      if (point.dot(way) + extent(points[one], direction, 1) < -extent(points[other], way, -1)) return true;
    }
    return false;
  }
}
