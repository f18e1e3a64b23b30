// Runs Recast on one tile, and copies the result out of WebAssembly.
import type { Raw, RawModule } from 'recast-navigation';
import { areaOf, hullOf } from '../mesh/convex.ts';
import type { PatchData } from '../mesh/patches.ts';
import { type Facet, facetOf, fitGround } from './fit-ground.ts';
import type { Job } from './job.ts';
import { cornersOf, UNWALKABLE } from './level.ts';
import type { Tile } from './tiles.ts';
import { bridgeGrooves, Floors, RIM_REGION } from './voxels.ts';

/** The height of a voxel, m, unless the tile is too tall for Recast's 13 bits. */
const CELL_HEIGHT = 0.05;
const MOST_CELLS_UP = 8000;
/** Surfaces this many voxels apart count as one, whose area is the higher number. */
const COINCIDENT = 2;
/** The widest groove that a foot spans, m. */
const WIDEST_GROOVE = 0.3;
/** How far an outline may stray from the voxels, in cells. At 1, a slanted wall comes out as a saw that people snag on. */
const OUTLINE_ERROR = 1.3;
/** Islands under this size are dropped, and regions under the next are merged, m². */
const LEAST_ISLAND = 0.25;
const LEAST_REGION = 16;
const POLYGON_VERTICES = 6;
const NO_VERTEX = 0xffff;

/** The box of voxels for one tile. Recast sees coordinates counted from its corner, so its 32-bit floats are as exact anywhere. */
interface Box {
  corner: number[];
  /** In metres. */
  height: number;
  cellHeight: number;
  /** In voxels. */
  climb: number;
  /** The walkable triangles that touch it. */
  facets: Facet[];
}

export function bakeTile({ Recast: rc, Module }: typeof Raw, job: Job, tile: Tile): PatchData[] {
  const { level, tiling, settings } = job;
  const { cellSize } = settings;
  const triangles = tile.triangles.map((triangle) => cornersOf(level, triangle));
  const facets = triangles.filter((_, i) => level.areas[tile.triangles[i]] !== UNWALKABLE).map(facetOf);
  const box = boxFor(job, tile, facets);
  const { corner, height, cellHeight, climb } = box;
  const headroom = Math.max(3, Math.round(settings.agentHeight / cellHeight));
  const side = tiling.cells + 2 * tiling.rim,
    count = triangles.length;
  const inCells = (area: number) => Math.round(area / (cellSize * cellSize));
  const check = (succeeded: boolean) => {
    if (succeeded) return;
    throw new Error(
      `Recast could not bake the tile at x ${corner[0].toFixed(0)}, z ${corner[2].toFixed(0)}. Simplify the geometry there, or raise cellSize.`,
    );
  };

  const context = new Module.rcContext();
  const vertices = new Module.FloatArray(),
    indices = new Module.IntArray(),
    areas = new Module.UnsignedCharArray();
  const field = rc.allocHeightfield(),
    compact = rc.allocCompactHeightfield();
  const contours = rc.allocContourSet(),
    mesh = rc.allocPolyMesh();
  try {
    vertices.resize(9 * count);
    indices.resize(3 * count);
    areas.resize(count);
    const vertexBase = vertices.getDataPointer() >>> 2;
    const indexBase = indices.getDataPointer() >>> 2;
    const areaBase = areas.getDataPointer() >>> 0;
    const { HEAPF32, HEAP32, HEAPU8 } = Module;
    for (let i = 0; i < count; i++) {
      for (let k = 0; k < 9; k++) HEAPF32[vertexBase + 9 * i + k] = triangles[i][k] - corner[k % 3];
      for (let k = 0; k < 3; k++) HEAP32[indexBase + 3 * i + k] = 3 * i + k;
      // Recast's 0 is unwalkable, so plain ground is 1, and a named area wins over it.
      HEAPU8[areaBase + i] = (level.areas[tile.triangles[i]] + 1) & 0xff;
    }
    const size = [side * cellSize, height, side * cellSize];
    check(rc.createHeightfield(context, field, side, side, [0, 0, 0], size, cellSize, cellHeight));
    const merge = Math.min(climb, COINCIDENT);
    check(rc.rasterizeTriangles(context, vertices, 3 * count, indices, areas, count, field, merge));
    rc.filterLowHangingWalkableObstacles(context, climb, field);
    if (facets.length < count)
      bridgeGrooves(Module, field, Math.max(1, Math.min(3, Math.round(WIDEST_GROOVE / cellSize))), climb);
    // This filter compares the cells on both sides, which on stairs are two steps apart.
    rc.filterLedgeSpans(context, headroom, 2 * climb, field);
    rc.filterWalkableLowHeightSpans(context, headroom, field);
    check(rc.buildCompactHeightfield(context, headroom, climb, field, compact));
    check(rc.erodeWalkableArea(context, tiling.erosion, compact));
    check(rc.buildDistanceField(context, compact));
    check(rc.buildRegions(context, compact, tiling.rim, inCells(LEAST_ISLAND), inCells(LEAST_REGION)));
    // A region that winds over itself, up a spiral, has no outline. Regions that are swept row by row cannot.
    if (new Floors(Module, compact).winds())
      check(rc.buildRegionsMonotone(context, compact, tiling.rim, inCells(LEAST_ISLAND), inCells(LEAST_REGION)));
    // Never by more than was eroded, or the outline could cut through a thin wall.
    check(rc.buildContours(context, compact, Math.min(OUTLINE_ERROR, tiling.erosion), 0, contours, 0));
    if (!contours.nconts) return [];
    check(rc.buildPolyMesh(context, contours, POLYGON_VERTICES, mesh));
    return readPatches(job, tile, box, mesh, new Floors(Module, compact));
  } finally {
    rc.freeHeightfield(field);
    rc.freeCompactHeightfield(compact);
    rc.freeContourSet(contours);
    rc.freePolyMesh(mesh);
    for (const object of [context, vertices, indices, areas]) Module.destroy(object);
  }
}

function boxFor({ tiling, settings }: Job, tile: Tile, facets: Facet[]): Box {
  const { originX, originZ, cells, rim } = tiling;
  let low = Infinity,
    high = -Infinity;
  for (const { corners } of facets) {
    low = Math.min(low, corners[1], corners[4], corners[7]);
    high = Math.max(high, corners[1], corners[4], corners[7]);
  }
  const below = settings.stepHeight + 0.1,
    height = below + high - low + settings.agentHeight + 1;
  const cellHeight = Math.max(Math.min(CELL_HEIGHT, settings.cellSize), height / MOST_CELLS_UP);
  const corner = [
    originX + (tile.column * cells - rim) * settings.cellSize,
    // Floors at round heights fall in the middle of a voxel.
    (Math.round((low - below) / cellHeight) - 0.5) * cellHeight,
    originZ + (tile.row * cells - rim) * settings.cellSize,
  ];
  return { corner, height, cellHeight, climb: Math.floor(settings.stepHeight / cellHeight + 1e-6), facets };
}

function readPatches(job: Job, tile: Tile, box: Box, mesh: RawModule.rcPolyMesh, floors: Floors): PatchData[] {
  const { tiling } = job;
  const { cellSize } = job.settings;
  const { corner, cellHeight, climb, facets } = box;
  const slack = climb + 2 + cellSize / cellHeight;
  const patches: PatchData[] = [];
  for (let polygon = 0; polygon < mesh.npolys; polygon++) {
    const vertices = Array.from({ length: POLYGON_VERTICES }, (_, k) =>
      mesh.get_polys(2 * POLYGON_VERTICES * polygon + k),
    )
      .filter((vertex) => vertex !== NO_VERTEX)
      .map((vertex) => [0, 1, 2].map((axis) => mesh.get_verts(3 * vertex + axis)));
    // In whole cells of the whole level, so that neighbouring tiles agree to the last bit.
    const cells = vertices.flatMap(([x, , z]) => [tile.column * tiling.cells + x, tile.row * tiling.cells + z]);
    if (areaOf(cells) >= 0) continue;
    const outline = hullOf(cells).map((cell, i) => (i % 2 ? tiling.originZ : tiling.originX) + cell * cellSize);

    // A polygon that Recast merged from several regions names none, so it takes those at its vertices.
    const regions = new Set([mesh.get_regs(polygon)]);
    if (regions.delete(0)) {
      // It accepts none, so that it is shown them all.
      const collect = (region: number) => region > 0 && region < RIM_REGION && !regions.add(region);
      for (const [x, y, z] of vertices) floors.some(x + tiling.rim, z + tiling.rim, y, climb, collect);
    }
    const isSurface = (x: number, y: number, z: number) => {
      const column = Math.floor((x - corner[0]) / cellSize),
        row = Math.floor((z - corner[2]) / cellSize),
        height = (y - corner[1]) / cellHeight;
      // A polygon may span regions on two storeys, but no ground rises from a vertex by more than a step for each cell.
      const climbable = ([vx, vy, vz]: number[]) =>
        Math.abs(height - vy) <= slack + climb * (Math.abs(vx + tiling.rim - column) + Math.abs(vz + tiling.rim - row));
      return floors.some(column, row, height, slack, (region) => regions.has(region)) && vertices.every(climbable);
    };
    const { plane, triangles } = fitGround(outline, facets, isSurface, corner[1] + (vertices[0][1] - 0.5) * cellHeight);
    patches.push({ outline, area: mesh.get_areas(polygon) - 1, plane, triangles });
  }
  return patches;
}
