// People at a road. Whatever their order, they stop at the kerb, wait for a gap or their turn, and go straight over.
import { requestRoute } from '../../orders/orders.ts';
import { excuse } from '../../orders/blame.ts';
import type { Decision } from '../../perception/decision.ts';
import { OrderKind } from '../../world/components.ts';
import { handleOf } from '../../world/entities.ts';
import type { Director, System } from '../director.ts';
import { intendedSide } from './intent.ts';
import { addStopLine, avoidVehicleSides, clearStopLines, obeyStopLines } from './kerb.ts';
import { CLAIM, gap, isEndangered, look, lookAgain, mayStart } from './looking.ts';
import { acrossOf, alongOf, type CrossingState, isLevelWith, type RoadState, type Walker } from './state.ts';
import { keepOffKerb, steerOver } from './steering.ts';
import { KERB_GAP, LOOKING_RANGE, ONTO_ROAD, own, ROAD_RANGE } from './walker.ts';

/** Seconds over which the last stretch to a line is eased out. */
const STOPPING_TIME = 1;
/** People come to rest about this many metres short of a line, so between lanes they aim that much past it. */
const SHORT_STOP = 0.12;
/** Whoever would step off within this many metres of a crossing uses it. */
const CROSSING_PULL = 1.5;
/** Metres of play beyond the gutter for someone who goes round a post by it. */
const GUTTER_PLAY = 0.15;
/** The multiple of their pace at which people get out of a vehicle's way. */
const HURRY = 1.5;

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
  // Whoever has come to a halt beside a crossing, behind a post say, goes from there.
  const inLine = !crossing || walker.waitingSince >= 0 || Math.abs(own.s - crossing.s) < crossing.halfWidth + 0.3;
  if ((line - u < LOOKING_RANGE && inLine) || walker.stands) look(director, road, walker, crossing);
  else if (crossing?.type === 'zebra' && line - u < 2 * LOOKING_RANGE) mayStart(director, crossing, false);
  if (walker.cleared !== before) return;
  // However late, nobody presses on into traffic.
  if (line - u < LOOKING_RANGE || walker.stands) excuse(sim, entity);
  addStopLine(road, decision, walker.side, Math.min(line + 0.1, walker.cleared + SHORT_STOP));

  const closing = walker.side * (decision.headingX * road.dirZ - decision.headingZ * road.dirX);
  if (sim.rightOfWay.heldFor[entity] > 0.3 && walker.cleared <= -road.halfWidth && inLine) walker.stands = true;
  if (closing > 0.3) decision.pace = Math.min(decision.pace, Math.max(0, line - u) / (STOPPING_TIME * closing));
  if (decision.pace < 0.2 || walker.stands) decision.pace = 0;
  if (decision.pace === 0 && walker.waitingSince < 0) walker.waitingSince = now;
}

function setOut(road: RoadState, side: number): Walker {
  // Whoever is in a lane already gets out of it.
  const lanesIn = Math.max(0, Math.ceil((side * own.t + road.halfWidth - ONTO_ROAD) / road.laneWidth));
  const cleared = lanesIn >= road.lanes.length ? Infinity : lanesIn * road.laneWidth - road.halfWidth;
  const walker = { side, cleared, crossing: 0, waitingSince: -1, lookAt: 0, stands: false };
  road.walkers.set(own.npc, walker);
  return walker;
}

function steerAtRoad(director: Director, road: RoadState, decision: Decision): void {
  const { sim } = director;
  const { spot, entity } = decision;
  const { halfWidth, walkers } = road;
  own.t = acrossOf(road, spot.x, spot.z);
  own.s = alongOf(road, spot.x, spot.z);
  if (Math.abs(own.t) > halfWidth + 2 * ROAD_RANGE) return;
  own.npc = handleOf(sim, entity);
  own.leader = director.leaderOf(own.npc);
  own.entry = own.s;
  const kind = sim.order.kind[entity];
  const following = own.leader !== own.npc && kind === OrderKind.follow;
  const hasEnd = kind === OrderKind.idle || (decision.guided && !following);
  own.endsOnRoad = hasEnd && Math.abs(acrossOf(road, sim.order.endX[entity], sim.order.endZ[entity])) < halfWidth;
  const walker = walkers.get(own.npc);
  const near = Math.abs(own.t) < halfWidth + ROAD_RANGE && isLevelWith(road, own.s, spot.y);
  if (near) avoidVehicleSides(road, decision);
  const guiding = following ? walkers.get(own.leader) : undefined;
  const within = own.s > -ROAD_RANGE && own.s < road.length + ROAD_RANGE;
  const over = walker !== undefined && walker.side * own.t > halfWidth;
  const active = near && within && kind !== OrderKind.idle && !over;
  const side = active ? intendedSide(sim.router, road, decision, walker, guiding) : 0;
  if (side !== 0) {
    if (guiding?.crossing) own.entry = director.get<CrossingState>(guiding.crossing)?.s ?? own.entry;
    return cross(director, road, decision, walker?.side === side ? walker : setOut(road, side));
  }
  if (near && own.s > 0 && own.s < road.length && !own.endsOnRoad) {
    const gutter = active && own.inGutter ? ONTO_ROAD + GUTTER_PLAY : 0;
    if (kind !== OrderKind.idle && !gutter) keepOffKerb(road, decision);
    if (Math.abs(own.t) > halfWidth - ONTO_ROAD) addStopLine(road, decision, own.t > 0 ? -1 : 1, gutter - halfWidth);
  }
  if (!walker) return;
  walkers.delete(own.npc);
  // They came over on a line of their own, so the corner that their route had at this kerb is of no use.
  if (walker.side * own.t > 0 && walker.cleared === Infinity && kind === OrderKind.walk) requestRoute(sim, entity);
}

function forgetWalker(director: Director, npc: number): void {
  for (const road of director.all<RoadState>('road')) road.walkers.delete(npc);
}

/** The part of roads, and of their crossings, that runs inside the step. */
export const roadSteering: System<RoadState> = {
  kind: 'road',
  order: 110,
  coupled: true,
  copySteering: (to, from) => void (to.walkers = from.walkers),
  aim(director, decision) {
    const all = director.all<RoadState>('road');
    clearStopLines();
    for (let i = 0; i < all.length; i++) steerAtRoad(director, all[i], decision);
  },
  wish: (_director, decision) => obeyStopLines(decision),
  removed: forgetWalker,
  absent: forgetWalker,
};
export const crossingSteering: System<CrossingState> = {
  kind: 'crossing',
  order: 100,
  coupled: true,
  copySteering: (to, from) => void (to.claimedUntil = from.claimedUntil),
};
