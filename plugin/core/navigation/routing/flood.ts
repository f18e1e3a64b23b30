// Walking distances from one spot to the ground round it, nearest first.
import { grown } from '../mesh/arrays.ts';
import type { Filter } from '../mesh/filter.ts';
import type { Polygons } from '../mesh/polygons.ts';
import type { Spot } from '../spot.ts';
import { COST, LEFT_X, LEFT_Z, NODE_SIZE, RIGHT_X, RIGHT_Z, ROOT_X, ROOT_Z } from './node.ts';
import { Search } from './search.ts';

export class Flood {
  readonly search: Search;
  /** How many nodes there are, and the distance that the flood has spread to. */
  count = 0;
  front = 0.5;
  /** What was last measured: the distance, and the way in which that walk sets off. */
  distance = 0.5;
  firstX = 0.5;
  firstZ = 0.5;
  /** For each slot its latest node plus one, and for each node the one before it in that slot. */
  private latest = new Int32Array(0);
  private earlier = new Int32Array(256);
  /** For each node, the first node on its way whose string has bent, or 0. */
  private firstBend = new Int32Array(256);

  constructor(polygons: Polygons) {
    this.search = new Search(polygons);
  }

  begin(start: Spot, filter: Filter): void {
    const { search } = this;
    for (let node = 0; node < this.count; node++) this.latest[search.slots[node]] = 0;
    if (this.latest.length < search.polygons.count) this.latest = new Int32Array(search.polygons.ids.length);
    search.beginFlood(start, filter, true);
    this.count = this.front = 0;
    this.spread(0);
  }

  /** Expands at most `budget` nodes. */
  spread(budget: number): void {
    const { search } = this;
    search.run(budget);
    const { numbers, parents, slots, start } = search;
    if (this.earlier.length < slots.length) {
      this.earlier = grown(this.earlier, slots.length);
      this.firstBend = grown(this.firstBend, slots.length);
    }
    for (let node = this.count; node < search.count; node++) {
      const bent = numbers[node * NODE_SIZE + ROOT_X] !== start.x || numbers[node * NODE_SIZE + ROOT_Z] !== start.z;
      this.firstBend[node] = node && (this.firstBend[parents[node]] || (bent ? node : 0));
      this.earlier[node] = this.latest[slots[node]];
      this.latest[slots[node]] = node + 1;
      if (node) this.front = Math.max(this.front, search.estimateOf(parents[node]));
    }
    this.count = search.count;
  }

  /** Measures the walk by way of a node to a point of its polygon. */
  measureVia(node: number, point: Spot): void {
    const { numbers: n, start, filter, polygons, slots } = this.search;
    const at = node * NODE_SIZE;
    const x = n[at + ROOT_X];
    const z = n[at + ROOT_Z];
    const left = (n[at + LEFT_X] - x) * (point.z - z) - (n[at + LEFT_Z] - z) * (point.x - x) > 0;
    const right = (n[at + RIGHT_X] - x) * (point.z - z) - (n[at + RIGHT_Z] - z) * (point.x - x) < 0;
    const viaX = left ? n[at + LEFT_X] : right ? n[at + RIGHT_X] : point.x;
    const viaZ = left ? n[at + LEFT_Z] : right ? n[at + RIGHT_Z] : point.z;
    const metres =
      Math.sqrt((viaX - x) * (viaX - x) + (viaZ - z) * (viaZ - z)) +
      Math.sqrt((point.x - viaX) * (point.x - viaX) + (point.z - viaZ) * (point.z - viaZ));
    this.distance = n[at + COST] + filter.costs[polygons.area[slots[node]]] * metres;
    const bend = this.firstBend[node] * NODE_SIZE;
    this.firstX = (bend ? n[bend + ROOT_X] : viaX) - start.x;
    this.firstZ = (bend ? n[bend + ROOT_Z] : viaZ) - start.z;
  }

  /** Measures the shortest walk to a point of a slot's polygon. False if the flood has not got there. */
  measure(slot: number, point: Spot): boolean {
    let best = -1;
    let least = Infinity;
    for (let node = this.latest[slot] - 1; node >= 0; node = this.earlier[node] - 1) {
      this.measureVia(node, point);
      if (this.distance >= least) continue;
      best = node;
      least = this.distance;
    }
    if (best >= 0 && this.distance !== least) this.measureVia(best, point);
    return best >= 0;
  }
}
