import type { Surface } from '../surface.ts';
import type { Filter } from './filter.ts';

/** Numbers the slots so that any two with a way between them, in either direction, are equal. Kept until the mesh changes. */
export function islandsOf(surface: Surface, filter: Filter): Int32Array {
  if (filter.islandsVersion === surface.version) return filter.islands;
  const { count, across, firstEdge, endEdge, area, layer, ids } = surface.polygons;
  if (filter.islands.length < count) filter.islands = new Int32Array(ids.length);
  const { islands, open } = filter;
  for (let slot = 0; slot < count; slot++) islands[slot] = slot;
  for (let slot = 1; slot < count; slot++) {
    if (layer[slot] !== filter.layer.index || !open[area[slot]]) continue;
    for (let edge = firstEdge[slot]; edge < endEdge[slot]; edge++) {
      if (across[edge] && open[area[across[edge]]]) unite(islands, slot, across[edge]);
    }
  }
  for (const [slot, crossings] of filter.layer.crossings) {
    for (const { landing, area: kind } of crossings) {
      if (open[kind] && open[area[slot]] && open[area[landing]]) unite(islands, slot, landing);
    }
  }
  for (let slot = 1; slot < count; slot++) islands[slot] = islands[islands[slot]];
  filter.islandsVersion = surface.version;
  return islands;
}

/** Union-find in which the lower slot is always the parent, so that one pass in order flattens it. */
function unite(parents: Int32Array, a: number, b: number): void {
  while (parents[a] !== a) a = parents[a] = parents[parents[a]];
  while (parents[b] !== b) b = parents[b] = parents[parents[b]];
  parents[Math.max(a, b)] = Math.min(a, b);
}
