// Finds a scene's tagged objects, and the objects that they name.
import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Node } from '@babylonjs/core/node.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Problem } from '../babylon/types.ts';
import { extrasOf, isTagged, keyOf } from './keys.ts';
import { fieldsOf, type Kind, type Settings, type Tag } from './schema.ts';
import { nearest } from './spelling.ts';
import { problemWith, readTag } from './tag.ts';
import { foldName } from './values.ts';

/** A tagged object, with the objects that each of its settings names. */
export interface Item<K extends Kind = Kind> {
  node: TransformNode;
  kind: K;
  settings: Settings<K>;
  named: Partial<Record<string, TransformNode[]>>;
  /** For the setting that may name a camera, and does. */
  camera?: Camera;
}

type Report = (reason: string, suggestion?: string) => void;

function isSkinned(node: TransformNode): boolean {
  return [node, ...node.getChildren()].some((part) => (part as AbstractMesh).skeleton);
}

/** The glTF loader makes two nodes of a skinned one, with the same name and tag: an empty stand-in, and the mesh. */
function isSkinTwin(a: TransformNode, b: TransformNode): boolean {
  if (a.name !== b.name || isSkinned(a) === isSkinned(b)) return false;
  return JSON.stringify(extrasOf(a)) === JSON.stringify(extrasOf(b));
}

export class TagScan {
  readonly problems: Problem[] = [];
  readonly items: Item[] = [];
  /** The settings of the whole crowd, from a `crowd` tag on a node or on the scene. */
  readonly crowd: Settings<'crowd'> = {};
  private readonly byName = new Map<string, TransformNode[]>();
  private readonly tags = new Map<Node, Tag>();

  constructor(scene: Scene) {
    for (const node of [...scene.transformNodes, ...scene.meshes]) {
      const namesakes = this.byName.get(foldName(node.name ?? '')) ?? [];
      const twin =
        scene.skeletons.length > 0 && isTagged(node) ? namesakes.findIndex((other) => isSkinTwin(other, node)) : -1;
      if (twin < 0) namesakes.push(node);
      else if (isSkinned(node)) namesakes[twin] = node;
      this.byName.set(foldName(node.name ?? ''), namesakes);
    }
    // By name, so that the same scene gives the same crowd in whatever order an editor wrote its objects.
    for (const name of [...this.byName.keys()].sort()) {
      for (const node of this.byName.get(name)!) {
        const tag = node.isEnabled() ? readTag(node, this.problems) : undefined;
        if (tag) this.tags.set(node, tag);
      }
    }
    for (const [node, tag] of this.tags) this.items.push(...this.resolve(node as TransformNode, tag, this.problems));
    const ofScene = readTag(scene, this.problems);
    if (ofScene?.kind === 'crowd') Object.assign(this.crowd, ofScene.settings);
    for (const { settings } of this.all('crowd')) Object.assign(this.crowd, settings);
  }

  all<K extends Kind>(kind: K): Item<K>[] {
    return this.items.filter((item) => item.kind === kind) as Item<K>[];
  }

  kindOf(node: Node): Kind | undefined {
    return this.tags.get(node)?.kind;
  }

  /** Looks up the names in a tag. It gives no item when a setting that the object needs is missing. */
  resolve(node: TransformNode, { kind, settings }: Tag, problems: Problem[]): Item[] {
    const named: Item['named'] = {};
    let camera: Camera | undefined;
    let usable = true;
    for (const [setting, field] of fieldsOf(kind)) {
      if (field.type !== 'object' && field.type !== 'objects') continue;
      const names = [(settings as Record<string, string | string[]>)[setting] ?? []].flat();
      const report: Report = (reason, suggestion) =>
        problems.push(problemWith(node, keyOf(setting), reason, suggestion));
      if (field.required && names.length === 0) report(`is missing. ${field.help}`);
      if (field.cameras && names.length > 0 && (camera = this.findCamera(node, names[0]))) continue;
      const found = names.flatMap((name) => this.find(node, name, field.kinds, report));
      if (found.length > 0) named[setting] = found;
      else if (field.required) usable = false;
    }
    return usable ? [{ node, kind, settings, named, camera }] : [];
  }

  /** An object of that name comes first. */
  private findCamera(from: TransformNode, name: string): Camera | undefined {
    if (this.byName.has(foldName(name))) return undefined;
    const { cameras, activeCamera } = from.getScene();
    const named = cameras.find((camera) => foldName(camera.name ?? '') === foldName(name));
    return named ?? (foldName(name) === 'camera' ? (activeCamera ?? undefined) : undefined);
  }

  private find(from: TransformNode, name: string, kinds: readonly string[] | undefined, report: Report) {
    const fits = (node: TransformNode) => node !== from && (!kinds || kinds.includes(this.kindOf(node) ?? ''));
    const alike = (this.byName.get(foldName(name)) ?? []).filter(fits);
    const exact = alike.filter((node) => node.name === name);
    const matches = exact.length > 0 ? exact : alike;
    if (matches.length > 1) {
      report(`"${name}" names ${matches.length} objects. The first is used: rename the rest`);
    } else if (matches.length === 0) {
      const names = [...this.byName.values()].flatMap((nodes) => nodes.filter(fits).map((node) => node.name));
      const wanted = kinds ? `object of the kind ${kinds.join(' or ')}` : 'object';
      report(`"${name}" is the name of no other ${wanted}`, nearest(name, names, foldName));
    }
    return matches.slice(0, 1);
  }
}

/** Everything that is wrong with a scene's tags, found without baking or starting a crowd. */
export function findProblems(scene: Scene): Problem[] {
  return new TagScan(scene).problems;
}
