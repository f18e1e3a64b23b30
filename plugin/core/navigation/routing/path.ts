// Turns a finished search into a list of corners, by string pulling.
import { grown } from '../mesh/arrays.ts';
import { copySpot, Spot } from '../spot.ts';
import type { Surface } from '../surface.ts';
import { NODE_SIZE, ROOT_X, ROOT_Z } from './node.ts';
import type { Search } from './search.ts';

/** A corner this near the last is the same corner, m. */
export const SAME_CORNER = 0.001;
/** A sight line that ends further than this above or below a corner is on another storey, m. */
export const SAME_STOREY = 0.75;

/** A reused list of corners. The first is the start. */
export class Path {
  count = 0;
  /** How many polygons the last traced path crosses. */
  length = 0;
  /** x, y, z of each corner. These arrays start small, so that they have grown before V8 takes them for constant. */
  points = new Float64Array(3 * 8);
  /** 1 where the obstacle is on the left, -1 on the right, and 0 at the ends of the path and of links. */
  turns = new Int32Array(8);
  /** The id of the link that starts at each corner, or 0. */
  links = new Int32Array(8);
  private polys = new Int32Array(8);
  private nodes = new Int32Array(8);
  private readonly apex = new Spot();
  private readonly end = new Spot();
  private readonly middle = new Spot();

  constructor(private readonly surface: Surface) {}

  straight(from: Spot, to: Spot): void {
    this.count = 0;
    this.add(from, 0);
    this.add(to, 0);
  }

  trace(search: Search, filter: number): void {
    const { apex, end } = this;
    const { area, ids } = this.surface.polygons;
    const { costs } = search.filter;
    let length = 0;
    for (let node = search.found; node >= 0; node = search.parents[node]) length++;
    if (this.nodes.length < length) this.nodes = new Int32Array(2 * length);
    const { nodes } = this;
    for (let node = search.found, i = length; node >= 0; node = search.parents[node]) nodes[--i] = node;

    this.length = length;
    this.count = 0;
    this.add(search.start, 0);
    // The string is pinned at links, and where it enters an area of another cost.
    let from = 1;
    for (let i = 1; i < length; i++) {
      const node = nodes[i],
        slot = search.slots[node],
        before = search.slots[nodes[i - 1]];
      const connection = search.entries[node] < 0 ? search.connectionOf.get(node) : undefined;
      if (!connection && costs[area[slot]] === costs[area[before]]) continue;
      end.x = connection ? connection.ends[0] : search.numbers[node * NODE_SIZE + ROOT_X];
      end.z = connection ? connection.ends[2] : search.numbers[node * NODE_SIZE + ROOT_Z];
      end.poly = ids[connection ? before : slot];
      this.surface.settle(end, connection ? before : slot);
      this.pullString(search, from, i);
      this.add(end, connection ? 0 : 1);
      if (connection) {
        this.links[this.count - 1] = connection.link;
        apex.poly = ids[slot];
        apex.x = connection.ends[3];
        apex.y = connection.ends[4];
        apex.z = connection.ends[5];
        this.add(apex, 0);
      }
      from = i + 1;
    }
    copySpot(search.goal, end);
    this.pullString(search, from, length);
    this.add(end, 0);
    this.straighten(filter);
  }

  read(corner: number, out: Spot): void {
    out.poly = this.polys[corner];
    out.x = this.points[3 * corner];
    out.y = this.points[3 * corner + 1];
    out.z = this.points[3 * corner + 2];
  }

  /** Mononen's simple funnel, from the last corner through the edges of nodes `from` to `to` - 1, toward `end`. */
  private pullString(search: Search, from: number, to: number): void {
    const { apex, end, nodes } = this;
    const { edges, ids } = this.surface.polygons;
    this.read(this.count - 1, apex);
    let lx = 0,
      lz = 0,
      rx = 0,
      rz = 0,
      left = from,
      right = from;
    for (let i = from; i <= to; i++) {
      const edge = i < to ? 4 * search.entries[nodes[i]] : 0;
      const ax = (i < to ? edges[edge] : end.x) - apex.x,
        az = (i < to ? edges[edge + 1] : end.z) - apex.z;
      const bx = (i < to ? edges[edge + 2] : end.x) - apex.x,
        bz = (i < to ? edges[edge + 3] : end.z) - apex.z;
      const turn = lx * az - lz * ax > 1e-9 ? 1 : rx * bz - rz * bx < -1e-9 ? -1 : 0;
      if (turn) {
        apex.x += turn > 0 ? lx : rx;
        apex.z += turn > 0 ? lz : rz;
        i = turn > 0 ? left : right;
        const slot = search.slots[nodes[i]];
        apex.poly = ids[slot];
        this.surface.settle(apex, slot);
        this.add(apex, turn);
        lx = lz = rx = rz = 0;
        continue;
      }
      // An edge that the apex stands on narrows nothing.
      if (i < to && Math.abs(ax * bz - az * bx) < 1e-9 && ax * bx + az * bz < 1e-9) continue;
      if (lx * bz - lz * bx <= 1e-9) {
        lx = bx;
        lz = bz;
        left = i;
      }
      if (rx * az - rz * ax >= -1e-9) {
        rx = ax;
        rz = az;
        right = i;
      }
    }
  }

  /** Drops corners that the string need not touch, such as a vertex in open ground. */
  private straighten(filter: number): void {
    const { apex, middle, end, surface, points, turns } = this;
    const { weighted } = surface.filters[filter];
    let kept = 1;
    for (let i = 1; i < this.count; i++) {
      if (turns[i]) {
        this.read(kept - 1, apex);
        this.read(i, middle);
        this.read(i + 1, end);
        const ux = middle.x - apex.x,
          uz = middle.z - apex.z;
        if (ux * ux + uz * uz < SAME_CORNER * SAME_CORNER) continue;
        const bend = ux * (end.z - middle.z) - uz * (end.x - middle.x);
        if (surface.sees(apex, end, filter) && Math.abs(end.y - points[3 * i + 4]) < SAME_STOREY) {
          if (!weighted || this.isCheaper(filter)) continue;
        }
        if (weighted && bend) turns[i] = bend > 0 ? 1 : -1;
      }
      points.copyWithin(3 * kept, 3 * i, 3 * i + 3);
      turns[kept] = turns[i];
      this.links[kept] = this.links[i];
      this.polys[kept++] = this.polys[i];
    }
    this.count = kept;
  }

  /** Whether the sight line just cast runs wholly on ground as cheap as the cheapest at the corner it would skip. */
  private isCheaper(filter: number): boolean {
    const { apex, middle, end, surface } = this;
    const direct = surface.sightCost;
    const first = Math.sqrt((middle.x - apex.x) * (middle.x - apex.x) + (middle.z - apex.z) * (middle.z - apex.z));
    const second = Math.sqrt((end.x - middle.x) * (end.x - middle.x) + (end.z - middle.z) * (end.z - middle.z));
    return direct <= (first + second) * surface.filters[filter].leastCost + SAME_CORNER;
  }

  private add(spot: Spot, turn: number): void {
    if (this.count === this.turns.length) {
      this.points = grown(this.points, 6 * this.count);
      this.turns = grown(this.turns, 2 * this.count);
      this.links = grown(this.links, 2 * this.count);
      this.polys = grown(this.polys, 2 * this.count);
    }
    const corner = this.count++;
    this.points[3 * corner] = spot.x;
    this.points[3 * corner + 1] = spot.y;
    this.points[3 * corner + 2] = spot.z;
    this.turns[corner] = turn;
    this.links[corner] = 0;
    this.polys[corner] = spot.poly;
  }
}
