// Lower bounds from the triangle inequality (ALT, Goldberg and Harrelson 2005). Where walls make the straight line a
// poor guess, a few fields of true distances guide every search. Fields start at goals that proved costly, so
// thousands who share a goal share its field, and each search walks straight down it.
import type { Point } from '../../world/types.ts';
import type { Filter } from '../mesh/filter.ts';
import { Spot } from '../spot.ts';
import type { Surface } from '../surface.ts';
import { LANDMARKS, Search } from './search.ts';

/** What must be saved for the same fields to be made again. */
export interface LandmarkState {
  seeds: Point[];
  /** Nodes spent on the last field, while it is unfinished; else -1. */
  spent: number;
  /** Nodes that searches have spent off their paths since the last field. */
  waste: number;
}

/** The fields of one filter, on one version of the mesh. */
export class Landmarks {
  readonly state: LandmarkState = { seeds: [], spent: -1, waste: 0 };
  /** For each slot and field, the least and the most distance to any point of the polygon. Zeros where there is no field. */
  distances: Float32Array | undefined;
  private search: Search | undefined;
  private edgeVersion = -1;

  constructor(
    private readonly surface: Surface,
    private readonly filter: number,
  ) {}

  get building(): boolean {
    return this.state.spent >= 0;
  }

  /** Starts a field at `goal` once searches have wasted as much as one costs. */
  addWaste(waste: number, goal: Spot): void {
    const { state } = this;
    const rules = this.surface.filters[this.filter];
    if (rules.weighted || state.seeds.length === LANDMARKS || this.building) return;
    state.waste += waste;
    if (state.waste < 3 * rules.layer.pieces.length) return;
    state.seeds.push({ x: goal.x, y: goal.y, z: goal.z });
    state.spent = state.waste = 0;
  }

  /** Works on the unfinished field, and returns the nodes spent. */
  advance(budget: number): number {
    const { state, surface } = this;
    const rules = surface.filters[this.filter];
    const search = (this.search ??= new Search(surface.polygons));
    if (this.edgeVersion !== surface.edgeVersion) {
      // Edges were renumbered, or this is a restored crowd: the same search is run again to the same point.
      const seed = Object.assign(new Spot(), state.seeds.at(-1));
      surface.locate(seed, Infinity, this.filter);
      search.beginFlood(seed, rules);
      search.run(state.spent);
      this.edgeVersion = surface.edgeVersion;
    }
    const spent = search.run(budget);
    state.spent += spent;
    if (search.done) this.store(search, rules);
    return spent;
  }

  restore({ seeds, spent, waste }: LandmarkState): void {
    for (const [i, seed] of seeds.entries()) {
      this.state.seeds.push(seed);
      const unfinished = i === seeds.length - 1 && spent >= 0;
      this.state.spent = unfinished ? spent : 0;
      if (!unfinished) this.advance(Infinity);
    }
    this.state.waste = waste;
  }

  private store(search: Search, { leastCost }: Filter): void {
    const { count, pieces } = this.surface.polygons;
    const distances = (this.distances ??= new Float32Array(2 * LANDMARKS * count));
    const field = 2 * (this.state.seeds.length - 1);
    for (let node = 0; node < search.count; node++) {
      const at = 2 * LANDMARKS * search.slots[node] + field;
      const least = search.estimateOf(node);
      if (distances[at + 1] > 0 && distances[at] <= least) continue;
      const { minX, minZ, maxX, maxZ } = pieces[search.slots[node]]!.bounds;
      distances[at] = least;
      distances[at + 1] = least + leastCost * Math.sqrt((maxX - minX) * (maxX - minX) + (maxZ - minZ) * (maxZ - minZ));
    }
    this.state.spent = this.edgeVersion = -1;
    if (this.state.seeds.length === LANDMARKS) this.search = undefined;
  }
}
