import { SLOT_MASK } from '../mesh/polygons.ts';
import { copySpot, Spot } from '../spot.ts';
import type { Surface } from '../surface.ts';
import { Path, SAME_STOREY } from './path.ts';
import { endAtBestNode } from './quick-path.ts';
import { Search } from './search.ts';

/** A target further than this off the mesh sideways, beyond the body's own radius, is not reached, m. */
const TARGET_SLACK = 0.5;
/** What finding the two ends and casting a sight line cost, counted in nodes. */
const SETUP_COST = 10;
/** Nodes that a search takes before it consults the islands, which must be found again after every change. */
const NODES_BEFORE_ISLANDS = 40;
/** The nodes of a quick path. */
const QUICK_PATH_NODES = 14;
/** A search is taken to need this many nodes for each polygon of its path. The rest is waste. */
const NODES_PER_POLYGON = 3;

/** Plans one route at a time, in slices. How it is sliced makes no difference to the result. */
export class Planner {
  readonly path: Path;
  /** Where the path ends. */
  readonly goal = new Spot();
  /** Whether the path ends at the target, and not merely as near as can be. */
  whole = false;
  done = true;
  /** Nodes that a better guess of the distance would have saved. */
  waste = 0;
  private readonly search: Search;
  private readonly start = new Spot();
  private readonly target = new Spot();
  private filter = 0;
  private landmarks: Float32Array | undefined;
  /** Nodes expanded so far, or -1 before the ends are found. */
  private nodes = -1;
  private islandsChecked = false;
  private reached = new Int32Array(0);

  constructor(
    private readonly surface: Surface,
    private readonly bakedRadius: number,
  ) {
    this.search = new Search(surface.polygons);
    this.path = new Path(surface);
  }

  /** Either end may be anywhere, and is put on the mesh. */
  begin(start: Spot, target: Spot, filter: number, landmarks?: Float32Array): void {
    copySpot(start, this.start);
    copySpot(target, this.target);
    this.filter = filter;
    this.landmarks = landmarks;
    this.nodes = -1;
    this.waste = 0;
    this.done = this.islandsChecked = false;
  }

  /** Does without the islands for this search. They take long to find, and are wrong for a mesh with temporary cuts. */
  skipIslands(): void {
    this.islandsChecked = true;
  }

  /** Works for about `budget` nodes, and returns how many it took. The mesh must not have changed since `begin`. */
  run(budget: number): number {
    const { search } = this;
    let spent = 0;
    if (this.nodes < 0) {
      this.locateEnds();
      spent = SETUP_COST;
    }
    while (!this.done && spent < budget) {
      const nodes = search.run(
        Math.min(budget - spent, this.islandsChecked ? 0x3fffffff : NODES_BEFORE_ISLANDS - this.nodes),
      );
      spent += nodes;
      this.nodes += nodes;
      if (search.found >= 0) {
        this.path.trace(search, this.filter);
        this.waste = Math.max(0, this.nodes - NODES_BEFORE_ISLANDS - NODES_PER_POLYGON * this.path.length);
        spent += this.path.length;
        this.done = true;
      } else if (search.done) this.retargetToReached();
      else if (!this.islandsChecked && this.nodes === NODES_BEFORE_ISLANDS) this.checkIslands();
    }
    return spent;
  }

  /** Finds a quick path: the start of a route, to follow during the full search. `done` if it is the whole route. */
  runQuick(): number {
    const { search } = this;
    this.locateEnds();
    if (!this.done) this.checkIslands();
    const spent = SETUP_COST + this.run(QUICK_PATH_NODES);
    if (this.done) return spent;
    endAtBestNode(search);
    this.path.trace(search, this.filter);
    return spent + this.path.length;
  }

  private locateEnds(): void {
    const { surface, start, goal, target, filter } = this;
    this.nodes = 0;
    copySpot(target, goal);
    if (!surface.isValid(start.poly, filter) && !surface.locate(start, Infinity, filter)) {
      this.path.straight(start, start);
      this.whole = false;
      this.done = true;
      return;
    }
    surface.locate(goal, Infinity, filter);
    this.whole = this.isNearTarget();
    this.startSearch();
  }

  /** Takes the straight way to the goal if it is the best, and else starts a search. */
  private startSearch(): void {
    const { surface, start, goal } = this;
    const rules = surface.filters[this.filter];
    const { poly, y } = goal;
    let clear = surface.sees(start, goal, this.filter) && Math.abs(goal.y - y) < SAME_STOREY;
    if (clear && rules.weighted) {
      const dx = goal.x - start.x,
        dz = goal.z - start.z;
      clear = surface.sightCost <= rules.leastCost * Math.sqrt(dx * dx + dz * dz) + 1e-6;
    }
    goal.poly = poly;
    goal.y = y;
    this.done = clear;
    if (clear) return this.path.straight(start, goal);
    this.search.begin(start, goal, rules);
    this.search.landmarks = this.landmarks;
  }

  private checkIslands(): void {
    const islands = this.surface.islandsOf(this.search.filter);
    const home = islands.island[this.start.poly & SLOT_MASK];
    this.islandsChecked = true;
    if (islands.island[this.goal.poly & SLOT_MASK] !== home) this.retarget(islands.island, home);
    this.search.islands = islands;
  }

  /** The search ran out of ground, on a small island or behind a one-way link. */
  private retargetToReached(): void {
    const { search } = this;
    const { polygons } = this.surface;
    this.islandsChecked = true;
    // Bridges were crossed only toward the goal, so some ground that can be reached has not been seen.
    if (search.islands) return this.startSearch();
    if (this.reached.length < polygons.count) this.reached = new Int32Array(polygons.ids.length);
    for (let node = 0; node < search.count; node++) this.reached[search.slots[node]] = 1;
    this.retarget(this.reached, 1);
    this.reached.fill(0);
  }

  /** Moves the goal to the nearest point among the marked slots. */
  private retarget(marks: Int32Array, mark: number): void {
    const { goal, target } = this;
    // A target that stands on ground of its own is cut off. One inside a wall is as near to either side.
    const stranded = !this.whole || Math.abs(goal.x - target.x) + Math.abs(goal.z - target.z) < 0.01;
    const { y } = goal;
    copySpot(target, goal);
    this.surface.locator.locate(goal, Infinity, this.search.filter, marks, mark);
    this.whole =
      !stranded && this.isNearTarget() && Math.min(Math.abs(goal.y - y), Math.abs(goal.y - target.y)) < SAME_STOREY;
    this.startSearch();
  }

  private isNearTarget(): boolean {
    const dx = this.goal.x - this.target.x,
      dz = this.goal.z - this.target.z;
    const slack = TARGET_SLACK + this.bakedRadius + this.surface.filters[this.filter].layer.margin;
    return dx * dx + dz * dz <= slack * slack;
  }
}
