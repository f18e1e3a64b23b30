// A gap shuffles a march. Members then exchange places, so that the first to come take the far ones, and nobody has to
// push through those who stand.
import { Cause, Mode } from '../../world/components.ts';
import { type OrderingState, retarget } from '../orders.ts';
import type { Reads } from '../state.ts';
import type { March, Member } from './state.ts';

type SwappingState = OrderingState & Reads<'shape'>;

/** Each member's place is reviewed once in this many ticks, as far as this many pairs in a tick allow. */
const REVIEW_PERIOD = 5;
const MOST_PAIRS = 20_000;
/** Someone with a place of their own gives it up only within this many seconds of getting there. */
const LAST_MOMENT = 2;
/** An exchange must take twice this from the sum of the squared distances, m². */
const LEAST_GAIN = 0.15;

const place = { x: 0.5, y: 0.5, z: 0.5 };
const other = { x: 0.5, y: 0.5, z: 0.5 };

function readPlace({ order }: Reads<'order'>, entity: number, out: typeof place): void {
  out.x = order.targetX[entity];
  out.y = order.targetY[entity];
  out.z = order.targetZ[entity];
}

function canSwap({ order, motion }: Reads<'order' | 'motion'>, { entity, beyond, swapsLeft }: Member): boolean {
  return beyond >= 0 && swapsLeft > 0 && !order.reached[entity] && motion.mode[entity] === Mode.awake;
}

/** The member of the same size with whom an exchange gains most, if any does. */
function findPartner(sim: SwappingState, { members, axisX, axisZ }: March, member: Member): Member | undefined {
  const { current, order, shape, motion } = sim;
  const own = member.entity;
  let best: Member | undefined;
  let most = LEAST_GAIN;
  for (let i = 0; i < members.length; i++) {
    const { entity, beyond, left } = members[i];
    // Someone with corners still to round counts as being that far straight behind their place.
    const x = beyond > 0 ? order.targetX[entity] - left * axisX : current.x[entity];
    const z = beyond > 0 ? order.targetZ[entity] - left * axisZ : current.z[entity];
    const gain =
      (x - current.x[own]) * (order.targetX[own] - order.targetX[entity]) +
      (z - current.z[own]) * (order.targetZ[own] - order.targetZ[entity]);
    if (gain <= most || !canSwap(sim, members[i]) || motion.filter[entity] !== motion.filter[own]) continue;
    if (shape.radius[entity] !== shape.radius[own] || shape.spine[entity] !== shape.spine[own]) continue;
    most = gain;
    best = members[i];
  }
  return best;
}

function send(sim: SwappingState, member: Member, to: typeof place): void {
  retarget(sim, member.entity, to);
  sim.choice.cause[member.entity] = Cause.order;
  member.beyond = -1;
}

export function swapPlaces(sim: SwappingState, march: March): void {
  const { members, ownPlaces } = march;
  for (let n = Math.ceil(Math.min(members.length / REVIEW_PERIOD, MOST_PAIRS / members.length)); n > 0; n--) {
    march.cursor = (march.cursor + 1) % members.length;
    const member = members[march.cursor];
    if (member.beyond !== 0 || !canSwap(sim, member) || (ownPlaces && member.left > LAST_MOMENT * march.pace)) continue;
    const partner = findPartner(sim, march, member);
    if (!partner) continue;
    member.swapsLeft--;
    readPlace(sim, member.entity, place);
    readPlace(sim, partner.entity, other);
    send(sim, member, other);
    send(sim, partner, place);
  }
}
