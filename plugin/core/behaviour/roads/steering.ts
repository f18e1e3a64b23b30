// The line that people take at a road.
import type { Decision } from '../../avoidance/decision.ts';
import { clamp, length } from '../../maths.ts';
import { Spot } from '../../navigation/spot.ts';
import { roll } from '../chance.ts';
import type { Director } from '../director.ts';
import { findPassage, passage } from './passages.ts';
import type { CrossingState, RoadState, Walker } from './state.ts';
import { habit, JUDGING, KERB_GAP, own } from './walker.ts';

/** The most metres along the road for each metre across it. */
const SLANT = 0.35;

const ahead = new Spot();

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
export function steerOver(
  director: Director,
  road: RoadState,
  decision: Decision,
  walker: Walker,
  crossing?: CrossingState,
) {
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
  passage.s = toS;
  passage.u = toU;
  const blocked = findPassage(road, own.s, u, side, decision.radius);
  // Companions keep their places up to the kerb. In the road, each goes straight over.
  const follows = own.leader !== own.npc && decision.stopsIn === Infinity && u < -road.halfWidth;
  if (blocked || (!follows && !own.endsOnRoad && (crossing || !onPavement)))
    headFor(director, road, decision, passage.s, side * passage.u);
}

/** Someone who only walks along a road keeps off its edge. */
export function shunKerb(road: RoadState, decision: Decision): void {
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
