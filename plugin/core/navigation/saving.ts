import { checksum } from '../support/checksum.ts';
import { pack, unpack } from '../support/container.ts';
import type { Feature } from './features.ts';
import type { Patch, PatchData } from './mesh/patches.ts';
import { Navigation } from './navigation.ts';
import { type Dimensions, World } from './world.ts';

const FORMAT_VERSION = 1;

interface SavedNavigation {
  dimensions: Dimensions;
  areaNames: string[];
  /** For each patch: its area, and how many of `numbers` and of `triangles` are its own. */
  counts: Int32Array;
  /** For each patch: its plane, then its outline. */
  numbers: Float64Array;
  triangles: Float32Array;
  tiles: [tile: number, patches: number[]][];
  features: Feature[];
  nextId: number;
  drawn: number;
}

const numbersOf = (patches: Patch[]) =>
  Float64Array.from(patches.flatMap(({ ground, outline }) => [...ground.data.plane, ...outline]));

/** The navigation as bytes, with its obstacles, doors, areas and links. Their handles work on the loaded copy too. */
export function saveNavigation(navigation: Navigation): Uint8Array {
  if (!(navigation instanceof Navigation))
    throw new TypeError('saveNavigation takes a navigation. Did you await bakeNavigation?');
  const { sampler } = navigation.settled();
  const { world } = navigation;
  const patches = world.surface.patches.live();
  const places = new Map(patches.map((patch, i) => [patch, i]));
  const triangles = new Float32Array(patches.reduce((sum, { ground }) => sum + ground.data.triangles.length, 0));
  let at = 0;
  for (const { ground } of patches) {
    triangles.set(ground.data.triangles, at);
    at += ground.data.triangles.length;
  }
  return pack('navigation', FORMAT_VERSION, {
    dimensions: world.dimensions,
    areaNames: world.areaNames,
    counts: Int32Array.from(
      patches.flatMap(({ area, outline, ground }) => [area, 3 + outline.length, ground.data.triangles.length]),
    ),
    numbers: numbersOf(patches),
    triangles,
    tiles: [...world.tiles].map(([tile, own]) => [tile, own.map((patch) => places.get(patch)!)]),
    features: [...world.features.values()],
    nextId: world.nextId,
    drawn: sampler.drawn,
  } satisfies SavedNavigation);
}

/** Reads what `saveNavigation` wrote. It neither bakes nor loads Recast. */
export function loadNavigation(bytes: Uint8Array | ArrayBuffer): Navigation {
  const saved = unpack<SavedNavigation>('navigation', FORMAT_VERSION, bytes);
  const { counts, numbers } = saved;
  const patches: PatchData[] = [];
  for (let i = 0, number = 0, triangle = 0; i < counts.length; i += 3) {
    const [y, riseX, riseZ, ...outline] = numbers.subarray(number, (number += counts[i + 1]));
    const triangles = saved.triangles.subarray(triangle, (triangle += counts[i + 2]));
    patches.push({ outline, area: counts[i], plane: [y, riseX, riseZ], triangles });
  }
  const world = new World(saved.dimensions, saved.areaNames);
  Array.from(world.fill(patches));
  for (const [tile, own] of saved.tiles)
    world.tiles.set(
      tile,
      own.map((i) => world.surface.patches.all[i]!),
    );
  for (const feature of saved.features) world.apply({ put: feature });
  world.nextId = saved.nextId;
  const navigation = new Navigation(world);
  navigation.settled().sampler.drawn = saved.drawn;
  return navigation;
}

/** Checksums by which a saved crowd knows its navigation: of the baked ground, and of what stands on it. */
export function fingerprintOf(navigation: Navigation): { ground: number; features: number } {
  const { world } = navigation;
  return {
    ground: world.tiles.size ? 0 : checksum(new Uint8Array(numbersOf(world.surface.patches.live()).buffer)),
    features: checksum(
      pack('navigation', FORMAT_VERSION, [
        [...world.features.values()],
        world.tiles.size ? numbersOf(world.surface.patches.live()) : 0,
      ]),
    ),
  };
}
