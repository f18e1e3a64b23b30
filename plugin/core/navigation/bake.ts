import { bakeTile } from './baking/bake-tile.ts';
import { UNWALKABLE } from './baking/settings.ts';
import { tilesOf, tilingFor } from './baking/tiles.ts';
import { Navigation } from './navigation.ts';

export interface Geometry {
  positions: ArrayLike<number>;
  indices: ArrayLike<number>;
}
export interface BakeOptions {
  agentRadius?: number;
  agentHeight?: number;
  stepHeight?: number;
  maxSlope?: number;
  cellSize?: number;
  onProgress?: (fraction: number) => void;
  signal?: AbortSignal;
}

export async function bakeNavigation(geometry: Geometry, options: BakeOptions = {}): Promise<Navigation> {
  const { agentRadius = 0.2, agentHeight = 1.8, cellSize = 0.1, stepHeight = Math.max(0.35, 1.4 * cellSize) } = options;
  const settings = { agentRadius, agentHeight, cellSize, stepHeight, leastNormalY: 0.7 };
  const p = Float64Array.from(geometry.positions),
    indices = Uint32Array.from(geometry.indices);
  const areas = new Uint8Array(indices.length / 3).fill(UNWALKABLE);
  const walkable = { minX: Infinity, minZ: Infinity, maxX: -Infinity, maxZ: -Infinity };
  for (let t = 0; t < areas.length; t++) {
    const a = 3 * indices[3 * t],
      b = 3 * indices[3 * t + 1],
      c = 3 * indices[3 * t + 2];
    const ux = p[b] - p[a],
      uy = p[b + 1] - p[a + 1],
      uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a],
      vy = p[c + 1] - p[a + 1],
      vz = p[c + 2] - p[a + 2];
    const nx = uy * vz - uz * vy,
      ny = uz * vx - ux * vz,
      nz = ux * vy - uy * vx;
    if (!(ny / Math.sqrt(nx * nx + ny * ny + nz * nz) >= settings.leastNormalY)) continue;
    areas[t] = 0;
    walkable.minX = Math.min(walkable.minX, p[a], p[b], p[c]);
    walkable.maxX = Math.max(walkable.maxX, p[a], p[b], p[c]);
    walkable.minZ = Math.min(walkable.minZ, p[a + 2], p[b + 2], p[c + 2]);
    walkable.maxZ = Math.max(walkable.maxZ, p[a + 2], p[b + 2], p[c + 2]);
  }
  const level = { positions: p, indices, areas };
  const recast = await import('recast-navigation');
  await recast.init();
  const tiling = tilingFor(walkable, settings);
  const patches = tilesOf(level, walkable, tiling, cellSize, 1e5)!.flatMap((tile) =>
    bakeTile(recast, level, tile, tiling, settings),
  );
  if (!patches.length) throw new Error('Nothing in the geometry is walkable. Check its winding, slope and units.');
  return new Navigation({ agentRadius, agentHeight, areas: [], patches });
}
