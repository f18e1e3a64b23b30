// Giving orders. Arguments have been checked by now.
import { setVelocity } from '../locomotion/integration.ts';
import { isInNext, readSpot } from '../locomotion/spots.ts';
import { Spot } from '../navigation/spot.ts';
import { place } from '../perception/indexing.ts';
import { cos, length, pointOf, sin } from '../support/maths.ts';
import { Cause, Mode, OrderKind } from '../world/components.ts';
import { alert, entityOf, isSuspended, wake } from '../world/entities.ts';
import type { Point, RouteOptions } from '../world/types.ts';
import type { FollowPlan, Reads, RoutePlan, Writes } from './state.ts';

export type OrderingState = Reads<'current' | 'next' | 'identity'> &
  Writes<'motion' | 'order' | 'choice' | 'detail' | 'boundary' | 'counters' | 'plans' | 'router'>;

/** How near a target counts as there, m. */
const ARRIVAL_RADIUS = 0.3;
/** A target that is within this many metres of the last, and this share of the way there, has only drifted. */
const DRIFT = 0.5;
const DRIFT_SHARE = 0.1;
/** Someone who has chosen over this many m/s is in stride. */
const STRIDING = 0.1;

const from = new Spot();
const target = new Spot();

/** Ends the present order silently. */
export function begin(
  sim: Writes<'motion' | 'order' | 'choice' | 'detail' | 'plans'>,
  entity: number,
  kind: number,
): void {
  const { order, choice } = sim;
  choice.cause[entity] = Cause.order;
  sim.detail.skip[entity] = 0;
  sim.plans.delete(entity);
  order.kind[entity] = kind;
  order.serial[entity]++;
  order.planning[entity] = order.closing[entity] = order.passing[entity] = 0;
  order.settled[entity] = order.reached[entity] = order.cutOff[entity] = 0;
  order.restX[entity] = order.restZ[entity] = order.halting[entity] = order.awayFor[entity] = 0;
  wake(sim, entity);
  for (const extension of sim.extensions) extension.ordered?.(entity);
}

export function setTarget(sim: Writes<'order'>, entity: number, point: Point): void {
  sim.order.targetX[entity] = point.x;
  sim.order.targetY[entity] = point.y;
  sim.order.targetZ[entity] = point.z;
}

/** Asks for a route from where the NPC is to its target. */
export function requestRoute(
  sim: Reads<'current' | 'next' | 'motion'> & Writes<'order' | 'counters' | 'router'>,
  entity: number,
): void {
  const { order, motion } = sim;
  if (isSuspended(sim, entity)) return;
  readSpot(sim, isInNext(sim, entity) ? sim.next : sim.current, entity, from);
  target.x = order.targetX[entity];
  target.y = order.targetY[entity];
  target.z = order.targetZ[entity];
  sim.router.request(entity, from, target, motion.filter[entity]);
  order.planning[entity] = 1;
  order.closing[entity] = order.awayFor[entity] = 0;
  sim.counters.routes++;
}

/** Heads for the point of a route that is next. */
export function startLeg(
  sim: Reads<'current' | 'next' | 'motion' | 'traits'> & Writes<'order' | 'counters' | 'router'>,
  entity: number,
  plan: RoutePlan,
): void {
  const passing = plan.loop || plan.index < plan.points.length - 1;
  sim.order.passing[entity] = passing ? 1 : 0;
  // A point on the way is passed a little wide, the more so at a run.
  sim.order.within[entity] = passing ? Math.max(plan.within, 0.35 + 0.1 * sim.traits.speed[entity]) : plan.within;
  retarget(sim, entity, plan.points[plan.index]);
}

export function beginWalk(sim: OrderingState, entity: number, options: RouteOptions | undefined): void {
  begin(sim, entity, OrderKind.walk);
  sim.order.within[entity] = options?.within ?? ARRIVAL_RADIUS;
  if (options?.facing === undefined) return;
  sim.order.restX[entity] = sin(options.facing);
  sim.order.restZ[entity] = cos(options.facing);
}

/** A game may repeat its order on every frame. That needs no decision between footsteps, nor for the same point a route. */
export function goTo(sim: OrderingState, entity: number, point: Point, options?: RouteOptions): void {
  const { order, choice, current } = sim;
  const walking = order.kind[entity] === OrderKind.walk && !sim.plans.has(entity);
  const moved = length(
    length(point.x - order.targetX[entity], point.z - order.targetZ[entity]),
    Math.fround(point.y) - order.targetY[entity],
  );
  const way = length(point.x - current.x[entity], point.z - current.z[entity]);
  const same = walking && moved === 0;
  const striding = walking && !order.reached[entity] && length(choice.vx[entity], choice.vz[entity]) > STRIDING;
  const cause = choice.cause[entity];
  const planning = order.planning[entity];
  const closing = order.closing[entity];
  const reached = order.reached[entity];
  beginWalk(sim, entity, options);
  if (same || (striding && moved < Math.min(DRIFT, DRIFT_SHARE * way))) choice.cause[entity] = cause;
  // An order that is repeated within each tick must still be able to end.
  if (same || (walking && moved < DRIFT && way < order.within[entity])) order.reached[entity] = reached;
  if (!same) return retarget(sim, entity, point);
  order.planning[entity] = planning;
  order.closing[entity] = closing;
}

export function goThrough(
  sim: OrderingState & Reads<'traits'>,
  entity: number,
  points: readonly Point[],
  options?: RouteOptions,
): void {
  beginWalk(sim, entity, options);
  const plan: RoutePlan = {
    kind: 'route',
    points: points.map(pointOf),
    index: 0,
    loop: options?.loop ?? false,
    within: sim.order.within[entity],
  };
  sim.plans.set(entity, plan);
  startLeg(sim, entity, plan);
}

/** Where a followed target is now, or undefined once it is gone. The result is reused. */
export function locateTarget(sim: Reads<'current' | 'identity'>, plan: Pick<FollowPlan, 'target'>): Point | undefined {
  if (typeof plan.target !== 'number') {
    return Number.isFinite(plan.target.x + plan.target.y + plan.target.z) ? plan.target : undefined;
  }
  const other = entityOf(sim, plan.target);
  if (other === 0) return undefined;
  target.x = sim.current.x[other];
  target.y = sim.current.y[other];
  target.z = sim.current.z[other];
  return target;
}

export function retarget(
  sim: Reads<'current' | 'next' | 'motion'> & Writes<'order' | 'counters' | 'router'>,
  entity: number,
  point: Point,
): void {
  setTarget(sim, entity, point);
  requestRoute(sim, entity);
}

export function follow(sim: OrderingState, entity: number, whom: number | Point, distance: number): void {
  begin(sim, entity, OrderKind.follow);
  const plan: FollowPlan = { kind: 'follow', target: whom };
  sim.plans.set(entity, plan);
  sim.order.within[entity] = distance;
  retarget(sim, entity, locateTarget(sim, plan)!);
}

export function steer(
  sim: Reads<'mobility'> & Writes<'motion' | 'order' | 'choice' | 'detail' | 'plans' | 'router'>,
  entity: number,
  velocity: Point,
): void {
  const { order } = sim;
  // A game steers on every frame, and only a real change needs a decision between footsteps.
  const change = length(velocity.x - sim.choice.wishX[entity], velocity.z - sim.choice.wishZ[entity]);
  const turned = length(velocity.x - order.targetX[entity], velocity.z - order.targetZ[entity]);
  if (order.kind[entity] !== OrderKind.steer) {
    begin(sim, entity, OrderKind.steer);
    sim.router.cancel(entity);
  } else if (turned > 0.02 && change > 0.4 * (1 - sim.mobility.promptness[entity]))
    sim.choice.cause[entity] = Cause.order;
  setTarget(sim, entity, velocity);
}

/** Makes the NPC idle, with the place where it will come to rest as its spot. */
export function becomeIdle(
  sim: Reads<'current'> & Writes<'motion' | 'order' | 'choice' | 'plans' | 'router'>,
  entity: number,
): void {
  const { order, current, motion } = sim;
  order.kind[entity] = OrderKind.idle;
  alert(sim, entity);
  order.planning[entity] = order.closing[entity] = order.passing[entity] = order.awayFor[entity] = 0;
  order.halting[entity] = motion.vx[entity] !== 0 || motion.vz[entity] !== 0 ? 1 : 0;
  order.endX[entity] = current.x[entity];
  order.endY[entity] = current.y[entity];
  order.endZ[entity] = current.z[entity];
  sim.choice.vx[entity] = sim.choice.vz[entity] = 0;
  sim.plans.delete(entity);
  sim.router.cancel(entity);
}

export function stop(
  sim: Reads<'current'> & Writes<'motion' | 'order' | 'choice' | 'detail' | 'plans' | 'router'>,
  entity: number,
): void {
  begin(sim, entity, OrderKind.idle);
  becomeIdle(sim, entity);
}

/** An NPC is on its own feet again, somewhere new. Its order goes on from there. */
export function resumeOrder(sim: OrderingState, entity: number): void {
  const { order } = sim;
  sim.motion.mode[entity] = Mode.awake;
  order.reached[entity] = sim.boundary.wallCount[entity] = 0;
  sim.choice.cause[entity] = Cause.order;
  if (order.kind[entity] === OrderKind.idle) becomeIdle(sim, entity);
  else if (order.kind[entity] !== OrderKind.steer) {
    sim.router.cancel(entity);
    requestRoute(sim, entity);
  }
}

/** Puts an NPC on a spot of the navmesh, at rest. */
export function relocate(
  sim: OrderingState & Writes<'previous' | 'current' | 'next' | 'rightOfWay' | 'grid'>,
  entity: number,
  spot: Spot,
): void {
  const { motion, choice, rightOfWay } = sim;
  for (const extension of sim.extensions) extension.ordered?.(entity);
  place(sim, entity, spot);
  motion.poly[entity] = spot.poly;
  setVelocity(sim, entity, 0, 0);
  choice.wishX[entity] = choice.wishZ[entity] = sim.order.settled[entity] = 0;
  rightOfWay.yieldsTo[entity] = rightOfWay.impatience[entity] = rightOfWay.heldFor[entity] = 0;
  resumeOrder(sim, entity);
}
