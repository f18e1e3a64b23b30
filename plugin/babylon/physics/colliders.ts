// A pool of kinematic bodies, each of which follows one NPC for a while.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import { readFacing, readPosition, readVelocity } from '../../core/api/reading.ts';
import type { Npc } from '../../core/api/types.ts';
import { entityOf, handleOf } from '../../core/world/entities.ts';
import type { SceneCrowd } from '../scene-crowd.ts';
import { Motion, owners } from './owners.ts';
import type { Selection } from './selection.ts';
import type { Shapes } from './shapes.ts';

/**
 * A collider lies unused for this many frames before it serves another NPC. Till then the events of its leaving still
 * name the last one, and a character controller forgets that it touched it.
 */
const RESTING_FRAMES = 3;
/** A move is a jump if it is faster than this many times the NPC's speed, and this many m/s besides. */
const JUMP_FACTOR = 2;
const JUMP_SPEED = 4;

interface Collider {
  body: PhysicsBody;
  npc: Npc;
  entity: number;
  /** The frame in which it was last let go. */
  freedAt: number;
}

const STILL = /* @__PURE__ */ Vector3.Zero();
const position = /* @__PURE__ */ new Vector3();
const velocity = /* @__PURE__ */ new Vector3();
const rotation = /* @__PURE__ */ new Quaternion();

export class Colliders {
  /** Those in use, by entity. */
  readonly #held: (Collider | undefined)[] = [];
  readonly #used: Collider[] = [];
  /** The longest unused is first. */
  readonly #free: Collider[] = [];
  /** Counts the frames in which physics has stepped. */
  frame = 0;

  constructor(
    private readonly crowd: SceneCrowd,
    private readonly shapes: Shapes,
  ) {}

  get count(): number {
    return this.#used.length;
  }

  readonly holds = (entity: number): boolean => this.#held[entity] !== undefined;

  bodyOf(npc: Npc): PhysicsBody | undefined {
    const collider = this.#held[entityOf(this.crowd.core.simulation, npc)];
    return collider?.npc === npc ? collider.body : undefined;
  }

  /** Readies a step of physics. The colliders have `seconds` left to reach the picture, and go `share` of the way. */
  update(selection: Selection, seconds: number, share: number): void {
    const sim = this.crowd.core.simulation;
    const used = this.#used;
    let kept = 0;
    for (const collider of used) {
      const entity = entityOf(sim, collider.npc);
      if (collider.body.isDisposed || !selection.has(entity)) this.#release(collider);
      else this.#follow((used[kept++] = collider).body, entity, seconds, share);
    }
    used.length = kept;
    for (let i = 0; i < selection.count; i++) if (!this.holds(selection.chosen[i])) this.#take(selection.chosen[i]);
  }

  dispose(): void {
    for (const { body } of [...this.#used.splice(0), ...this.#free.splice(0)]) body.transformNode.dispose();
    this.#held.length = 0;
  }

  #readPose(entity: number): void {
    const sim = this.crowd.core.simulation;
    readPosition(sim, entity, position).scaleInPlace(this.crowd.unitsPerMetre);
    // A round body is not turned, so that it does not spin what touches it.
    Quaternion.RotationYawPitchRollToRef(sim.shape.spine[entity] > 0 ? readFacing(sim, entity) : 0, 0, 0, rotation);
  }

  /** A collider is driven by its velocity, so that it shoves what it meets as a walker would. */
  #follow(body: PhysicsBody, entity: number, seconds: number, share: number): void {
    const { core, unitsPerMetre } = this.crowd;
    const sim = core.simulation;
    const node = body.transformNode;
    const shape = this.shapes.get(sim, entity);
    if (body.shape !== shape) body.shape = shape;
    this.#readPose(entity);
    const turn = 2 * Math.acos(Math.min(1, Math.abs(Quaternion.Dot(rotation, node.rotationQuaternion!))));
    const distance = Vector3.Distance(position, node.position) / unitsPerMetre + turn * sim.shape.spine[entity];
    const speed = readVelocity(sim, entity, velocity).length();
    if (distance > seconds * (JUMP_FACTOR * speed + JUMP_SPEED)) return this.#jump(body);
    body.disablePreStep = true;
    Vector3.LerpToRef(node.position, position, share, position);
    Quaternion.SlerpToRef(node.rotationQuaternion!, rotation, share, rotation);
    body.setTargetTransform(position, rotation);
  }

  /** Puts a body at the pose in hand with no velocity, so that it sweeps through nothing on the way. */
  #jump(body: PhysicsBody): void {
    body.transformNode.position.copyFrom(position);
    body.transformNode.rotationQuaternion!.copyFrom(rotation);
    body.setLinearVelocity(STILL);
    body.setAngularVelocity(STILL);
    body.disablePreStep = body.disableSync = false;
  }

  #take(entity: number): void {
    const { core } = this.crowd;
    const sim = core.simulation;
    this.#readPose(entity);
    while (this.#free[0]?.body.isDisposed) this.#free.shift()!.body.transformNode.dispose();
    const isRested = this.#free.length > 0 && this.frame - this.#free[0].freedAt >= RESTING_FRAMES;
    const collider = isRested ? this.#free.shift()! : { body: this.#makeBody(), npc: 0, entity, freedAt: 0 };
    if (isRested) this.#jump(collider.body);
    collider.body.shape = this.shapes.get(sim, entity);
    collider.entity = entity;
    collider.npc = handleOf(sim, entity);
    owners.set(collider.body, { crowd: core, npc: collider.npc });
    this.#used.push((this.#held[entity] = collider));
  }

  #makeBody(): PhysicsBody {
    const { scene } = this.crowd;
    const node = new TransformNode('footfall collider', scene);
    node.doNotSerialize = true;
    node.position.copyFrom(position);
    node.rotationQuaternion = rotation.clone();
    const body = new PhysicsBody(node, Motion.animated, false, scene);
    body.setCollisionCallbackEnabled(true);
    return body;
  }

  #release(collider: Collider): void {
    const { body } = collider;
    this.#held[collider.entity] = undefined;
    collider.freedAt = this.frame;
    this.#free.push(collider);
    if (body.isDisposed) return;
    body.shape = this.shapes.none;
    body.setLinearVelocity(STILL);
    body.setAngularVelocity(STILL);
    body.disablePreStep = body.disableSync = true;
  }
}
