// Ending orders. Every order ends here exactly once, unless it is replaced first.
import type { Decision } from '../perception/decision.ts';
import { Cause, Kind, OrderKind } from '../world/components.ts';
import { notify } from '../simulation/delivery.ts';
import { length } from '../support/maths.ts';
import { RouteStatus } from '../navigation/router.ts';
import type { Simulation } from '../simulation/simulation.ts';
import { restHere, startLeg } from './orders.ts';

/** Metres between bodies within which an NPC has met someone who stands. */
const MEETING_GAP = 0.45;
/** Seconds without progress, for each metre left, after which the edge of a gathering is as near as one gets. */
const JOIN_AFTER = 1;

/** Notes that the NPC is at the end of its route. The order ends when the tick does. */
export function markReached(sim: Simulation, entity: number): void {
  const { arrivals } = sim;
  if (sim.order.reached[entity] || arrivals.count === arrivals.list.entity.length) return;
  sim.order.reached[entity] = 1;
  arrivals.list.entity[arrivals.count++] = entity;
}

/** Whether `settled` ended an order at the target that `walker` has. */
export function shareTarget({ order, shape }: Simulation, settled: number, walker: number): boolean {
  const x = order.targetX[settled] - order.targetX[walker];
  const z = order.targetZ[settled] - order.targetZ[walker];
  const contact = shape.radius[settled] + shape.radius[walker];
  return order.settled[settled] === 1 && x * x + z * z < contact * contact;
}

/** Whether `walker` is on the last stretch of a walk that ends before it would touch `other`. */
export function stopsShort({ order, shape, current }: Simulation, walker: number, other: number): boolean {
  if (!order.closing[walker] || order.passing[walker]) return false;
  const x = current.x[other] - order.endX[walker];
  const z = current.z[other] - order.endZ[walker];
  const beyond = x * (order.endX[walker] - current.x[walker]) + z * (order.endZ[walker] - current.z[walker]);
  const contact = shape.radius[other] + shape.radius[walker];
  return beyond > 0 && x * x + z * z > contact * contact;
}

/** Whoever meets someone standing on the goal, or settled round it, has arrived too. */
export function joinSettled(sim: Simulation, decision: Decision): void {
  const { order, current } = sim;
  const { entity, seen, guide } = decision;
  if (order.kind[entity] !== OrderKind.walk || !decision.guided || order.planning[entity]) return;
  const held = sim.manners.heldFor[entity] > 0;
  if (!held && guide.distanceLeft > 2 * decision.radius + 2) return;
  let met = false;
  let there = false;
  for (let i = 0; i < seen.count; i++) {
    const other = sim.grid.entities[seen.entry[i]];
    const contact = decision.radius + sim.shape.radius[other];
    if (order.kind[other] !== OrderKind.idle || seen.distance[i] > contact + MEETING_GAP) continue;
    const x = current.x[other] - order.endX[entity];
    const z = current.z[other] - order.endZ[entity];
    const onGoal = guide.last && x * x + z * z < contact * contact;
    const sameTarget = shareTarget(sim, other, entity);
    met ||= onGoal || sameTarget;
    there ||= onGoal && sameTarget;
  }
  // The farther out, the longer it tries for a way in, so that a gathering grows round and not as a queue.
  if (met && held) order.awayFor[entity] += decision.elapsed;
  if (!there && order.awayFor[entity] <= JOIN_AFTER * guide.distanceLeft) return;
  order.closing[entity] = decision.pace = 0;
  markReached(sim, entity);
}

function endOrder(sim: Simulation, entity: number): void {
  const { order } = sim;
  const whole = order.kind[entity] === OrderKind.walk && sim.router.status(entity) !== RouteStatus.partial;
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
  notify(sim, entity, whole ? 'arrived' : 'unreachable');
  order.settled[entity] = 1;
  order.awayFor[entity] = 0;
  const left = length(order.endX[entity] - sim.current.x[entity], order.endZ[entity] - sim.current.z[entity]);
  if (order.closing[entity] && left < 2 * MEETING_GAP) {
    // The news goes out with the last step still to take, so that a new order can carry on without a halt.
    order.kind[entity] = OrderKind.idle;
    sim.plans.delete(entity);
    sim.router.cancel(entity);
  } else restHere(sim, entity);
}

export function endOrders(sim: Simulation): void {
  const { arrivals, order } = sim;
  for (let i = 0; i < arrivals.count; i++) {
    const entity = arrivals.list.entity[i];
    if (!order.reached[entity] || sim.identity.kind[entity] !== Kind.npc) continue;
    order.reached[entity] = 0;
    endOrder(sim, entity);
  }
  arrivals.count = 0;
}
