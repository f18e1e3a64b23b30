// People at a road. Whatever their order, they stop at the kerb, wait for a gap or their turn, and go straight over.
import type { Decision } from '../../avoidance/decision.ts';
import { OrderKind } from '../../components.ts';
import { handleOf } from '../../entities.ts';
import { clamp } from '../../maths.ts';
import { requestRoute } from '../../orders/orders.ts';
import type { Director } from '../director.ts';
import { mindFlanks, raiseKerb } from './kerb.ts';
import { CLAIM, gap, isEndangered, look, lookAgain, mayStart } from './looking.ts';
import { acrossOf, alongOf, isLevelWith } from './state.ts';
import type { CrossingState, RoadState, Walker } from './state.ts';
import { shunKerb, steerOver } from './steering.ts';
import { JUDGING, KERB_GAP, own } from './walker.ts';

/** Metres from the kerb within which people heed a road. */
const HEEDING = 5;
/** Seconds over which the last stretch to a line is eased out. */
const STOPPING_TIME = 1;
/** People come to rest about this many metres short of a line, so between lanes they aim that much past it. */
const SHORT_STOP = 0.12;
/** A route goes onto the road when it gets this many metres past the kerb. */
const ONTO_ROAD = 0.4;
/** Whoever would step off within this many metres of a crossing uses it. */
const CROSSING_PULL = 1.5;
/** The multiple of their pace at which people get out of a vehicle's way. */
const HURRY = 1.5;

/** Whether the route leads onto the road, or further over it, for someone who crosses toward `side`. */
function leadsOver(road: RoadState, decision: Decision, side: number): boolean {
  const { guide, guided, headingX, headingZ } = decision;
  const mark = Math.max(-road.halfWidth + ONTO_ROAD, side * own.t);
  let s = own.s;
  let u = side * own.t;
  for (let leg = 0; leg < 2; leg++) {
    const x = !guided ? decision.spot.x + 3 * headingX : leg === 0 ? guide.x : guide.nextX;
    const z = !guided ? decision.spot.z + 3 * headingZ : leg === 0 ? guide.z : guide.nextZ;
    const toS = alongOf(road, x, z);
    const toU = side * acrossOf(road, x, z);
    if (toU > mark) {
      own.entry = s + (toS - s) * clamp((-road.halfWidth - u) / (toU - u), 0, 1);
      return Math.abs(own.entry - own.s) < HEEDING && own.entry > 0 && own.entry < road.length;
    }
    s = toS;
    u = toU;
  }
  return false;
}

function findCrossing(director: Director, road: RoadState): CrossingState | undefined {
  const crossings = director.all<CrossingState>('crossing');
  for (let i = 0; i < crossings.length; i++) {
    const crossing = crossings[i];
    if (crossing.road === road.id && Math.abs(own.entry - crossing.s) < crossing.halfWidth + CROSSING_PULL)
      return crossing;
  }
  return undefined;
}

function cross(director: Director, road: RoadState, decision: Decision, walker: Walker): void {
  const { sim, now } = director;
  const { entity, radius } = decision;
  const u = walker.side * own.t;
  if (walker.cleared <= -road.halfWidth) walker.crossing = findCrossing(director, road)?.id ?? 0;
  const crossing = director.get<CrossingState>(walker.crossing);
  // Nobody dawdles or waits for a friend in the road.
  const free = sim.traits.speed[entity];
  if (u > -road.halfWidth && !own.endsOnRoad) decision.pace = Math.max(decision.pace, 0.85 * free);
  steerOver(director, road, decision, walker, crossing);

  gap.s = own.s;
  gap.u = u;
  gap.side = walker.side;
  gap.radius = radius;
  gap.pace = Math.max(0.1, director.parties.has(own.npc) ? 0.85 * free : free);
  gap.crossing = crossing?.phase === 'drive' ? undefined : crossing;
  if (walker.cleared > -road.halfWidth) {
    if (crossing) crossing.claimedUntil = now + CLAIM;
    if (isEndangered(road)) decision.pace = Math.min(sim.mobility.forwardSpeed[entity], HURRY * free);
    lookAgain(road, walker);
  }
  const line = walker.cleared - (walker.cleared <= -road.halfWidth ? radius + KERB_GAP : -SHORT_STOP);
  const before = walker.cleared;
  const inLine = !crossing || Math.abs(own.s - crossing.s) < crossing.halfWidth + 0.3;
  if ((line - u < JUDGING && inLine) || walker.stands) look(director, road, walker, crossing);
  else if (crossing?.type === 'zebra' && line - u < 2 * JUDGING) mayStart(director, crossing, false);
  if (walker.cleared !== before) return;
  raiseKerb(road, decision, walker.side, Math.min(line + 0.1, walker.cleared + SHORT_STOP));

  const closing = walker.side * (decision.headingX * road.dirZ - decision.headingZ * road.dirX);
  if (sim.manners.heldFor[entity] > 0.3 && walker.cleared <= -road.halfWidth && inLine) walker.stands = true;
  if (closing > 0.3) decision.pace = Math.min(decision.pace, Math.max(0, line - u) / (STOPPING_TIME * closing));
  if (decision.pace < 0.2 || walker.stands) decision.pace = 0;
  if (decision.pace === 0 && walker.waitingSince < 0) walker.waitingSince = now;
}

/** The side that the NPC means to cross toward, or 0. */
function intendedSide(road: RoadState, decision: Decision, walker?: Walker, guiding?: Walker): number {
  const inRoad = Math.abs(own.t) < road.halfWidth;
  const likely = inRoad && walker ? walker.side : own.t > 0 ? -1 : 1;
  if (leadsOver(road, decision, likely) || guiding?.side === likely) return likely;
  if (!inRoad) return 0;
  // A companion who is ahead of the leader waits on the far side, and does not go back for them.
  if (walker && own.leader !== own.npc) return likely;
  // Going round a vehicle takes people off their route, whose next corner may then lie behind them.
  const { guided, guide } = decision;
  const boundOver = guided && likely * acrossOf(road, guide.endX, guide.endZ) > road.halfWidth;
  if (walker && (boundOver || likely * own.t > road.halfWidth - 2 * ONTO_ROAD)) return likely;
  return leadsOver(road, decision, -likely) || guiding?.side === -likely ? -likely : 0;
}

function setOut(road: RoadState, side: number): Walker {
  // Whoever is in a lane already gets out of it.
  const lanesIn = Math.max(0, Math.ceil((side * own.t + road.halfWidth - ONTO_ROAD) / road.laneWidth));
  const cleared = lanesIn >= road.lanes.length ? Infinity : lanesIn * road.laneWidth - road.halfWidth;
  const walker = { side, cleared, crossing: 0, waitingSince: -1, lookAt: 0, stands: false };
  road.walkers.set(own.npc, walker);
  return walker;
}

export function heedRoad(director: Director, road: RoadState, decision: Decision): void {
  const { sim } = director;
  const { spot, entity } = decision;
  const { halfWidth, walkers } = road;
  own.t = acrossOf(road, spot.x, spot.z);
  own.s = alongOf(road, spot.x, spot.z);
  if (Math.abs(own.t) > halfWidth + 2 * HEEDING) return;
  own.npc = handleOf(sim, entity);
  own.leader = director.leaderOf(own.npc);
  own.entry = own.s;
  const kind = sim.order.kind[entity];
  const following = own.leader !== own.npc && kind === OrderKind.follow;
  const hasEnd = kind === OrderKind.idle || (decision.guided && !following);
  own.endsOnRoad = hasEnd && Math.abs(acrossOf(road, sim.order.endX[entity], sim.order.endZ[entity])) < halfWidth;
  const walker = walkers.get(own.npc);
  const near = Math.abs(own.t) < halfWidth + HEEDING && isLevelWith(road, own.s, spot.y);
  if (near) mindFlanks(road, decision);
  const guiding = following ? walkers.get(own.leader) : undefined;
  const within = own.s > -HEEDING && own.s < road.length + HEEDING;
  const side = near && within && kind !== OrderKind.idle ? intendedSide(road, decision, walker, guiding) : 0;
  if (side !== 0) {
    if (guiding?.crossing) own.entry = director.get<CrossingState>(guiding.crossing)?.s ?? own.entry;
    return cross(director, road, decision, walker?.side === side ? walker : setOut(road, side));
  }
  if (near && own.s > 0 && own.s < road.length && !own.endsOnRoad) {
    if (kind !== OrderKind.idle) shunKerb(road, decision);
    if (Math.abs(own.t) > halfWidth - ONTO_ROAD) raiseKerb(road, decision, own.t > 0 ? -1 : 1, -halfWidth);
  }
  if (!walker) return;
  walkers.delete(own.npc);
  // They came over on a line of their own, so the corner that their route had at this kerb is of no use.
  if (walker.side * own.t > 0 && walker.cleared === Infinity && kind === OrderKind.walk) requestRoute(sim, entity);
}
