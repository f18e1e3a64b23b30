// How someone late walks: straight on, keeping to one side, and sidling past whoever is in the way.
import { holdsGround } from '../avoidance/overlap.ts';
import { Lane } from '../avoidance/state.ts';
import { readSpot } from '../locomotion/spots.ts';
import type { Stride } from '../locomotion/stride.ts';
import { Guide } from '../navigation/router.ts';
import { Spot } from '../navigation/spot.ts';
import type { Decision } from '../perception/decision.ts';
import { scratch } from '../support/scratch.ts';
import { TICK } from '../world/clock.ts';
import { alert, wake } from '../world/entities.ts';
import { meetsStream } from './blame.ts';
import { JOSTLING_TIME, PRESS_AFTER, SURE_PACE } from './progress.ts';
import type { Reads, Writes } from './state.ts';

/** The share of its pace at which an NPC sidles past someone, and the speed of its step aside, m/s. */
const SIDLING_PACE = 0.85;
const SIDLING_SPEED = 0.9;
/** Someone overdue who can walk this fast goes no slower, m/s. */
const SHUFFLE = 0.8;
/** Facing a stream, it drifts to its own side at this many m/s, and takes that side unless the other is nearer by this share of a body. */
const DRIFT_SPEED = 0.25;
const SIDE_HABIT = 0.6;
/** It leaves this gap, in metres, to someone ahead by over this cosine who goes the same way, and closes it in this many seconds. */
const FILE_GAP = 0.15;
const IN_FILE = 0.25;
const CLOSING_TIME = 0.3;
/** Seconds more of being held up that let it push in. */
const SENIORITY = 4;
/** Held under this share of its pace, it turns its shoulders; these are the shares of its width that it gains and gives back each second. */
const CHECKED_PACE = 0.55;
const TURNING = 0.5;
const SQUARING = 0.01;
/** Side on, a chest is this share less than the shoulders. In a narrower lane it needs only this share of the play. */
const SIDE_ON = 0.45;
const PLAY_USED = 0.75;

const guide = new Guide();
const corner = new Spot();
/** The way that the NPC in hand goes; its speeds along that and toward (z, -x), and if overdue; and whether someone stops it. */
const way = scratch({ x: 0.5, z: 0.5, speed: 0.5, aside: 0.5, sure: 0.5, checked: false });

/** In place of a wish and a choice: others are told that it is coming straight on. */
export function chooseToPress({ rightOfWay }: Writes<'rightOfWay'>, decision: Decision): void {
  const { entity, best } = decision;
  best.vx = decision.wishX = SIDLING_PACE * decision.pace * decision.headingX;
  best.vz = decision.wishZ = SIDLING_PACE * decision.pace * decision.headingZ;
  best.worst = -1;
  rightOfWay.yieldsTo[entity] = rightOfWay.waitLeft[entity] = rightOfWay.yieldedFor[entity] = 0;
  rightOfWay.claimX[entity] = decision.headingX;
  rightOfWay.claimZ[entity] = decision.headingZ;
}

/** It keeps behind those who go its way, and edges round the rest. */
function weighContact(sim: Reads<'traits' | 'choice' | 'rightOfWay' | 'progress'>, stride: Stride, i: number): void {
  const { headingX, headingZ } = sim.choice;
  const other = stride.other[i];
  const gap = stride.gap[i];
  const contact = stride.contact[i];
  const ahead = stride.normalX[i] * way.x + stride.normalZ[i] * way.z;
  const across = ((stride.normalX[i] * way.z - stride.normalZ[i] * way.x) * (gap + contact)) / contact;
  if (gap >= 2 * contact || Math.abs(across) >= 1 || (ahead < 0 && gap > 0)) return;
  const { held, pace } = sim.progress;
  // Before a gap, whoever has been held up much the longer goes ahead.
  const pushesIn =
    held[stride.entity] > Math.max(PRESS_AFTER, held[other] + SENIORITY) &&
    sim.rightOfWay.lane[stride.entity] !== Lane.single;
  const sameWay = headingX[other] * way.x + headingZ[other] * way.z > 0 && pace[other] > 0 && !pushesIn;
  // As in the zipper, both agree on who is in front.
  const leads = sameWay && ahead + stride.normalX[i] * headingX[other] + stride.normalZ[i] * headingZ[other] > 0;
  if (leads && ahead > IN_FILE) {
    const theirs = Math.max(0, stride.otherX[i] * way.x + stride.otherZ[i] * way.z);
    way.speed = Math.min(way.speed, Math.max(0, theirs + (gap - FILE_GAP) / CLOSING_TIME));
  } else if (ahead > 0 && !sameWay) way.speed = Math.min(way.speed, SIDLING_PACE * pace[stride.entity]);
  if (sameWay && gap > 0) return;
  if (ahead > 0 && gap < FILE_GAP) way.checked = true;
  const habit = sameWay ? 0 : SIDE_HABIT * (sim.traits.side[stride.entity] || 1);
  const nearness = Math.min(1, 1 - gap / (2 * contact)) * Math.min(1, 2 * (1 - Math.abs(across)));
  way.aside += (across > habit ? -nearness : nearness) * SIDLING_SPEED;
}

function turnShoulders(sim: Reads<'shape' | 'rightOfWay'> & Writes<'progress'>, stride: Stride): void {
  const { entity } = stride;
  const { shoulders, pace } = sim.progress;
  const held = way.checked && stride.vx * way.x + stride.vz * way.z < CHECKED_PACE * pace[entity];
  // Where there is room for two, it turns side on only in a lasting crush.
  const most = Math.max(
    sim.progress.pressedFor[entity] > JOSTLING_TIME ? SIDE_ON : 0,
    1 - (PLAY_USED * sim.rightOfWay.play[entity]) / (2 * sim.shape.radius[entity]),
  );
  shoulders[entity] = Math.max(0, Math.min(most, shoulders[entity] + TICK * (held ? TURNING : -SQUARING)));
}

/** Sets the target velocity, in place of the contact guard. The stride has its contacts. False when there is no route. */
export function sidle(
  sim: Reads<'shape' | 'traits' | 'choice' | 'rightOfWay' | 'router'> & Writes<'motion' | 'contact' | 'progress'>,
  stride: Stride,
): boolean {
  const { entity, spot } = stride;
  const { progress, choice } = sim;
  if (!sim.router.guide(entity, spot, guide)) return false;
  const x = guide.x - spot.x;
  const z = guide.z - spot.z;
  const distance = Math.sqrt(x * x + z * z) + 1e-9;
  const squeeze = progress.squeeze[entity];
  const pace = progress.pace[entity];
  // A heading aims wide of a corner, and may lead into a notch or round in circles. The corner itself is in sight.
  const direct = squeeze > 0 || progress.held[entity] >= PRESS_AFTER;
  way.x = direct ? x / distance : choice.headingX[entity];
  way.z = direct ? z / distance : choice.headingZ[entity];
  way.speed = direct || guide.last ? Math.min(pace, SHUFFLE + distance / CLOSING_TIME) : pace;
  way.aside = meetsStream(sim, entity) && !guide.last ? (sim.traits.side[entity] || 1) * DRIFT_SPEED : 0;
  way.sure = Math.min(pace, Math.max(SHUFFLE, SURE_PACE * sim.traits.speed[entity]));
  way.checked = false;
  for (let i = 0; i < stride.contacts; i++) {
    wake(sim, stride.other[i]);
    alert(sim, stride.other[i]);
    weighContact(sim, stride, i);
  }
  turnShoulders(sim, stride);
  const speed = Math.max(way.speed, squeeze * squeeze * way.sure);
  const aside = Math.max(-SIDLING_SPEED, Math.min(SIDLING_SPEED, way.aside));
  stride.targetX = speed * way.x + aside * way.z;
  stride.targetZ = speed * way.z - aside * way.x;
  sim.contact.touching[entity] = 1;
  return true;
}

/**
 * For someone overdue, once `sidle` has read the route and the step is made. The step stands if it gained enough and
 * keeps the corner in sight. Otherwise the NPC steps straight at the corner, which no wall can refuse.
 */
export function ensureGain(
  sim: Reads<'current' | 'motion' | 'traits' | 'progress' | 'navigation'>,
  stride: Stride,
): void {
  const { entity, spot } = stride;
  const { current } = sim;
  const { surface } = sim.navigation;
  const filter = sim.motion.filter[entity];
  for (let i = 0; i < stride.contacts; i++) if (stride.gap[i] < FILE_GAP && holdsGround(sim, stride.other[i])) return;
  const step = TICK * way.sure;
  const before = (guide.x - current.x[entity]) * way.x + (guide.z - current.z[entity]) * way.z;
  const after = Math.sqrt((guide.x - spot.x) * (guide.x - spot.x) + (guide.z - spot.z) * (guide.z - spot.z));
  corner.x = guide.x;
  corner.z = guide.z;
  if (after <= before - step && surface.sees(spot, corner, filter)) return;
  readSpot(sim, current, entity, spot);
  corner.x = spot.x + Math.min(step, before) * way.x;
  corner.z = spot.z + Math.min(step, before) * way.z;
  surface.slide(spot, corner, filter);
  stride.vx = (spot.x - current.x[entity]) / TICK;
  stride.vz = (spot.z - current.z[entity]) / TICK;
}
