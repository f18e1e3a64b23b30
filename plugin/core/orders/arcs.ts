// A body with a turning circle drives a path of arcs and straights, which `driving/` plans and follows. This is its
// part of a decision. It leaves the path to make way for someone, and pivots only as a last resort: where it has found
// no drivable way, or has been held up for long.
import { PIVOT_RATE } from '../locomotion/tuning.ts';
import { REPLANS } from '../navigation/routing/path-queue.ts';
import type { Decision } from '../perception/decision.ts';
import { atan2, clamp, cos, length, type Point, pointOf, sin, wrap } from '../support/maths.ts';
import { Cause, OrderKind } from '../world/components.ts';
import { turnTo } from '../world/entities.ts';
import { distanceBeyond, type PlanningState, replan } from './driving/planning.ts';
import { limitOn } from './driving/rolling.ts';
import { apart, FACING_SLACK, loadGoal } from './driving/search.ts';
import { Drive, Pose } from './driving/state.ts';
import { car, type CarState, loadCar, sweep } from './driving/sweep.ts';
import { traffic, watchTraffic } from './driving/traffic.ts';

import { slowOnSlope } from './slope.ts';
import type { Reads, Writes } from './state.ts';

/** A heading with no route is a goal this many metres off. A behaviour has set it if its cosine with the route's is under this. */
const FAR = 1000;
const SAME_HEADING = 0.99;
/** A goal has moved when it is off by this share of its distance, plus this many metres. */
const MOVED_SHARE = 0.03;
const MOVED = 0.05;
/** It is another goal altogether when it is off by this many times as much. */
const JUMPED = 10;
/** A route that has grown by this many metres is asked for again. */
const STRAYED = 4;
/** Slower than this, in m/s, a body is held up. After this many seconds it looks for a way round, or makes way. */
const HELD_SPEED = 0.15;
const HELD_TIME = 1;
/** It pivots after this many seconds more for each metre of its turning circle, up to the most. */
const PATIENCE = { perMetre: 5, most: 14 };
/** No manoeuvre takes longer than these seconds, plus the time to drive so many times the turning circle. */
const MANOEUVRE = { seconds: 60, circles: 40 };
/** Its heading is that of the path over the next so many seconds. */
const LEAD = 0.5;
/** It slows to reach someone in no less than this many seconds, and to this many m/s for one who will step aside. */
const HEADWAY = 1.2;
const CREEP = 0.5;
/** It stops this share of its turning circle short of one who will not, so as to have room to steer round. */
const STAND_OFF = 0.8;

type DrivingState = PlanningState &
  Reads<'clock' | 'rightOfWay'> &
  Writes<'previous' | 'current' | 'next' | 'motion' | 'mobility' | 'order' | 'router'>;

export type PathState = CarState & Reads<'order' | 'router' | 'driving'>;

const [start, end] = [new Pose(), new Pose()];
const route = { x: 0.5, z: 0.5 };
const target = { x: 0.5, y: 0.5, z: 0.5 };

export const turnsInArcs = ({ mobility }: Reads<'mobility'>, entity: number) => mobility.turnRadius[entity] > 0;

/** Before behaviours have their say. A path has its own way of taking corners, so what they took off the pace is put back. */
export function noteHeading(
  sim: Reads<'motion' | 'traits' | 'order' | 'mobility' | 'navigation'>,
  decision: Decision,
): void {
  const { entity } = decision;
  route.x = decision.headingX;
  route.z = decision.headingZ;
  if (!sim.mobility.onPath[entity] || sim.order.kind[entity] !== OrderKind.walk || decision.pace === 0) return;
  decision.pace = sim.traits.speed[entity];
  slowOnSlope(sim, decision);
}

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

const patienceOf = ({ mobility }: Reads<'mobility'>, entity: number) =>
  HELD_TIME + Math.min(PATIENCE.most, PATIENCE.perMetre * mobility.turnRadius[entity]);

/** Counts the seconds for which it has wished to move and could not. True as they pass `HELD_TIME`. */
function countHoldUp(sim: DrivingState, { entity, elapsed }: Decision, drive: Drive): boolean {
  const before = drive.heldFor;
  const wish = length(sim.choice.wishX[entity], sim.choice.wishZ[entity]);
  const bound = sim.order.kind[entity] !== OrderKind.idle || sim.rightOfWay.yieldsTo[entity] !== 0;
  const held = bound && drive.lostFor === 0 && Math.abs(start.run) < Math.min(HELD_SPEED, wish / 2);
  drive.heldFor = clamp(before + (held ? elapsed : -elapsed), 0, patienceOf(sim, entity) + HELD_TIME);
  drive.lostFor = Math.max(0, drive.lostFor - elapsed);
  return before <= HELD_TIME && drive.heldFor > HELD_TIME;
}

/** False once a walk has come no nearer its goal for longer than any manoeuvre takes, and until it does. So none goes on for ever. */
function isGaining(
  { order }: Reads<'order'>,
  { entity, guide, guided, pace, elapsed }: Decision,
  drive: Drive,
): boolean {
  const moved = length(guide.endX - drive.goal.x, guide.endZ - drive.goal.z) > MOVED + MOVED_SHARE * guide.distanceLeft;
  if (!guided || order.kind[entity] !== OrderKind.walk || moved) drive.lowest = Infinity;
  if (guide.distanceLeft < drive.lowest - 1) {
    drive.lowest = guide.distanceLeft;
    drive.vainFor = 0;
  } else if (pace > 0) drive.vainFor += elapsed;
  return drive.vainFor < MANOEUVRE.seconds + (MANOEUVRE.circles * car.circle) / car.pace;
}

/** A route is only mended as one strays from it, so it would wind round each block that a path goes round. */
function refreshRoute(sim: DrivingState, { entity, guide }: Decision, drive: Drive): void {
  drive.nearest = Math.min(drive.nearest, guide.distanceLeft);
  if (guide.distanceLeft < drive.nearest + STRAYED || guide.last || sim.order.planning[entity]) return;
  drive.nearest = guide.distanceLeft;
  sim.router.pathQueue.enqueue(entity, start, REPLANS);
}

/** Checks the path against its goal, the walls and the traffic, and plans again if need be. */
function reviewPath(sim: DrivingState, decision: Decision, drive: Drive, bearing: boolean, held: boolean): void {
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

/** Makes the heading, the pace and the distance left those of the path. */
function takePath(sim: DrivingState, decision: Decision, drive: Drive): void {
  const { order } = sim;
  const { entity } = decision;
  const [leg] = drive.path;
  const ends = order.kind[entity] === OrderKind.walk && !drive.stale && !drive.link && !drive.bearing;
  const faces = (order.restX[entity] || order.restZ[entity]) && !order.passing[entity];
  const spare = faces ? 0 : order.within[entity] - apart(end, drive.goal);
  drive.slack = ends && drive.beyond.length === 0 ? Math.max(0.01, spare) : -1;
  order.closing[entity] = 0;
  if (!drive.bearing && !drive.link) decision.guide.distanceLeft = end.driven + distanceBeyond(drive, end);
  if (!leg) {
    if (drive.askedAt) order.planning[entity] = 1;
    decision.pace = 0;
    return;
  }
  decision.pace = Math.min(decision.pace, limitOn(sim, entity, leg));
  const angle = start.angle + leg.bend * clamp(leg.run, -LEAD * decision.pace, LEAD * decision.pace) * 0.5;
  decision.headingX = Math.sign(leg.run) * sin(angle);
  decision.headingZ = Math.sign(leg.run) * cos(angle);
  decision.bendX = decision.bendZ = 0;
}

/** Once behaviours have had their say: sets `onPath`, and off the path `onArc`, which forbids a pivot. */
export function aimAlongPath(sim: DrivingState, decision: Decision): void {
  const { mobility, order, driving } = sim;
  const { entity, headingX, headingZ } = decision;
  if (sim.motion.snapTicks[entity] > 0 && decision.pace > 0) {
    turnTo(sim, entity, headingX, headingZ);
    sim.motion.snapTicks[entity] = 0;
  }
  let drive = driving.drives.get(entity);
  if (!drive) driving.drives.set(entity, (drive = new Drive()));
  loadCar(sim, entity, start);
  const held = countHoldUp(sim, decision, drive);
  const patient = isGaining(sim, decision, drive) && drive.heldFor < patienceOf(sim, entity);
  const [restX, restZ] = [order.restX[entity], order.restZ[entity]];
  const askew = (restX || restZ) && Math.abs(wrap(atan2(restX, restZ) - start.angle)) > 2 * FACING_SLACK;
  if (order.kind[entity] === OrderKind.idle) {
    // A pivot to a facing that it could not arrive in is carried through.
    mobility.onArc[entity] = +(patient && !askew && (!(restX || restZ) || mobility.onArc[entity] === 1));
    drive.askedAt = 0;
    return;
  }
  if (!mobility.onPath[entity]) {
    drive.path.length = drive.askedAt = 0;
    drive.stale = true;
  }
  if (askew && patient && !drive.lostFor && !order.passing[entity]) order.reached[entity] = 0;

  const bearing = !decision.guided || route.x * headingX + route.z * headingZ < SAME_HEADING;
  const yields = sim.rightOfWay.yieldsTo[entity] !== 0 && (!mobility.onPath[entity] || drive.heldFor > HELD_TIME);
  // A place in a queue is too near to drive to.
  mobility.onArc[entity] = +(patient && !(bearing && decision.stopsIn < 2 * car.circle));
  mobility.onPath[entity] = yields ? 0 : mobility.onArc[entity];
  if (!mobility.onPath[entity]) return;
  reviewPath(sim, decision, drive, bearing, held);
  // Steered into a wall, it just stands there.
  const walled =
    order.kind[entity] === OrderKind.steer && headingX * decision.facingX + headingZ * decision.facingZ > 0;
  if (drive.lostFor > 0 && !walled) mobility.onPath[entity] = mobility.onArc[entity] = 0;
  else takePath(sim, decision, drive);
}

/** Holds the wish to the path. Off it, a body that pivots goes no faster than along the circle through its goal, or it would orbit that. */
export function followArc(sim: Reads<'mobility'>, decision: Decision): void {
  const { entity, wishX, wishZ, headingX, headingZ } = decision;
  if (sim.mobility.onPath[entity]) {
    const pace = Math.min(decision.pace, length(wishX, wishZ));
    decision.wishX = pace * headingX;
    decision.wishZ = pace * headingZ;
  } else if (decision.guided) {
    const aside = Math.abs(wishX * decision.facingZ - wishZ * decision.facingX);
    const share = Math.min(
      1,
      (PIVOT_RATE * (decision.gapDistance + (decision.guide.last ? 0 : 1))) / (2 * aside + 1e-9),
    );
    decision.wishX *= share;
    decision.wishZ *= share;
  }
}

/** On a path, the only choice is how much to slow for those in the way. */
export function choosePace(
  sim: Reads<'traits' | 'order' | 'mobility' | 'rightOfWay' | 'driving'>,
  decision: Decision,
): void {
  const { entity, best } = decision;
  const drive = sim.driving.drives.get(entity)!;
  best.vx = best.vz = 0;
  best.worst = -1;
  if (sim.order.kind[entity] === OrderKind.idle) return;
  const waits = traffic.firm && drive.heldFor < 3 * HELD_TIME;
  const room = Math.max(0, traffic.clear - (waits ? STAND_OFF * car.circle : 0));
  const safe = Math.max(waits ? 0 : CREEP, Math.min(room / HEADWAY, Math.sqrt(sim.traits.acceleration[entity] * room)));
  drive.pace = sim.rightOfWay.yieldsTo[entity] ? 0 : Math.min(length(decision.wishX, decision.wishZ), safe);
  best.vx = drive.pace * decision.headingX;
  best.vz = drive.pace * decision.headingZ;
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
