// Where a tag is kept on a node, and which of the keys there are ours. Every crowd loads this file, so it stays small.
import { editDistance } from './spelling.ts';

export const PREFIX = 'footfall';

/** A node or a scene. */
export interface Taggable {
  name?: string;
  metadata?: { gltf?: { extras?: unknown } } | null;
}

/** The custom properties of a glTF object. Babylon's serializer and its glTF export both keep what is there. */
export function extrasOf(owner: Taggable): Record<string, unknown> {
  const extras = owner.metadata?.gltf?.extras;
  return typeof extras === 'object' && extras !== null ? (extras as Record<string, unknown>) : {};
}

/** A key or a choice without its letter case, spaces and punctuation. */
export function foldKey(text: string): string {
  // The dotless i and the dot that is left of İ come from typing with a Turkish keyboard.
  return text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/ı/g, 'i')
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** The key by which a setting is stored: `givesWay` is `footfall_gives_way`. */
export function keyOf(setting: string): string {
  return `${PREFIX}_${setting.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`)}`;
}

/** Whether a key starts with our prefix or with a slip of it. Real words that lie as near are left alone. */
export function isTagKey(key: string): boolean {
  const folded = foldKey(key);
  if (folded.startsWith(PREFIX)) return true;
  if (folded.startsWith('football')) return false;
  return [-1, 0, 1].some((extra) => editDistance(folded.slice(0, PREFIX.length + extra), PREFIX) === 1);
}

export function isTagged(owner: Taggable): boolean {
  return Object.keys(extrasOf(owner)).some(isTagKey);
}
