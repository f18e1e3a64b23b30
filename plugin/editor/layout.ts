// Tagged objects as a JSON file of their own, for a game that is laid out apart from its level.
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { extrasOf, isTagKey, isTagged } from './keys.ts';
import { replaceStored } from './tag.ts';
import { numbersIn } from './values.ts';

const FORMAT = 'footfall-layout';
const VERSION = 1;
const DEGREE = Math.PI / 180;

/** One object: its own transform, and its custom properties beside it. */
interface Entry {
  name: string;
  position: number[];
  /** Degrees about x, y and z. */
  rotation?: number[];
  scaling?: number[];
  [key: string]: unknown;
}

const tagEntries = (values: object) => Object.fromEntries(Object.entries(values).filter(([key]) => isTagKey(key)));
const rounded = (vector: Vector3, unit = 1) => vector.asArray().map((value) => Number((value / unit).toFixed(4)));

/** The tagged nodes of a scene as JSON text, with one object on each line. */
export function saveLayout(scene: Scene): string {
  const nodes = [...scene.transformNodes, ...scene.meshes].filter((node) => isTagged(node) && !node.doNotSerialize);
  const lines = nodes
    .toSorted((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name)))
    .map((node) => {
      const rotation = rounded(node.rotationQuaternion?.toEulerAngles() ?? node.rotation, DEGREE);
      const transform = { position: rounded(node.position), rotation, scaling: rounded(node.scaling) };
      return `    ${JSON.stringify({ name: node.name, ...transform, ...tagEntries(extrasOf(node)) })}`;
    });
  return `{\n  "format": "${FORMAT}",\n  "version": ${VERSION},\n  "objects": [\n${lines.join(',\n')}\n  ]\n}\n`;
}

function decode(file: string | Uint8Array | ArrayBuffer): string {
  if (typeof file === 'string') return file.replace(/^\ufeff/, '');
  const bytes = new Uint8Array(file);
  // JSON starts with an ASCII character, so UTF-16 shows by its mark or by a zero beside that character.
  const little = bytes[0] === 0xff || (bytes[0] !== 0 && bytes[1] === 0);
  const encoding = little ? 'utf-16le' : bytes[0] === 0xfe || bytes[0] === 0 ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error('This layout is not text in UTF-8 or UTF-16. Save it again as UTF-8.');
  }
}

function readVector(raw: unknown): number[] | undefined {
  if (!Array.isArray(raw) || raw.length !== 3) return undefined;
  const readings = raw.map((part) => (typeof part === 'object' ? [] : numbersIn(part)));
  return readings.every((numbers) => numbers.length === 1) ? readings.flat() : undefined;
}

function parse(text: string): Entry[] {
  let layout: { format?: unknown; version?: unknown; objects?: Entry[] } | null;
  try {
    layout = JSON.parse(text);
  } catch (error) {
    throw new Error(`This layout is not whole, valid JSON: ${(error as Error).message}`, { cause: error });
  }
  if (layout?.format !== FORMAT || !Array.isArray(layout.objects)) {
    throw new Error(`This file is not a layout: it needs "format": "${FORMAT}" and a list of "objects".`);
  }
  if (Number(layout.version) !== VERSION) {
    throw new Error(
      `This layout has version ${layout.version}, and this Footfall reads ${VERSION}. Update babylon-footfall.`,
    );
  }
  const faults: string[] = [];
  layout.objects.forEach((entry, i) => {
    if (typeof entry?.name !== 'string') return faults.push(`Object ${i + 1} needs a "name".`);
    for (const key of ['position', 'rotation', 'scaling']) {
      if (key !== 'position' && entry[key] === undefined) continue;
      entry[key] = readVector(entry[key]);
      if (!entry[key]) faults.push(`"${entry.name}" needs three numbers as its "${key}", such as [1, 0, 2.5].`);
    }
  });
  if (faults.length > 0) throw new Error(`This layout cannot be loaded. ${faults.join(' ')}`);
  return layout.objects;
}

/**
 * Places and tags the objects of a saved layout, and returns them. Each is the scene's node of that name, or else a new
 * empty one. A file that is cut off, foreign or newer throws, and changes nothing.
 */
export function loadLayout(scene: Scene, file: string | Uint8Array | ArrayBuffer): TransformNode[] {
  const entries = parse(decode(file));
  const unused = new Map<string, TransformNode[]>();
  for (const node of [...scene.transformNodes, ...scene.meshes])
    unused.set(node.name, [...(unused.get(node.name) ?? []), node]);
  return entries.map((entry) => {
    const node = unused.get(entry.name)?.shift() ?? new TransformNode(entry.name, scene);
    const rotation = Vector3.FromArray(entry.rotation ?? [0, 0, 0]).scale(DEGREE);
    node.position.fromArray(entry.position);
    node.scaling.fromArray(entry.scaling ?? [1, 1, 1]);
    if (node.rotationQuaternion) node.rotationQuaternion = Quaternion.FromEulerVector(rotation);
    else node.rotation = rotation;
    replaceStored(node, tagEntries(entry));
    return node;
  });
}
