// When people look at the traffic, and what they make of it.
import { draw } from '../chance.ts';
import type { Director } from '../director.ts';
import { Gap } from './gaps.ts';
import type { CrossingState, RoadState, Walker } from './state.ts';
import { habit, LOOKING_RANGE, own } from './walker.ts';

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
export const CLAIM = 1.2;

/** The caller fills in the walker before it asks anything here. */
export const gap = /* @__PURE__ */ new Gap();

export function mayStart(director: Director, crossing: CrossingState | undefined, following: boolean): boolean {
  if (!crossing) return true;
  if (crossing.type === 'signal') return crossing.phase === 'walk' || (following && crossing.phase === 'clear');
  if (!following && director.now < crossing.driversUntil) return false;
  crossing.claimedUntil = director.now + CLAIM;
  return true;
}

/** Looks at the traffic from a kerb or a lane's edge, and clears the walker for all the lanes, for one, or for none. */
export function look(director: Director, road: RoadState, walker: Walker, crossing?: CrossingState): void {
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
  // There is no room between lanes for a group.
  const bold = !crossing && willingness >= BOLD && waited > BOLD_AFTER && !director.parties.has(own.npc);
  if (wait > 0 && (!atKerb || following || bold)) {
    // Stopping at the lane's edge takes longer than walking on.
    gap.willingness = 0.5;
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

/** Someone slowed or hurried on the way may find that the gap in the next lane has closed. They stop at its edge. */
export function lookAgain(road: RoadState, walker: Walker): void {
  gap.willingness = COMMITTED;
  gap.limit = gap.u + road.laneWidth;
  gap.judge(road);
  if (gap.barredAt === Infinity) return;
  const lane = Math.max(0, Math.floor((gap.barredAt + road.halfWidth) / road.laneWidth));
  const edge = lane * road.laneWidth - road.halfWidth;
  if (edge - gap.u < LOOKING_RANGE) walker.cleared = Math.min(walker.cleared, edge);
}

/** Whether a vehicle is bearing down on the very spot where the walker is. */
export function isEndangered(road: RoadState): boolean {
  gap.willingness = 0;
  gap.limit = gap.u + road.laneWidth / 2;
  gap.judge(road);
  return gap.inPath;
}
