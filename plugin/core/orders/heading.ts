// From an order and its route to a heading and a pace.
import { RouteStatus } from '../navigation/router.ts';
import type { Decision } from '../perception/decision.ts';
import { OrderKind } from '../world/components.ts';
import { entityOf } from '../world/entities.ts';
import { markReached } from './arrival.ts';
import { aimAlongRoute } from './corners.ts';
import { returnHome } from './idle.ts';
import { locateTarget, retarget } from './orders.ts';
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
> &
  Writes<'order' | 'arrivals' | 'counters' | 'router'>;

/** A followed target must move this far, in metres, before the route is planned again. */
const RETARGET_DISTANCE = 0.4;
/** Seconds over which a follower closes the distance that it has lost. */
const CATCH_UP_TIME = 0.7;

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
  if (order.kind[entity] === OrderKind.follow) {
    // The distance is kept from the follower's forequarters to the hindquarters of whom it follows.
    const { target } = sim.plans.get(entity) as FollowPlan;
    const theirs = typeof target === 'number' ? sim.shape.spine[entityOf(sim, target)] : 0;
    const spare = guide.distanceLeft - order.within[entity] - decision.spine - theirs;
    decision.pace = spare < 0.15 ? 0 : Math.min(decision.pace, spare / CATCH_UP_TIME);
    decision.stopsIn = guide.distanceLeft;
    return;
  }
  if (!order.passing[entity]) decision.stopsIn = guide.distanceLeft;
  if (pending) {
    // The old route is followed while the new one is awaited, but not past its end.
    if (guide.distanceLeft < 0.5 * decision.pace) decision.pace = 0;
  } else if (guide.distanceLeft <= order.within[entity]) markReached(sim, entity);
  else if (guide.last) order.closing[entity] = 1;
}

function trackTarget(sim: HeadingState, decision: Decision): void {
  const { order } = sim;
  const { entity } = decision;
  const point = locateTarget(sim, sim.plans.get(entity) as FollowPlan);
  if (!point) {
    markReached(sim, entity);
    return;
  }
  followRoute(sim, decision);
  const moved =
    Math.abs(point.x - order.targetX[entity]) +
    Math.abs(point.y - order.targetY[entity]) +
    Math.abs(point.z - order.targetZ[entity]);
  const enough = decision.guided ? Math.max(RETARGET_DISTANCE, 0.1 * decision.guide.distanceLeft) : RETARGET_DISTANCE;
  if (moved > enough && !order.planning[entity]) retarget(sim, entity, point);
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
}

export function setCourse(decision: Decision): void {
  const x = decision.headingX + decision.bendX;
  const z = decision.headingZ + decision.bendZ;
  const size = Math.sqrt(x * x + z * z) + 1e-9;
  decision.courseX = x / size;
  decision.courseZ = z / size;
}
