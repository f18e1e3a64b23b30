// What a dynamic body does to the NPC that it hits. To the physics engine a collider is immovable, so the momentum
// that two free bodies would exchange is worked out here, and the body is given back what it lost beyond that.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { IPhysicsCollisionEvent } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import { isTangible } from '../../core/api/picture-grid.ts';
import type { Npc } from '../../core/api/types.ts';
import { checkNumber } from '../../core/support/checks.ts';
import { entityOf } from '../../core/world/entities.ts';
import type { SceneCrowd } from '../scene-crowd.ts';
import type { Settings } from './options.ts';
import { owners } from './owners.ts';
import type { Rigid } from './rigid.ts';
import type { Rigids } from './rigids.ts';
import type { PhysicsHit } from './types.ts';

/** A body that comes on slower than this only leans on an NPC, or is walked into, m/s. */
const LEAST_SPEED = 0.5;
/** A hit is over once the two have not touched for this long, s. */
const PARTED_FOR = 0.3;
/** While they touch, they exchange momentum this often, which is time enough for a push to be drawn, s. */
const EXCHANGE_INTERVAL = 0.15;
/** An NPC that has gone less far than this in that time stands firm, as against a wall, m. */
const YIELDED = 0.02;
/** Kilograms in each cubic metre of the upright prism round an NPC. An adult comes to about 70. */
const DENSITY = 320;

/** A body and an NPC, from when they meet until they have parted. In metres. */
interface Contact {
  rigid: Rigid;
  npc: Npc;
  /** Where they met, in the scene's units, until the game has been told. */
  point: Vector3 | undefined;
  /** From the body into the NPC. */
  normal: Vector3;
  /** Along that: how fast they first closed, with the rebound, and the body's speed as momentum has it. */
  closing: number;
  speed: number;
  /** The body's share of their two masses, or 0 once the NPC stands firm. */
  share: number;
  /** Where the NPC was at the last exchange, and the seconds since. */
  from: Vector3;
  age: number;
  /** What the collider took from the body in this step, in the engine's units, and the seconds since it took any. */
  impulse: number;
  apartFor: number;
}

const vector = /* @__PURE__ */ new Vector3();
const level = /* @__PURE__ */ new Vector3();

export class Impacts {
  #contacts: Contact[] = [];

  constructor(
    private readonly crowd: SceneCrowd,
    private readonly rigids: Rigids,
    private readonly settings: Settings,
    private readonly tell: (hit: PhysicsHit) => void,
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
    if (!rigid || !this.#isThere(npc)) return;
    const normal = event.normal.scaleToRef(isFirst ? -1 : 1, level);
    const contact =
      this.#contacts.find((known) => known.rigid === rigid && known.npc === npc) ??
      this.#begin(rigid, npc, normal.clone(), normal.scale(isFirst ? 0 : event.distance).addInPlace(event.point));
    if (contact) contact.impulse += event.impulse;
  };

  /** After the step: tells the game of each new hit, pushes the NPCs, and lets the bodies go on. */
  resolve(dt: number): void {
    if (this.#contacts.length === 0) return;
    this.#contacts = this.#contacts.filter((contact) => contact.impulse > 0 || (contact.apartFor += dt) < PARTED_FOR);
    for (const contact of this.#contacts) {
      contact.age += dt;
      if (contact.impulse === 0) continue;
      if (!this.#isThere(contact.npc)) contact.point = undefined;
      else if (contact.point) this.#strike(contact, contact.point);
      else if (contact.share > 0 && contact.age >= EXCHANGE_INTERVAL) this.#press(contact);
      if (contact.share > 0) this.#refund(contact);
      contact.impulse = contact.apartFor = 0;
    }
  }

  /** It may be called by an observer of a hit. */
  dispose(): void {
    for (const contact of this.#contacts.splice(0)) contact.share = 0;
  }

  #isThere(npc: Npc): boolean {
    const { core } = this.crowd;
    return core.has(npc) && isTangible(core.simulation, entityOf(core.simulation, npc));
  }

  /** An NPC's speed along a line, with the pushes that have yet to be drawn. */
  #speedOf(npc: Npc, { x, z }: Vector3): number {
    const sim = this.crowd.core.simulation;
    const entity = entityOf(sim, npc);
    return sim.motion.vx[entity] * x + sim.motion.vz[entity] * z;
  }

  #massOf(npc: Npc): number {
    const sim = this.crowd.core.simulation;
    const { radius, height, spine } = sim.shape;
    const entity = entityOf(sim, npc);
    const { mass = DENSITY * height[entity] * radius[entity] * (Math.PI * radius[entity] + 4 * spine[entity]) } =
      this.settings;
    const given = typeof mass === 'function' ? mass(npc) : mass;
    checkNumber(given, 'addPhysics: what options.mass returns', 0.001, Infinity, 'kg');
    return given;
  }

  #begin(rigid: Rigid, npc: Npc, normal: Vector3, point: Vector3): Contact | undefined {
    // The speed of the part that touches, so that a swinging beam hits too. A fast body is still short of the point.
    const arm = point.scaleToRef(1 / rigid.unitsPerMetre, vector).subtractInPlace(rigid.centre);
    if (arm.length() > rigid.radius) arm.normalize().scaleInPlace(rigid.radius);
    const speed = rigid.velocity.dot(normal);
    const touching = speed + Vector3.CrossToRef(rigid.spin, arm, arm).dot(normal);
    let closing = touching - this.#speedOf(npc, normal);
    if (Math.min(touching, closing) < LEAST_SPEED) return undefined;
    rigid.readMass();
    if (!rigid.body.isDisposed) closing *= 1 + (rigid.shape!.material.restitution ?? 0);
    const from = this.crowd.core.getPosition(npc, new Vector3());
    const contact = { rigid, npc, point, normal, closing, speed, share: 0, from, age: 0, impulse: 0, apartFor: 0 };
    this.#contacts.push(contact);
    return contact;
  }

  /** Parts a closing speed between the two by their masses. Returns the NPC's change of velocity, in scene units. */
  #exchange(contact: Contact, closing: number): Vector3 {
    contact.speed -= (1 - contact.share) * closing;
    contact.age = 0;
    return contact.normal.scale(contact.share * closing * contact.rigid.unitsPerMetre);
  }

  #strike(contact: Contact, point: Vector3): void {
    const { npc, rigid } = contact;
    contact.point = undefined;
    contact.share = rigid.mass / (rigid.mass + this.#massOf(npc));
    const velocity = this.#exchange(contact, contact.closing);
    const hit = { npc, body: rigid.body, bodyIndex: rigid.index, point, velocity, push: this.settings.push };
    this.tell(hit);
    if (!this.#isThere(npc)) return;
    if (hit.push) this.crowd.push(npc, hit.velocity);
    else contact.share = 0;
  }

  /** A heavy body goes on shoving an NPC who finds its feet, for as long as the NPC gives ground. */
  #press(contact: Contact): void {
    const { npc, normal, from } = contact;
    const start = from.dot(normal);
    const closing = Math.max(0, contact.speed - this.#speedOf(npc, normal));
    if (this.crowd.core.getPosition(npc, from).dot(normal) - start < YIELDED) contact.share = 0;
    else this.crowd.push(npc, this.#exchange(contact, closing));
  }

  /** Gives the body back what the collider took beyond its due. The ground bears whatever comes from above. */
  #refund(contact: Contact): void {
    const { rigid, normal } = contact;
    const { body, index, unitsPerMetre } = rigid;
    if (body.isDisposed || index >= Math.max(1, body.numInstances)) return;
    body.getLinearVelocityToRef(vector, index);
    const left = vector.dot(normal);
    // What friction or a wall took stays lost.
    contact.speed = Math.min(contact.speed, (left + contact.impulse / rigid.mass) / unitsPerMetre);
    const owed = contact.speed * unitsPerMetre - left;
    if (owed <= 0) return;
    body.setLinearVelocity(vector.addInPlace(level.set(normal.x, 0, normal.z).scaleInPlace(owed)), index);
    body.getAngularVelocityToRef(vector, index);
    body.setAngularVelocity(Vector3.LerpToRef(vector, rigid.spin, contact.share, vector), index);
  }
}
