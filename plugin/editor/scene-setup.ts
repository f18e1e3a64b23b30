// What the parts of a tagged scene share while they are set up.
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Character } from '../babylon/characters/character.ts';
import { baseOf } from '../babylon/node-mover.ts';
import type { SceneCrowd } from '../babylon/scene-crowd.ts';
import type { Activity } from '../core/behaviour/index.ts';
import { characterLoader, type Loading, loadingSettingsIn } from './characters.ts';
import { keyOf, PREFIX, type Taggable } from './keys.ts';
import type { Kind } from './schema.ts';
import type { Item, TagScan } from './tag-scan.ts';
import { problemWith } from './tag.ts';
import { splitAddresses } from './values.ts';

export class SceneSetup {
  readonly crowd: SceneCrowd;
  readonly scan: TagScan;
  /** By the object that names it. One that failed to load is missing. */
  readonly characters = new Map<Taggable, Character>();
  /** What people do at each place, queue and sink that was set up. */
  readonly activities = new Map<TransformNode, Activity>();

  constructor(crowd: SceneCrowd, scan: TagScan) {
    this.crowd = crowd;
    this.scan = scan;
  }

  /** Sets up each object of a kind. One that the crowd refuses becomes a problem, and the rest go on. */
  each<K extends Kind>(kind: K, setUp: (item: Item<K>) => unknown): void {
    for (const item of this.scan.all(kind)) {
      try {
        setUp(item);
      } catch (error) {
        this.reportProblem(item.node, PREFIX, `"${kind}" could not be set up. ${(error as Error).message}`);
      }
    }
  }

  reportProblem(owner: Taggable, key: string, reason: string, suggestion?: string): void {
    this.scan.problems.push(problemWith(owner, key, reason, suggestion));
  }

  activityAt(node: TransformNode, within?: number): Activity {
    return this.activities.get(node) ?? { do: 'goTo', to: baseOf(node), within };
  }

  /** The weights of an object's morph targets, if each of the characters that it may show has them all. */
  morphsOf({ node, settings: { morphs } }: Item<'npc'> | Item<'source'>, characters: readonly Character[]) {
    if (!morphs) return undefined;
    try {
      if (characters.length === 0) throw new Error('It has no character');
      for (const character of characters) this.crowd.appearances.renderer.settingsFor(character, { morphs });
      return morphs;
    } catch (error) {
      this.reportProblem(node, keyOf('morphs'), `cannot be set. ${(error as Error).message}`);
      return undefined;
    }
  }

  async loadCharacters(): Promise<void> {
    const { crowd, scan } = this;
    const loader = characterLoader(crowd);
    const load = async (owner: Taggable, setting: string, addresses: string[], settings: Loading) => {
      for (const name of addresses.length === 0 ? loadingSettingsIn(settings) : [])
        this.reportProblem(owner, keyOf(name), `does nothing without ${keyOf(setting)} on the same object`);
      const loads = addresses.map((address) =>
        loader(address, settings).catch((error: Error) => {
          this.reportProblem(owner, keyOf(setting), `could not be loaded. ${error.message}`);
          return [];
        }),
      );
      return (await Promise.all(loads)).flat();
    };
    const loadOwn = async ({ node, kind, settings }: Item<'npc'> | Item<'source'>) => {
      // An NPC's mobility is its own, with a character or without.
      const loading = kind === 'npc' ? { ...settings, mobility: undefined } : settings;
      const [character] = await load(node, 'character', settings.character ? [settings.character] : [], loading);
      if (character) this.characters.set(node, character);
    };
    const owner = scan.all('crowd')[0]?.node ?? crowd.scene;
    const [cast] = await Promise.all([
      load(owner, 'characters', splitAddresses(scan.crowd.characters ?? ''), scan.crowd),
      ...[...scan.all('npc'), ...scan.all('source')].map(loadOwn),
    ]);
    if (crowd.disposed) throw new Error('addCrowd: the scene was disposed before its crowd could start.');
    crowd.cast = cast;
  }
}
