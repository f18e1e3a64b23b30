import { islandsOf } from '../mesh/islands.ts';
import { SLOT_MASK } from '../mesh/polygons.ts';
import { copySpot, Spot } from '../spot.ts';
import type { Surface } from '../surface.ts';
import { Path, SAME_STOREY } from './path.ts';
import { Search } from './search.ts';

/** A target further than this off the mesh sideways, beyond the body's own radius, is not reached, m. */
const TARGET_SLACK = 0.5;
/** What finding the two ends and casting a sight line cost, counted in nodes. */
const OPENING_COST = 6;

/** Plans one route at a time, in slices. */
export class Planner {
  readonly path: Path;
  /** Whether the path ends at the target, and not merely as near as can be. */
  whole = false;
  done = true;
  private readonly surface: Surface;
  private readonly search: Search;
  private readonly bakedRadius: number;
  private readonly start = new Spot();
  private readonly target = new Spot();
  private readonly goal = new Spot();
  private filter = 0;
  private opened = false;
  private reached = new Int32Array(0);

  constructor(surface: Surface, bakedRadius: number) {
    this.surface = surface;
    this.bakedRadius = bakedRadius;
    this.search = new Search(surface.polygons);
    this.path = new Path(surface);
  }

  /** `start` must be valid for the filter. `target` may be anywhere. */
  begin(start: Spot, target: Spot, filter: number): void {
    copySpot(start, this.start);
    copySpot(target, this.target);
    this.filter = filter;
    this.opened = this.done = false;
  }

  /** Works for about `budget` nodes, and returns how many it took. The mesh must not have changed since `begin`. */
  run(budget: number): number {
    const { search } = this;
    let spent = 0;
    if (!this.opened) {
      this.open();
      spent = OPENING_COST;
    }
    while (!this.done && spent < budget) {
      spent += search.run(budget - spent);
      if (search.found >= 0) {
        this.path.trace(search, this.filter);
        spent += this.path.count;
        this.done = true;
      } else if (search.done) {
        // The way is shut by a one-way link.
        if (this.reached.length < this.surface.polygons.count)
          this.reached = new Int32Array(this.surface.polygons.ids.length);
        this.reached.fill(0);
        for (let node = 0; node < search.count; node++) this.reached[search.slots[node]] = 1;
        this.settleFor(this.reached, 1);
        search.begin(this.start, this.goal, search.filter);
      }
    }
    return spent;
  }

  private open(): void {
    const { surface, start, goal, target } = this;
    const filter = surface.filters[this.filter];
    this.opened = true;
    copySpot(target, goal);
    if (!surface.locator.locate(goal, Infinity, filter)) copySpot(start, goal);
    this.whole = this.isNearTarget();
    if (this.goesStraight()) return;
    const islands = islandsOf(surface, filter).island;
    const home = islands[start.poly & SLOT_MASK];
    if (islands[goal.poly & SLOT_MASK] !== home) {
      this.settleFor(islands, home);
      if (this.goesStraight()) return;
    }
    this.search.begin(start, goal, filter);
  }

  private goesStraight(): boolean {
    const { surface, start, goal } = this;
    const { weighted, leastCost } = surface.filters[this.filter];
    const { poly, y } = goal;
    let clear = surface.sees(start, goal, this.filter) && Math.abs(goal.y - y) < SAME_STOREY;
    if (clear && weighted) {
      const dx = goal.x - start.x,
        dz = goal.z - start.z;
      clear = surface.sightCost <= leastCost * Math.sqrt(dx * dx + dz * dz) + 1e-6;
    }
    goal.poly = poly;
    goal.y = y;
    if (clear) this.path.straight(start, goal);
    return (this.done = clear);
  }

  /** Moves the goal to the nearest point among the marked slots. */
  private settleFor(marks: Int32Array, mark: number): void {
    const { goal, target } = this;
    // A target that stands on ground of its own is cut off. One inside a wall is as near to either side.
    const stranded = Math.abs(goal.x - target.x) + Math.abs(goal.z - target.z) < 0.01;
    const { y } = goal;
    copySpot(target, goal);
    if (!this.surface.locator.locate(goal, Infinity, this.surface.filters[this.filter], marks, mark))
      copySpot(this.start, goal);
    this.whole =
      !stranded && this.isNearTarget() && Math.min(Math.abs(goal.y - y), Math.abs(goal.y - target.y)) < SAME_STOREY;
  }

  private isNearTarget(): boolean {
    const dx = this.goal.x - this.target.x,
      dz = this.goal.z - this.target.z;
    const slack = TARGET_SLACK + this.bakedRadius + this.surface.filters[this.filter].layer.margin;
    return dx * dx + dz * dz <= slack * slack;
  }
}
