// The line that people take at a road.
import type { Decision } from '../../perception/decision.ts';
import { clamp, length } from '../../support/maths.ts';
import { Spot } from '../../navigation/spot.ts';
import { requestRoute } from '../../orders/orders.ts';
import { roll } from '../chance.ts';
import type { Director } from '../director.ts';
import { findPassage, passage } from './passages.ts';
import { acrossOf, type CrossingState, type RoadState, type Walker } from './state.ts';
import { habit, LOOKING_RANGE, KERB_GAP, own } from './walker.ts';

/** The most metres along the road for each metre across it. */
const SLANT = 0.35;
/** A route whose next corner lies this many metres behind is planned again. */
const PASSED = 0.3;

const ahead = new Spot();
const beyond = new Spot();
const rejoining = new Spot();

/** Whether a straight walk leads from one spot to the place in `passage`, which is written to the other. */
function reaches({ sim }: Director, road: RoadState, entity: number, side: number, from: Spot, to: Spot): boolean {
  to.x = road.from.x + passage.s * road.dirX + side * passage.u * road.dirZ;
  to.z = road.from.z + passage.s * road.dirZ - side * passage.u * road.dirX;
  return sim.navigation.surface.sees(from, to, sim.motion.filter[entity]);
}

/** The route knows the way round posts and fences. It is left only for a line that is clear to the far kerb, and back to it there. */
function leadsOn(director: Director, road: RoadState, entity: number, side: number): boolean {
  passage.u = road.halfWidth + 0.5;
  if (!reaches(director, road, entity, side, ahead, beyond)) return false;
  passage.s = own.exit;
  return Number.isNaN(own.exit) || reaches(director, road, entity, side, beyond, rejoining);
}

function headAhead(decision: Decision): void {
  const x = ahead.x - decision.spot.x;
  const z = ahead.z - decision.spot.z;
  const distance = length(x, z);
  if (distance < 0.05) return;
  decision.headingX = x / distance;
  decision.headingZ = z / distance;
  decision.bendX = decision.bendZ = 0;
  decision.gapWidth = decision.gapDistance = Infinity;
}

/** Goes nearly straight over, on the walker's own line of a crossing, and round the ends of stopped vehicles. */
export function steerOver(
  director: Director,
  road: RoadState,
  decision: Decision,
  walker: Walker,
  crossing?: CrossingState,
) {
  const { side } = walker;
  const { entity } = decision;
  const u = side * own.t;
  const onPavement = u < -road.halfWidth - LOOKING_RANGE;
  let toU = onPavement ? -road.halfWidth - 0.5 * LOOKING_RANGE : Math.min(u + 3, road.halfWidth + 0.5);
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
  passage.s = toS;
  passage.u = toU;
  const blocked = findPassage(road, own.s, u, side, decision.radius);
  // Companions keep their places up to the kerb. In the road, each goes straight over.
  const follows = own.leader !== own.npc && decision.stopsIn === Infinity && u < -road.halfWidth;
  if (!blocked && (follows || own.endsOnRoad || own.skirts || (onPavement && !crossing))) return;
  const clear =
    reaches(director, road, entity, side, decision.spot, ahead) && (blocked || leadsOn(director, road, entity, side));
  if (clear) headAhead(decision);
  if (!decision.guided || director.sim.order.planning[entity]) return;
  // A route that was left is mended back to its old corners, and would wind round whatever has come between.
  const { guide, spot, headingX, headingZ } = decision;
  const along = clear
    ? (guide.x - spot.x) * headingX + (guide.z - spot.z) * headingZ
    : side * acrossOf(road, guide.x, guide.z) - u;
  if (along < -PASSED) requestRoute(director.sim, entity);
}

/** Someone who only walks along a road keeps off its edge. */
export function keepOffKerb(road: RoadState, decision: Decision): void {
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
