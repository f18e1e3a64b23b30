// Lays a grid of tiles over the walkable part of a level, and sorts the triangles into them.
import type { Bounds } from '../mesh/convex.ts';
import { type Level, UNWALKABLE } from './level.ts';
import type { BakeSettings } from './settings.ts';

/** The width that a tile aims for, m. */
const TILE_WIDTH = 12.8;

export interface Tiling {
  /** The corner of cell (0, 0). */
  originX: number;
  originZ: number;
  /** In cells: a tile's width, what is eroded from walls, and the rim that is baked round a tile so that its edges match. */
  cells: number;
  erosion: number;
  rim: number;
}

export interface Tile {
  column: number;
  row: number;
  triangles: number[];
}

export function tilingFor(walkable: Bounds, { cellSize, agentRadius }: BakeSettings): Tiling {
  // A wall already takes the cell that it stands in, half a cell on average.
  const erosion = Math.max(1, Math.ceil(agentRadius / cellSize - 0.3));
  // Walls at round coordinates fall in the middle of a cell, where rounding cannot move them.
  const origin = (least: number) => (Math.round(least / cellSize) - 0.5) * cellSize;
  const cells = Math.max(32, Math.min(256, Math.round(TILE_WIDTH / cellSize)));
  return { originX: origin(walkable.minX), originZ: origin(walkable.minZ), cells, erosion, rim: erosion + 3 };
}

/** The tiles that hold walkable ground, each with every triangle that may touch it or its rim. Nothing if there are too many. */
export function tilesOf(level: Level, tiling: Tiling, cellSize: number, mostTiles: number): Tile[] | undefined {
  const { positions: p, indices, areas, walkable } = level;
  const width = tiling.cells * cellSize,
    rim = tiling.rim / tiling.cells;
  const columns = Math.floor((walkable.maxX - tiling.originX) / width) + 1;
  const rows = Math.floor((walkable.maxZ - tiling.originZ) / width) + 1;
  const tiles = new Map<number, Tile>();
  const xs = [0, 0, 0],
    zs = [0, 0, 0];
  for (const floors of [true, false]) {
    for (let triangle = 0; triangle < areas.length; triangle++) {
      if ((areas[triangle] !== UNWALKABLE) !== floors) continue;
      for (let k = 0; k < 3; k++) {
        xs[k] = (p[3 * indices[3 * triangle + k]] - tiling.originX) / width;
        zs[k] = (p[3 * indices[3 * triangle + k] + 2] - tiling.originZ) / width;
      }
      const lastRow = Math.min(rows - 1, Math.floor(Math.max(zs[0], zs[1], zs[2]) + rim));
      for (let row = Math.max(0, Math.floor(Math.min(zs[0], zs[1], zs[2]) - rim)); row <= lastRow; row++) {
        const [least, most] = extentInBand(xs, zs, row - rim, row + 1 + rim);
        const lastColumn = Math.min(columns - 1, Math.floor(most + rim));
        for (let column = Math.max(0, Math.floor(least - rim)); column <= lastColumn; column++) {
          const tile = tiles.get(row * columns + column);
          if (tile) tile.triangles.push(triangle);
          else if (floors) tiles.set(row * columns + column, { column, row, triangles: [triangle] });
          if (tiles.size > mostTiles) return undefined;
        }
      }
    }
  }
  return [...tiles.values()].sort((a, b) => a.row - b.row || a.column - b.column);
}

/** The least and most x of a triangle between two values of z. */
function extentInBand(xs: number[], zs: number[], low: number, high: number): [number, number] {
  let least = Infinity,
    most = -Infinity;
  for (let a = 0, b = 2; a < 3; b = a++) {
    if (Math.max(zs[a], zs[b]) < low || Math.min(zs[a], zs[b]) > high) continue;
    for (let end = 0; end < 2; end++) {
      const z = Math.max(low, Math.min(high, zs[end ? a : b]));
      const x = zs[a] === zs[b] ? xs[end ? a : b] : xs[a] + ((xs[b] - xs[a]) * (z - zs[a])) / (zs[b] - zs[a]);
      least = Math.min(least, x);
      most = Math.max(most, x);
    }
  }
  return [least, most];
}
