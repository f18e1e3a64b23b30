// The calls of a scene's crowd that concern how people look: their nodes and their characters.
import type { Ray } from '@babylonjs/core/Culling/ray.js';
import type { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { checkKeys } from '../core/support/checks.ts';
import type { Crowd } from '../core/api/crowd.ts';
import type { Geometry } from '../core/navigation/index.ts';
import { SETTING_KEYS } from '../core/simulation/settings.ts';
import type * as T from '../core/world/types.ts';
import type { Character, CharacterOptions, CharacterSource } from './characters/character.ts';
import type { Characters } from './characters.ts';
import { checkNode, checkNodeOptions, NodeMover, type NodeOptions } from './node-mover.ts';
import { Nodes } from './nodes.ts';
import type { DetailOptions, CharacterRenderer, Look, PlayOptions } from './rendering/character-renderer.ts';
import { ScaledCrowd } from './scaled-crowd.ts';
import type { AddCrowdOptions, Appearance, SceneBodyOptions, SceneSpawnOptions } from './types.ts';

/** @internal */
export interface CrowdParts extends Pick<AddCrowdOptions, 'drawingDetail'> {
  scene: Scene;
  core: Crowd;
  unitsPerMetre: number;
  /** The baked triangles, on which feet are set. */
  ground?: Geometry;
}

const LOOK_KEYS = ['color', 'colors', 'visible'];
const APPEARANCE_KEYS = ['position', 'node', 'character', 'ownFacing', 'facingOffset', 'baseOffset', ...LOOK_KEYS];
const NPC_KEYS = ['facing', ...SETTING_KEYS];
const BODY_KEYS = ['radius', 'height'];

function only<O extends object>(options: O, keys: readonly string[]): Partial<O> {
  return Object.fromEntries(Object.entries(options).filter(([key]) => keys.includes(key))) as Partial<O>;
}

export abstract class PeopledCrowd extends ScaledCrowd {
  readonly scene: Scene;
  /**
   * Characters for NPCs who come with neither a character nor a node, such as those of a source.
   * A list is dealt out in turn; a function chooses for each NPC.
   */
  cast: readonly Character[] | ((npc: T.Npc) => Character | undefined) = [];
  /** @internal */
  readonly nodes: Nodes;
  /** @internal */
  protected characters: Characters | undefined;
  readonly #parts: CrowdParts;
  /** Dresses the NPC that `spawn` is making. The core reports it before the game's own handlers can see it. */
  #dress: ((npc: T.Npc) => void) | undefined;
  #dealt = 0;

  /** @internal */
  protected constructor(parts: CrowdParts) {
    super(parts.core, parts.unitsPerMetre);
    this.scene = parts.scene;
    this.nodes = new Nodes(parts.core, parts.unitsPerMetre);
    this.#parts = parts;
    this.core.on('spawned', ({ npc }) => {
      const dress = this.#dress;
      this.#dress = undefined;
      if (dress) dress(npc);
      else this.#dressFromCast(npc);
    });
    this.core.on('removed', ({ npc }) => this.#undress(npc));
  }

  /** Adds an NPC, on the nearest walkable ground. It needs a position or a node. */
  spawn(options: SceneSpawnOptions): T.Npc {
    const { mover, position, fitted } = this.#prepare(options, NPC_KEYS, 'spawn: options');
    const { character } = options;
    const settings = { ...only(options, NPC_KEYS), ...fitted, position };
    if (mover) settings.facing ??= mover.getFacing();
    if (mover || character) {
      this.#dress = (npc) => {
        if (mover) this.#bind(npc, mover);
        if (character) this.#figures.add(npc, character, { ...options, ...fitted });
      };
    }
    try {
      return this.core.spawn(settings);
    } finally {
      this.#dress = undefined;
    }
  }

  /** Adds something that the game moves, such as the player. NPCs predict and avoid it, and never move it. */
  addBody(options: SceneBodyOptions): T.Body {
    const { mover, position, fitted } = this.#prepare(options, BODY_KEYS, 'addBody: options');
    const body = this.core.addBody({ ...only({ ...options, ...fitted }, BODY_KEYS), position });
    if (mover) this.nodes.add(this.nodes.bodies, body, mover, () => this.has(body) && this.removeBody(body));
    if (options.character) {
      this.characters!.addBody(body, fitted.gait ?? options.character.gait, mover);
      this.#figures.add(body, options.character, { ...options, ...fitted });
    }
    return body;
  }

  removeBody(body: T.Body): void {
    this.core.removeBody(body);
    this.#undress(body);
  }

  override teleport(npc: T.Npc, position: T.Point, facing?: number): void {
    super.teleport(npc, position, facing);
    this.nodes.place(npc);
  }

  /** Gives back an NPC whose crossing of a link the game took over. It stands at the far end, and walks on. */
  finishLink(npc: T.Npc): void {
    this.core.finishLink(npc);
  }

  /** Gives an NPC a node in place of whatever showed it, as for someone whom a source has spawned. */
  setNode(npc: T.Npc, node: TransformNode, options: NodeOptions = {}): void {
    this.getState(npc);
    const { mover } = this.#prepare({ ...options, node }, [], 'setNode: options');
    this.#undress(npc);
    this.#bind(npc, mover!);
  }

  /** The node of an NPC or a body, if it has one. */
  getNode(npc: T.Npc | T.Body): TransformNode | undefined {
    return this.nodes.get(npc)?.node;
  }

  /** The NPC or body that a node stands for, or is a part of. It suits a picked mesh. */
  getNpcOf(node: TransformNode): T.Npc | T.Body | undefined {
    return this.nodes.handles.get(node) ?? (node.parent ? this.getNpcOf(node.parent as TransformNode) : undefined);
  }

  /** Loads a skinned glTF file and analyses its clips. One character serves any number of NPCs. */
  async loadCharacter(source: CharacterSource, options?: CharacterOptions): Promise<Character> {
    const loaded = await import('./characters.ts');
    const character = await loaded.loadCharacter(this.scene, source, options);
    if (this.disposed) throw new Error('loadCharacter: the crowd was disposed before its character had loaded.');
    const { ground, unitsPerMetre, drawingDetail } = this.#parts;
    this.characters ??= new loaded.Characters(this.scene, this.core, { ...drawingDetail, ground, unitsPerMetre });
    return character;
  }

  /** Gives an NPC a character, or another one. */
  setCharacter(npc: T.Npc, character: Character, look: Look = {}): void {
    const fitted = this.#figures.settingsFor(character, look);
    this.core.configure(npc, fitted);
    this.#figures.add(npc, character, { ...look, ...fitted });
  }

  /** Changes the height, colours or visibility of an NPC's character. */
  setLook(npc: T.Npc, look: Look): void {
    this.#figures.setLook(npc, look);
  }

  /** Changes how many characters get planted feet and the like, and how far from the camera. */
  setDrawingDetail(detail: DetailOptions): void {
    this.#figures.setDetail(detail);
  }

  /** Plays one of the character's clips. The NPC's order goes on. */
  playClip(npc: T.Npc, clip: string, options?: PlayOptions): void {
    this.#figures.play(npc, clip, options);
  }

  stopClip(npc: T.Npc): void {
    this.#figures.stopClip(npc);
  }

  /** Makes a prop follow a bone: one named in the file, or `head`, `hips`, `leftHand`, `rightFoot` and so on. */
  attach(npc: T.Npc, prop: TransformNode, bone: string): void {
    this.#figures.attach(npc, prop, bone);
  }

  detach(prop: TransformNode): void {
    this.characters?.figures.detach(prop);
  }

  /** Where a bone is drawn. Fills and returns `out`. */
  getBonePosition(npc: T.Npc, bone: string, out = new Vector3()): Vector3 {
    return this.#figures.getBonePosition(npc, bone, out);
  }

  /** The nearest character along a ray, such as one from `scene.createPickingRay`. */
  pick(ray: Ray): ReturnType<CharacterRenderer['pick']> {
    return this.characters?.figures.pick(ray) ?? null;
  }

  /** Makes every character, now and later, cast shadows. Call it after the first `loadCharacter`. */
  addShadows(generator: ShadowGenerator): void {
    this.#figures.addShadows(generator);
  }

  get #figures(): CharacterRenderer {
    if (this.characters) return this.characters.figures;
    throw new Error('This crowd has no characters yet. First `await crowd.loadCharacter(…)`.');
  }

  /** Checks all that the core does not, so that a bad call changes nothing. */
  #prepare(options: Appearance, keys: readonly string[], name: string) {
    checkKeys(options, name, [...APPEARANCE_KEYS, ...keys]);
    checkNodeOptions(options, name);
    const { node, character } = options;
    if (node !== undefined) checkNode(node, this.scene, `${name}.node`);
    if (node && this.nodes.handles.has(node)) {
      throw new Error(`${name}.node, "${node.name}", is in this crowd already. Remove it first, or give a clone.`);
    }
    if (character && 'then' in character) throw new TypeError(`${name}.character is a promise. Await loadCharacter.`);
    const mover = node && new NodeMover(node, options, this.unitsPerMetre);
    const fitted: T.NpcSettings = character === undefined ? {} : this.#figures.settingsFor(character, options);
    return { mover, fitted, position: this.toMetres((options.position ?? mover?.getBase())!) };
  }

  #bind(npc: T.Npc, mover: NodeMover): void {
    this.nodes.add(this.nodes.npcs, npc, mover, () => this.has(npc) && this.remove(npc));
  }

  #dressFromCast(npc: T.Npc): void {
    const { cast } = this;
    const character = typeof cast === 'function' ? cast(npc) : cast[this.#dealt++ % cast.length];
    if (character) this.setCharacter(npc, character);
  }

  #undress(handle: number): void {
    this.nodes.remove(handle);
    this.characters?.remove(handle);
  }
}
