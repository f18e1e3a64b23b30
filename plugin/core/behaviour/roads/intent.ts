// What someone's route means to do at a road: keep off it, go over it, or only step into it to get round something.
import type { Decision } from '../../perception/decision.ts';
import { clamp, length } from '../../support/maths.ts';
import type { Router } from '../../navigation/router.ts';
import { Spot } from '../../navigation/spot.ts';
import { acrossOf, alongOf, type RoadState, type Walker } from './state.ts';
import { ROAD_RANGE, KERB_GAP, ONTO_ROAD, own } from './walker.ts';

/** A route is read for two legs, and beyond them for this many metres: a post at the kerb makes several short ones. */
const READING = 4;
/** A corner within this many metres of the kerb is on it. */
const AT_KERB = 0.02;

const to = new Spot();

/** Notes where the route leaves the road, reading on from a corner in it, which is in `to`. */
function findExit(router: Router, road: RoadState, entity: number, corner: number, side: number): void {
  for (; corner; corner = router.readNext(entity, corner, to)) {
    const u = side * acrossOf(road, to.x, to.z);
    if (Math.abs(u) < road.halfWidth - AT_KERB) continue;
    own.skirts = u < 0;
    if (u < road.halfWidth + ONTO_ROAD) own.exit = alongOf(road, to.x, to.z);
    return;
  }
}

/** Whether the route leads onto the road, or further over it, for someone who crosses toward `side`. */
function leadsOver(router: Router, road: RoadState, decision: Decision, side: number): boolean {
  const { entity, guided, spot } = decision;
  const mark = Math.max(-road.halfWidth + ONTO_ROAD, side * own.t);
  let s = own.s;
  let u = side * own.t;
  // Someone with no route has one leg, along their heading.
  to.x = spot.x + 3 * decision.headingX;
  to.z = spot.z + 3 * decision.headingZ;
  for (let leg = 0, corner = 0, read = 0; leg < 2 || read < READING; leg++) {
    if (guided) corner = router.readNext(entity, corner, to);
    if (guided && !corner) break;
    const toS = alongOf(road, to.x, to.z);
    const toU = side * acrossOf(road, to.x, to.z);
    if (toU > mark) {
      own.entry = s + (toS - s) * clamp((-road.halfWidth - u) / (toU - u), 0, 1);
      findExit(router, road, entity, corner, side);
      return Math.abs(own.entry - own.s) < ROAD_RANGE && own.entry > 0 && own.entry < road.length;
    }
    if (!guided) break;
    read += length(toS - s, toU - u);
    // A corner on the kerb is the road's own. One just beside it belongs to a post.
    const past = toU + road.halfWidth;
    if (read < READING && past > -decision.radius - KERB_GAP && Math.abs(past) > AT_KERB) own.inGutter = true;
    s = toS;
    u = toU;
  }
  return false;
}

/** The side that the NPC means to cross toward, or 0. */
export function intendedSide(
  router: Router,
  road: RoadState,
  decision: Decision,
  walker?: Walker,
  guiding?: Walker,
): number {
  own.skirts = own.inGutter = false;
  own.exit = NaN;
  const inRoad = Math.abs(own.t) < road.halfWidth;
  const likely = inRoad && walker ? walker.side : own.t > 0 ? -1 : 1;
  if (leadsOver(router, road, decision, likely) || guiding?.side === likely) return likely;
  if (!inRoad) return 0;
  // A companion who is ahead of the leader waits on the far side, and does not go back for them.
  if (walker && own.leader !== own.npc) return likely;
  // Going round a vehicle takes people off their route, whose next corner may then lie behind them.
  const { guided, guide } = decision;
  const boundOver = guided && likely * acrossOf(road, guide.endX, guide.endZ) > road.halfWidth;
  if (walker && (boundOver || likely * own.t > road.halfWidth - 2 * ONTO_ROAD)) return likely;
  return leadsOver(router, road, decision, -likely) || guiding?.side === -likely ? -likely : 0;
}
