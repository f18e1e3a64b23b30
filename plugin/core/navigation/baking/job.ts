import type { PatchData } from '../mesh/patches.ts';
import { bakeTile } from './bake-tile.ts';
import { MOST_CELLS, tooLarge } from './diagnose.ts';
import type { Level } from './level.ts';
import type { BakeSettings } from './settings.ts';
import { closedTriangles, isEnclosed } from './solids.ts';
import { type Tile, tilesOf, type Tiling, tilingFor } from './tiles.ts';

/** A bake that is ready to run, on this thread or another. */
export interface Job {
  level: Level;
  settings: BakeSettings;
  tiling: Tiling;
  tiles: Tile[];
}

export function jobFor(level: Level, settings: BakeSettings): Job {
  const tiling = tilingFor(level.walkable, settings);
  const tiles = tilesOf(level, tiling, settings.cellSize, MOST_CELLS / (tiling.cells * tiling.cells));
  if (!tiles) throw tooLarge(level, settings);
  return { level, settings, tiling, tiles };
}

let loading: Promise<typeof import('recast-navigation')> | undefined;

/** Two calls of `init` at once would start two copies of Recast. */
function loadRecast() {
  loading ??= import('recast-navigation').then(async (recast) => {
    await recast.init();
    return recast;
  });
  loading.catch(() => (loading = undefined));
  return loading;
}

/** Bakes every tile, and waits for `afterTile` in between. */
export async function runJob(
  { level, settings, tiling, tiles }: Job,
  afterTile: (fraction: number) => Promise<void> | void,
): Promise<PatchData[]> {
  const recast = await loadRecast();
  const closed = closedTriangles(level);
  const open: PatchData[] = [],
    enclosed: PatchData[] = [];
  for (const [i, tile] of tiles.entries()) {
    const shells = tile.triangles.filter((triangle) => closed[triangle]);
    for (const patch of bakeTile(recast.Raw, level, tile, tiling, settings)) {
      (isEnclosed(patch, level, shells, settings.agentHeight) ? enclosed : open).push(patch);
    }
    await afterTile((i + 1) / tiles.length);
  }
  return open.length ? open : enclosed;
}
