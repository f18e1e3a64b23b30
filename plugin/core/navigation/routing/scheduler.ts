// Works through the searches that are waiting, a budget at a time. The budget counts nodes and never time, so that
// the same calls give the same crowd on any machine.
import type { News } from '../mesh/news.ts';
import { Spot } from '../spot.ts';
import { MAINTENANCE_BUDGET, type World } from '../world.ts';
import { Landmarks, type LandmarkState } from './landmarks.ts';
import { Planner } from './planner.ts';
import { Queue } from './queue.ts';
import { FILTER, FROM, INTEGERS, QUEUED, type Routes, RouteStatus, STATUS, TARGET } from './routes.ts';

/** Nodes for each call of `work`. It starts small and grows with use, since code runs slowly until the engine has compiled it. */
const FIRST_BUDGET = 250,
  FULL_BUDGET = 8000,
  BUDGET_GROWTH = 0.12;
/** New orders, and routes that a change of the mesh has put in doubt. They take turns. */
export const ORDERS = 0,
  REVISIONS = 1;

export interface SchedulerState {
  budget: number;
  turn: number;
  /** The slot being planned or -1, from where, and the nodes spent on it. */
  active: number;
  start: { x: number; y: number; z: number };
  spent: number;
  /** Whether the mesh changed under it. */
  disturbed: boolean;
  queues: Int32Array[];
  landmarks: [filter: number, LandmarkState][];
}

export class Scheduler {
  private readonly world: World;
  private readonly routes: Routes;
  private readonly news: News;
  private readonly planner: Planner;
  private readonly queues = [new Queue(), new Queue()];
  private readonly landmarks = new Map<number, Landmarks>();
  private readonly start = new Spot();
  private readonly target = new Spot();
  private budget = FIRST_BUDGET;
  private turn = ORDERS;
  private active = -1;
  private spent = 0;
  private disturbed = false;
  private version: number;
  private edition = -1;

  constructor(world: World, routes: Routes, news: News) {
    this.news = news;
    this.world = world;
    this.routes = routes;
    this.planner = new Planner(world.surface, world.dimensions.agentRadius);
    this.version = world.surface.version;
  }

  /** The search will start from wherever the last call put `from`. */
  enqueue(slot: number, from: Spot, queue: number): void {
    const { integers } = this.routes;
    this.routes.write(slot, FROM, from);
    if (!(integers[slot * INTEGERS + QUEUED] & (1 << queue))) this.queues[queue].push(slot);
    integers[slot * INTEGERS + QUEUED] |= 1 << queue;
  }

  abandon(slot: number): void {
    if (this.active === slot) this.active = -1;
  }

  work(): void {
    if (this.active < 0 && !this.queues[ORDERS].size && !this.queues[REVISIONS].size) return;
    // An order that comes with a change, such as a door opened for it, is planned on the changed mesh.
    if (this.active < 0 && this.queues[ORDERS].size) this.world.maintain(MAINTENANCE_BUDGET);
    this.catchUp();
    const { planner } = this;
    let left = this.budget;
    while (left > 0 && (this.active >= 0 || this.takeNext())) {
      const filter = this.routes.integers[this.active * INTEGERS + FILTER];
      const landmarks = this.landmarksOf(filter);
      if (landmarks.building) {
        left -= landmarks.advance(left);
        continue;
      }
      if (this.edition !== this.world.surface.edition) this.begin(filter, landmarks);
      // On a mesh that changes at every tick, a search that was started afresh each time would never end.
      const spent = planner.run(this.disturbed ? Infinity : left);
      left -= spent;
      this.spent += spent;
      if (!planner.done) break;
      this.routes.adopt(this.active, planner, this.news.count);
      this.routes.integers[this.active * INTEGERS + STATUS] = planner.whole ? RouteStatus.whole : RouteStatus.partial;
      landmarks.charge(planner.waste, planner.goal);
      this.active = -1;
    }
    this.budget = Math.min(FULL_BUDGET, this.budget + Math.ceil(BUDGET_GROWTH * (this.budget - left)));
  }

  save(): SchedulerState {
    const stale = this.version !== this.world.surface.version;
    const {
      budget,
      turn,
      active,
      start: { x, y, z },
    } = this;
    return {
      budget,
      turn,
      active,
      start: { x, y, z },
      spent: stale ? 0 : this.spent,
      disturbed: this.disturbed || (stale && active >= 0),
      queues: this.queues.map((queue) => queue.toArray()),
      landmarks: stale ? [] : [...this.landmarks].map(([filter, { state }]) => [filter, state]),
    };
  }

  restore({ queues, landmarks, start, ...rest }: SchedulerState, filterOf: (saved: number) => number): void {
    Object.assign(this, rest);
    Object.assign(this.start, start);
    for (const [i, slots] of queues.entries()) for (const slot of slots) this.queues[i].push(slot);
    for (const [filter, state] of landmarks) this.landmarksOf(filterOf(filter)).restore(state);
  }

  private catchUp(): void {
    const { version } = this.world.surface;
    if (version === this.version) return;
    this.version = version;
    this.landmarks.clear();
    this.spent = 0;
    this.disturbed = this.active >= 0;
  }

  private takeNext(): boolean {
    const {
      queues,
      routes: { integers },
    } = this;
    while (queues[ORDERS].size || queues[REVISIONS].size) {
      if (queues[1 - this.turn].size) this.turn = 1 - this.turn;
      const slot = queues[this.turn].shift();
      const status = integers[slot * INTEGERS + STATUS];
      integers[slot * INTEGERS + QUEUED] &= ~(1 << this.turn);
      if (status === RouteStatus.none || (status === RouteStatus.pending) !== (this.turn === ORDERS)) continue;
      this.routes.read(slot, FROM, this.start);
      this.start.poly = 0;
      this.active = slot;
      this.spent = 0;
      this.disturbed = false;
      this.edition = -1;
      return true;
    }
    return false;
  }

  /** Starts the active search, or runs it again to where it was.  */
  private begin(filter: number, landmarks: Landmarks): void {
    const {
      planner,
      target,
      world: { surface },
    } = this;
    this.routes.read(this.active, TARGET, target);
    planner.begin(this.start, target, filter, landmarks.distances);
    if (this.spent) planner.run(this.spent);
    this.edition = surface.edition;
  }

  private landmarksOf(filter: number): Landmarks {
    if (!this.landmarks.has(filter)) this.landmarks.set(filter, new Landmarks(this.world.surface, filter));
    return this.landmarks.get(filter)!;
  }
}
