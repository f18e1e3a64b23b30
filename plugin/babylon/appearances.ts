// What shows each NPC and body of a scene's crowd: a node of the game's, a character, or both.
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { observe, onRemove } from 'bitecs';
import type { Crowd } from '../core/api/crowd.ts';
import type * as T from '../core/api/types.ts';
import type { Geometry } from '../core/navigation/baking/level.ts';
import { checkSettings, limitsUnder, mergeSettings, SETTING_KEYS } from '../core/simulation/settings.ts';
import { checkKeys } from '../core/support/checks.ts';
import { toMetres } from '../core/support/vectors.ts';
import { entityOf, handleOf } from '../core/world/entities.ts';
import type { Character, CharacterOptions, CharacterSource } from './characters/character.ts';
import type { Characters } from './crowd-characters.ts';
import { checkNode, checkNodeOptions, NodeMover, type NodeOptions } from './node-mover.ts';
import { Nodes } from './nodes.ts';
import type { CharacterRenderer, Look } from './rendering/character-renderer.ts';
import type { AddCrowdOptions, Appearance, SceneBodyOptions, SceneSpawnOptions } from './types.ts';

export interface CrowdParts extends Pick<AddCrowdOptions, 'drawingDetail'> {
  scene: Scene;
  core: Crowd;
  unitsPerMetre: number;
  /** The baked triangles, on which feet are set. */
  ground?: Geometry;
}

const LOOK_KEYS = ['color', 'colors', 'morphs', 'visible'];
const APPEARANCE_KEYS = ['position', 'node', 'character', 'ownFacing', 'facingOffset', 'baseOffset', ...LOOK_KEYS];
const NPC_KEYS = ['facing', ...SETTING_KEYS];
const BODY_KEYS = ['radius', 'height'];

function only<O extends object>(options: O, keys: readonly string[]): Partial<O> {
  return Object.fromEntries(Object.entries(options).filter(([key]) => keys.includes(key))) as Partial<O>;
}

export class Appearances {
  cast: readonly Character[] | ((npc: T.Npc) => Character | undefined) = [];
  readonly nodes: Nodes;
  characters: Characters | undefined;
  private readonly core: Crowd;
  readonly #parts: CrowdParts;
  /** Dresses the NPC that `spawn` is making. The core reports it before the game's own handlers can see it. */
  #dress: ((npc: T.Npc) => void) | undefined;
  #dealt = 0;

  constructor(parts: CrowdParts) {
    this.core = parts.core;
    this.nodes = new Nodes(parts.core, parts.unitsPerMetre);
    this.#parts = parts;
    this.core.on('spawned', ({ npc }) => {
      const dress = this.#dress;
      this.#dress = undefined;
      if (dress) dress(npc);
      else this.#dressFromCast(npc);
    });
    const sim = this.core.simulation;
    observe(sim.world, onRemove(sim.ecs.Position), (entity) => this.#undress(handleOf(sim, entity)));
  }

  get loaded(): Characters {
    if (this.characters) return this.characters;
    throw new Error('This crowd has no characters yet. First `await crowd.loadCharacter(…)`.');
  }

  get renderer(): CharacterRenderer {
    return this.loaded.renderer;
  }

  spawn(options: SceneSpawnOptions): T.Npc {
    const { mover, position, fitted } = this.#prepare(options, NPC_KEYS, 'spawn: options');
    const { character } = options;
    const settings = { ...only(options, NPC_KEYS), ...fitted, position };
    if (mover) settings.facing ??= mover.getFacing();
    if (mover || character) {
      this.#dress = (npc) => {
        if (mover) this.#bind(npc, mover);
        if (character) this.renderer.add(npc, character, { ...options, ...fitted });
      };
    }
    try {
      return this.core.spawn(settings);
    } finally {
      this.#dress = undefined;
    }
  }

  addBody(options: SceneBodyOptions): T.Body {
    const { mover, position, fitted } = this.#prepare(options, BODY_KEYS, 'addBody: options');
    const body = this.core.addBody({ ...only({ ...options, ...fitted }, BODY_KEYS), position });
    if (mover) this.nodes.add(this.nodes.bodies, body, mover, () => this.core.has(body) && this.core.removeBody(body));
    if (options.character) {
      this.characters!.addBody(body, fitted.gait ?? options.character.gait, mover);
      this.renderer.add(body, options.character, { ...options, ...fitted });
    }
    return body;
  }

  setNode(npc: T.Npc, node: TransformNode, options: NodeOptions = {}): void {
    this.core.getState(npc);
    const { mover } = this.#prepare({ ...options, node }, [], 'setNode: options');
    this.#undress(npc);
    this.#bind(npc, mover!);
  }

  async loadCharacter(source?: CharacterSource, options?: CharacterOptions): Promise<Character> {
    const loaded = await import('./crowd-characters.ts');
    const character = await loaded.loadCharacter(this.#parts.scene, source, options);
    if (this.core.disposed) throw new Error('loadCharacter: the crowd was disposed before its character had loaded.');
    const { ground, unitsPerMetre, drawingDetail } = this.#parts;
    this.characters ??= new loaded.Characters(this.#parts.scene, this.core, {
      ...drawingDetail,
      ground,
      unitsPerMetre,
    });
    return character;
  }

  setCharacter(npc: T.Npc, character: Character, look: Look = {}): void {
    const { simulation } = this.core;
    const fitted = this.#fit(character, look, simulation.settings[entityOf(simulation, npc)]?.asked ?? {});
    this.core.configure(npc, fitted);
    this.renderer.add(npc, character, { ...look, ...fitted });
  }

  /** Checks all that the core does not, so that a bad call changes nothing. */
  #prepare(options: Appearance, keys: readonly string[], name: string) {
    checkKeys(options, name, [...APPEARANCE_KEYS, ...keys]);
    checkNodeOptions(options, name);
    const { node, character } = options;
    if (node !== undefined) checkNode(node, this.#parts.scene, `${name}.node`);
    if (node && this.nodes.handles.has(node)) {
      throw new Error(`${name}.node, "${node.name}", is in this crowd already. Remove it first, or give a clone.`);
    }
    if (character && 'then' in character) throw new TypeError(`${name}.character is a promise. Await loadCharacter.`);
    const mover = node && new NodeMover(node, options, this.#parts.unitsPerMetre);
    if (character) checkSettings(options, name);
    const fitted: T.NpcSettings =
      character === undefined ? {} : this.#fit(character, options, this.core.simulation.defaults);
    return { mover, fitted, position: toMetres((options.position ?? mover?.getBase())!, this.#parts.unitsPerMetre) };
  }

  /** The settings that a character brings to an NPC that has `base` besides. */
  #fit(character: Character, options: Look & T.NpcSettings, base: T.NpcSettings): T.NpcSettings {
    const fitted = this.renderer.settingsFor(character, options);
    return {
      ...fitted,
      mobility: { ...limitsUnder(mergeSettings(base, options), fitted.mobility!), ...options.mobility },
    };
  }

  #bind(npc: T.Npc, mover: NodeMover): void {
    this.nodes.add(this.nodes.npcs, npc, mover, () => this.core.has(npc) && this.core.remove(npc));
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
