// The order to flee. It is a walk whose goal is chosen here, and chosen again as the threat moves.
import { readSpot } from '../../locomotion/spots.ts';
import { MAINTENANCE_BUDGET } from '../../navigation/nav-mesh.ts';
import { RouteStatus } from '../../navigation/router.ts';
import type { Surface } from '../../navigation/surface.ts';
import { STOREY } from '../../perception/nearby.ts';
import { length, pointOf } from '../../support/maths.ts';
import { Cause, Mode, OrderKind } from '../../world/components.ts';
import type { Point } from '../../world/types.ts';
import { markReached } from '../arrival.ts';
import { begin, locateTarget, type OrderingState, retarget, setTarget } from '../orders.ts';
import type { Reads, Writes } from '../state.ts';
import { RefugeSearch, SAFETY_MARGIN } from './refuge.ts';
import type { FleePlan } from './state.ts';

type FleeingState = OrderingState &
  Reads<'traits' | 'rightOfWay' | 'grid' | 'navigation'> &
  Writes<'chasing' | 'arrivals'>;

/** Nodes for the searches of one slice, and what each costs before its first. */
const BUDGET = 4000;
const SETUP_COST = 20;
/** A flight is planned again when the threat has moved this many metres and this share of the range, this many s on. */
const THREAT_SHIFT = 1;
const SHIFT_SHARE = 0.2;
const REST = 0.5;
/** The goal lies past safety by this many metres, and seconds of running, so that nobody slows down before it. */
const OVERRUN = 1;
const OVERRUN_TIME = 0.6;
/** A refuge this near, m, is where the NPC stands. */
const THERE = 0.4;
/** It is cornered after this many plans in a row that left it less than this many metres farther off. */
const MOST_TRIES = 3;
const GAIN = 0.5;
/** Someone held up within this many metres of its last resort, for this many seconds, stays there. */
const HUDDLE = 3;
const HUDDLE_TIME = 0.8;
/** Someone who moves this far in a tick, m, did not walk, and thinks again. */
const CARRIED = 2;
/** Someone safe runs on, for this many metres at most, while another comes this close behind and this near its line. */
const RUNNING_ON = 10;
const ON_ITS_HEELS = 2.5;
const SAME_LINE = 0.8;
/** The fraction of the golden ratio, whose multiples spread evenly. */
const GOLDEN = 0.6180339887;

const searches = new WeakMap<Surface, RefugeSearch>();
const neighbours: number[] = [];

export function flee(
  sim: OrderingState & Writes<'chasing'>,
  entity: number,
  target: number | Point,
  distance: number,
): void {
  const { current } = sim;
  const before = sim.plans.get(entity);
  const same = before?.kind === 'flee' && before.distance === distance;
  begin(sim, entity, OrderKind.walk);
  sim.order.within[entity] = 0.5 * THERE;
  sim.chasing.fugitives = true;
  // A game may give the order on every frame. A threat that is somewhere else is taken for one that has moved.
  if (same) return void sim.plans.set(entity, Object.assign(before, { target }));
  const from = { x: current.x[entity], y: current.y[entity], z: current.z[entity] };
  const plan: FleePlan = {
    kind: 'flee',
    target,
    distance,
    from,
    plannedAt: -1,
    range: 0,
    tries: 0,
    lastResort: false,
    lastX: from.x,
    lastZ: from.z,
    queued: false,
    safe: false,
  };
  sim.plans.set(entity, plan);
  sim.router.cancel(entity);
  setTarget(sim, entity, from);
  sim.order.planning[entity] = 1;
  if (rangeOf(sim, entity, locateTarget(sim, plan)!) < distance) enqueue(sim, entity, plan);
}

function enqueue(sim: Writes<'chasing'>, entity: number, plan: FleePlan): void {
  // In the worker mode, the main thread's copy never searches.
  if (!plan.queued && !sim.remote) sim.chasing.queue.push(entity);
  plan.queued = true;
}

/** In a straight line over the ground, or up or down if that is more. */
function rangeOf({ current }: Reads<'current'>, entity: number, threat: Point): number {
  const across = length(current.x[entity] - threat.x, current.z[entity] - threat.z);
  return Math.max(across, Math.abs(current.y[entity] - threat.y));
}

function planFlight(sim: FleeingState, search: RefugeSearch, entity: number, plan: FleePlan, threat: Point): void {
  const { motion } = sim;
  const range = rangeOf(sim, entity, threat);
  const first = plan.plannedAt < 0;
  const moved = length(threat.x - plan.from.x, threat.z - plan.from.z) > THREAT_SHIFT;
  plan.tries = first || moved || range > plan.range + GAIN ? 0 : plan.tries + 1;
  plan.range = range;
  plan.plannedAt = sim.clock.time;
  plan.from = pointOf(threat);
  readSpot(sim, sim.current, entity, search.start);
  search.vx = motion.vx[entity];
  search.vz = motion.vz[entity];
  search.habit = (entity * GOLDEN) % 1;
  search.goal = Math.max(plan.distance, range + OVERRUN) + OVERRUN + OVERRUN_TIME * sim.traits.speed[entity];
  search.danger.assess(threat, plan.distance, motion.filter[entity]);
  search.find();
  plan.lastResort = search.cornered;
  if (search.run < THERE || plan.tries === MOST_TRIES) {
    plan.tries = MOST_TRIES;
    return;
  }
  retarget(sim, entity, search.refuge);
  if (first || moved) sim.choice.cause[entity] = Cause.order;
  sim.detail.skip[entity] = 0;
}

/** Once a slice: finds refuges for those who have waited longest, for one budget of nodes. */
export function planFlights(sim: FleeingState): void {
  const { queue } = sim.chasing;
  if (queue.length === 0) return;
  // An order that comes with a change, such as a door opened for it, is planned on the changed mesh.
  const { surface, mesh } = sim.navigation;
  mesh.maintain(MAINTENANCE_BUDGET);
  if (!searches.has(surface)) searches.set(surface, new RefugeSearch(surface));
  const search = searches.get(surface)!;
  const { danger } = search;
  // Nothing is kept from slice to slice, so a restored crowd does the same work.
  danger.filter = -1;
  let served = 0;
  for (danger.spent = 0; served < queue.length && danger.spent < BUDGET; served++) {
    const entity = queue[served];
    const plan = sim.plans.get(entity);
    if (plan?.kind !== 'flee' || !plan.queued) continue;
    plan.queued = false;
    danger.spent += SETUP_COST;
    const threat = locateTarget(sim, plan);
    const { mode, poly, filter } = sim.motion;
    if (threat && mode[entity] === Mode.awake && surface.isValid(poly[entity], filter[entity]))
      planFlight(sim, search, entity, plan, threat);
  }
  queue.splice(0, served);
}

/** Whether it would stop in the way of someone else who flees. */
function leadsOthers(sim: FleeingState, entity: number): boolean {
  const { current, choice } = sim;
  for (const other of sim.grid.around(current.x[entity], current.z[entity], ON_ITS_HEELS, neighbours)) {
    const x = current.x[entity] - current.x[other];
    const z = current.z[entity] - current.z[other];
    const ahead = x * choice.headingX[other] + z * choice.headingZ[other];
    const aside = Math.abs(x * choice.headingZ[other] - z * choice.headingX[other]);
    if (ahead <= 0 || ahead > ON_ITS_HEELS || aside > SAME_LINE) continue;
    if (x * choice.headingX[entity] + z * choice.headingZ[entity] <= 0) continue;
    if (Math.abs(current.y[other] - current.y[entity]) < STOREY && sim.plans.get(other)?.kind === 'flee') return true;
  }
  return false;
}

function reviewFlight(sim: FleeingState, entity: number, plan: FleePlan): void {
  const { order, current } = sim;
  const threat = locateTarget(sim, plan);
  const range = threat ? rangeOf(sim, entity, threat) : Infinity;
  const unplanned = plan.plannedAt < 0;
  const { from } = plan;
  const shift = threat ? length(threat.x - from.x, threat.z - from.z) : 0;
  const left = length(order.targetX[entity] - current.x[entity], order.targetZ[entity] - current.z[entity]);
  const spent = order.reached[entity] === 1;
  const huddled = left < HUDDLE && sim.rightOfWay.heldFor[entity] > HUDDLE_TIME;
  const cornered = plan.tries === MOST_TRIES || (plan.lastResort && shift < THREAT_SHIFT && (spent || huddled));
  plan.safe = range >= plan.distance;
  const clear = plan.safe && (unplanned || range >= plan.distance + SAFETY_MARGIN);
  if (cornered || (clear && (range > plan.distance + RUNNING_ON || !leadsOthers(sim, entity)))) {
    order.closing[entity] = 0;
    return markReached(sim, entity);
  }
  // The end of a route is not the end of a flight.
  order.reached[entity] = 0;
  const carried = length(current.x[entity] - plan.lastX, current.z[entity] - plan.lastZ) > CARRIED;
  plan.lastX = current.x[entity];
  plan.lastZ = current.z[entity];
  const cutOff = sim.router.status(entity) === RouteStatus.partial;
  const outdated = cutOff || shift > Math.max(THREAT_SHIFT, SHIFT_SHARE * range) || (clear && left < OVERRUN);
  const rested = sim.clock.time - plan.plannedAt >= REST;
  if (carried) plan.plannedAt = -1;
  if (plan.plannedAt < 0 || spent || (outdated && rested)) enqueue(sim, entity, plan);
}

/** Once a tick, before orders end: who is safe, who is cornered, and who needs a new plan. */
export function reviewFlights(sim: FleeingState): void {
  const { chasing } = sim;
  if (!chasing.fugitives) return;
  chasing.fugitives = false;
  for (const entity of sim.plans.keys()) {
    const plan = sim.plans.get(entity);
    if (plan?.kind !== 'flee') continue;
    chasing.fugitives = true;
    if (sim.motion.mode[entity] === Mode.awake) reviewFlight(sim, entity, plan);
    else sim.order.reached[entity] = 0;
  }
}
