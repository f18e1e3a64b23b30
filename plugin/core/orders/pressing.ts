// How someone late walks: from corner to corner, keeping to one side, and sidling past whoever is in the way.
import { holdsGround } from '../avoidance/separation.ts';
import { readSpot } from '../locomotion/spots.ts';
import type { Stride } from '../locomotion/stride.ts';
import { Guide } from '../navigation/router.ts';
import { copySpot, Spot } from '../navigation/spot.ts';
import type { Decision } from '../perception/decision.ts';
import { TICK } from '../world/clock.ts';
import { OrderKind } from '../world/components.ts';
import { alert, wake } from '../world/entities.ts';
import { TIMETABLE } from './progress.ts';
import type { Reads, Writes } from './state.ts';

/** The share of its pace at which an NPC sidles past someone, and the speed of its step aside, m/s. */
const SIDLING_PACE = 0.7;
const SIDLING_SPEED = 0.7;
/** Facing a stream, it drifts to its own side at this many m/s, and takes that side unless the other is nearer by this share of a body. */
const DRIFT_SPEED = 0.25;
const SIDE_HABIT = 0.35;
/** It closes on someone who goes the same way in no less than this many seconds, and leaves this gap, m. */
const CLOSING_TIME = 0.3;
const FILE_GAP = 0.05;
/** Someone overdue gains this many times as fast as the timetable asks. */
const SURE_PACE = 1.25;
/** Ticks for which a stream that it met still keeps it to its side. */
const STREAM_TICKS = 40;

const guide = new Guide();
const [corner, probe] = [new Spot(), new Spot()];

/** In place of a wish and a choice: others are told that it is coming straight on. */
export function chooseToPress(sim: Writes<'rightOfWay'>, decision: Decision): void {
  const { entity, best, guide: route, spot } = decision;
  const { rightOfWay } = sim;
  if (decision.gapDistance > 1e-6) {
    decision.headingX = (route.x - spot.x) / decision.gapDistance;
    decision.headingZ = (route.z - spot.z) / decision.gapDistance;
  }
  best.vx = decision.wishX = SIDLING_PACE * decision.pace * decision.headingX;
  best.vz = decision.wishZ = SIDLING_PACE * decision.pace * decision.headingZ;
  best.worst = -1;
  rightOfWay.yieldsTo[entity] = rightOfWay.waitLeft[entity] = rightOfWay.yieldedFor[entity] = 0;
  rightOfWay.claimX[entity] = decision.headingX;
  rightOfWay.claimZ[entity] = decision.headingZ;
}

/** Sets the target velocity, in place of the contact guard. The stride has its contacts. */
export function sidle(
  sim: Reads<'traits' | 'order' | 'choice' | 'progress' | 'router'> & Writes<'motion' | 'contact'>,
  stride: Stride,
): boolean {
  const { entity, spot } = stride;
  const { progress, choice } = sim;
  if (!sim.router.guide(entity, spot, guide)) return false;
  const distance = Math.sqrt((guide.x - spot.x) ** 2 + (guide.z - spot.z) ** 2) + 1e-9;
  const wayX = (guide.x - spot.x) / distance;
  const wayZ = (guide.z - spot.z) / distance;
  const side = sim.traits.side[entity] || 1;
  const pace = progress.pace[entity];
  let speed = guide.last ? Math.min(pace, distance / CLOSING_TIME) : pace;
  let aside = progress.opposedAt[entity] > sim.clock.tick - STREAM_TICKS && !guide.last ? side * DRIFT_SPEED : 0;
  for (let i = 0; i < stride.contacts; i++) {
    const other = stride.other[i];
    const contact = stride.contact[i];
    const ahead = stride.normalX[i] * wayX + stride.normalZ[i] * wayZ;
    const across = ((stride.normalX[i] * wayZ - stride.normalZ[i] * wayX) * (stride.gap[i] + contact)) / contact;
    const nearness = Math.min(1, 1 - stride.gap[i] / (2 * contact));
    wake(sim, other);
    alert(sim, other);
    if (nearness <= 0 || Math.abs(across) >= 1 || (ahead < 0 && stride.gap[i] > 0)) continue;
    const agreement = choice.headingX[other] * wayX + choice.headingZ[other] * wayZ;
    const leads = sim.order.kind[other] === OrderKind.walk && agreement > 0 && progress.excusedAt[other] < sim.clock.tick - STREAM_TICKS;
    if (leads && ahead > 0.5) {
      const theirs = Math.max(0, stride.otherX[i] * wayX + stride.otherZ[i] * wayZ);
      speed = Math.min(speed, Math.max(0, theirs + (stride.gap[i] - FILE_GAP) / CLOSING_TIME));
    } else if (ahead > 0) speed = Math.min(speed, SIDLING_PACE * pace);
    if (leads && stride.gap[i] > 0) continue;
    const away = across - (leads ? 0 : side * SIDE_HABIT) > 0 ? -1 : 1;
    aside += away * nearness * SIDLING_SPEED * Math.min(1, 2 * (1 - Math.abs(across)));
  }
  speed = Math.max(speed, progress.squeeze[entity] * Math.min(pace, SURE_PACE * TIMETABLE * sim.traits.speed[entity]));
  aside = Math.max(-SIDLING_SPEED, Math.min(SIDLING_SPEED, aside));
  stride.targetX = speed * wayX + aside * wayZ;
  stride.targetZ = speed * wayZ - aside * wayX;
  sim.contact.touching[entity] = 1;
  return true;
}

/**
 * For someone overdue, once `sidle` has read the route and the step is made. The step stands if it gained enough and
 * keeps the corner in sight. Otherwise the NPC steps straight at the corner, which no wall can refuse.
 */
export function ensureGain(
  sim: Reads<'current' | 'identity' | 'motion' | 'traits' | 'order' | 'progress' | 'navigation'>,
  stride: Stride,
): void {
  const { entity, spot } = stride;
  const { surface } = sim.navigation;
  const filter = sim.motion.filter[entity];
  for (let i = 0; i < stride.contacts; i++) if (stride.gap[i] < FILE_GAP && holdsGround(sim, stride.other[i])) return;
  const step = TICK * Math.min(sim.progress.pace[entity], SURE_PACE * TIMETABLE * sim.traits.speed[entity]);
  const x = guide.x - sim.current.x[entity];
  const z = guide.z - sim.current.z[entity];
  const before = Math.sqrt(x * x + z * z) + 1e-9;
  corner.x = guide.x;
  corner.z = guide.z;
  const after = Math.sqrt((guide.x - spot.x) ** 2 + (guide.z - spot.z) ** 2);
  if (after <= before - step && surface.sees(spot, corner, filter)) return;
  readSpot(sim, sim.current, entity, probe);
  const share = Math.min(1, step / before);
  corner.x = probe.x + share * x;
  corner.z = probe.z + share * z;
  surface.slide(probe, corner, filter);
  copySpot(probe, spot);
  stride.vx = (spot.x - sim.current.x[entity]) / TICK;
  stride.vz = (spot.z - sim.current.z[entity]) / TICK;
}
