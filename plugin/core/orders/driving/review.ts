// At each decision a driver goes over its path again, for the goal, the walls and the traffic may all have moved.
import { REPLANS } from '../../navigation/routing/path-queue.ts';
import type { Decision } from '../../perception/decision.ts';
import { length, type Point, pointOf } from '../../support/maths.ts';
import { Cause, OrderKind } from '../../world/components.ts';
import type { Reads, Writes } from '../state.ts';
import { type PlanningState, replan } from './planning.ts';
import { apart, loadGoal } from './search.ts';
import { type Drive, Pose } from './state.ts';
import { car, type CarState, loadCar, sweep } from './sweep.ts';
import { traffic, watchTraffic } from './traffic.ts';

/** A heading with no route is a goal this many metres off. */
const FAR = 1000;
/** A goal has moved when it is off by this share of its distance, plus this many metres. */
export const MOVED_SHARE = 0.03;
export const MOVED = 0.05;
/** It is another goal altogether when it is off by this many times as much. */
const JUMPED = 10;
/** A route that has grown by this many metres is asked for again. */
const STRAYED = 4;

export type DrivingState = PlanningState &
  Reads<'clock' | 'rightOfWay' | 'progress'> &
  Writes<'previous' | 'current' | 'next' | 'motion' | 'mobility' | 'order' | 'router'>;

export type PathState = CarState & Reads<'order' | 'router' | 'driving'>;

/** The pose of the car in hand, and where its path ends. */
export const [start, end] = [new Pose(), new Pose()];
const target = { x: 0.5, y: 0.5, z: 0.5 };

/** Sweeps the path from where the body is now, and cuts it at a wall that has come in its way. */
function retrace(drive: Drive, trail?: Point[]): void {
  const { path } = drive;
  Object.assign(end, start);
  traffic.clear = Infinity;
  traffic.paid = 0;
  const blocked = path.findIndex((leg) => !sweep(end, leg, trail));
  if (blocked < 0 || trail) return;
  drive.stale = true;
  path[blocked].run = end.run;
  path.length = end.run === 0 ? blocked : blocked + 1;
}

/** Makes the path stale if the order, or its goal, is another than it was planned for. */
function takeGoal({ order }: Reads<'order'>, decision: Decision, drive: Drive, bearing: boolean): void {
  const { entity, guide, spot } = decision;
  target.x = bearing ? spot.x + FAR * decision.headingX : guide.endX;
  target.z = bearing ? spot.z + FAR * decision.headingZ : guide.endZ;
  target.y = bearing ? spot.y : guide.endY;
  // A game may repeat its order on every frame, so only what is asked counts.
  const terms =
    order.kind[entity] +
    order.within[entity] / 3 +
    order.restX[entity] / 5 +
    order.restZ[entity] / 7 +
    order.passing[entity] / 11;
  const same = drive.terms === terms && drive.bearing === bearing;
  const moved =
    length(apart(target, drive.goal), target.y - drive.goal.y) / (MOVED + MOVED_SHARE * apart(target, spot));
  // A long search is let finish, or a moving goal would never get one.
  if (same && moved < (drive.askedAt ? JUMPED : 1)) return;
  if (!same || moved >= JUMPED) drive.askedAt = drive.lostFor = 0;
  Object.assign(drive.goal, target);
  drive.terms = terms;
  drive.bearing = bearing;
  drive.nearest = Infinity;
  drive.beyond = [{ ...target, rest: 0 }];
  drive.stale = true;
}

/** A route is only mended as one strays from it, so it would wind round each block that a path goes round. */
function refreshRoute(sim: DrivingState, { entity, guide }: Decision, drive: Drive): void {
  drive.nearest = Math.min(drive.nearest, guide.distanceLeft);
  if (guide.distanceLeft < drive.nearest + STRAYED || guide.last || sim.order.planning[entity]) return;
  drive.nearest = guide.distanceLeft;
  sim.router.pathQueue.enqueue(entity, start, REPLANS);
}

/** Checks the path against its goal, the walls and the traffic, and plans again if need be. */
export function reviewPath(sim: DrivingState, decision: Decision, drive: Drive, bearing: boolean, held: boolean): void {
  const { entity } = decision;
  const awaited = sim.order.kind[entity] === OrderKind.walk && sim.router.isAwaited(entity);
  if (awaited) sim.choice.cause[entity] = Cause.order;
  if (drive.path.length === 0 && car.stopping > MOVED)
    drive.path.push({ bend: 0, run: Math.sign(start.run) * 2 * car.stopping });
  loadGoal(sim, entity, drive);
  watchTraffic(sim, entity, start);
  retrace(drive);
  drive.stale ||= !drive.askedAt && apart(end, drive.end) > MOVED;
  if (awaited || decision.pace === 0 || sim.order.reached[entity]) return;
  takeGoal(sim, decision, drive, bearing);
  const { path } = drive;
  replan(sim, entity, drive, start, end, held);
  if (drive.path !== path) retrace(drive);
  if (!bearing) refreshRoute(sim, decision, drive);
}

/** The places along an NPC's path and the route beyond it, if it is driving one to its present goal. */
export function readPath(sim: PathState, entity: number): Point[] | undefined {
  const drive = sim.driving.drives.get(entity);
  const ordered = sim.order.planning[entity] && sim.order.kind[entity] === OrderKind.walk;
  if (!drive || !sim.mobility.onPath[entity] || ordered || drive.bearing) return;
  const points: Point[] = [];
  loadCar(sim, entity, start);
  retrace(drive, points);
  const corners = sim.router.corners(entity);
  const link = drive.link ? corners.findIndex((corner) => apart(corner, drive.beyond.at(-1) ?? drive.end) < 1) : -1;
  return [...points, ...drive.beyond.map(pointOf), ...(link < 0 ? [] : corners.slice(link + 1))];
}
