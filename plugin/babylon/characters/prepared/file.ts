// What a prepared character's file holds. The files that it was made from are in it whole, so it opens in any later
// release and in a scene of either handedness. What was baked from them is a cache, and is used where it still fits.
import type { CharacterOptions } from '../options.ts';

export const VERSION = 1;
/** Raise it with any change to the data that loading makes. A file with another number is baked again as it loads. */
export const BAKED_LAYOUT = 2;

export interface StoredFile {
  name: string;
  bytes: Uint8Array;
}

/** An image's bytes, or where they lie in the character's own file. */
export type Picture = { mimeType?: string } & ({ bytes: Uint8Array } | { at: number; length: number });

export interface PreparedFile {
  /** The character's own, then those of `clipsFrom`. */
  files: StoredFile[];
  options: CharacterOptions;
  layout: number;
  rightHanded: boolean;
  /** As Babylon serialises them, with the index of a `picture` in each texture. */
  materials: object[];
  pictures: Picture[];
  /** The `Character`, with no scene, and with `{ vector3 }` and `{ materialAt }` standing for those. */
  character: unknown;
}

/** A copy of plain data, in which each object is what `replace` makes of it, if it makes anything. */
export function replaceDeep(value: unknown, replace: (value: object) => unknown): unknown {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  const copy = (each: unknown) => replaceDeep(each, replace);
  if (Array.isArray(value)) return value.map(copy);
  if (value instanceof Map) return new Map([...value].map(([key, each]) => [key, copy(each)]));
  return replace(value) ?? Object.fromEntries(Object.entries(value).map(([key, each]) => [key, copy(each)]));
}
