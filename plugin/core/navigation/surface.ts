import type { Filter } from './mesh/filter.ts';
import { Islands } from './mesh/islands.ts';
import type { Access } from './mesh/layer.ts';
import { clampToPolygon, Locator } from './mesh/locate.ts';
import { Patches } from './mesh/patches.ts';
import { Polygons, SLOT_MASK } from './mesh/polygons.ts';
import { WallFinder } from './mesh/walls.ts';
import { Spot } from './spot.ts';

/** The most polygons that one slide looks at. */
const SLIDE_POLYGONS = 64;
/** A sight line may graze a corner or a wall by this much, m. */
const GRAZE = 1e-6;

/** What a crowd asks of the mesh in a frame. Nothing here allocates or enters WebAssembly. */
export class Surface {
  /** Rises whenever polygons, links or doors changed. */
  version = 0;
  /** Rises whenever edges were written again, even to the same effect. A search does not outlive it. */
  edgeVersion = 0;
  /** The length of the last clear sight line, with each stretch weighed by its area's cost. */
  sightCost = 0.5;
  /** How far the last sight line that was blocked got, m. */
  sightLength = 0.5;
  readonly polygons = new Polygons();
  readonly patches: Patches;
  readonly filters: Filter[] = [];
  readonly locator: Locator;
  private readonly walls: WallFinder;
  private readonly islands = new Map<Access, Islands>();
  private readonly visited = new Int32Array(SLIDE_POLYGONS);
  private readonly nearest = new Spot();

  constructor(headroom: number, joinHeight: number) {
    this.patches = new Patches(headroom, joinHeight);
    this.locator = new Locator(this.patches, this.polygons);
    this.walls = new WallFinder(this.polygons, headroom);
  }

  /** False once the polygon was cut afresh, and where it is closed to this filter or meant for another size of body. */
  isValid(poly: number, filter: number): boolean {
    const { ids, area, layer } = this.polygons;
    const slot = poly & SLOT_MASK;
    const rules = this.filters[filter];
    return ids[slot] === poly && layer[slot] === rules.layer.index && rules.open[area[slot]] === 1;
  }

  /** Moves `spot` to the nearest point of the mesh within `reach`. It prefers the floor under the point. */
  locate(spot: Spot, reach: number, filter: number): boolean {
    return this.locator.locate(spot, reach, this.filters[filter]);
  }

  /** Moves `spot` toward `to`, sliding along walls, and sets its polygon and height. A stale spot stays where it is. */
  slide(spot: Spot, to: Spot, filter: number): void {
    const { polygons } = this;
    const { edges } = polygons;
    const slot = spot.poly & SLOT_MASK;
    if (polygons.ids[slot] !== spot.poly) return;
    const { x, z } = to;
    for (let i = 4 * polygons.firstEdge[slot], end = 4 * polygons.endEdge[slot]; i < end; i += 4) {
      const ax = edges[i],
        az = edges[i + 1];
      if (!((edges[i + 2] - ax) * (z - az) >= (edges[i + 3] - az) * (x - ax))) return this.slideOut(spot, to, filter);
    }
    spot.x = x;
    spot.z = z;
    this.settle(spot, slot);
  }

  /**
   * How many steps from the spot, each anywhere between `one` and `other`, are sure to stay on its polygon and at its
   * height. At most `most`.
   */
  countSafeSteps(spot: Spot, one: Spot, other: Spot, most: number): number {
    const { edges, ids, level, firstEdge, endEdge } = this.polygons;
    const slot = spot.poly & SLOT_MASK;
    if (ids[slot] !== spot.poly || Number.isNaN(level[slot])) return 0;
    let steps = most;
    for (let i = 4 * firstEdge[slot], end = 4 * endEdge[slot]; i < end; i += 4) {
      const dx = edges[i + 2] - edges[i],
        dz = edges[i + 3] - edges[i + 1];
      const depth = dx * (spot.z - edges[i + 1]) - dz * (spot.x - edges[i]);
      const closing = Math.max(dz * one.x - dx * one.z, dz * other.x - dx * other.z);
      if (closing > 0 && depth < (steps + 1) * closing) steps = Math.max(0, (depth / closing - 1) | 0);
    }
    return steps;
  }

  /** Whether a straight walk from `from` reaches `to`. If so, sets `to`'s polygon and height, and `sightCost`. */
  sees(from: Spot, to: Spot, filter: number): boolean {
    const { edges, across, firstEdge, endEdge, area, ids } = this.polygons;
    const { open, costs } = this.filters[filter];
    let slot = from.poly & SLOT_MASK;
    this.sightLength = 0;
    if (ids[slot] !== from.poly) return false;
    const { x, z } = from;
    const length = Math.sqrt((to.x - x) * (to.x - x) + (to.z - z) * (to.z - z));
    const dx = (to.x - x) / length,
      dz = (to.z - z) / length;
    let walked = 0,
      cost = 0;
    for (let steps = this.polygons.count; length > GRAZE; steps--) {
      // The line leaves by the edge that starts on its right and ends on its left. Through a vertex there are two.
      let next = 0,
        leaves = -Infinity,
        clearest = -Infinity;
      for (let edge = firstEdge[slot], end = endEdge[slot]; edge < end; edge++) {
        const ax = edges[4 * edge] - x,
          az = edges[4 * edge + 1] - z;
        const a = dx * az - dz * ax;
        if (a > GRAZE) continue;
        const bx = edges[4 * edge + 2] - x,
          bz = edges[4 * edge + 3] - z;
        const b = dx * bz - dz * bx;
        if (b < -GRAZE || b - a < GRAZE / 100) continue;
        const t = Math.max(0, Math.min(1, a / (a - b)));
        const along = dx * (ax + t * (bx - ax)) + dz * (az + t * (bz - az));
        if (along > leaves) leaves = along;
        const other = across[edge];
        if (other && open[area[other]] && Math.min(-a, b) > clearest) {
          clearest = Math.min(-a, b);
          next = other;
        }
      }
      if (leaves >= length - 10 * GRAZE) break;
      if (!next || !steps) {
        this.sightLength = Math.max(walked, leaves);
        return false;
      }
      if (leaves > walked) {
        cost += (leaves - walked) * costs[area[slot]];
        walked = leaves;
      }
      slot = next;
    }
    if (Number.isNaN(length)) return false;
    this.sightCost = cost + (length - walked) * costs[area[slot]];
    to.poly = ids[slot];
    this.settle(to, slot);
    return true;
  }

  /**
   * Writes the walls on this storey that face the spot within `WALL_RANGE`, nearest first, as ax, az, bx, bz with
   * the walkable side where (bx-ax)*(z-az) - (bz-az)*(x-ax) >= 0. Returns how many, at most `MOST_WALLS`.
   */
  gatherWalls(spot: Spot, filter: number, out: Float64Array): number {
    return this.walls.gather(spot, this.filters[filter], out);
  }

  /** Kept until the mesh changes. */
  islandsOf(filter: Filter): Islands {
    let islands = this.islands.get(filter.access);
    if (!islands) this.islands.set(filter.access, (islands = new Islands()));
    if (islands.version !== this.version) islands.compute(this.polygons, filter, this.version);
    return islands;
  }

  /** Sets the spot's height from the ground of a slot. */
  settle(spot: Spot, slot: number): void {
    const level = this.polygons.level[slot];
    if (Number.isNaN(level)) this.polygons.pieces[slot]!.patch.ground.setHeight(spot);
    else spot.y = level;
  }

  /** Takes the point nearest the target among the polygons that the step's circle reaches, as Detour's surface move does. */
  private slideOut(spot: Spot, to: Spot, filter: number): void {
    const { polygons, visited, nearest } = this;
    const { edges, across, area } = polygons;
    const { open } = this.filters[filter];
    const midX = (spot.x + to.x) / 2,
      midZ = (spot.z + to.z) / 2;
    let least = (to.x - spot.x) * (to.x - spot.x) + (to.z - spot.z) * (to.z - spot.z);
    const reach = least / 4 + 1e-8;
    let best = (visited[0] = spot.poly & SLOT_MASK);
    for (let head = 0, count = 1; head < count; head++) {
      const slot = visited[head];
      const inside = clampToPolygon(polygons, slot, to, nearest);
      const squared = (to.x - nearest.x) * (to.x - nearest.x) + (to.z - nearest.z) * (to.z - nearest.z);
      if (squared < least) {
        least = squared;
        best = slot;
        spot.x = nearest.x;
        spot.z = nearest.z;
      }
      if (inside) break;
      for (let edge = polygons.firstEdge[slot]; edge < polygons.endEdge[slot] && count < SLIDE_POLYGONS; edge++) {
        const other = across[edge];
        if (!other || !open[area[other]]) continue;
        const px = midX - edges[4 * edge],
          pz = midZ - edges[4 * edge + 1];
        const dx = edges[4 * edge + 2] - edges[4 * edge],
          dz = edges[4 * edge + 3] - edges[4 * edge + 1];
        const t = Math.max(0, Math.min(1, (px * dx + pz * dz) / (dx * dx + dz * dz)));
        if (!((px - t * dx) * (px - t * dx) + (pz - t * dz) * (pz - t * dz) <= reach)) continue;
        let seen = 0;
        while (seen < count && visited[seen] !== other) seen++;
        if (seen === count) visited[count++] = other;
      }
    }
    spot.poly = polygons.ids[best];
    this.settle(spot, best);
  }
}
