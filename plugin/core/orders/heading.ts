// From an order and its route to a heading and a pace.
import type { Steering } from '../avoidance/steering.ts';
import { RouteStatus } from '../navigation/router.ts';
import { SAME_STOREY } from '../navigation/routing/path.ts';
import { Spot } from '../navigation/spot.ts';
import type { Decision } from '../perception/decision.ts';
import { OrderKind } from '../world/components.ts';
import { entityOf } from '../world/entities.ts';
import type { Point } from '../world/types.ts';
import { markReached } from './arrival.ts';
import { CATCH_UP_TIME, findWaypoint, keepDistance, NEAR_ENOUGH, takePlace } from './chasing/following.ts';
import { headOff, sightQuarry } from './chasing/quarry.ts';
import { keepClearOfThreat } from './chasing/skirting.ts';
import { Chase } from './chasing/state.ts';
import { aimAlongRoute } from './corners.ts';
import { returnHome } from './idle.ts';
import { locateTarget, retarget, setTarget } from './orders.ts';
import { slowOnSlope } from './slope.ts';
import type { FollowPlan, Reads, Writes } from './state.ts';

type HeadingState = Reads<
  | 'current'
  | 'next'
  | 'identity'
  | 'shape'
  | 'motion'
  | 'traits'
  | 'mobility'
  | 'senses'
  | 'rightOfWay'
  | 'navigation'
  | 'plans'
  | 'grid'
> &
  Writes<'order' | 'arrivals' | 'counters' | 'router' | 'quarry' | 'chase' | 'chasing'>;

/** A followed target must move this far, in metres, before the route is planned again. */
const RETARGET_DISTANCE = 0.4;
/** From afar, it must move this share of the route's length; and this share when over this many searches wait. */
const STALE_SHARE = 0.1;
const WORN_SHARE = 0.5;
const BUSY_QUEUE = 8;
/** A straight route is drawn again when its goal has moved this far, m. */
const SAME_GOAL = 0.02;

const sighted = new Spot();

function followRoute(sim: HeadingState, decision: Decision): void {
  const { order, router } = sim;
  const { entity, guide, spot } = decision;
  decision.guided = router.guide(entity, spot, guide);
  const pending = router.status(entity) === RouteStatus.pending;
  order.planning[entity] = pending ? 1 : 0;
  order.closing[entity] = 0;
  if (!decision.guided) return;

  decision.pace = sim.traits.speed[entity];
  aimAlongRoute(sim, decision);
  slowOnSlope(sim, decision);
  order.endX[entity] = guide.endX;
  order.endY[entity] = guide.endY;
  order.endZ[entity] = guide.endZ;
  if (order.kind[entity] === OrderKind.follow) return;
  if (!order.passing[entity]) decision.stopsIn = guide.distanceLeft;
  if (pending) {
    // The old route is followed while the new one is awaited, but not past its end.
    if (guide.distanceLeft < 0.5 * decision.pace) decision.pace = 0;
  } else if (guide.distanceLeft <= order.within[entity]) markReached(sim, entity);
  else if (guide.last) order.closing[entity] = 1;
}

function keepsFormation(sim: Reads<'extensions'>, decision: Decision): boolean {
  for (let bits = decision.extensions, i = 0; bits !== 0; bits >>>= 1, i++) {
    if (bits & 1 && (sim.extensions[i] as Steering).places?.(decision.entity)) return true;
  }
  return false;
}

/** How far a point is from the one that the route was asked for, along the axes. */
function strayOf({ order }: Reads<'order'>, entity: number, point: Point): number {
  return (
    Math.abs(point.x - order.targetX[entity]) +
    Math.abs(point.y - order.targetY[entity]) +
    Math.abs(point.z - order.targetZ[entity])
  );
}

function isStale(sim: Reads<'order'>, { entity, guided, guide }: Decision, goal: Point): boolean {
  const enough = guided ? Math.max(RETARGET_DISTANCE, STALE_SHARE * guide.distanceLeft) : RETARGET_DISTANCE;
  return strayOf(sim, entity, goal) > enough && !sim.order.planning[entity];
}

/** Someone in a formation needs only a route to its leader, for when its place is out of sight. */
function trailLeader(sim: HeadingState, decision: Decision, leader: Point): void {
  const { entity, guide } = decision;
  sim.chase.stage[entity] = Chase.none;
  followRoute(sim, decision);
  if (decision.guided) {
    const theirs = sim.shape.spine[entityOf(sim, (sim.plans.get(entity) as FollowPlan).target as number)];
    const spare = guide.distanceLeft - sim.order.within[entity] - decision.spine - theirs;
    decision.pace = spare < NEAR_ENOUGH ? 0 : Math.min(decision.pace, spare / CATCH_UP_TIME);
    decision.stopsIn = guide.distanceLeft;
  }
  if (isStale(sim, decision, leader)) retarget(sim, entity, leader);
}

/** The goal as a spot, if a straight walk is the best way there. That needs no search. */
function sightGoal(sim: Reads<'motion' | 'navigation'>, { entity, spot }: Decision, goal: Point): Spot | undefined {
  const { surface } = sim.navigation;
  const filter = sim.motion.filter[entity];
  sighted.x = goal.x;
  sighted.z = goal.z;
  const clear = !surface.filters[filter].weighted && surface.sees(spot, sighted, filter);
  return clear && Math.abs(sighted.y - goal.y) < SAME_STOREY ? sighted : undefined;
}

function chaseTarget(sim: HeadingState, decision: Decision, target: Point): void {
  const { order, router } = sim;
  const { entity, spot, guide } = decision;
  sim.chasing.followers = true;
  if (sim.quarry.serial[entity] !== order.serial[entity] || sim.chase.stage[entity] === Chase.none)
    sightQuarry(sim, entity, target);
  const waypoint = findWaypoint(sim, decision);
  const goal = waypoint ?? headOff(sim, decision);
  const stray = strayOf(sim, entity, goal);
  const straight = stray > SAME_GOAL && (waypoint ?? sightGoal(sim, decision, goal));
  if (straight) {
    router.takeStraight(entity, spot, straight);
    setTarget(sim, entity, goal);
  }
  followRoute(sim, decision);
  if (waypoint) return takePlace(sim, decision);
  if (decision.guided) keepDistance(sim, decision);
  // While other searches wait, a follower makes do with a route that still leads most of the way.
  const mayWait = decision.guided && router.pathQueue.waiting > BUSY_QUEUE && stray < WORN_SHARE * guide.distanceLeft;
  if (!mayWait && isStale(sim, decision, goal)) retarget(sim, entity, goal);
}

function trackTarget(sim: HeadingState, decision: Decision): void {
  const target = locateTarget(sim, sim.plans.get(decision.entity) as FollowPlan);
  if (!target) markReached(sim, decision.entity);
  else if (keepsFormation(sim, decision)) trailLeader(sim, decision, target);
  else chaseTarget(sim, decision, target);
}

function holdCourse(sim: Reads<'order'>, decision: Decision): void {
  const vx = sim.order.targetX[decision.entity];
  const vz = sim.order.targetZ[decision.entity];
  decision.pace = Math.sqrt(vx * vx + vz * vz);
  if (decision.pace === 0) return;
  decision.headingX = vx / decision.pace;
  decision.headingZ = vz / decision.pace;
}

export function takeHeading(sim: HeadingState, decision: Decision): void {
  decision.guided = false;
  decision.pace = decision.bendX = decision.bendZ = 0;
  decision.stopsIn = decision.gapWidth = decision.gapDistance = Infinity;
  const kind = sim.order.kind[decision.entity];
  if (kind === OrderKind.walk) followRoute(sim, decision);
  else if (kind === OrderKind.follow) trackTarget(sim, decision);
  else if (kind === OrderKind.steer) holdCourse(sim, decision);
  else returnHome(sim, decision);
  if (sim.chasing.fugitives) keepClearOfThreat(sim, decision);
}

export function setCourse(decision: Decision): void {
  const x = decision.headingX + decision.bendX;
  const z = decision.headingZ + decision.bendZ;
  const size = Math.sqrt(x * x + z * z) + 1e-9;
  decision.courseX = x / size;
  decision.courseZ = z / size;
}
