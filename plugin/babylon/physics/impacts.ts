// What a dynamic body does to the NPC that it hits. To the physics engine a collider is immovable, so the share of
// momentum that two free bodies would exchange is worked out here, and the body is given back the rest.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { IPhysicsCollisionEvent } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import type { Npc } from '../../core/api/types.ts';
import { isTangible } from '../../core/api/picture-grid.ts';
import { checkNumber } from '../../core/support/checks.ts';
import { entityOf } from '../../core/world/entities.ts';
import type { SceneCrowd } from '../scene-crowd.ts';
import { owners } from './owners.ts';
import type { Rigid } from './rigid.ts';
import type { Rigids } from './rigids.ts';
import type { PhysicsHit, PhysicsOptions } from './types.ts';

/** A body that comes on slower than this only leans on an NPC, or is walked into, m/s. */
const LEAST_SPEED = 0.5;
/** One hit lasts this long: the engine stops a body over several steps, and the NPC is drawn a tick late, s. */
const HIT_TIME = 0.2;
/** An NPC that has gone less far than this in that time stands firm, as against a wall, m. */
const YIELDED = 0.02;
/** Kilograms in each cubic metre of the upright prism round an NPC. An adult comes to about 70. */
const DENSITY = 320;

/** A body and an NPC that have met. In metres. */
interface Contact {
  rigid: Rigid;
  npc: Npc;
  /** The hit, until it is delivered. */
  hit: PhysicsHit | undefined;
  /** From the body into the NPC. */
  normal: Vector3;
  /** Where the NPC was, and the seconds since. */
  from: Vector3;
  age: number;
  /** The body's share of the two masses, or 0 if the NPC holds it; and the speed along the normal that it is left with. */
  share: number;
  carry: number;
  /** Whether they touched in this step. */
  touched: boolean;
}

const vector = /* @__PURE__ */ new Vector3();
const level = /* @__PURE__ */ new Vector3();

export class Impacts {
  #contacts: Contact[] = [];

  constructor(
    private readonly crowd: SceneCrowd,
    private readonly rigids: Rigids,
    private readonly options: Pick<PhysicsOptions, 'mass'> & { push: boolean },
  ) {}

  /** Notes a collision, in the middle of the engine's step. */
  readonly hear = (event: IPhysicsCollisionEvent): void => {
    const { core } = this.crowd;
    const isFirst = owners.get(event.collider)?.crowd === core;
    const owner = owners.get(isFirst ? event.collider : event.collidedAgainst);
    // The engine also reports those who only come close.
    if (owner?.crowd !== core || !(event.impulse > 0) || !event.normal || !event.point) return;
    const rigid = isFirst
      ? this.rigids.findProjectile(event.collidedAgainst, event.collidedAgainstIndex)
      : this.rigids.findProjectile(event.collider, event.colliderIndex);
    const { npc } = owner;
    if (!rigid || !isTangible(core.simulation, entityOf(core.simulation, npc))) return;
    const known = this.#contacts.find((contact) => contact.rigid === rigid && contact.npc === npc);
    if (known) known.touched = true;
    else {
      const normal = event.normal.scale(isFirst ? -1 : 1);
      this.#begin(
        rigid,
        npc,
        normal,
        isFirst ? event.point.clone() : normal.scale(event.distance).addInPlace(event.point),
      );
    }
  };

  /** After the step: tells the game of each new hit, pushes the NPC, and lets the body go on. */
  resolve(dt: number, tell: (hit: PhysicsHit) => void): void {
    if (this.#contacts.length === 0) return;
    const { crowd } = this;
    this.#contacts = this.#contacts.filter((contact) => (contact.age += dt) <= HIT_TIME || this.#end(contact));
    for (const contact of this.#contacts) {
      const { hit, npc } = contact;
      contact.hit = undefined;
      if (hit && crowd.has(npc)) {
        this.#exchange(contact, hit);
        tell(hit);
        if (hit.push && crowd.has(npc)) crowd.push(npc, hit.velocity);
        else if (crowd.has(npc) && crowd.getState(npc) !== 'suspended') contact.share = 0;
      }
      if (contact.touched && contact.share > 0) this.#carryOn(contact);
      contact.touched = false;
    }
  }

  dispose(): void {
    this.#contacts = [];
  }

  #begin(rigid: Rigid, npc: Npc, normal: Vector3, point: Vector3): void {
    const { core, unitsPerMetre } = this.crowd;
    // The velocity of the part that touches, so that a swinging beam hits too.
    point.scaleToRef(1 / unitsPerMetre, vector).subtractInPlace(rigid.centre);
    if (vector.length() > rigid.radius) vector.normalize().scaleInPlace(rigid.radius);
    const speed = Vector3.CrossToRef(rigid.spin, vector, vector).addInPlace(rigid.velocity).dot(normal);
    const { motion } = core.simulation;
    const entity = entityOf(core.simulation, npc);
    const closing = speed - motion.vx[entity] * normal.x - motion.vz[entity] * normal.z;
    if (Math.min(speed, closing) < LEAST_SPEED) return;
    const { body, index, shape } = rigid;
    rigid.readMass();
    const rebound = body.isDisposed ? 0 : (shape!.material.restitution ?? 0);
    const velocity = normal.scale((1 + rebound) * closing * unitsPerMetre);
    const hit = { npc, body, bodyIndex: index, point, velocity, push: this.options.push };
    const from = core.getPosition(npc, new Vector3());
    this.#contacts.push({ rigid, npc, hit, normal, from, age: 0, share: 0, carry: 0, touched: true });
  }

  /** Parts the change in their relative velocity, which `hit` holds so far, between the two by their masses. */
  #exchange(contact: Contact, hit: PhysicsHit): void {
    const { rigid, normal } = contact;
    contact.share = rigid.mass > 0 ? rigid.mass / (rigid.mass + this.#massOf(contact.npc)) : 1;
    contact.carry = rigid.velocity.dot(normal) - ((1 - contact.share) * hit.velocity.length()) / rigid.unitsPerMetre;
    hit.velocity.scaleInPlace(contact.share);
  }

  #massOf(npc: Npc): number {
    const { mass } = this.options;
    const given = typeof mass === 'function' ? mass(npc) : mass;
    if (mass !== undefined) checkNumber(given, 'addPhysics: what options.mass returns', 0.001, Infinity, 'kg');
    const sim = this.crowd.core.simulation;
    const { radius, height, spine } = sim.shape;
    const entity = entityOf(sim, npc);
    return given ?? DENSITY * height[entity] * radius[entity] * (Math.PI * radius[entity] + 4 * spine[entity]);
  }

  /** Gives the body back what the collider took beyond its due. The ground bears whatever comes from above. */
  #carryOn({ rigid, normal, share, carry }: Contact): void {
    const { body, index, unitsPerMetre } = rigid;
    if (body.isDisposed || index >= Math.max(1, body.numInstances)) return;
    body.getLinearVelocityToRef(vector, index);
    const lack = carry * unitsPerMetre - vector.dot(normal);
    if (lack <= 0) return;
    body.setLinearVelocity(vector.addInPlace(level.set(normal.x, 0, normal.z).scaleInPlace(lack)), index);
    body.getAngularVelocityToRef(vector, index);
    body.setAngularVelocity(Vector3.LerpToRef(vector, rigid.spin, share, vector), index);
  }

  /** A hit is over, and the next touch is a new one. But an NPC that stood firm first stops the body, for one hit's time. */
  #end(contact: Contact): boolean {
    const { core } = this.crowd;
    if (contact.share === 0 || !core.has(contact.npc)) return false;
    if (core.getPosition(contact.npc, vector).subtractInPlace(contact.from).dot(contact.normal) > YIELDED) return false;
    contact.share = contact.age = 0;
    return true;
  }
}
