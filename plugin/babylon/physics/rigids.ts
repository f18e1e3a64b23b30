// Keeps up with the game's physics bodies: those that move, and triggers.
import type { Node } from '@babylonjs/core/node.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import type { PhysicsEngine } from '@babylonjs/core/Physics/v2/physicsEngine.js';
import type { SceneCrowd } from '../scene-crowd.ts';
import { Motion, owners } from './owners.ts';
import { Presence } from './presence.ts';
import { Rigid } from './rigid.ts';

interface Entry {
  /** One for each thin instance. */
  rigids: Rigid[];
  presences: (Presence | undefined)[];
  /** The last step at which the body was there. */
  step: number;
}

export class Rigids {
  /** All that are followed, as of this step. */
  readonly all: Rigid[] = [];
  /** The bodies and nodes that the game has asked to be left alone. */
  readonly ignored = new WeakSet<PhysicsBody | Node>();
  readonly #entries = new Map<PhysicsBody, Entry>();
  #step = 0;

  /** A body that is smaller every way than `leastSize` metres is not avoided. */
  constructor(
    private readonly crowd: SceneCrowd,
    private readonly engine: PhysicsEngine,
    private readonly leastSize: number,
  ) {}

  /** The dynamic body that can hit an NPC, if this is one. */
  findProjectile(body: PhysicsBody, index: number): Rigid | undefined {
    const rigid = this.#entries.get(body)?.rigids[index];
    return rigid?.motion === Motion.dynamic && !this.#isIgnored(body) ? rigid : undefined;
  }

  update(dt: number): void {
    this.#step++;
    this.all.length = 0;
    for (const body of this.engine.getBodies()) {
      // A shape that was disposed can no longer be measured.
      if (!body.shape?._pluginData || owners.has(body)) continue;
      // Babylon does not sync a static body. Telling them so spares a call into the engine for each.
      if (!body.disableSync || body.shape.isTrigger) this.#read(body, dt);
    }
    this.#entries.forEach(this.#dropIfGone);
  }

  dispose(): void {
    this.#step++;
    this.all.length = 0;
    this.#entries.forEach(this.#dropIfGone);
  }

  #isIgnored(body: PhysicsBody): boolean {
    for (let node: Node | null = body.transformNode; node; node = node.parent) if (this.ignored.has(node)) return true;
    return this.ignored.has(body);
  }

  #read(body: PhysicsBody, dt: number): void {
    const { core, unitsPerMetre, appearances } = this.crowd;
    const owner = this.crowd.getNpcOf(body.transformNode);
    // What an NPC's node carries is a part of it.
    if (appearances.nodes.npcs.has(owner!)) return;
    let entry = this.#entries.get(body);
    if (!entry) this.#entries.set(body, (entry = { rigids: [], presences: [], step: 0 }));
    entry.step = this.#step;
    const { rigids, presences } = entry;
    const count = Math.max(1, body.numInstances);
    while (rigids.length < count) rigids.push(new Rigid(body, rigids.length, unitsPerMetre));
    while (presences.length > count) presences.pop()?.dispose();
    rigids.length = count;
    // A crowd body's node, such as the player's, is avoided already.
    const isAvoidable = owner === undefined && !body.shape!.isTrigger && !this.#isIgnored(body);
    for (let i = 0; i < count; i++) {
      const rigid = rigids[i];
      const { half, shape } = rigid;
      rigid.read();
      this.all.push(rigid);
      const isLarge = 2 * Math.max(half.x, half.y, half.z) >= this.leastSize * unitsPerMetre;
      const isAvoided = isAvoidable && isLarge && rigid.motion === Motion.dynamic;
      if (!isAvoided || shape !== rigid.shape) presences[i] = void presences[i]?.dispose();
      if (isAvoided) (presences[i] ??= new Presence(core, rigid)).update(dt, -this.engine.gravity.y / unitsPerMetre);
    }
  }

  readonly #dropIfGone = ({ presences, step }: Entry, body: PhysicsBody): void => {
    if (step === this.#step) return;
    for (const presence of presences) presence?.dispose();
    this.#entries.delete(body);
  };
}
