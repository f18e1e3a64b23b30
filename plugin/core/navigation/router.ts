import type { Point } from '../world/types.ts';
import { ChangeLog } from './mesh/change-log.ts';
import type { NavMesh } from './nav-mesh.ts';
import type { Navigation } from './navigation.ts';
import { LINK, NEXT, PINNED, REST, TURN, X, Y, Z } from './routing/corners.ts';
import type { Guide } from './routing/guide.ts';
import { PathQueue, REPLANS, REQUESTS } from './routing/path-queue.ts';
import { SAME_CORNER, SAME_STOREY } from './routing/path.ts';
import { Planner } from './routing/planner.ts';
import { needsReplan } from './routing/replan.ts';
import {
  CHANGES_SEEN,
  END,
  FILTER,
  FROM,
  HAS_QUICK_PATH,
  HEAD,
  INTEGERS,
  POINTS,
  QUEUED,
  Routes,
  RouteStatus,
  STATUS,
  TARGET,
} from './routing/routes.ts';
import { Spot } from './spot.ts';
import type { Surface } from './surface.ts';

export { Guide } from './routing/guide.ts';
export { RouteStatus };

/** Search nodes for repairing one route within the call. */
const REPAIR_BUDGET = 48;
/** How far ahead the way to the next corner is checked, m. */
const LOOK_AHEAD = 12;
/** A corner that no wall holds, on a detour or at the edge of a costly area, may be cut from this near, m. */
const CORNER_CUT = 0.4;
/** From further than this, a corner that the route still bends round is kept without a sight line, m. */
const UNCHECKED_BEND = 4;

/** The routes of one crowd. A slot is a small integer that the crowd reuses. */
export class Router {
  readonly routes = new Routes();
  readonly pathQueue: PathQueue;
  /** Its own copy of the mesh's change log, which can be saved with it. */
  readonly changeLog = new ChangeLog();
  private changesCopied: number;
  /** For searches that end within the call. */
  readonly immediatePlanner: Planner;
  private readonly mesh: NavMesh;
  private readonly surface: Surface;
  private readonly to = new Spot();
  private readonly via = new Spot();
  /** Set by `canSkip` when it keeps a corner that the walker may have passed. */
  private overshot = false;

  constructor(navigation: Navigation) {
    const { mesh, surface, agentRadius } = navigation;
    this.mesh = mesh;
    this.surface = surface;
    this.pathQueue = new PathQueue(mesh, this.routes, this.changeLog);
    this.changesCopied = mesh.changeLog.count;
    this.immediatePlanner = new Planner(surface, agentRadius);
  }

  /** Queues a search. A slot that has a route keeps following it until the new one is ready. */
  request(slot: number, from: Spot, target: Point, filter: number): void {
    const { routes } = this;
    routes.reserve(slot);
    routes.write(slot, TARGET, target);
    routes.integers[slot * INTEGERS + FILTER] = filter;
    routes.integers[slot * INTEGERS + STATUS] = RouteStatus.pending;
    routes.integers[slot * INTEGERS + QUEUED] &= ~HAS_QUICK_PATH;
    this.pathQueue.abandon(slot);
    this.pathQueue.enqueue(slot, from, REQUESTS);
  }

  /** Runs the queued searches for one budget of nodes. Call it sixty times a simulated second. */
  work(): void {
    this.syncChangeLog();
    this.pathQueue.work();
  }

  /** A partial route's target is cut off, or well off the mesh. */
  status(slot: number): number {
    return this.routes.has(slot) ? this.routes.integers[slot * INTEGERS + STATUS] : RouteStatus.none;
  }

  /** Whether nothing of the new route is known yet. A pending route may have a quick path. */
  isAwaited(slot: number): boolean {
    return (
      this.status(slot) === RouteStatus.pending && !(this.routes.integers[slot * INTEGERS + QUEUED] & HAS_QUICK_PATH)
    );
  }

  /** Brings the route up to date with the spot and with the mesh, and fills `out`. False when there is none yet. */
  guide(slot: number, spot: Spot, out: Guide): boolean {
    const { integers, points, corners } = this.routes;
    const i = slot * INTEGERS;
    if (i >= integers.length || !integers[i + HEAD]) return false;
    if (this.surface.isValid(spot.poly, integers[i + FILTER])) this.advance(slot, spot);
    const { numbers: n, integers: k } = corners;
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
    out.endX = points[slot * POINTS + END];
    out.endY = points[slot * POINTS + END + 1];
    out.endZ = points[slot * POINTS + END + 2];
    out.distanceLeft =
      n[head + REST] + Math.sqrt((out.x - spot.x) * (out.x - spot.x) + (out.z - spot.z) * (out.z - spot.z));
    return true;
  }

  /** The corners still ahead, ending with the route's end. */
  corners(slot: number): Point[] {
    const { numbers, integers } = this.routes.corners;
    const points: Point[] = [];
    for (let corner = this.headOf(slot); corner; corner = integers[corner + NEXT]) {
      points.push({ x: numbers[corner + X], y: numbers[corner + Y], z: numbers[corner + Z] });
    }
    return points;
  }

  /** Reads the corner that follows `corner`, or the first for 0, and returns it. Returns 0 after the route's end. */
  readNext(slot: number, corner: number, out: Spot): number {
    const { corners } = this.routes;
    const next = corner ? corners.integers[corner + NEXT] : this.headOf(slot);
    if (next) corners.read(next, out);
    return next;
  }

  /** The link that starts at the next corner, or 0. If there is one, `from` and `to` get its ends. */
  linkAhead(slot: number, from: Spot, to: Spot): number {
    const { corners } = this.routes;
    const head = this.headOf(slot);
    if (!corners.integers[head + LINK]) return 0;
    corners.read(head, from);
    corners.read(corners.integers[head + NEXT], to);
    return corners.integers[head + LINK];
  }

  /** Makes the immediate planner's path the slot's route, and keeps sight lines from cutting its corners. */
  takeDetour(slot: number): void {
    this.pathQueue.abandon(slot);
    this.routes.adopt(slot, this.immediatePlanner, this.syncChangeLog().count);
    const { integers } = this.routes.corners;
    for (let corner = this.headOf(slot); corner; corner = integers[corner + NEXT]) integers[corner + PINNED] = 1;
  }

  /** Makes a straight line, which the caller has found clear, the slot's route. The slot must have asked for one before. */
  takeStraight(slot: number, from: Spot, to: Spot): void {
    this.pathQueue.abandon(slot);
    this.immediatePlanner.path.straight(from, to);
    this.routes.write(slot, TARGET, to);
    this.routes.adopt(slot, this.immediatePlanner, this.syncChangeLog().count);
    this.routes.integers[slot * INTEGERS + STATUS] = RouteStatus.whole;
  }

  cancel(slot: number): void {
    if (!this.routes.has(slot)) return;
    this.routes.corners.dropAll(this.headOf(slot));
    this.routes.integers[slot * INTEGERS + HEAD] = 0;
    this.routes.integers[slot * INTEGERS + STATUS] = RouteStatus.none;
    this.pathQueue.abandon(slot);
  }

  syncChangeLog(): ChangeLog {
    const { changeLog } = this.mesh;
    if (changeLog.count !== this.changesCopied) this.changeLog.copy(changeLog, this.changesCopied);
    this.changesCopied = changeLog.count;
    return this.changeLog;
  }

  private headOf(slot: number): number {
    return this.routes.has(slot) ? this.routes.integers[slot * INTEGERS + HEAD] : 0;
  }

  private advance(slot: number, spot: Spot): void {
    const { integers, corners } = this.routes;
    const { changeLog } = this;
    const i = slot * INTEGERS,
      filter = integers[i + FILTER];
    let head = integers[i + HEAD],
      valid = false;
    this.overshot = false;
    while (corners.integers[head + TURN] && this.canSkip(head, spot, filter)) {
      head = corners.drop(head);
      valid = true;
    }
    integers[i + HEAD] = head;
    if (this.overshot || !(valid || this.isClear(head, spot, filter))) valid = this.repair(slot, spot);
    else valid = true;
    if (integers[i + CHANGES_SEEN] !== changeLog.count) {
      valid &&= !needsReplan(this.routes, slot, spot, changeLog, this.surface.filters[filter].weighted);
      integers[i + CHANGES_SEEN] = changeLog.count;
    }
    // A search that is still queued should start from where the walker has got to.
    if (integers[i + QUEUED]) this.routes.write(slot, FROM, spot);
    if (!valid && integers[i + STATUS] !== RouteStatus.pending) this.pathQueue.enqueue(slot, spot, REPLANS);
  }

  private canSkip(corner: number, spot: Spot, filter: number): boolean {
    const { to, surface } = this;
    const { corners } = this.routes;
    const { numbers, integers } = corners;
    const dx = numbers[corner + X] - spot.x,
      dz = numbers[corner + Z] - spot.z;
    const squared = dx * dx + dz * dz;
    if (squared < SAME_CORNER * SAME_CORNER && Math.abs(numbers[corner + Y] - spot.y) < SAME_STOREY) return true;
    const next = integers[corner + NEXT];
    corners.read(next, to);
    // A repaired route may have two corners in one place. Nobody could tell that they had rounded the first.
    const leg = Math.abs(to.x - numbers[corner + X]) + Math.abs(to.z - numbers[corner + Z]);
    if (leg < SAME_CORNER && Math.abs(to.y - numbers[corner + Y]) < SAME_STOREY) return true;
    const onward = dx * (to.x - spot.x - dx) + dz * (to.z - spot.z - dz) >= 0;
    const bends = integers[corner + TURN] * (dx * (to.z - spot.z) - dz * (to.x - spot.x)) >= 0;
    const weighted = surface.filters[filter].weighted;
    const checkWithin =
      integers[corner + PINNED] || (weighted && onward) ? CORNER_CUT : weighted ? 3 * CORNER_CUT : UNCHECKED_BEND;
    if (bends && squared > checkWithin * checkWithin)
      return weighted && !onward && this.costsMoreVia(corner, spot, filter);
    if (this.sees(next, spot, filter)) return true;
    // The corner may be behind the walker already, with something else hiding the next.
    this.overshot = !bends || !onward;
    return false;
  }

  /** Whether a straight walk leads to a corner, which has been read into `to`, and ends on its storey. */
  private sees(corner: number, spot: Spot, filter: number): boolean {
    const { to, surface, routes } = this;
    return surface.sees(spot, to, filter) && Math.abs(to.y - routes.corners.numbers[corner + Y]) < SAME_STOREY;
  }

  /** Whether going back for a corner costs more than going straight to the next. No wall keeps a walker from passing it wide. */
  private costsMoreVia(corner: number, spot: Spot, filter: number): boolean {
    const { to, via, surface } = this;
    const { corners } = this.routes;
    if (corners.integers[corner + PINNED] || !this.sees(corners.integers[corner + NEXT], spot, filter)) return false;
    const straight = surface.sightCost;
    corners.read(corner, via);
    if (!surface.sees(spot, via, filter)) return false;
    const back = surface.sightCost;
    return surface.sees(via, to, filter) && back + surface.sightCost >= straight;
  }

  private isClear(corner: number, spot: Spot, filter: number): boolean {
    const { to } = this;
    const { corners } = this.routes;
    corners.read(corner, to);
    const dx = to.x - spot.x,
      dz = to.z - spot.z;
    const share = LOOK_AHEAD / Math.sqrt(dx * dx + dz * dz);
    if (share >= 1) return this.sees(corner, spot, filter);
    to.x = spot.x + share * dx;
    to.z = spot.z + share * dz;
    return this.surface.sees(spot, to, filter);
  }

  /** Plans afresh as far as the second corner, since whoever was pushed off may be past the first. A detour keeps both. */
  private repair(slot: number, spot: Spot): boolean {
    const { immediatePlanner: planner, to } = this;
    const { corners, integers } = this.routes;
    const i = slot * INTEGERS,
      head = integers[i + HEAD],
      pinned = corners.integers[head + PINNED];
    const rejoin = corners.integers[head + TURN] && (!pinned || this.overshot) ? corners.integers[head + NEXT] : head;
    corners.read(rejoin, to);
    planner.begin(spot, to, integers[i + FILTER]);
    planner.skipIslands();
    planner.run(REPAIR_BUDGET);
    const { goal } = planner;
    if (
      !planner.done ||
      Math.abs(goal.x - to.x) + Math.abs(goal.z - to.z) > SAME_CORNER ||
      Math.abs(goal.y - to.y) > SAME_STOREY
    )
      return false;
    if (rejoin !== head) corners.drop(head);
    integers[i + HEAD] = corners.prepend(planner.path, planner.path.count - 2, rejoin);
    return true;
  }
}
