import type { Point } from '../types.ts';
import { grown } from './mesh/arrays.ts';
import type { Navigation } from './navigation.ts';
import { Corners, LINK, NEXT, REST, TURN, X, Y, Z } from './routing/corners.ts';
import { SAME_CORNER, SAME_STOREY } from './routing/path.ts';
import { Planner } from './routing/planner.ts';
import { copySpot, Spot } from './spot.ts';
import type { Surface } from './surface.ts';

export const RouteStatus = { none: 0, pending: 1, whole: 2, partial: 3 } as const;

/** Where to head next. Reused. */
export class Guide {
  /** The next corner, or the route's end. */
  x = 0.5;
  z = 0.5;
  /** 0 at the route's end or a link's start. Else the sign of dx*(pz-z0) - dz*(px-x0) on the obstacle's side. */
  turn = 0;
  /** The corner after that, or the same point again. */
  nextX = 0.5;
  nextZ = 0.5;
  nextTurn = 0;
  /** Whether (x, z) is the route's end. */
  last = false;
  /** The off-mesh link that starts at (x, z), or 0. */
  link = 0;
  /** The target on the mesh, or the nearest point that can be reached. */
  endX = 0.5;
  endY = 0.5;
  endZ = 0.5;
  distanceLeft = 0.5;
}

/** Search nodes for each call of `work`. */
const WORK_BUDGET = 6000;
/** Search nodes for mending one route on the spot. */
const REPAIR_BUDGET = 150;
/** How far ahead the way to the next corner is checked, m. */
const LOOK_AHEAD = 12;
/** Where areas differ in cost, a corner may be cut from this near, m. */
const CORNER_CUT = 0.7;

/** A route's numbers. */
const FROM = 0,
  TARGET = 3,
  END = 6,
  NUMBERS = 9;
/** A route's integers. */
const STATUS = 0,
  HEAD = 1,
  FILTER = 2,
  FROM_POLY = 3,
  QUEUED = 4,
  VERSION = 5,
  INTEGERS = 6;

/** The routes of one crowd, by slot. */
export class Router {
  private readonly surface: Surface;
  private readonly planner: Planner;
  private readonly mender: Planner;
  private readonly store = new Corners();
  private numbers = new Float64Array(0);
  private integers = new Int32Array(0);
  private queue: number[] = [];
  private served = 0;
  private active = -1;
  private activeVersion = 0;
  private readonly from = new Spot();
  private readonly to = new Spot();

  constructor(navigation: Navigation) {
    this.surface = navigation.surface;
    this.planner = new Planner(this.surface, navigation.agentRadius);
    this.mender = new Planner(this.surface, navigation.agentRadius);
  }

  /** Queues a search. A slot that has a route keeps following it until the new one is ready. */
  request(slot: number, from: Spot, target: Point, filter: number): void {
    if ((slot + 1) * INTEGERS > this.integers.length) {
      this.numbers = grown(this.numbers, (2 * slot + 16) * NUMBERS);
      this.integers = grown(this.integers, (2 * slot + 16) * INTEGERS);
    }
    const at = slot * NUMBERS + TARGET;
    this.numbers[at] = target.x;
    this.numbers[at + 1] = target.y;
    this.numbers[at + 2] = target.z;
    this.integers[slot * INTEGERS + FILTER] = filter;
    this.integers[slot * INTEGERS + STATUS] = RouteStatus.pending;
    if (this.active === slot) this.active = -1;
    this.enqueue(slot, from);
  }

  work(): void {
    const { planner, surface, from, to, integers, numbers } = this;
    if (this.active >= 0 && this.activeVersion !== surface.version) {
      integers[this.active * INTEGERS + QUEUED] = 1;
      this.queue[--this.served] = this.active;
      this.active = -1;
    }
    for (let budget = WORK_BUDGET; budget > 0;) {
      if (this.active < 0) {
        if (this.served === this.queue.length) {
          this.queue.length = this.served = 0;
          return;
        }
        const slot = this.queue[this.served++],
          i = slot * INTEGERS,
          n = slot * NUMBERS;
        integers[i + QUEUED] = 0;
        if (integers[i + STATUS] === RouteStatus.none) continue;
        from.poly = integers[i + FROM_POLY];
        from.x = numbers[n + FROM];
        from.y = numbers[n + FROM + 1];
        from.z = numbers[n + FROM + 2];
        to.x = numbers[n + TARGET];
        to.y = numbers[n + TARGET + 1];
        to.z = numbers[n + TARGET + 2];
        if (!surface.isValid(from.poly, integers[i + FILTER]) && !surface.locate(from, Infinity, integers[i + FILTER]))
          continue;
        planner.begin(from, to, integers[i + FILTER]);
        this.active = slot;
        this.activeVersion = surface.version;
      }
      budget -= planner.run(budget);
      if (!planner.done) return;
      const { path } = planner;
      const i = this.active * INTEGERS;
      this.store.dropAll(integers[i + HEAD]);
      integers[i + HEAD] = this.store.prepend(path, path.count - 1, 0);
      integers[i + STATUS] = planner.whole ? RouteStatus.whole : RouteStatus.partial;
      integers[i + VERSION] = surface.version;
      for (let k = 0; k < 3; k++) numbers[this.active * NUMBERS + END + k] = path.points[3 * path.count - 3 + k];
      this.active = -1;
    }
  }

  status(slot: number): number {
    return slot * INTEGERS < this.integers.length ? this.integers[slot * INTEGERS + STATUS] : RouteStatus.none;
  }

  guide(slot: number, spot: Spot, out: Guide): boolean {
    const i = slot * INTEGERS;
    const { integers, store } = this;
    if (i >= integers.length || !integers[i + HEAD]) return false;
    const filter = integers[i + FILTER];
    if (this.surface.isValid(spot.poly, filter)) {
      if (integers[i + VERSION] !== this.surface.version && this.active !== slot) this.enqueue(slot, spot);
      let head = integers[i + HEAD],
        seen = false;
      while (store.integers[head + TURN] && this.canSkip(head, spot, filter)) {
        head = store.drop(head);
        seen = true;
      }
      integers[i + HEAD] = head;
      if (!seen && !this.isClear(head, spot, filter) && !this.repair(slot, spot) && this.active !== slot)
        this.enqueue(slot, spot);
    }
    const { numbers: n, integers: k } = store;
    const head = integers[i + HEAD],
      next = k[head + NEXT] || head;
    out.x = n[head + X];
    out.z = n[head + Z];
    out.turn = k[head + TURN];
    out.nextX = n[next + X];
    out.nextZ = n[next + Z];
    out.nextTurn = k[next + TURN];
    out.last = next === head;
    out.link = k[head + LINK];
    out.endX = this.numbers[slot * NUMBERS + END];
    out.endY = this.numbers[slot * NUMBERS + END + 1];
    out.endZ = this.numbers[slot * NUMBERS + END + 2];
    out.distanceLeft =
      n[head + REST] + Math.sqrt((out.x - spot.x) * (out.x - spot.x) + (out.z - spot.z) * (out.z - spot.z));
    return true;
  }

  /** The corners still ahead, ending with the route's end. */
  corners(slot: number, _spot?: Spot): Point[] {
    const { numbers, integers } = this.store;
    const points: Point[] = [];
    for (let corner = this.integers[slot * INTEGERS + HEAD]; corner; corner = integers[corner + NEXT]) {
      points.push({ x: numbers[corner + X], y: numbers[corner + Y], z: numbers[corner + Z] });
    }
    return points;
  }

  cancel(slot: number): void {
    const i = slot * INTEGERS;
    if (i >= this.integers.length) return;
    this.store.dropAll(this.integers[i + HEAD]);
    this.integers[i + HEAD] = 0;
    this.integers[i + STATUS] = RouteStatus.none;
    if (this.active === slot) this.active = -1;
  }

  private enqueue(slot: number, from: Spot): void {
    const i = slot * INTEGERS,
      n = slot * NUMBERS + FROM;
    this.integers[i + FROM_POLY] = from.poly;
    this.numbers[n] = from.x;
    this.numbers[n + 1] = from.y;
    this.numbers[n + 2] = from.z;
    if (!this.integers[i + QUEUED]) this.queue.push(slot);
    this.integers[i + QUEUED] = 1;
  }

  private canSkip(corner: number, spot: Spot, filter: number): boolean {
    const { to, store, surface } = this;
    const dx = store.numbers[corner + X] - spot.x,
      dz = store.numbers[corner + Z] - spot.z;
    const squared = dx * dx + dz * dz;
    if (squared < SAME_CORNER * SAME_CORNER) return true;
    if (surface.filters[filter].weighted && squared > CORNER_CUT * CORNER_CUT) return false;
    const next = store.integers[corner + NEXT];
    store.read(next, to);
    return surface.sees(spot, to, filter) && Math.abs(to.y - store.numbers[next + Y]) < SAME_STOREY;
  }

  private isClear(corner: number, spot: Spot, filter: number): boolean {
    const { to, store } = this;
    store.read(corner, to);
    const dx = to.x - spot.x,
      dz = to.z - spot.z;
    const share = LOOK_AHEAD / Math.sqrt(dx * dx + dz * dz);
    if (share >= 1)
      return this.surface.sees(spot, to, filter) && Math.abs(to.y - store.numbers[corner + Y]) < SAME_STOREY;
    to.x = spot.x + share * dx;
    to.z = spot.z + share * dz;
    return this.surface.sees(spot, to, filter);
  }

  /** Plans afresh as far as the second corner, since whoever was pushed off may be past the first. */
  private repair(slot: number, spot: Spot): boolean {
    const { mender, store, from, to } = this;
    const i = slot * INTEGERS,
      head = this.integers[i + HEAD];
    const rejoin = store.integers[head + TURN] ? store.integers[head + NEXT] : head;
    copySpot(spot, from);
    store.read(rejoin, to);
    mender.begin(from, to, this.integers[i + FILTER]);
    mender.run(REPAIR_BUDGET);
    if (!mender.done) return false;
    mender.path.read(mender.path.count - 1, from);
    if (Math.abs(from.x - to.x) + Math.abs(from.z - to.z) > SAME_CORNER) return false;
    if (rejoin !== head) store.drop(head);
    this.integers[i + HEAD] = store.prepend(mender.path, mender.path.count - 2, rejoin);
    return true;
  }
}
