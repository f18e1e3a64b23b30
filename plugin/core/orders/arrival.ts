// Ending orders. Every order ends here exactly once, unless it is replaced first.
import { shorten } from '../locomotion/response.ts';
import type { Stride } from '../locomotion/stride.ts';
import { MOVE } from '../locomotion/tuning.ts';
import { RouteStatus } from '../navigation/router.ts';
import type { Decision } from '../perception/decision.ts';
import { length } from '../support/maths.ts';
import { Cause, grow, Kind, OrderKind } from '../world/components.ts';
import { notify } from '../world/entities.ts';
import { shareTarget, touchesEnd } from '../world/targets.ts';
import { becomeIdle, startLeg } from './orders.ts';
import type { Reads, Writes } from './state.ts';

type ArrivingState = Reads<'current' | 'next' | 'identity' | 'traits'> &
  Writes<'motion' | 'order' | 'choice' | 'counters' | 'events' | 'plans' | 'router'>;

/** Metres between bodies within which an NPC has met someone who stands. */
const MEETING_GAP = 0.45;
/** Seconds without progress, for each metre left, after which the edge of a gathering is as near as one gets. */
const JOIN_AFTER = 1;
/** The same for a prompt body, which has tried its ways in sooner. */
const PROMPT_JOIN_AFTER = 0.27;
/** A body faces its goal when the cosine between them is over this. */
const FACING_GOAL = 0.7;
/** The last stretch begins this many seconds, plus a metre, before the end of a route, or when the NPC must brake. */
const APPROACH_TIME = 1;
/** Seconds over which the last stretch to a goal is eased out. */
const BRAKING_TIME = 0.3;

/** Notes that the NPC is at the end of its route. The order ends when the tick does. */
export function markReached(sim: Writes<'order' | 'arrivals'>, entity: number): void {
  const { arrivals } = sim;
  if (sim.order.reached[entity]) return;
  if (arrivals.count === arrivals.list.entity.length) grow({ list: arrivals.list }, 1, 2);
  sim.order.reached[entity] = 1;
  arrivals.list.entity[arrivals.count++] = entity;
}

/** Whoever meets someone standing on the goal, or settled round it, has arrived too. */
export function arriveAtGathering(
  sim: Reads<'current' | 'shape' | 'mobility' | 'rightOfWay' | 'grid'> & Writes<'order' | 'arrivals'>,
  decision: Decision,
): void {
  const { order } = sim;
  const { entity, seen, guide } = decision;
  if (order.kind[entity] !== OrderKind.walk || !decision.guided || order.planning[entity]) return;
  const held = sim.rightOfWay.heldFor[entity] > 0;
  if (!held && guide.distanceLeft > 2 * (decision.radius + decision.spine) + 2) return;
  let met = false;
  let there = false;
  for (let i = 0; i < seen.count; i++) {
    const other = sim.grid.entities[seen.entry[i]];
    const contact = decision.radius + sim.shape.radius[other];
    if (order.kind[other] !== OrderKind.idle || seen.distance[i] > contact + MEETING_GAP) continue;
    const onGoal = guide.last && touchesEnd(sim, entity, other);
    const sameTarget = shareTarget(sim, other, entity);
    met ||= onGoal || sameTarget;
    there ||= onGoal && sameTarget;
  }
  // The farther out, the longer it tries for a way in, so that a gathering grows round and not as a queue.
  if (met && held) order.awayFor[entity] += decision.elapsed;
  const patience = JOIN_AFTER + sim.mobility.promptness[entity] * (PROMPT_JOIN_AFTER - JOIN_AFTER);
  if (!there && order.awayFor[entity] <= patience * guide.distanceLeft) return;
  order.closing[entity] = decision.pace = 0;
  markReached(sim, entity);
}

/** A long body whose nose has met a wall is as near as it can get to a goal under its front half. */
export function arriveByNose(sim: Reads<'rightOfWay'> & Writes<'order' | 'arrivals'>, decision: Decision): void {
  const { entity, guide, walls, spine, facingX, facingZ } = decision;
  if (sim.order.kind[entity] !== OrderKind.walk || !sim.order.closing[entity] || sim.rightOfWay.heldFor[entity] === 0)
    return;
  if (guide.distanceLeft > spine + sim.order.within[entity]) return;
  if (facingX * decision.headingX + facingZ * decision.headingZ < FACING_GOAL) return;
  walls.probeX = facingX;
  walls.probeZ = facingZ;
  walls.margin = 0;
  walls.cast();
  if (walls.distance > spine + MEETING_GAP) return;
  sim.order.closing[entity] = decision.pace = 0;
  markReached(sim, entity);
}

function endOrder(sim: ArrivingState, entity: number): void {
  const { order } = sim;
  const partial = order.cutOff[entity] || sim.router.status(entity) === RouteStatus.partial;
  const whole = order.kind[entity] === OrderKind.walk && !partial;
  const plan = sim.plans.get(entity);
  if (whole && plan?.kind === 'route') {
    notify(sim, entity, 'waypoint', { index: plan.index });
    if (order.passing[entity]) {
      plan.index = (plan.index + 1) % plan.points.length;
      startLeg(sim, entity, plan);
      sim.choice.cause[entity] = Cause.order;
      return;
    }
  }
  notify(sim, entity, (plan?.kind === 'flee' ? plan.safe : whole) ? 'arrived' : 'unreachable');
  order.settled[entity] = 1;
  order.awayFor[entity] = 0;
  const left = length(order.endX[entity] - sim.current.x[entity], order.endZ[entity] - sim.current.z[entity]);
  if (order.closing[entity] && left < 2 * MEETING_GAP) {
    // The news goes out with the last step still to take, so that a new order can carry on without a halt.
    order.kind[entity] = OrderKind.idle;
    sim.plans.delete(entity);
    sim.router.cancel(entity);
  } else becomeIdle(sim, entity);
}

export function endOrders(sim: ArrivingState & Writes<'arrivals'>): void {
  const { arrivals, order } = sim;
  for (let i = 0; i < arrivals.count; i++) {
    const entity = arrivals.list.entity[i];
    if (!order.reached[entity] || sim.identity.kind[entity] !== Kind.npc) continue;
    order.reached[entity] = 0;
    endOrder(sim, entity);
  }
  arrivals.count = 0;
}

/** A body that is slow to brake starts in time, even with corners still to come or a target that it only follows. */
export function brakeInTime({ order, mobility }: Reads<'mobility'> & Writes<'order'>, decision: Decision): void {
  const { entity } = decision;
  if (!decision.guided) return;
  // A prompt body is still at speed when it comes within reach, and has its last step to ease out.
  if (mobility.promptness[entity] > 0 && order.reached[entity] && decision.guide.last) order.closing[entity] = 1;
  if (mobility.braking[entity] === 0) return;
  const kept = order.kind[entity] === OrderKind.follow ? order.within[entity] : 0;
  decision.pace = Math.min(decision.pace, Math.sqrt(mobility.braking[entity] * Math.max(0, decision.stopsIn - kept)));
}

/** On the last stretch, keeps the choice pointed at the goal and eases it out so that the NPC stops there. */
export function approach(
  sim: Reads<'traits' | 'mobility' | 'choice'> & Writes<'order' | 'arrivals'>,
  stride: Stride,
): void {
  const { order, choice } = sim;
  const { entity, spot, speed } = stride;
  const x = order.endX[entity] - spot.x;
  const z = order.endZ[entity] - spot.z;
  const acceleration = sim.traits.acceleration[entity];
  const reach = Math.max(1 + Math.max(order.within[entity], APPROACH_TIME * speed), (speed * speed) / acceleration);
  if (x * x + z * z > reach * reach) return;
  const distance = Math.sqrt(x * x + z * z) + 1e-9;
  if (order.kind[entity] === OrderKind.walk && distance <= order.within[entity]) markReached(sim, entity);
  if (stride.yielding) return;

  const along = stride.targetX * choice.headingX[entity] + stride.targetZ * choice.headingZ[entity];
  const across = stride.targetX * choice.headingZ[entity] - stride.targetZ * choice.headingX[entity];
  const closing = (stride.vx * x + stride.vz * z) / distance;
  // The body lags its target, so what counts is the distance that will be left once the lag has run out.
  const promptness = sim.mobility.promptness[entity];
  const left = Math.max(0, distance - closing * MOVE.easeTime * (1 - promptness));
  const turning = order.passing[entity] ? 1 : 0;
  const most = Math.min(
    (left + turning) / shorten(BRAKING_TIME, promptness),
    Math.sqrt(acceleration * (distance + turning)),
  );
  const forward = Math.min(along, most);
  const sideways = along > most ? (across * most) / along : across;
  stride.targetX = (forward * x + sideways * z) / distance;
  stride.targetZ = (forward * z - sideways * x) / distance;
}
