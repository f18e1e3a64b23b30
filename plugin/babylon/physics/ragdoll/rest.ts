// Tells when a ragdoll has come to rest, and when it has fallen out of the world.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';

/** It is at rest once no part has gone this many metres in this many seconds. */
const STILL = { within: 0.04, time: 0.35 };
/** That distance doubles in this many seconds of unrest, so that one who is jostled, or who creeps, rests too. */
const PATIENCE = 3;
/** It is never at rest while its pelvis is faster than this, m/s, even if the physics is paused. */
const FASTEST = 0.6;
/** One who has dropped for this many seconds on end has nothing left to land on. */
const LONGEST_DROP = 4;

const velocity = new Vector3();

export class Rest {
  /** Seconds since it came to rest; negative until then. */
  rested = -STILL.time;
  private unrest = 0;
  private dropping = 0;
  private readonly bodies: readonly PhysicsBody[];
  private readonly unitsPerMetre: number;
  /** Where each part was when one last moved. */
  private readonly anchors: Vector3[];

  constructor(bodies: readonly PhysicsBody[], unitsPerMetre: number) {
    this.bodies = bodies;
    this.unitsPerMetre = unitsPerMetre;
    this.anchors = bodies.map(({ transformNode }) => transformNode.position.clone());
  }

  get lost(): boolean {
    return this.dropping > LONGEST_DROP;
  }

  advance(dt: number): void {
    const { bodies, anchors, unitsPerMetre } = this;
    bodies[0].getLinearVelocityToRef(velocity);
    velocity.scaleInPlace(1 / unitsPerMetre);
    this.dropping = velocity.y < -FASTEST ? this.dropping + dt : 0;
    const allowed = STILL.within * unitsPerMetre * (1 + this.unrest / PATIENCE);
    let moved = velocity.length() > FASTEST;
    for (let index = 0; index < bodies.length; index++)
      moved ||= Vector3.Distance(bodies[index].transformNode.position, anchors[index]) > allowed;
    if (this.rested < 0) this.unrest += dt;
    this.rested = moved ? -STILL.time : this.rested + dt;
    if (!moved) return;
    for (let index = 0; index < bodies.length; index++) anchors[index].copyFrom(bodies[index].transformNode.position);
  }
}
