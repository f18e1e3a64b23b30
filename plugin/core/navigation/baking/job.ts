import { MOST_CELLS, tooLarge } from './diagnose.ts';
import type { Level } from './level.ts';
import type { BakeSettings } from './settings.ts';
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
