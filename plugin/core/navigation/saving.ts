import { checksum } from '../support/checksum.ts';
import { pack, unpack } from '../support/container.ts';
import type { Feature } from './features.ts';
import type { Patch, PatchData } from './mesh/patches.ts';
import { type Dimensions, NavMesh } from './nav-mesh.ts';
import { Navigation } from './navigation.ts';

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
  const { mesh } = navigation;
  const patches = mesh.surface.patches.live();
  const places = new Map(patches.map((patch, i) => [patch, i]));
  const triangles = new Float32Array(patches.reduce((sum, { ground }) => sum + ground.data.triangles.length, 0));
  let at = 0;
  for (const { ground } of patches) {
    triangles.set(ground.data.triangles, at);
    at += ground.data.triangles.length;
  }
  return pack('navigation', FORMAT_VERSION, {
    dimensions: mesh.dimensions,
    areaNames: mesh.areaNames,
    counts: Int32Array.from(
      patches.flatMap(({ area, outline, ground }) => [area, 3 + outline.length, ground.data.triangles.length]),
    ),
    numbers: numbersOf(patches),
    triangles,
    tiles: [...mesh.tiles].map(([tile, own]) => [tile, own.map((patch) => places.get(patch)!)]),
    features: [...mesh.features.values()],
    nextId: mesh.nextId,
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
  const mesh = new NavMesh(saved.dimensions, saved.areaNames);
  Array.from(mesh.fill(patches));
  const all = mesh.surface.patches.live();
  for (const [tile, own] of saved.tiles)
    mesh.tiles.set(
      tile,
      Array.from(own, (i) => all[i]),
    );
  for (const feature of saved.features) mesh.apply({ put: feature });
  mesh.nextId = saved.nextId;
  const navigation = new Navigation(mesh);
  navigation.settled().sampler.drawn = saved.drawn;
  return navigation;
}

/** Checksums by which a saved crowd knows its navigation: of the baked ground, and of what stands on it. */
export function fingerprintOf(navigation: Navigation): { ground: number; features: number } {
  const { tiles, features, surface } = navigation.mesh;
  const numbers = numbersOf(surface.patches.live());
  return {
    ground: tiles.size ? 0 : checksum(new Uint8Array(numbers.buffer)),
    features: checksum(pack('navigation', FORMAT_VERSION, [[...features.values()], tiles.size ? numbers : 0])),
  };
}
