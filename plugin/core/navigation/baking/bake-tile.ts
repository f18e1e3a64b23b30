// Runs Recast on one tile, and copies the result out of WebAssembly.
import type * as RecastModule from 'recast-navigation';
import { areaOf, hullOf } from '../mesh/convex.ts';
import type { PatchData } from '../mesh/patches.ts';
import { facetOf, fitGround } from './fit-ground.ts';
import { cornersOf, type Level, UNWALKABLE } from './level.ts';
import type { BakeSettings } from './settings.ts';
import type { Tile, Tiling } from './tiles.ts';

export type Recast = Pick<typeof RecastModule, 'Raw'>;

/** The height of a voxel, m, unless the tile is too tall for Recast's 13 bits. */
const CELL_HEIGHT = 0.05;
const MOST_CELLS_UP = 8000;
/** How far an outline may stray from the voxels, in cells. A slanted wall's stair-steps stay under 1. */
const OUTLINE_ERROR = 1;
/** Islands under this size are dropped, and regions under the next are merged, m². */
const LEAST_ISLAND = 0.25;
const LEAST_REGION = 16;
const POLYGON_VERTICES = 6;
const NO_VERTEX = 0xffff;

/** Bakes one tile. Recast sees coordinates counted from the tile's corner, so its 32-bit floats are as exact anywhere. */
export function bakeTile(
  { Raw }: Recast,
  level: Level,
  tile: Tile,
  tiling: Tiling,
  settings: BakeSettings,
): PatchData[] {
  const { Recast: rc, Module } = Raw;
  const { cellSize } = settings;
  const { cells, rim } = tiling;
  const corners = tile.triangles.map((triangle) => cornersOf(level, triangle));
  const facets = corners.filter((_, i) => level.areas[tile.triangles[i]] !== UNWALKABLE).map(facetOf);
  let low = Infinity,
    high = -Infinity;
  for (const { corners: c } of facets) {
    low = Math.min(low, c[1], c[4], c[7]);
    high = Math.max(high, c[1], c[4], c[7]);
  }
  const height = high - low + settings.agentHeight + 2;
  const cellHeight = Math.max(Math.min(CELL_HEIGHT, cellSize), height / MOST_CELLS_UP);
  const [firstColumn, firstRow] = [tile.column * cells, tile.row * cells];
  const origin = [
    tiling.originX + (firstColumn - rim) * cellSize,
    (Math.round(low / cellHeight) - 2.5) * cellHeight,
    tiling.originZ + (firstRow - rim) * cellSize,
  ];
  const headroom = Math.max(3, Math.round(settings.agentHeight / cellHeight));
  const climb = Math.floor(settings.stepHeight / cellHeight + 1e-6);
  const side = cells + 2 * rim;

  const context = new Module.rcContext();
  const vertices = new Module.FloatArray(),
    indices = new Module.IntArray(),
    areas = new Module.UnsignedCharArray();
  const field = rc.allocHeightfield(),
    compact = rc.allocCompactHeightfield();
  const contours = rc.allocContourSet(),
    mesh = rc.allocPolyMesh();
  try {
    const count = corners.length;
    vertices.resize(9 * count);
    indices.resize(3 * count);
    areas.resize(count);
    const [vertexBase, indexBase, areaBase] = [
      vertices.getDataPointer() >>> 2,
      indices.getDataPointer() >>> 2,
      areas.getDataPointer() >>> 0,
    ];
    for (let i = 0; i < count; i++) {
      for (let k = 0; k < 9; k++) Module.HEAPF32[vertexBase + 9 * i + k] = corners[i][k] - origin[k % 3];
      for (let k = 0; k < 3; k++) Module.HEAP32[indexBase + 3 * i + k] = 3 * i + k;
      // Recast's 0 is unwalkable, and where surfaces coincide its higher number wins: a named area over plain ground.
      Module.HEAPU8[areaBase + i] = (level.areas[tile.triangles[i]] + 1) & 0xff;
    }
    const inCells = (area: number) => Math.round(area / (cellSize * cellSize));
    const check = (succeeded: boolean) => {
      if (succeeded) return;
      throw new Error(
        `Recast could not bake the tile at x ${origin[0].toFixed(0)}, z ${origin[2].toFixed(0)}. Simplify the geometry there, or raise cellSize.`,
      );
    };
    check(
      rc.createHeightfield(
        context,
        field,
        side,
        side,
        [0, 0, 0],
        [side * cellSize, height, side * cellSize],
        cellSize,
        cellHeight,
      ),
    );
    check(rc.rasterizeTriangles(context, vertices, 3 * count, indices, areas, count, field, Math.min(climb, 2)));
    rc.filterLowHangingWalkableObstacles(context, climb, field);
    // This filter compares the cells on both sides, which on stairs are two steps apart.
    rc.filterLedgeSpans(context, headroom, 2 * climb, field);
    rc.filterWalkableLowHeightSpans(context, headroom, field);
    check(rc.buildCompactHeightfield(context, headroom, climb, field, compact));
    check(rc.erodeWalkableArea(context, tiling.erosion, compact));
    check(rc.buildDistanceField(context, compact));
    check(rc.buildRegions(context, compact, rim, inCells(LEAST_ISLAND), inCells(LEAST_REGION)));
    check(rc.buildContours(context, compact, OUTLINE_ERROR, 0, contours, 0));
    if (!contours.nconts) return [];
    check(rc.buildPolyMesh(context, contours, POLYGON_VERTICES, mesh));

    // Read straight from the heap: the binding makes a lasting wrapper object for each struct that it is asked for.
    const cellBase = Module.getPointer(compact.get_cells(0)) >>> 2,
      spanBase = Module.getPointer(compact.get_spans(0)) >>> 1;
    const { HEAPU32, HEAPU16 } = Module;
    const slack = settings.stepHeight + 2 * cellHeight + cellSize;
    const isSurface = (region: number) => (x: number, y: number, z: number) => {
      const column = Math.floor((x - origin[0]) / cellSize),
        row = Math.floor((z - origin[2]) / cellSize);
      // An outline strays from its region's cells, so the cells around count too.
      for (let k = 0; k < 9; k++) {
        const cell = HEAPU32[cellBase + (row + Math.floor(k / 3) - 1) * side + column + (k % 3) - 1];
        for (let span = cell & 0xffffff, end = span + (cell >>> 24); span < end; span++) {
          const top = origin[1] + HEAPU16[spanBase + 4 * span] * cellHeight;
          if ((!region || HEAPU16[spanBase + 4 * span + 1] === region) && Math.abs(top - y) < slack) return true;
        }
      }
      return false;
    };

    const patches: PatchData[] = [];
    for (let polygon = 0; polygon < mesh.npolys; polygon++) {
      const points: number[] = [];
      let heights = 0;
      for (let k = 0; k < POLYGON_VERTICES; k++) {
        const vertex = mesh.get_polys(2 * POLYGON_VERTICES * polygon + k);
        if (vertex === NO_VERTEX) break;
        points.push(firstColumn + mesh.get_verts(3 * vertex), firstRow + mesh.get_verts(3 * vertex + 2));
        heights += origin[1] + (mesh.get_verts(3 * vertex + 1) - 0.5) * cellHeight;
      }
      if (areaOf(points) >= 0) continue;
      const outline = hullOf(points).map((cell, i) => (i % 2 ? tiling.originZ : tiling.originX) + cell * cellSize);
      const ground = fitGround(outline, facets, isSurface(mesh.get_regs(polygon)), (2 * heights) / points.length);
      patches.push({ outline, area: mesh.get_areas(polygon) - 1, plane: ground.plane, triangles: ground.triangles });
    }
    return patches;
  } finally {
    rc.freeHeightfield(field);
    rc.freeCompactHeightfield(compact);
    rc.freeContourSet(contours);
    rc.freePolyMesh(mesh);
    for (const object of [context, vertices, indices, areas]) Module.destroy(object);
  }
}
