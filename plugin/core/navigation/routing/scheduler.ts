// Works through the searches that are waiting, a budget at a time. The budget counts nodes and never time, so that
// the same calls give the same crowd on any machine.
import type { News } from '../mesh/news.ts';
import { Spot } from '../spot.ts';
import { MAINTENANCE_BUDGET, type World } from '../world.ts';
import { Landmarks, type LandmarkState } from './landmarks.ts';
import { Planner } from './planner.ts';
import { Queue } from './queue.ts';
import { FILTER, FROM, INTEGERS, QUEUED, type Routes, RouteStatus, STATUS, TARGET, UNDER_WAY } from './routes.ts';

/** Nodes for each call of `work`. It starts small and grows with use, since code runs slowly until the engine has compiled it. */
const FIRST_BUDGET = 400,
  FULL_BUDGET = 3500,
  BUDGET_GROWTH = 0.12;
/** A larger crowd has a longer frame to hide its searches in, so each slot adds this many nodes. */
const BUDGET_PER_SLOT = 0.4;
/** When new orders would wait this many calls, this share of the budget goes on their first stretches. */
const LONGEST_WAIT = 8,
  RUSH_SHARE = 0.65;
/** New orders, routes that a change of the mesh has put in doubt, and routes with only a first stretch. They take turns. */
export const ORDERS = 0,
  REVISIONS = 1;
const COMPLETIONS = 2;

export interface SchedulerState {
  budget: number;
  /** A running mean of the nodes for a route, and whether new orders are getting first stretches. */
  usualCost: number;
  rushed: boolean;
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
  private readonly scout: Planner;
  private readonly queues = [new Queue(), new Queue(), new Queue()];
  private readonly landmarks = new Map<number, Landmarks>();
  private readonly start = new Spot();
  private readonly from = new Spot();
  private readonly target = new Spot();
  private budget = FIRST_BUDGET;
  private usualCost = 0;
  private rushed = false;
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
    this.scout = new Planner(world.surface, world.dimensions.agentRadius);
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
    if (this.active < 0 && this.waiting === 0) return;
    // An order that comes with a change, such as a door opened for it, is planned on the changed mesh.
    if (this.active < 0 && this.queues[ORDERS].size) this.world.maintain(MAINTENANCE_BUDGET);
    this.catchUp();
    const most = FULL_BUDGET + Math.round((BUDGET_PER_SLOT * this.routes.integers.length) / INTEGERS);
    let left = this.budget;
    const longWait = this.queues[ORDERS].size * this.usualCost > LONGEST_WAIT * most;
    this.rushed = this.queues[ORDERS].size > 0 && (this.rushed || longWait);
    if (this.rushed) left -= this.startWalkers(RUSH_SHARE * left);
    while (left > 0 && (this.active >= 0 || this.takeNext())) left -= this.search(left);
    this.budget = Math.min(most, this.budget + Math.ceil(BUDGET_GROWTH * (this.budget - left)));
  }

  save(): SchedulerState {
    const stale = this.version !== this.world.surface.version;
    const {
      budget,
      usualCost,
      rushed,
      turn,
      active,
      start: { x, y, z },
    } = this;
    return {
      budget,
      usualCost,
      rushed,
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

  private get waiting(): number {
    return this.queues[ORDERS].size + this.queues[REVISIONS].size + this.queues[COMPLETIONS].size;
  }

  /** The next slot of a queue, or -1 if it has been served or cancelled meanwhile. */
  private shift(queue: number): number {
    const { integers } = this.routes;
    const slot = this.queues[queue].shift(),
      status = integers[slot * INTEGERS + STATUS];
    integers[slot * INTEGERS + QUEUED] &= ~(1 << queue);
    const wanted = status !== RouteStatus.none && (status === RouteStatus.pending) !== (queue === REVISIONS);
    return wanted && slot !== this.active ? slot : -1;
  }

  private takeNext(): boolean {
    while (this.active < 0 && this.waiting > 0) {
      do this.turn = (this.turn + 1) % this.queues.length;
      while (this.queues[this.turn].size === 0);
      this.active = this.shift(this.turn);
    }
    if (this.active < 0) return false;
    this.routes.read(this.active, FROM, this.start);
    this.spent = 0;
    this.disturbed = false;
    this.edition = -1;
    return true;
  }

  /** Works on the active search, or on the field of distances that it waits for. Returns the nodes spent. */
  private search(budget: number): number {
    const { planner } = this;
    const filter = this.routes.integers[this.active * INTEGERS + FILTER];
    const landmarks = this.landmarksOf(filter);
    if (landmarks.building) return landmarks.advance(budget);
    if (this.edition !== this.world.surface.edition) this.begin(filter, landmarks);
    // On a mesh that changes at every tick, a search that was started afresh each time would never end.
    const spent = planner.run(this.disturbed ? Infinity : budget);
    this.spent += spent;
    if (!planner.done) return spent;
    this.finish(this.active, planner);
    landmarks.charge(planner.waste, planner.goal);
    this.usualCost = Math.round(0.75 * this.usualCost + 0.25 * this.spent);
    this.active = -1;
    return spent;
  }

  /** Gives new orders the first stretch of their routes, so that they move while the rest is sought. */
  private startWalkers(budget: number): number {
    const { scout, routes, from, target } = this;
    let spent = 0;
    while (spent < budget && this.queues[ORDERS].size > 0) {
      const slot = this.shift(ORDERS);
      if (slot < 0) continue;
      const filter = routes.integers[slot * INTEGERS + FILTER];
      routes.read(slot, FROM, from);
      routes.read(slot, TARGET, target);
      scout.begin(from, target, filter, this.landmarksOf(filter).distances);
      spent += scout.runBriefly();
      if (scout.done) this.finish(slot, scout);
      else {
        routes.adopt(slot, scout, this.news.count);
        routes.integers[slot * INTEGERS + QUEUED] |= UNDER_WAY;
        this.enqueue(slot, from, COMPLETIONS);
      }
    }
    return spent;
  }

  private finish(slot: number, planner: Planner): void {
    this.routes.adopt(slot, planner, this.news.count);
    this.routes.integers[slot * INTEGERS + STATUS] = planner.whole ? RouteStatus.whole : RouteStatus.partial;
    this.routes.integers[slot * INTEGERS + QUEUED] &= ~UNDER_WAY;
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
