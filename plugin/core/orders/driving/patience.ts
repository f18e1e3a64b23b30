// When a driver gives its path up, and moves as a body with no turning circle would, only pivoting slowly.
import type { Decision } from '../../perception/decision.ts';
import { clamp, length } from '../../support/maths.ts';
import { OrderKind } from '../../world/components.ts';
import type { Reads } from '../state.ts';
import { type DrivingState, MOVED, MOVED_SHARE, start } from './review.ts';
import type { Drive } from './state.ts';
import { car } from './sweep.ts';

/** Slower than this, in m/s, a body is held up. After this many seconds it looks for a way round, or makes way. */
const HELD_SPEED = 0.15;
export const HELD_TIME = 1;
/** It pivots after this many seconds more for each metre of its turning circle, up to the most. */
const PATIENCE = { perMetre: 5, most: 14 };
/** With more than these seconds of hold-up on its clock, a body is still pivoting. */
const PIVOT_TIME = 2;
/** No manoeuvre takes longer than these seconds, plus the time to drive so many times the turning circle. */
const MANOEUVRE = { seconds: 60, circles: 40 };

const patienceOf = ({ mobility }: Reads<'mobility'>, entity: number) =>
  HELD_TIME + Math.min(PATIENCE.most, PATIENCE.perMetre * mobility.turnRadius[entity]);

/** Counts the seconds for which it has wished to move and could not. True as they pass `HELD_TIME`. */
export function countHoldUp(sim: DrivingState, { entity, elapsed }: Decision, drive: Drive): boolean {
  const before = drive.heldFor;
  const wish = length(sim.choice.wishX[entity], sim.choice.wishZ[entity]);
  const bound = sim.order.kind[entity] !== OrderKind.idle || sim.rightOfWay.yieldsTo[entity] !== 0;
  const held = bound && drive.lostFor === 0 && Math.abs(start.run) < Math.min(HELD_SPEED, wish / 2);
  drive.heldFor = clamp(before + (held ? elapsed : -elapsed), 0, patienceOf(sim, entity) + HELD_TIME);
  // To stop for another search would restart the clock that gets it out in the end.
  if (sim.progress.held[entity] < PIVOT_TIME) drive.lostFor = Math.max(0, drive.lostFor - elapsed);
  return before <= HELD_TIME && drive.heldFor > HELD_TIME;
}

/** False once a walk has come no nearer its goal for longer than any manoeuvre takes, and until it does. So none goes on for ever. */
function isGaining(
  { order }: Reads<'order'>,
  { entity, guide, guided, pace, elapsed }: Decision,
  drive: Drive,
): boolean {
  const moved = length(guide.endX - drive.goal.x, guide.endZ - drive.goal.z) > MOVED + MOVED_SHARE * guide.distanceLeft;
  if (!guided || order.kind[entity] !== OrderKind.walk || moved) drive.lowest = Infinity;
  if (guide.distanceLeft < drive.lowest - 1) {
    drive.lowest = guide.distanceLeft;
    drive.vainFor = 0;
  } else if (pace > 0) drive.vainFor += elapsed;
  return drive.vainFor < MANOEUVRE.seconds + (MANOEUVRE.circles * car.circle) / car.pace;
}

export const isPatient = (sim: Reads<'order' | 'mobility' | 'progress'>, decision: Decision, drive: Drive) =>
  isGaining(sim, decision, drive) &&
  drive.heldFor < patienceOf(sim, decision.entity) &&
  !sim.progress.pressing[decision.entity];
