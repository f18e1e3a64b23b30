// The NPCs who are placed and posed from outside the crowd, as a ragdoll is. That holds at every level of detail.
import { Row, type Instance } from '../animation/instance.ts';
import type { Posture } from '../characters/posture.ts';

/** Where a model's origin is, in metres, and the way that it faces. */
export interface Placement {
  x: number;
  y: number;
  z: number;
  facing: number;
}

export interface Puppet {
  readonly posture: Posture;
  readonly placement: Placement;
  /** The radius that holds it, about the centre of the character's bounds, in metres at the character's own size. */
  readonly reach: number;
  /** Works out the three above. `animated` is the posture that would be drawn otherwise, when that is known. */
  pose(dt: number, animated?: Posture): void;
  /** The crowd has taken its NPC back, or its character is gone. */
  drop(): void;
}

export class Puppets {
  private readonly held = new Map<Instance, Puppet>();
  /** Those whose rows hold a puppet's values. */
  private readonly posed: Instance[] = [];

  get(instance: Instance | undefined): Puppet | undefined {
    return instance && this.held.get(instance);
  }

  /** The instance's posture as the crowd has it, even if a puppet's is still drawn. */
  getAnimated(instance: Instance): Posture {
    return this.posed.includes(instance) ? instance.getFarPosture() : instance.getPosture();
  }

  /** With no puppet, the instance is animated as usual from the next update on. */
  set(instance: Instance, puppet: Puppet | undefined): void {
    if (puppet) this.held.set(instance, puppet);
    else this.held.delete(instance);
  }

  /** For one instance that is going, or for all. */
  drop(instance?: Instance): void {
    for (const [each, puppet] of this.held) if (!instance || each === instance) puppet.drop();
    const at = instance ? this.posed.indexOf(instance) : 0;
    if (at >= 0) this.posed.splice(at, instance ? 1 : Infinity);
  }

  /** Takes the puppets' postures off, so that an update can animate their instances like any others. */
  lift(near: ReadonlyMap<Instance, { posture: Posture }>): void {
    for (let instance; (instance = this.posed.pop());) {
      instance.solved = near.get(instance)?.posture;
      instance.write(Row.near, instance.solved ? 1 : 0);
      if (!this.held.has(instance)) instance.write(Row.reach, 0);
    }
  }

  /** Call it when everyone has been animated. */
  pose(dt: number): void {
    if (this.held.size === 0) return;
    for (const [instance, puppet] of this.held) {
      this.posed.push(instance);
      puppet.pose(dt, instance.getPosture());
      show(instance, puppet);
    }
  }

  repose(instance: Instance): void {
    const puppet = this.held.get(instance)!;
    if (!this.posed.includes(instance)) this.posed.push(instance);
    puppet.pose(0);
    show(instance, puppet);
  }
}

function show(instance: Instance, { posture, placement, reach }: Puppet): void {
  instance.solved = posture;
  instance.write(Row.near, 1);
  instance.write(Row.reach, reach);
  instance.write(Row.x, placement.x);
  instance.write(Row.y, placement.y);
  instance.write(Row.z, placement.z);
  instance.write(Row.facing, placement.facing);
  instance.write(Row.sin, Math.sin(placement.facing));
  instance.write(Row.cos, Math.cos(placement.facing));
}
