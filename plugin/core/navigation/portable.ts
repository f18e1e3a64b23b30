// Polygon ids and filter ids belong to one navigation. A saved crowd names both in terms that fit any copy of it.
import type { Patch } from './mesh/patches.ts';
import { SLOT_MASK } from './mesh/polygons.ts';
import type { Navigation } from './navigation.ts';
import { filterOfMargin } from './query-filter.ts';

export interface PortableFilter {
  margin: number;
  areaCosts: Record<string, number>;
}

export function describeFilter(navigation: Navigation, filter: number): PortableFilter {
  const { surface, mesh } = navigation;
  const { layer, costs } = surface.filters[filter];
  const named = mesh.areaNames.map((name, i) => [name, costs[i + 1]] as const);
  return { margin: layer.margin, areaCosts: Object.fromEntries(named.filter(([, cost]) => cost !== 1)) };
}

export function findFilter(navigation: Navigation, { margin, areaCosts }: PortableFilter): number {
  return filterOfMargin(navigation.mesh, margin, areaCosts);
}

/** For each polygon, the rank of its patch counted from 1 and its place in that patch. Zeros for one that is gone. */
export function describePolygons(navigation: Navigation, polys: Int32Array, filters: Int32Array): Int32Array {
  const { surface } = navigation;
  const ranks = new Map(surface.patches.live().map((patch, i) => [patch, i + 1]));
  const names = new Int32Array(2 * polys.length);
  for (const [i, poly] of polys.entries()) {
    if (!surface.isValid(poly, filters[i])) continue;
    const piece = surface.polygons.pieces[poly & SLOT_MASK]!;
    names[2 * i] = ranks.get(piece.patch)!;
    names[2 * i + 1] = surface.filters[filters[i]].layer.pieces[piece.patch.index].indexOf(piece);
  }
  return names;
}

export function findPolygons(navigation: Navigation, names: Int32Array, filters: Int32Array): Int32Array {
  const { surface } = navigation;
  const patches: (Patch | undefined)[] = surface.patches.live();
  return filters.map((filter, i) => {
    const patch = patches[names[2 * i] - 1];
    return patch ? surface.polygons.ids[surface.filters[filter].layer.pieces[patch.index][names[2 * i + 1]].slot] : 0;
  });
}
