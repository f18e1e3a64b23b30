import type { Behavior } from '@babylonjs/core/Behaviors/behavior.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Npc, OrderOptions, Point } from '../core/api/types.ts';
import type { SceneCrowd } from './scene-crowd.ts';
import type { SceneSpawnOptions } from './types.ts';

/** Makes any node an NPC for as long as it is attached: `node.addBehavior(new NpcBehavior(crowd, { speed: 1.2 }))`. */
export class NpcBehavior implements Behavior<TransformNode> {
  readonly name = 'FootfallNpc';
  readonly crowd: SceneCrowd;
  attachedNode: TransformNode | null = null;
  readonly #options: Omit<SceneSpawnOptions, 'node'>;
  #npc = 0;
  #firstOrder: (() => void) | undefined;

  constructor(crowd: SceneCrowd, options: Omit<SceneSpawnOptions, 'node'> = {}) {
    if (typeof crowd?.spawn !== 'function')
      throw new TypeError('NpcBehavior needs the result of `await addCrowd(scene)`.');
    this.crowd = crowd;
    this.#options = options;
  }

  /** The handle for the crowd's calls. */
  get npc(): Npc {
    if (this.attachedNode) return this.#npc;
    throw new Error(
      'This NpcBehavior is not attached. Babylon waits while the scene is loading, unless you call node.addBehavior(behavior, true).',
    );
  }

  /** As the crowd's `goTo`. An order given before Babylon has attached the behavior waits until it has. */
  goTo(target: Point, options?: OrderOptions): void {
    if (this.attachedNode) this.crowd.goTo(this.#npc, target, options);
    else this.#firstOrder = () => this.goTo(target, options);
  }

  init(): void {}

  attach(node: TransformNode): void {
    if (this.attachedNode)
      throw new Error(`This NpcBehavior is attached to "${this.attachedNode.name}". Make one for each node.`);
    this.#npc = this.crowd.spawn({ ...this.#options, node });
    this.attachedNode = node;
    this.#firstOrder?.();
    this.#firstOrder = undefined;
  }

  detach(): void {
    this.attachedNode = null;
    if (this.crowd.has(this.#npc)) this.crowd.remove(this.#npc);
  }
}
