// A tick on a path. The body goes exactly along its legs, so only its speed is left to choose.
import { findContacts } from '../../avoidance/contact-guard.ts';
import { SOFT_DEPTH } from '../../avoidance/overlap.ts';
import { commitStride, slide } from '../../locomotion/integration.ts';
import { shorten } from '../../locomotion/response.ts';
import type { Stride } from '../../locomotion/stride.ts';
import { MOVE } from '../../locomotion/tuning.ts';
import { SENSE } from '../../perception/tuning.ts';
import { clamp, cos, sin } from '../../support/maths.ts';
import { TICK } from '../../world/clock.ts';
import { Cause, OrderKind } from '../../world/components.ts';
import { alert, wake } from '../../world/entities.ts';
import { spines } from '../../world/spines.ts';
import { markReached } from '../arrival.ts';
import type { Reads, Writes } from '../state.ts';
import { type Leg, Pose } from './state.ts';
import { advance, readStart } from './sweep.ts';
import { stepsAside } from './traffic.ts';

/** It closes on someone no faster than in this many seconds, and stops this far short of one whom it meets squarely, m. */
const CLOSING_TIME = 0.3;
const BUMPER = 0.1;
/** Held up for this many seconds, it leans this far into someone on foot, in metres, which moves them aside. */
const NUDGE_AFTER = 1;
const NUDGE = 0.025;
/** After the news of its arrival, it drives this much of its path at most, m. */
const LAST_STEP = 0.5;

const pose = new Pose();

/** The fastest that a body can take a leg, m/s. */
export const limitOn = ({ mobility }: Reads<'mobility'>, entity: number, { bend, run }: Leg) =>
  Math.min(mobility[run < 0 ? 'backSpeed' : 'forwardSpeed'][entity], mobility.turnRate[entity] / Math.abs(bend));

/** The speed along a leg at which no part of the body runs into anyone. */
function limitByContacts(
  sim: Reads<'current' | 'shape' | 'traits' | 'mobility' | 'rightOfWay'> & Writes<'motion' | 'contact'>,
  stride: Stride,
  { bend, run }: Leg,
): number {
  const { entity } = stride;
  let most = Infinity;
  for (let i = 0; i < stride.contacts; i++) {
    const [x, z] = [stride.normalX[i], stride.normalZ[i]];
    spines.load(sim, sim.current, entity, stride.other[i]);
    spines.measure();
    const swing = spines.own * bend * (spines.ownZ * x - spines.ownX * z);
    const closing = Math.sign(run) * (sim.current.facingX[entity] * x + sim.current.facingZ[entity] * z + swing);
    if (closing <= 0) continue;
    const receding = Math.max(0, stride.otherX[i] * x + stride.otherZ[i] * z);
    const nudges = sim.rightOfWay.heldFor[entity] > NUDGE_AFTER && stepsAside(sim, stride.other[i]);
    const room = nudges ? stride.gap[i] + SOFT_DEPTH + NUDGE - SENSE.shoulderGive : stride.gap[i] - closing * BUMPER;
    most = Math.min(most, (Math.max(0, room) / CLOSING_TIME + receding) / closing);
    if (nudges) sim.contact.touching[entity] = 1;
    wake(sim, stride.other[i]);
    alert(sim, stride.other[i]);
  }
  return most;
}

export function roll(
  sim: Reads<'current' | 'shape' | 'traits' | 'grid' | 'navigation' | 'rightOfWay' | 'driving'> &
    Writes<'next' | 'motion' | 'mobility' | 'order' | 'choice' | 'contact' | 'arrivals'>,
  stride: Stride,
): void {
  const { entity, spot } = stride;
  const { order, next } = sim;
  const drive = sim.driving.drives.get(entity)!;
  const { path } = drive;
  const idle = order.kind[entity] === OrderKind.idle;
  const braking = sim.traits.acceleration[entity];
  const ends =
    drive.slack >= 0 &&
    (idle ? order.settled[entity] : order.kind[entity] === OrderKind.walk && !order.planning[entity]);
  readStart(sim, entity, pose);
  const gear = Math.sign(path[0]?.run ?? 0);
  const speed = Math.max(0, gear * pose.run);

  // It brakes for each slower leg, for a change of gear and for the end: half as hard as it can, if there is room.
  let left = 0;
  let most = Infinity;
  for (const leg of path) {
    const limit = leg.run * gear > 0 ? limitOn(sim, entity, leg) : 0;
    most = Math.min(most, Math.sqrt(limit * limit + braking * left));
    left += Math.abs(leg.run);
  }
  if (!(ends && order.passing[entity])) most = Math.min(most, Math.sqrt(braking * left));
  const pace = idle && !(ends && left < LAST_STEP) ? 0 : drive.pace;
  const gain = Math.min(
    sim.mobility.start[entity],
    Math.max(0, pace - speed) / shorten(MOVE.easeTime, sim.mobility.promptness[entity]),
  );
  const eased = clamp(Math.min(pace, most), speed - braking * TICK, speed + gain * TICK);
  most = gear && Math.min(eased, Math.SQRT2 * most, limitOn(sim, entity, path[0]));
  findContacts(sim, stride);
  if (gear) most = Math.min(most, limitByContacts(sim, stride, path[0]));

  const { angle } = pose;
  for (let step = most * TICK; step > 0 && path[0]?.run * gear > 0;) {
    const part = Math.min(step, gear * path[0].run);
    advance(pose, path[0].bend, gear * part);
    step -= part;
    left -= part;
    if ((path[0].run -= gear * part) !== 0) continue;
    path.shift();
    if (!(path[0]?.run * gear > 0)) sim.choice.cause[entity] ||= Cause.threat;
  }
  next.facingX[entity] = sin(pose.angle);
  next.facingZ[entity] = cos(pose.angle);
  sim.motion.turnRate[entity] = (pose.angle - angle) / TICK;
  stride.vx = (pose.x - spot.x) / TICK;
  stride.vz = (pose.z - spot.z) / TICK;
  slide(sim, stride);
  commitStride(sim, stride);

  if (ends && !idle && left <= drive.slack) markReached(sim, entity);
  if (!idle) return;
  order.endX[entity] = spot.x;
  order.endY[entity] = spot.y;
  order.endZ[entity] = spot.z;
  if (stride.speed === 0) sim.mobility.onPath[entity] = order.halting[entity] = order.closing[entity] = 0;
}
