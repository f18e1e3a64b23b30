// What the parts of a tagged scene share while they are set up.
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Character } from '../babylon/characters/character.ts';
import { baseOf } from '../babylon/node-mover.ts';
import type { SceneCrowd } from '../babylon/scene-crowd.ts';
import type { Activity } from '../core/behaviour/index.ts';
import { keyOf, PREFIX, type Taggable } from './keys.ts';
import type { Kind } from './schema.ts';
import type { Item, TagScan } from './tag-scan.ts';
import { problemWith } from './tag.ts';

export class SceneSetup {
  readonly crowd: SceneCrowd;
  readonly scan: TagScan;
  /** By address. One that failed to load is missing. */
  readonly characters = new Map<string | undefined, Character>();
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

  async loadCharacters(): Promise<void> {
    const { crowd, scan } = this;
    const cast = (scan.crowd.characters ?? '')
      .split(/[,;]\s+|(?<=\.gl(?:b|tf))[,;]/i)
      .flatMap((address) => address.trim() || []);
    const wanted = new Map<string, [Taggable, string]>();
    for (const address of cast) wanted.set(address, [scan.all('crowd')[0]?.node ?? crowd.scene, keyOf('characters')]);
    for (const { node, settings } of [...scan.all('npc'), ...scan.all('source')]) {
      if (settings.character) wanted.set(settings.character, [node, keyOf('character')]);
    }
    const load = async ([address, [owner, key]]: [string, [Taggable, string]]) => {
      try {
        this.characters.set(address, await crowd.loadCharacter(address));
      } catch (error) {
        this.reportProblem(owner, key, `could not be loaded. ${(error as Error).message}`);
      }
    };
    await Promise.all([...wanted].map(load));
    if (crowd.disposed) throw new Error('addCrowd: the scene was disposed before its crowd could start.');
    crowd.cast = cast.flatMap((address) => this.characters.get(address) ?? []);
  }
}
