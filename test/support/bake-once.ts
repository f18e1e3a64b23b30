// For tests that need a level to walk on. A test of baking itself calls `bakeNavigation`.
import { createHash } from 'node:crypto';
import { bakeNavigation, loadNavigation, saveNavigation } from 'babylon-footfall/core';
import type { BakeOptions, Geometry, Navigation } from 'babylon-footfall/core';

const saved = new Map<string, Uint8Array>();

/** Bakes a level the first time that it is asked for, and loads it after that. Every caller gets a navigation of its own. */
export async function bakeOnce(geometry: Geometry, options: BakeOptions = {}): Promise<Navigation> {
  const key = createHash('sha1')
    .update(JSON.stringify([geometry, options]))
    .digest('hex');
  const bytes = saved.get(key);
  if (bytes) return loadNavigation(bytes.slice());
  const navigation = await bakeNavigation(geometry, options);
  saved.set(key, saveNavigation(navigation));
  return navigation;
}
