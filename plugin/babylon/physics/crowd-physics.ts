// Joins a scene's crowd to the scene's physics: what happens before each step of the engine, and after it.
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Observable } from '@babylonjs/core/Misc/observable.js';
import type { PhysicsCharacterController } from '@babylonjs/core/Physics/v2/characterController.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import type { PhysicsEngine } from '@babylonjs/core/Physics/v2/physicsEngine.js';
import type { Body, Npc, Point } from '../../core/api/types.ts';
import { describe } from '../../core/support/checks.ts';
import { clamp } from '../../core/support/maths.ts';
import { listen } from '../listen.ts';
import { isNode } from '../node-mover.ts';
import type { SceneCrowd } from '../scene-crowd.ts';
import { selectInReach, selectInView } from './action.ts';
import { Colliders } from './colliders.ts';
import { Controllers } from './controllers.ts';
import { Impacts } from './impacts.ts';
import { readOptions, requireEngine, type Settings } from './options.ts';
import { owners } from './owners.ts';
import { removeLeftovers } from './presence.ts';
import { Rigids } from './rigids.ts';
import { Selection } from './selection.ts';
import { Shapes } from './shapes.ts';
import type { PhysicsHit, PhysicsOptions, PhysicsResult } from './types.ts';

/** The frame against which Babylon measures its animation ratio, and the longest step that its physics takes, s. */
const FRAME = 1 / 60;
const LONGEST_STEP = 0.1;
/** How much farther than last time the pool may be expected to reach, m. */
const SEARCH_SLACK = 1;

const joined = /* @__PURE__ */ new WeakMap<SceneCrowd, CrowdPhysics>();

/** A crowd's part in its scene's physics. Make one with `addPhysics`. */
export class CrowdPhysics {
  readonly crowd: SceneCrowd;
  /** A dynamic body has hit an NPC. It comes after the step, and any call is legal in an observer. */
  readonly onHitObservable = new Observable<PhysicsHit>();
  /** The nodes and vectors round which NPCs have colliders, besides cameras and bodies. Add and delete at any time. */
  readonly near: Set<Point | TransformNode>;

  readonly #engine: PhysicsEngine;
  readonly #settings: Settings;
  readonly #shapes: Shapes;
  readonly #colliders: Colliders;
  readonly #selection: Selection;
  readonly #rigids: Rigids;
  readonly #impacts: Impacts;
  readonly #controllers: Controllers;
  readonly #release: (() => void)[];
  /** Seconds in the step in hand, and those left of this frame, which may have several steps. */
  #step = FRAME;
  #left = 0;
  #isNewFrame = true;

  /** @internal */
  constructor(crowd: SceneCrowd, engine: PhysicsEngine, settings: Settings) {
    const { scene } = crowd;
    this.crowd = crowd;
    this.near = new Set(settings.near);
    this.#engine = engine;
    this.#settings = settings;
    this.#shapes = new Shapes(scene, crowd.unitsPerMetre, settings);
    this.#colliders = new Colliders(crowd, this.#shapes);
    this.#selection = new Selection(this.#colliders.holds);
    this.#rigids = new Rigids(crowd, engine, settings.avoid ? settings.debrisSize : Infinity);
    this.#impacts = new Impacts(crowd, this.#rigids, settings, (hit) => {
      this.onHitObservable.notifyObservers(hit);
      this.#checkEngine();
    });
    this.#controllers = new Controllers(crowd);
    const collisions = engine.getPhysicsPlugin().onCollisionObservable;
    this.#release = [
      listen(scene.onAfterAnimationsObservable, () => this.#beginFrame()),
      listen(scene.onBeforePhysicsObservable, () => this.#beforeStep()),
      listen(collisions, this.#impacts.hear),
      listen(scene.onAfterPhysicsObservable, () => this.#impacts.resolve(this.#step)),
      listen(crowd.onDisposeObservable, () => this.dispose()),
    ];
    removeLeftovers(crowd.core);
    this.#moveColliders(FRAME, 1);
  }

  /** How many NPCs have a collider now. */
  get count(): number {
    return this.#colliders.count;
  }

  /** The NPC that was hit, if any. Ask at once, since a collider later serves another. The NPC may just have been removed. */
  getNpc(result: PhysicsResult | null | undefined): Npc | undefined {
    const { body, collider, collidedAgainst } = Object(result) as Record<string, PhysicsBody | undefined>;
    for (const each of [result as PhysicsBody, body, collider, collidedAgainst]) {
      const owner = owners.get(each!);
      if (owner?.crowd === this.crowd.core) return owner.npc;
    }
    return undefined;
  }

  /** An NPC's collider, if it has one now, as for a query's `ignoreBody`. Do not keep or change it. */
  getBody(npc: Npc): PhysicsBody | undefined {
    return this.crowd.disposed ? undefined : this.#colliders.bodyOf(npc);
  }

  /** Leaves a dynamic body alone, or all those on and under a node: NPCs neither avoid it nor are hit by it. */
  ignore(body: PhysicsBody | TransformNode, ignored = true): void {
    if (!isNode(body) && !isNode(body?.transformNode))
      throw new TypeError(`ignore takes a PhysicsBody or a node, but got ${describe(body)}.`);
    if (ignored) this.#rigids.ignored.add(body);
    else this.#rigids.ignored.delete(body);
  }

  /**
   * Makes a character controller a crowd body too, so that NPCs see it coming and can follow it. That lasts until the
   * body is removed or the controller disposed. Give `body` to use one that is there already, as after a restore.
   */
  addController(controller: PhysicsCharacterController, body?: Body): Body {
    if (joined.get(this.crowd) !== this)
      throw new Error('addController: this physics has been disposed. Call addPhysics again.');
    return this.#controllers.add(controller, body);
  }

  /** Takes away the colliders, and all that stood for dynamic bodies and controllers. Disposing the crowd does it too. */
  dispose(): void {
    if (joined.get(this.crowd) !== this) return;
    joined.delete(this.crowd);
    for (const release of this.#release) release();
    this.onHitObservable.clear();
    for (const part of [this.#impacts, this.#rigids, this.#controllers, this.#colliders, this.#shapes]) part.dispose();
  }

  /** The scene does not say when the game turns its physics off. */
  #checkEngine(): void {
    if (this.crowd.scene.getPhysicsEngine() !== this.#engine) this.dispose();
  }

  #beginFrame(): void {
    this.#checkEngine();
    this.#isNewFrame = true;
    this.#controllers.update();
  }

  #beforeStep(): void {
    const frame = this.crowd.scene.getAnimationRatio() * FRAME;
    const subStep = this.#engine.getSubTimeStep() / 1000;
    this.#step = Math.min(subStep || frame, LONGEST_STEP);
    if (this.#isNewFrame) this.#colliders.frame++;
    // The crowd moves once a frame, and its colliders spread that move over the frame's steps.
    this.#left = Math.max(this.#step, this.#isNewFrame && subStep > 0 ? frame : this.#left);
    this.#isNewFrame = false;
    this.#rigids.update(this.#step);
    this.#moveColliders(this.#left, this.#step / this.#left);
    this.#left = subStep > 0 ? this.#left - this.#step : 0;
  }

  #moveColliders(seconds: number, share: number): void {
    const selection = this.#selection;
    const { reach } = this.#settings;
    // In a dense crowd the pool runs out well within reach, so look first only as far as it went last time.
    const likely = clamp(selection.cutoff + SEARCH_SLACK, 0, reach);
    this.#select(likely);
    if (likely < reach && selection.cutoff > likely) this.#select(reach);
    this.#colliders.update(selection, seconds, share);
  }

  #select(reach: number): void {
    const { crowd } = this;
    const selection = this.#selection;
    selection.begin(crowd.core.simulation);
    selectInReach(crowd, selection, this.#rigids.all, this.#step);
    selectInView(crowd, selection, this.near, reach);
    selection.finish(this.#settings.most);
  }
}

/**
 * Gives NPCs near the action colliders in the scene's physics, which must be v2, such as Havok. NPCs then avoid dynamic
 * bodies, and are pushed by those that hit them.
 */
export function addPhysics(crowd: SceneCrowd, options: PhysicsOptions = {}): CrowdPhysics {
  if (!crowd?.scene || !crowd.core)
    throw new TypeError(`addPhysics takes the crowd that \`await addCrowd(scene)\` gives, but got ${describe(crowd)}.`);
  if (crowd.disposed) throw new Error('addPhysics: this crowd has been disposed. Make a new one with addCrowd.');
  if (joined.has(crowd))
    throw new Error('addPhysics: this crowd has physics already. Use getPhysics(crowd), or dispose that first.');
  const physics = new CrowdPhysics(crowd, requireEngine(crowd.scene, 'addPhysics'), readOptions(options));
  joined.set(crowd, physics);
  return physics;
}

/** The physics that `addPhysics` or an editor's tag has given a crowd, if any. */
export const getPhysics = (crowd: SceneCrowd): CrowdPhysics | undefined => joined.get(crowd);
