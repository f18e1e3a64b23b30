// Works through the searches that are waiting, a budget at a time. The budget counts nodes and never time, so that
// the same calls give the same crowd on any machine.
import type { ChangeLog } from '../mesh/change-log.ts';
import { MAINTENANCE_BUDGET, type NavMesh } from '../nav-mesh.ts';
import { Spot } from '../spot.ts';
import { Landmarks } from './landmarks.ts';
import { Planner } from './planner.ts';
import { Queue } from './queue.ts';
import { FILTER, FROM, HAS_QUICK_PATH, INTEGERS, QUEUED, type Routes, RouteStatus, STATUS, TARGET } from './routes.ts';

/** Nodes for each call of `work`. It starts small and grows with use, since code runs slowly until the engine has compiled it. */
const FIRST_BUDGET = 400,
  FULL_BUDGET = 3500,
  BUDGET_GROWTH = 0.12;
/** A larger crowd has a longer frame to hide its searches in, so each slot adds this many nodes. */
const BUDGET_PER_SLOT = 0.4;
/** When new requests would wait this many calls, this share of the budget goes on quick paths for them. */
const LONGEST_WAIT = 8,
  QUICK_SHARE = 0.65;
/** The queues, which take turns: new requests, routes that a change of the mesh may have spoilt, and quick paths. */
export const REQUESTS = 0,
  REPLANS = 1;
const COMPLETIONS = 2;

export class PathQueue {
  private readonly planner: Planner;
  private readonly quickPlanner: Planner;
  private readonly queues = [new Queue(), new Queue(), new Queue()];
  private readonly landmarks = new Map<number, Landmarks>();
  private readonly from = new Spot();
  private readonly target = new Spot();
  private budget = FIRST_BUDGET;
  /** A running mean of the nodes for a route, and whether new requests are getting quick paths. */
  private usualCost = 0;
  private rushed = false;
  private turn = REQUESTS;
  /** The slot being planned or -1, from where, and the nodes spent on it. */
  private active = -1;
  private readonly start = new Spot();
  private spent = 0;
  /** Whether the mesh changed under it. */
  private disturbed = false;
  private version: number;
  private edgeVersion = -1;

  constructor(
    private readonly mesh: NavMesh,
    private readonly routes: Routes,
    private readonly changeLog: ChangeLog,
  ) {
    this.planner = new Planner(mesh.surface, mesh.dimensions.agentRadius);
    this.quickPlanner = new Planner(mesh.surface, mesh.dimensions.agentRadius);
    this.version = mesh.surface.version;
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
    if (this.active < 0 && this.queues[REQUESTS].size) this.mesh.maintain(MAINTENANCE_BUDGET);
    this.syncVersion();
    const most = FULL_BUDGET + Math.round((BUDGET_PER_SLOT * this.routes.integers.length) / INTEGERS);
    let left = this.budget;
    const longWait = this.queues[REQUESTS].size * this.usualCost > LONGEST_WAIT * most;
    this.rushed = this.queues[REQUESTS].size > 0 && (this.rushed || longWait);
    if (this.rushed) left -= this.planQuickPaths(QUICK_SHARE * left);
    while (left > 0 && (this.active >= 0 || this.takeNext())) left -= this.search(left);
    this.budget = Math.min(most, this.budget + Math.ceil(BUDGET_GROWTH * (this.budget - left)));
  }

  /** The keys are part of a saved crowd's format. */
  save() {
    const { budget, usualCost, rushed, turn, active } = this;
    const { x, y, z } = this.start;
    const stale = this.version !== this.mesh.surface.version;
    const spent = stale ? 0 : this.spent;
    const disturbed = this.disturbed || (stale && active >= 0);
    const queues = this.queues.map((queue) => queue.toArray());
    const landmarks = stale ? [] : [...this.landmarks].map(([filter, { state }]) => [filter, state] as const);
    return { budget, usualCost, rushed, turn, active, start: { x, y, z }, spent, disturbed, queues, landmarks };
  }

  restore(
    { queues, landmarks, start, ...rest }: ReturnType<PathQueue['save']>,
    filterOf: (saved: number) => number,
  ): void {
    Object.assign(this, rest);
    Object.assign(this.start, start);
    for (const [i, slots] of queues.entries()) for (const slot of slots) this.queues[i].push(slot);
    for (const [filter, state] of landmarks) this.landmarksOf(filterOf(filter)).restore(state);
  }

  private syncVersion(): void {
    const { version } = this.mesh.surface;
    if (version === this.version) return;
    this.version = version;
    this.landmarks.clear();
    this.spent = 0;
    this.disturbed = this.active >= 0;
  }

  get waiting(): number {
    return this.queues[REQUESTS].size + this.queues[REPLANS].size + this.queues[COMPLETIONS].size;
  }

  /** The next slot of a queue, or -1 if it has been served or cancelled meanwhile. */
  private shift(queue: number): number {
    const { integers } = this.routes;
    const slot = this.queues[queue].shift(),
      status = integers[slot * INTEGERS + STATUS];
    integers[slot * INTEGERS + QUEUED] &= ~(1 << queue);
    const wanted = status !== RouteStatus.none && (status === RouteStatus.pending) !== (queue === REPLANS);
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
    this.edgeVersion = -1;
    return true;
  }

  /** Works on the active search, or on the field of distances that it waits for. Returns the nodes spent. */
  private search(budget: number): number {
    const { planner } = this;
    const filter = this.routes.integers[this.active * INTEGERS + FILTER];
    const landmarks = this.landmarksOf(filter);
    if (landmarks.building) return landmarks.advance(budget);
    if (this.edgeVersion !== this.mesh.surface.edgeVersion) this.begin(filter, landmarks);
    // On a mesh that changes at every tick, a search that was started afresh each time would never end.
    const spent = planner.run(this.disturbed ? Infinity : budget);
    this.spent += spent;
    if (!planner.done) return spent;
    this.finish(this.active, planner);
    landmarks.addWaste(planner.waste, planner.goal);
    this.usualCost = Math.round(0.75 * this.usualCost + 0.25 * this.spent);
    this.active = -1;
    return spent;
  }

  /** Gives new requests a quick path toward the target, as DetourCrowd does, so that they move during the full search. */
  private planQuickPaths(budget: number): number {
    const { quickPlanner, routes, from, target } = this;
    let spent = 0;
    while (spent < budget && this.queues[REQUESTS].size > 0) {
      const slot = this.shift(REQUESTS);
      if (slot < 0) continue;
      const filter = routes.integers[slot * INTEGERS + FILTER];
      routes.read(slot, FROM, from);
      routes.read(slot, TARGET, target);
      quickPlanner.begin(from, target, filter, this.landmarksOf(filter).distances);
      spent += quickPlanner.runQuick();
      if (quickPlanner.done) this.finish(slot, quickPlanner);
      else {
        routes.adopt(slot, quickPlanner, this.changeLog.count);
        routes.integers[slot * INTEGERS + QUEUED] |= HAS_QUICK_PATH;
        this.enqueue(slot, from, COMPLETIONS);
      }
    }
    return spent;
  }

  private finish(slot: number, planner: Planner): void {
    this.routes.adopt(slot, planner, this.changeLog.count);
    this.routes.integers[slot * INTEGERS + STATUS] = planner.whole ? RouteStatus.whole : RouteStatus.partial;
    this.routes.integers[slot * INTEGERS + QUEUED] &= ~HAS_QUICK_PATH;
  }

  /** Starts the active search, or runs it again to where it was. */
  private begin(filter: number, landmarks: Landmarks): void {
    const { planner, target } = this;
    this.routes.read(this.active, TARGET, target);
    planner.begin(this.start, target, filter, landmarks.distances);
    if (this.spent) planner.run(this.spent);
    this.edgeVersion = this.mesh.surface.edgeVersion;
  }

  private landmarksOf(filter: number): Landmarks {
    if (!this.landmarks.has(filter)) this.landmarks.set(filter, new Landmarks(this.mesh.surface, filter));
    return this.landmarks.get(filter)!;
  }
}
