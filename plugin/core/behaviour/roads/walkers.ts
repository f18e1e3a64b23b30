// People at a road. Whatever their order, they stop at the kerb, wait for a gap or their turn, and go straight over.
import type { Decision } from '../../avoidance/decision.ts';
import { OrderKind } from '../../components.ts';
import { handleOf } from '../../entities.ts';
import { clamp, length } from '../../maths.ts';
import { Spot } from '../../navigation/spot.ts';
import { draw, roll } from '../chance.ts';
import type { Director } from '../director.ts';
import { Gap } from './gaps.ts';
import { raiseKerb } from './kerb.ts';
import { acrossOf, alongOf, isLevelWith, isOnRoad, STOPPED } from './state.ts';
import type { CrossingState, RoadState, Walker } from './state.ts';

/** Metres from the kerb within which people heed a road, and within which they judge its traffic. */
const HEEDING = 5;
const JUDGING = 1.2;
/** Metres between a waiting body and the kerb. */
const KERB_GAP = 0.2;
/** Seconds over which the last stretch to a line is eased out. */
const STOPPING_TIME = 1;
/** A route goes onto the road when it gets this many metres past the kerb. */
const ONTO_ROAD = 0.4;
/** The most metres along the road for each metre across it. */
const SLANT = 0.35;
/** Whoever would step off within this many metres of a crossing uses it. */
const CROSSING_PULL = 1.5;
/** Seconds of waiting that make anyone fully willing. */
const PATIENCE = 45;
/** Someone this willing, who has waited this many seconds, takes the road one lane at a time. */
const BOLD = 0.75;
const BOLD_AFTER = 6;
/** The willingness of someone in mid-road, who turns back from nothing but a near miss. */
const COMMITTED = 1.5;
/** The longest that anyone goes without looking, s: a vehicle may change its speed. */
const LONGEST_REST = 2.5;
/** Seconds for which a zebra stays claimed after someone's last step toward it or on it. */
const CLAIM = 1.2;
/** Metres from a stopped vehicle's bumper at which people pass it. */
const BUMPER_GAP = 0.95;

const gap = new Gap();
const ahead = new Spot();
const habit = { state: 0 };
/** The NPC in the road's frame; `entry` is the `s` at which its route steps off the kerb. */
const own = { npc: 0, leader: 0, s: 0.5, t: 0.5, entry: 0.5, endsOnRoad: false };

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

/** Points the NPC at a place in the road's frame, if nothing is in the way. */
function headFor(director: Director, road: RoadState, decision: Decision, s: number, t: number): void {
  const x = (s - own.s) * road.dirX + (t - own.t) * road.dirZ;
  const z = (s - own.s) * road.dirZ - (t - own.t) * road.dirX;
  const distance = length(x, z);
  ahead.x = decision.spot.x + x;
  ahead.z = decision.spot.z + z;
  const { navigation, motion } = director.sim;
  if (distance < 0.05 || !navigation.surface.sees(decision.spot, ahead, motion.filter[decision.entity])) return;
  decision.headingX = x / distance;
  decision.headingZ = z / distance;
  decision.bendX = decision.bendZ = 0;
  decision.gapWidth = decision.gapDistance = Infinity;
}

/** Goes nearly straight over, on the walker's own line of a crossing, and round the ends of stopped vehicles. */
function steerOver(director: Director, road: RoadState, decision: Decision, walker: Walker, crossing?: CrossingState) {
  const { side } = walker;
  const u = side * own.t;
  const onPavement = u < -road.halfWidth - JUDGING;
  let toU = onPavement ? -road.halfWidth - 0.5 * JUDGING : Math.min(u + 3, road.halfWidth + 0.5);
  let toS = own.s;
  if (crossing) {
    habit.state = own.leader ^ ~road.salt;
    const line = crossing.s + (2 * roll(habit) - 1) * Math.max(0, crossing.halfWidth - 0.6);
    const outside = Math.abs(own.s - crossing.s) > crossing.halfWidth - 0.2;
    if (outside && u < -road.halfWidth) toU = Math.min(toU, -road.halfWidth - 0.5);
    const most = onPavement || outside ? Infinity : SLANT * (toU - u);
    toS += clamp(line - own.s, -most, most);
  } else if (!onPavement) {
    const across = side * (decision.headingX * road.dirZ - decision.headingZ * road.dirX);
    const along = decision.headingX * road.dirX + decision.headingZ * road.dirZ;
    toS += (toU - u) * clamp(along / Math.max(0.05, across), -SLANT, SLANT);
  }
  let blocked = false;
  for (let i = 0; i < road.vehicles.length; i++) {
    const vehicle = road.vehicles[i];
    if (vehicle.speed >= STOPPED || !isOnRoad(vehicle) || side * vehicle.t < u) continue;
    const flank = side * vehicle.t - vehicle.width / 2 - decision.radius - 0.2;
    const reach = vehicle.length / 2 + BUMPER_GAP;
    if (flank > toU || Math.abs(own.s - vehicle.s) > reach + 0.3) continue;
    const abreast = Math.abs(own.s - vehicle.s) < reach - 0.5;
    toS = vehicle.s + (own.s > vehicle.s ? reach : -reach);
    toU = abreast ? Math.max(u, flank) : Math.max(u + 1, flank);
    blocked = true;
  }
  const follows = own.leader !== own.npc && decision.stopsIn === Infinity;
  if (blocked || (!follows && !own.endsOnRoad && (crossing || !onPavement)))
    headFor(director, road, decision, toS, side * toU);
}

function mayStart(director: Director, crossing: CrossingState | undefined, following: boolean): boolean {
  if (!crossing) return true;
  if (crossing.type === 'signal') return crossing.phase === 'walk' || (following && crossing.phase === 'clear');
  if (!following && director.now < crossing.driversUntil) return false;
  crossing.claimedUntil = director.now + CLAIM;
  return true;
}

/** Looks at the traffic from a kerb or a lane's edge, and clears the walker for all the lanes, for one, or for none. */
function look(director: Director, road: RoadState, walker: Walker, crossing?: CrossingState): void {
  const { now } = director;
  const atKerb = walker.cleared <= -road.halfWidth;
  const following = own.leader !== own.npc;
  // Companions go when their leader has.
  if (following && (road.walkers.get(own.leader)?.cleared ?? Infinity) <= walker.cleared) return;
  if ((atKerb && !mayStart(director, crossing, following)) || now < walker.lookAt) return;
  const waited = walker.waitingSince < 0 ? 0 : now - walker.waitingSince;
  habit.state = own.leader ^ road.salt;
  const willingness = Math.min(1, draw(habit, road.willingness) + waited / PATIENCE);
  gap.willingness = following || crossing || !atKerb ? 1 : willingness;
  gap.limit = Infinity;
  gap.judge(road);
  let { wait } = gap;
  if (wait > 0 && (!atKerb || following || (!crossing && willingness >= BOLD && waited > BOLD_AFTER))) {
    gap.limit = walker.cleared + road.laneWidth;
    gap.judge(road);
    wait = gap.wait;
  }
  if (wait > 0) {
    // While a vehicle is yet to clear there is no need to perceive. At a crossing it may be about to stop.
    walker.lookAt = now + (crossing ? 0 : Math.min(LONGEST_REST, wait));
    return;
  }
  walker.cleared = gap.limit > road.halfWidth - 0.1 ? Infinity : gap.limit;
  walker.waitingSince = -1;
  walker.stands = false;
  if (!atKerb) return;
  const { timeToCollision } = gap;
  director.post('crossing', { npc: own.npc, name: road.name, at: crossing?.type ?? 'gap', waited, timeToCollision });
}

/** Someone slowed on the way over may find that the gap in a later lane has closed. They stop at its edge. */
function lookAgain(road: RoadState, walker: Walker): void {
  const edge = -road.halfWidth + road.laneWidth * Math.ceil((gap.u + road.halfWidth + 0.2) / road.laneWidth);
  if (edge >= walker.cleared || edge > road.halfWidth - 0.1 || edge - gap.u > JUDGING) return;
  gap.willingness = COMMITTED;
  gap.limit = edge + road.laneWidth;
  gap.judge(road);
  if (gap.wait > 0 && gap.barredAt > edge) walker.cleared = edge;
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
  gap.crossing = walker.crossing;
  if (walker.cleared > -road.halfWidth) {
    if (crossing) crossing.claimedUntil = now + CLAIM;
    lookAgain(road, walker);
  }
  const line = walker.cleared - (walker.cleared <= -road.halfWidth ? radius + KERB_GAP : 0);
  const before = walker.cleared;
  const inLine = !crossing || Math.abs(own.s - crossing.s) < crossing.halfWidth + 0.3;
  if ((line - u < JUDGING && inLine) || walker.stands) look(director, road, walker, crossing);
  else if (crossing?.type === 'zebra' && line - u < 2 * JUDGING) mayStart(director, crossing, false);
  if (walker.cleared !== before) return;
  raiseKerb(road, decision, walker.side, line + 0.1);

  const closing = walker.side * (decision.headingX * road.dirZ - decision.headingZ * road.dirX);
  if (sim.manners.heldFor[entity] > 0.3 && walker.cleared <= -road.halfWidth && inLine) walker.stands = true;
  if (closing > 0.3) decision.pace = Math.min(decision.pace, Math.max(0, line - u) / (STOPPING_TIME * closing));
  if (decision.pace < 0.2 || walker.stands) decision.pace = 0;
  if (decision.pace === 0 && walker.waitingSince < 0) walker.waitingSince = now;
}

/** Someone who only walks along a road keeps off its edge. */
function shunKerb(road: RoadState, decision: Decision): void {
  const nearness = road.halfWidth + decision.radius + KERB_GAP - Math.abs(own.t);
  const outward = Math.sign(own.t) * (decision.headingX * road.dirZ - decision.headingZ * road.dirX);
  const lacking = Math.min(0.7, nearness) - outward;
  if (nearness < -0.3 || lacking <= 0 || decision.stopsIn < 2) return;
  const x = decision.headingX + Math.sign(own.t) * lacking * road.dirZ;
  const z = decision.headingZ - Math.sign(own.t) * lacking * road.dirX;
  const size = length(x, z) + 1e-9;
  decision.headingX = x / size;
  decision.headingZ = z / size;
}

export function heedRoad(director: Director, road: RoadState, decision: Decision): void {
  const { sim } = director;
  const { spot, entity, guide } = decision;
  own.t = acrossOf(road, spot.x, spot.z);
  own.s = alongOf(road, spot.x, spot.z);
  if (Math.abs(own.t) > road.halfWidth + HEEDING + 3) return;
  own.npc = handleOf(sim, entity);
  own.leader = director.leaderOf(own.npc);
  own.entry = own.s;
  own.endsOnRoad = decision.guided && Math.abs(acrossOf(road, guide.endX, guide.endZ)) < road.halfWidth;
  let walker = road.walkers.get(own.npc);
  const near = Math.abs(own.t) < road.halfWidth + HEEDING && own.s > -HEEDING && own.s < road.length + HEEDING;
  if (near && isLevelWith(road, own.s, spot.y) && sim.order.kind[entity] !== OrderKind.idle) {
    const guiding = own.leader === own.npc ? undefined : road.walkers.get(own.leader);
    const inRoad = Math.abs(own.t) < road.halfWidth;
    if (own.leader !== own.npc) own.endsOnRoad = false;
    for (let turn = 0; turn < (inRoad ? 2 : 1); turn++) {
      const likely = inRoad && walker ? walker.side : own.t > 0 ? -1 : 1;
      const side = turn === 0 ? likely : -likely;
      const carriesOn = inRoad && walker?.side === side && side * own.t > road.halfWidth - 2 * ONTO_ROAD;
      if (!leadsOver(road, decision, side) && guiding?.side !== side && !carriesOn) continue;
      if (walker?.side !== side) {
        // Whoever is in a lane already gets out of it.
        const lanesIn = Math.max(0, Math.ceil((side * own.t + road.halfWidth - ONTO_ROAD) / road.laneWidth));
        const cleared = lanesIn >= road.lanes.length ? Infinity : lanesIn * road.laneWidth - road.halfWidth;
        walker = { side, cleared, crossing: 0, waitingSince: -1, lookAt: 0, stands: false };
        road.walkers.set(own.npc, walker);
      }
      if (guiding?.crossing) own.entry = director.get<CrossingState>(guiding.crossing)?.s ?? own.entry;
      return cross(director, road, decision, walker);
    }
    if (own.s > 0 && own.s < road.length && !own.endsOnRoad) shunKerb(road, decision);
  }
  const beside = own.s > 0 && own.s < road.length && Math.abs(own.t) > road.halfWidth - ONTO_ROAD;
  const toward = own.t > 0 ? -1 : 1;
  const staysOff =
    !own.endsOnRoad && Math.abs(acrossOf(road, sim.order.endX[entity], sim.order.endZ[entity])) > road.halfWidth;
  if (beside && staysOff && isLevelWith(road, own.s, spot.y)) raiseKerb(road, decision, toward, -road.halfWidth);
  if (walker) road.walkers.delete(own.npc);
}
