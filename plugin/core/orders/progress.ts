// Never stuck. Everyone on a route runs two clocks, of the present hold-up and of the whole trip, and the later they
// are, the less they let stand in their way. docs/never-stuck.md argues why every order therefore ends.
import { Lane } from '../avoidance/state.ts';
import type { Decision } from '../perception/decision.ts';
import { OrderKind } from '../world/components.ts';
import { blame, findBlame } from './blame.ts';
import type { Reads, Writes } from './state.ts';

type ProgressState = Reads<
  'current' | 'shape' | 'motion' | 'traits' | 'mobility' | 'order' | 'choice' | 'rightOfWay' | 'grid' | 'navigation'
> &
  Writes<'progress'>;

/** Seconds late at which an NPC stops taking turns, starts to squeeze through, and can no longer be held. */
export const PRESS_AFTER = 17;
const SQUEEZE_AFTER = 24;
const OVERDUE = 26;
/** The timetable allows this many times the free time. Someone overdue is sure of this share of their speed. */
const ALLOWANCE = 2.9;
export const SURE_PACE = 0.5;
/**
 * A hold-up is the time taken over the present lap and the two before it, and so over the last metre at least. A lap is
 * this many metres of gain, or as far as the NPC walks in this many seconds; or a move of this many laps in any direction.
 */
const LAP = 0.5;
const LAP_TIME = 1;
const LONG_MOVE = 2.5;
/**
 * How fast a hold-up counts in a one-way queue that is moving, and so will clear by itself; and with nobody to blame,
 * for a person, and for someone who may have a reason: a body that is slow to turn, or one of a group.
 */
const QUEUE_RATE = 0.1;
const ALONE_RATE = 14;
const EXCUSABLE_RATE = 2.5;
/** Among others, a horse or a cart cannot sidle, and needs longer to make room. Its clocks run this fast. */
const UNWIELDY_RATE = 0.4;
/** Seconds for which a trip is held to its timetable after it meets a stream: deep in a crowd, and elsewhere. */
const TIMED_FOR = { packed: 3, open: 30 };
/** The most seconds that a one-way queue puts a trip behind. */
const QUEUE_DEBT = 12;
/** After this many seconds of pressing on, the crush is a lasting one, and each new hold-up in it counts this fast. */
export const JOSTLING_TIME = 12;
const JAM_RATE = 2;
/** There the squeeze starts from this many seconds late, since a little of it for many spares a few the whole of it. */
const EASING_AFTER = 5;

/** What one review has found so far. */
const review = { gain: 0.5, unwieldy: false };

/** Metres by which the NPC has come nearer than it ever was on this route. */
function measureGain(sim: Reads<'motion' | 'traits' | 'order'> & Writes<'progress'>, decision: Decision): void {
  const { progress, motion } = sim;
  const { entity, elapsed } = decision;
  const left = decision.guide.distanceLeft;
  const jump = Math.abs(left - progress.left[entity]) > 1 + 2 * sim.traits.speed[entity] * elapsed;
  progress.left[entity] = left;
  if (jump || sim.order.planning[entity] || sim.order.kind[entity] !== OrderKind.walk) {
    // The route is a new one, or its end moves, so only the velocity can tell.
    review.gain = elapsed * Math.max(0, motion.vx[entity] * decision.headingX + motion.vz[entity] * decision.headingZ);
    progress.best[entity] = left;
    return;
  }
  review.gain = Math.max(0, progress.best[entity] - left);
  progress.best[entity] -= review.gain;
}

function relax({ progress }: Writes<'progress'>, entity: number): void {
  progress.held[entity] = progress.pressing[entity] = progress.pressedFor[entity] = 0;
  progress.squeeze[entity] = progress.shoulders[entity] = progress.lastLap[entity] = progress.olderLap[entity] = 0;
}

function runClocks(sim: ProgressState, decision: Decision): void {
  const { progress } = sim;
  const { entity } = decision;
  const elapsed = review.unwieldy ? UNWIELDY_RATE * decision.elapsed : decision.elapsed;
  // Slopes, and a group that waits for its slowest, are no fault of the crowd's.
  const behind = elapsed - (ALLOWANCE * review.gain) / Math.min(sim.traits.speed[entity], decision.pace / SURE_PACE);
  const hindered = behind > 0 || progress.pressing[entity] === 1 || sim.rightOfWay.lane[entity] !== Lane.open;
  blame.anyone = blame.packed = blame.moving = blame.opposed = blame.excused = blame.pressed = blame.jostled = false;
  if (hindered) findBlame(sim, decision);
  const timedFor = blame.opposed ? Infinity : Math.max(0, progress.timedFor[entity] - elapsed);
  progress.timedFor[entity] = Math.min(timedFor, blame.packed ? TIMED_FOR.packed : TIMED_FOR.open);
  const timed = progress.timedFor[entity] > 0;
  // A follower has no end to get to, and waits its turn behind others who follow.
  if (blame.excused || (sim.order.kind[entity] === OrderKind.follow && blame.anyone && !blame.opposed)) {
    relax(sim, entity);
    progress.late[entity] = Math.min(0, progress.late[entity]);
    return;
  }
  if (timed || behind < 0 || progress.late[entity] < QUEUE_DEBT) progress.late[entity] += behind;
  const held = progress.held[entity];
  const alone = !blame.opposed && !blame.anyone && review.gain < 0.05 * elapsed * decision.pace;
  if (alone && held < PRESS_AFTER) {
    const rate = review.unwieldy || decision.extensions !== 0 ? EXCUSABLE_RATE : ALONE_RATE;
    progress.held[entity] = Math.min(PRESS_AFTER, held + rate * decision.elapsed);
  } else if (!timed) progress.held[entity] += blame.moving && held < PRESS_AFTER ? QUEUE_RATE * elapsed : elapsed;
  else progress.held[entity] += progress.pressedFor[entity] > JOSTLING_TIME ? JAM_RATE * elapsed : elapsed;
}

function countLaps({ progress, clock }: Writes<'progress'>, { entity, spot, pace }: Decision): void {
  const lap = Math.min(LAP, LAP_TIME * pace);
  const x = spot.x - progress.x[entity];
  const z = spot.z - progress.z[entity];
  let gained = progress.gained[entity] + review.gain;
  if (gained >= lap) progress.movedAt[entity] = clock.tick + 1;
  // A trip with a timetable must gain in the end, so a long move either way will do. Another could go round in circles.
  else if (progress.timedFor[entity] > 0 && Math.sqrt(x * x + z * z) > LONG_MOVE * lap) gained = lap;
  if (gained >= lap) {
    progress.x[entity] = spot.x;
    progress.z[entity] = spot.z;
  }
  for (gained = Math.min(gained, 3 * lap); gained >= lap; gained -= lap) {
    progress.held[entity] = Math.max(0, progress.held[entity] - progress.olderLap[entity]);
    progress.olderLap[entity] = progress.lastLap[entity];
    progress.lastLap[entity] = progress.held[entity] - progress.olderLap[entity];
  }
  progress.gained[entity] = gained;
}

function escalate(sim: ProgressState, decision: Decision): void {
  const { progress } = sim;
  const { entity } = decision;
  // What is left of the trip can be walked quicker than the timetable allows, which puts off the worst. Ground that
  // was given up must be walked again.
  const speed = Math.max(decision.pace, sim.traits.speed[entity]);
  const spare = (ALLOWANCE * progress.best[entity] - decision.guide.distanceLeft / SURE_PACE) / speed;
  const timed = progress.timedFor[entity] > 0;
  const due = Math.max(progress.held[entity], timed ? progress.late[entity] - spare : 0);
  const late = Math.max(due, timed ? progress.late[entity] : 0);
  // Whoever has begun to pass a stream goes on, and does not back out halfway. Those whom it meets do the same.
  const confined = sim.rightOfWay.lane[entity] !== Lane.open;
  const begun = progress.pressing[entity] === 1 && (confined || blame.anyone);
  const passing = blame.opposed && !blame.excused && (begun || (confined && blame.pressed) || blame.jostled);
  const pressing = review.unwieldy ? due > SQUEEZE_AFTER : passing || late >= PRESS_AFTER;
  progress.pressing[entity] = pressing ? 1 : 0;
  const onset = progress.pressedFor[entity] > JOSTLING_TIME ? EASING_AFTER : SQUEEZE_AFTER;
  progress.squeeze[entity] = pressing ? Math.max(0, Math.min(1, (due - onset) / (OVERDUE - onset))) : 0;
  progress.pressedFor[entity] = pressing ? progress.pressedFor[entity] + decision.elapsed : 0;
  if (!pressing) progress.shoulders[entity] = 0;
}

/** Runs the clocks, and says how hard the NPC presses on until its next decision. */
export function reviewProgress(sim: ProgressState, decision: Decision): void {
  const { progress, order } = sim;
  const { entity } = decision;
  progress.pace[entity] = decision.guided ? decision.pace : 0;
  if (progress.serial[entity] !== order.serial[entity]) {
    progress.serial[entity] = order.serial[entity];
    progress.late[entity] = 0;
    progress.left[entity] = -Infinity;
  }
  if (progress.pace[entity] === 0) return relax(sim, entity);
  review.unwieldy = decision.spine > 0 || sim.mobility.turnRadius[entity] > 0;
  measureGain(sim, decision);
  runClocks(sim, decision);
  countLaps(sim, decision);
  if (progress.timedFor[entity] > 0 || progress.pressing[entity] || progress.held[entity] >= PRESS_AFTER)
    escalate(sim, decision);
}
