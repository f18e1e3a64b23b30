// Never stuck. Everyone on a route keeps a timetable, and the later they are, the less they let stand in their way.
// docs/never-stuck.md argues why every order therefore ends.
import { Lane } from '../avoidance/state.ts';
import type { Decision } from '../perception/decision.ts';
import { TICK } from '../world/clock.ts';
import { OrderKind } from '../world/components.ts';
import type { Reads, Writes } from './state.ts';

type ProgressState = Reads<'shape' | 'motion' | 'traits' | 'mobility' | 'order' | 'choice' | 'rightOfWay' | 'grid'> & Writes<'progress'>;

const cache:any={};const E=(k:string,d:number):number=>cache[k]??=+(process.env[k]??d);
/** Seconds late at which an NPC stops taking turns, turns its shoulders, starts to squeeze, and can no longer be held. */
const PRESS_AFTER = E('PA',15);
const SQUEEZE_AFTER = E('SA',22);
const OVERDUE = E("OD",26);
/** The timetable allows this many times the free time. Someone overdue is sure of this share of their speed. */
const ALLOWANCE = 2.9;
export const SURE_PACE = 0.5;
/** Getting this many metres nearer ends a hold-up, or as far as it walks in this many seconds. */
const HEADWAY = E('HW',1.2);
const HEADWAY_TIME = 2;
/**
 * How fast a hold-up counts in a queue that all go one way in, which will clear by itself; and with nobody to blame,
 * for a person and for a body that is slow to turn.
 */
const QUEUE_RATE = E('QR',0.7);
const ALONE_RATE = 10;
const UNWIELDY_RATE = 2.5;
/** Those within this gap ahead are to blame, m. Courses are the same, or opposed, beyond this cosine. */
const BLAME_GAP = 1.6;
const ALIGNED = 0.5;
/** Two whose routes end within this many metres are not opposed: they only come at one gap from two sides. */
const SAME_END = 1.5;
/** Seconds for which word of what holds up the front of a file is believed. */
const NEWS_TIME = 4;

/** What one review has found so far. */
const review = { gain: 0.5, anyone: false, opposed: false, pressed: false, jostled: false, unwieldy: false };

/** Finds who is in the way. What holds up those in front holds up this NPC too, so word of it passes down a file. */
function findBlame(sim: Reads<'shape' | 'order' | 'choice' | 'grid'> & Writes<'progress'>, decision: Decision): void {
  const { entity, seen } = decision;
  const { progress, order, choice } = sim;
  review.anyone = review.pressed = review.jostled = false;
  for (let i = 0; i < seen.count; i++) {
    const other = sim.grid.entities[seen.entry[i]];
    if (progress.pressing[other] && seen.distance[i] < decision.radius + sim.shape.radius[other] + E('JO',0.05)) review.jostled = true;
    if (seen.ahead[i] <= 0 || seen.distance[i] > decision.radius + sim.shape.radius[other] + BLAME_GAP) continue;
    review.anyone = true;
    if (order.kind[other] === OrderKind.idle) continue;
    const agreement = choice.courseX[other] * decision.courseX + choice.courseZ[other] * decision.courseZ;
    if (agreement > 0) progress.opposedAt[entity] = Math.max(progress.opposedAt[entity], progress.opposedAt[other]);
    if (agreement > ALIGNED)
      progress.excusedAt[entity] = Math.max(progress.excusedAt[entity], progress.excusedAt[other]);
    const ends = Math.abs(order.endX[other] - order.endX[entity]) + Math.abs(order.endZ[other] - order.endZ[entity]);
    if (agreement >= -ALIGNED || ends <= SAME_END) continue;
    progress.opposedAt[entity] = sim.clock.tick + 1;
    review.pressed ||= progress.pressing[other] === 1;
  }
}

/** The NPC waits on purpose, at a kerb or for its turn, so neither it nor the file behind it is getting late. */
export function excuse({ progress, clock }: Writes<'progress'>, entity: number): void {
  progress.excusedAt[entity] = clock.tick + 1;
}

/** Metres by which the NPC has come nearer than it ever was on this route. */
function measureGain(sim: Reads<'motion' | 'traits' | 'order'> & Writes<'progress'>, decision: Decision): void {
  const { progress, motion } = sim;
  const { entity, elapsed } = decision;
  const left = decision.guide.distanceLeft;
  const jump = Math.abs(left - progress.left[entity]) > 1 + 2 * sim.traits.speed[entity] * elapsed;
  progress.left[entity] = left;
  if (jump || sim.order.planning[entity] || sim.order.kind[entity] === OrderKind.follow) {
    // The route is a new one, so only the velocity can tell.
    review.gain = elapsed * Math.max(0, motion.vx[entity] * decision.headingX + motion.vz[entity] * decision.headingZ);
    progress.best[entity] = left;
    return;
  }
  review.gain = Math.max(0, progress.best[entity] - left);
  progress.best[entity] -= review.gain;
}

/** Runs the two clocks: of the present hold-up, and of the whole trip. */
function keepTime(sim: ProgressState, decision: Decision): void {
  const { progress, rightOfWay } = sim;
  const { entity, elapsed, pace } = decision;
  // Slopes, and a group that waits for its slowest, are no fault of the crowd's.
  const speed = Math.min(sim.traits.speed[entity], 2 * pace);
  const behind = elapsed - (ALLOWANCE * review.gain) / speed;
  let rate = 1;
  review.opposed = false;
  if (behind > 0 || progress.pressing[entity] || rightOfWay.lane[entity] !== Lane.open) {
    findBlame(sim, decision);
    const news = Math.max(0, sim.clock.tick - NEWS_TIME / TICK);
    const waiting = rightOfWay.yieldsTo[entity] !== 0 || rightOfWay.waitLeft[entity] > 0;
    review.opposed = waiting || progress.opposedAt[entity] > news;
    if (review.opposed) progress.timed[entity] = 1;
    const alone = !review.opposed && !review.anyone && decision.extensions === 0 && review.gain === 0;
    // A follower has no end to get to, and waits its turn behind others who follow.
    const follows = sim.order.kind[entity] === OrderKind.follow && !review.opposed && !alone;
    if (progress.excusedAt[entity] > news || follows) {
      progress.held[entity] = progress.pressing[entity] = 0;
      progress.late[entity] = Math.min(0, progress.late[entity]);
      return;
    }
    if (alone && progress.held[entity] < PRESS_AFTER) rate = review.unwieldy ? UNWIELDY_RATE : ALONE_RATE;
    else if (!progress.timed[entity]) rate = QUEUE_RATE;
  }
  if (behind < 0 || progress.timed[entity]) progress.late[entity] += behind;
  progress.held[entity] = Math.min(Math.max(progress.held[entity], PRESS_AFTER) + elapsed, progress.held[entity] + rate * elapsed);
  progress.gained[entity] += review.gain;
  const x = decision.spot.x - progress.x[entity];
  const z = decision.spot.z - progress.z[entity];
  const moved = Math.sqrt(x * x + z * z);
  // A trip with a timetable must gain in the end, so any move ends its hold-up. Another could go round in circles.
  const headway = Math.min(HEADWAY, HEADWAY_TIME * pace);
  if (progress.gained[entity] < headway && (!progress.timed[entity] || moved < 2 * headway)) return;
  progress.held[entity] = progress.gained[entity] = 0;
  progress.x[entity] = decision.spot.x;
  progress.z[entity] = decision.spot.z;
}

/** Keeps the timetable, and says how hard the NPC presses on until its next decision. */
export function reviewProgress(sim: ProgressState, decision: Decision): void {
  const { progress, order } = sim;
  const { entity, guide } = decision;
  progress.pace[entity] = decision.guided ? decision.pace : 0;
  if (progress.serial[entity] !== order.serial[entity]) {
    progress.serial[entity] = order.serial[entity];
    progress.late[entity] = progress.timed[entity] = 0;
    progress.left[entity] = -Infinity;
  }
  if (progress.pace[entity] === 0) {
    if (decision.guided && order.kind[entity] === OrderKind.walk) excuse(sim, entity);
    progress.held[entity] = progress.pressing[entity] = progress.squeeze[entity] = progress.shoulders[entity] = 0;
    return;
  }
  review.unwieldy = decision.spine > 0 || sim.mobility.turnRadius[entity] > 0;
  measureGain(sim, decision);
  keepTime(sim, decision);

  // What is left of the trip can be walked quicker than the timetable allows, which puts off the worst.
  const spare = ((ALLOWANCE - 1 / SURE_PACE) * guide.distanceLeft) / Math.max(decision.pace, sim.traits.speed[entity]);
  const late = Math.max(progress.held[entity], progress.late[entity]);
  const due = Math.max(progress.held[entity], progress.late[entity] - spare);
  // Whoever has begun to pass a stream goes on, and does not back out halfway. Those whom it meets in a lane do the same.
  const confined = sim.rightOfWay.lane[entity] !== Lane.open;
  const passing = review.opposed && ((progress.pressing[entity] === 1 && (confined || (E('ST',1)>0 && review.anyone))) || (confined && review.pressed) || review.jostled);
  const pressing = review.unwieldy ? due >= SQUEEZE_AFTER : passing || late >= PRESS_AFTER;
  progress.pressing[entity] = pressing ? 1 : 0;
  progress.squeeze[entity] = Math.max(0, Math.min(1, (due - SQUEEZE_AFTER) / (OVERDUE - SQUEEZE_AFTER)));
  if (!pressing) progress.shoulders[entity] = 0;
  else if (progress.squeeze[entity] > 0 || !review.anyone) aimAtCorner(decision);
}

function aimAtCorner(decision: Decision): void {
  const x = decision.guide.x - decision.spot.x;
  const z = decision.guide.z - decision.spot.z;
  const distance = Math.sqrt(x * x + z * z);
  if (distance < 1e-6) return;
  decision.headingX = x / distance;
  decision.headingZ = z / distance;
}
