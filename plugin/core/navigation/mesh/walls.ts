import type { Spot } from '../spot.ts';
import { boundsOf } from './convex.ts';
import type { Filter } from './filter.ts';
import { WALL_RANGE } from './layer.ts';
import { type Polygons, SLOT_MASK } from './polygons.ts';

/** The most walls that are reported for one spot. */
const MOST_WALLS = 16;
/** Shorter walls are left-overs of cutting, and their direction means nothing, m. */
const SHORTEST_WALL = 0.002;
/** Walls that leave a straight line by less are one wall, m. */
const STRAIGHT = 0.002;
/** ax, az, bx, bz, 1 / length², and the heights of the two ends. */
const STRIDE = 7;
const NO_WALLS = /* @__PURE__ */ new Float64Array(0);

type Wall = { ax: number; az: number; ay: number; bx: number; bz: number; by: number };

/** Finds the walls round a spot, from a list that is made once for each polygon. */
export class WallFinder {
  private readonly distances = new Float64Array(MOST_WALLS);
  private readonly order = new Int32Array(MOST_WALLS);

  constructor(
    private readonly polygons: Polygons,
    private readonly headroom: number,
  ) {}

  gather(spot: Spot, filter: Filter, out: Float64Array): number {
    const slot = spot.poly & SLOT_MASK;
    if (this.polygons.ids[slot] !== spot.poly) return 0;
    const walls = filter.access.walls[slot] ?? this.list(slot, filter);
    const { distances, order } = this;
    const { x, y, z } = spot;
    let count = 0;
    for (let i = 0; i < walls.length; i += STRIDE) {
      const px = x - walls[i],
        pz = z - walls[i + 1],
        dx = walls[i + 2] - walls[i],
        dz = walls[i + 3] - walls[i + 1];
      if (dx * pz - dz * px < -1e-6) continue;
      const along = (px * dx + pz * dz) * walls[i + 4];
      const t = along < 0 ? 0 : along > 1 ? 1 : along;
      const squared = (px - t * dx) * (px - t * dx) + (pz - t * dz) * (pz - t * dz);
      if (squared > WALL_RANGE * WALL_RANGE) continue;
      const low = Math.min(walls[i + 5], walls[i + 6]),
        high = Math.max(walls[i + 5], walls[i + 6]);
      if (low - y > this.headroom || y - high > this.headroom) continue;
      if (count === MOST_WALLS && squared >= distances[count - 1]) continue;
      let k = count < MOST_WALLS ? count++ : count - 1;
      for (; k > 0 && distances[k - 1] > squared; k--) {
        distances[k] = distances[k - 1];
        order[k] = order[k - 1];
      }
      distances[k] = squared;
      order[k] = i;
    }
    for (let k = 0; k < count; k++) {
      const i = order[k];
      out[4 * k] = walls[i];
      out[4 * k + 1] = walls[i + 1];
      out[4 * k + 2] = walls[i + 2];
      out[4 * k + 3] = walls[i + 3];
    }
    return count;
  }

  /** Spreads over the mesh from a polygon, so that only walls which can be walked to are listed. */
  private list(home: number, filter: Filter): Float64Array {
    const { edges, across, firstEdge, endEdge, area, pieces } = this.polygons;
    const { outline } = pieces[home]!;
    const { minX, minZ, maxX, maxZ } = boundsOf(outline, WALL_RANGE);
    const walls: Wall[] = [];
    const reached = new Set([home]);
    for (const slot of reached) {
      const { ground } = pieces[slot]!.patch;
      for (let edge = firstEdge[slot]; edge < endEdge[slot]; edge++) {
        const ax = edges[4 * edge],
          az = edges[4 * edge + 1],
          bx = edges[4 * edge + 2],
          bz = edges[4 * edge + 3];
        if (Math.max(ax, bx) < minX || Math.min(ax, bx) > maxX || Math.max(az, bz) < minZ || Math.min(az, bz) > maxZ)
          continue;
        if (across[edge] && filter.open[area[across[edge]]]) reached.add(across[edge]);
        else walls.push({ ax, az, bx, bz, ay: ground.heightAt(ax, az), by: ground.heightAt(bx, bz) });
      }
    }
    const numbers: number[] = [];
    for (const { ax, az, bx, bz, ay, by } of joinStraightWalls(walls)) {
      const squared = (bx - ax) * (bx - ax) + (bz - az) * (bz - az);
      const faces = outline.some(
        (x, i) => i % 2 === 0 && (bx - ax) * (outline[i + 1] - az) - (bz - az) * (x - ax) >= -1e-6,
      );
      if (faces && squared > SHORTEST_WALL * SHORTEST_WALL) numbers.push(ax, az, bx, bz, 1 / squared, ay, by);
    }
    // Filled in order, because an array with wide gaps turns into a slow dictionary.
    while (filter.access.walls.length < home) filter.access.walls.push(undefined);
    return (filter.access.walls[home] = numbers.length ? Float64Array.from(numbers) : NO_WALLS);
  }
}

function joinStraightWalls(walls: Wall[]): Set<Wall> {
  const left = new Set(walls);
  for (const wall of left) {
    for (let next = continuation(wall, left); next; next = continuation(wall, left)) {
      [wall.bx, wall.by, wall.bz] = [next.bx, next.by, next.bz];
      left.delete(next);
    }
  }
  return left;
}

function continuation(wall: Wall, walls: Set<Wall>): Wall | undefined {
  for (const next of walls) {
    if (Math.abs(next.ax - wall.bx) + Math.abs(next.az - wall.bz) > STRAIGHT || next === wall) continue;
    const ux = wall.bx - wall.ax,
      uz = wall.bz - wall.az,
      dx = next.bx - wall.ax,
      dz = next.bz - wall.az;
    const squared = dx * dx + dz * dz,
      bend = ux * dz - uz * dx;
    const onward = squared > ux * ux + uz * uz && ux * dx + uz * dz > 0;
    if (onward && bend * bend < STRAIGHT * STRAIGHT * squared && Math.abs(next.ay - wall.by) < 0.5) return next;
  }
  return undefined;
}
