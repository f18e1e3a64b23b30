import { copySpot, Spot } from '../spot.ts';
import type { Filter } from './filter.ts';
import type { Patch, Patches } from './patches.ts';
import type { Polygons } from './polygons.ts';

/** A metre above a floor counts as this many metres from it, so the floor under a point beats a ledge beside it. */
const ABOVE_WEIGHT = 0.25;
/** Any other metre up or down counts as this many sideways, so on a hill the ground straight below or above is the nearest. */
const HEIGHT_WEIGHT = 0.9;

/** What it adds to a point's distance from the ground to be `above` it. */
export function verticalDistance(above: number, headroom: number): number {
  return HEIGHT_WEIGHT * (above < 0 ? -above : Math.max(ABOVE_WEIGHT * above, above - (1 - ABOVE_WEIGHT) * headroom));
}

/** Whether (x, z) is in the polygon. If not, `nearest` gets the nearest point of its edge. */
export function clampToPolygon(polygons: Polygons, slot: number, point: Spot, nearest: Spot): boolean {
  const { edges } = polygons;
  const { x, z } = point;
  let inside = true;
  let least = Infinity;
  for (let i = 4 * polygons.firstEdge[slot], end = 4 * polygons.endEdge[slot]; i < end; i += 4) {
    const ax = edges[i],
      az = edges[i + 1],
      dx = edges[i + 2] - ax,
      dz = edges[i + 3] - az;
    if (dx * (z - az) - dz * (x - ax) < 0) inside = false;
    const t = Math.max(0, Math.min(1, ((x - ax) * dx + (z - az) * dz) / (dx * dx + dz * dz)));
    const px = ax + t * dx,
      pz = az + t * dz;
    const squared = (px - x) * (px - x) + (pz - z) * (pz - z);
    if (squared >= least) continue;
    least = squared;
    nearest.x = px;
    nearest.z = pz;
  }
  if (inside) {
    nearest.x = x;
    nearest.z = z;
  }
  return inside;
}

/** Finds the nearest point of the mesh. */
export class Locator {
  private readonly best = new Spot();
  private readonly trial = new Spot();
  private score = 0.5;
  private reach = 0.5;

  constructor(
    private readonly patches: Patches,
    private readonly polygons: Polygons,
  ) {}

  /** Moves `spot` there, if it is within `reach`. With `marks`, only slots marked `mark` count. */
  locate(spot: Spot, reach: number, filter: Filter, marks?: Int32Array, mark = 0): boolean {
    const { grid, all } = this.patches;
    const { best } = this;
    const size = grid.cellSize;
    const column = Math.floor(spot.x / size),
      row = Math.floor(spot.z / size);
    const toBorder = Math.min(
      spot.x - column * size,
      (column + 1) * size - spot.x,
      spot.z - row * size,
      (row + 1) * size - spot.z,
    );
    best.poly = 0;
    this.score = Infinity;
    this.reach = reach;
    for (let ring = 0; ; ring++) {
      if (ring > 2 && 4 * ring * ring > all.length) {
        // So far out, looking at every patch is quicker than looking at every cell.
        for (let i = 0; i < all.length; i++) if (all[i]) this.consider(all[i]!, spot, filter, marks, mark);
        break;
      }
      for (let dz = -ring; dz <= ring; dz++) {
        for (let dx = -ring; dx <= ring; dx += Math.abs(dz) === ring ? 1 : 2 * ring) {
          const cell = grid.at(column + dx, row + dz);
          for (let i = 0; i < cell.length; i++) this.consider(cell[i], spot, filter, marks, mark);
        }
      }
      const covered = toBorder + ring * size;
      if (covered > reach || covered * covered >= this.score) break;
    }
    if (best.poly) copySpot(best, spot);
    return best.poly !== 0;
  }

  private consider(patch: Patch, spot: Spot, filter: Filter, marks: Int32Array | undefined, mark: number): void {
    const { best, trial, reach, polygons } = this;
    const outX = Math.max(patch.minX - spot.x, spot.x - patch.maxX, 0),
      outZ = Math.max(patch.minZ - spot.z, spot.z - patch.maxZ, 0);
    if (outX * outX + outZ * outZ > Math.min(this.score, reach * reach)) return;
    const pieces = filter.layer.pieces[patch.index];
    for (let i = 0; i < pieces.length; i++) {
      const { slot, area } = pieces[i];
      if (!filter.open[area] || (marks && marks[slot] !== mark)) continue;
      clampToPolygon(polygons, slot, spot, trial);
      const sideways = (trial.x - spot.x) * (trial.x - spot.x) + (trial.z - spot.z) * (trial.z - spot.z);
      if (sideways > reach * reach || sideways >= this.score) continue;
      patch.ground.setHeight(trial);
      const above = spot.y - trial.y;
      const { headroom } = this.patches;
      if (above > reach + headroom || -above > Math.max(reach, headroom / 2)) continue;
      const distance = Math.sqrt(sideways) + verticalDistance(above, headroom);
      if (distance * distance >= this.score) continue;
      this.score = distance * distance;
      trial.poly = polygons.ids[slot];
      copySpot(trial, best);
    }
  }
}
