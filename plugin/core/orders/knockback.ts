// A shove is the part of an NPC's velocity that is not its own. It staggers until its steps have braked that part
// away, and whoever it runs into takes a share.
import { advancePhase, landFoot, setCadence, type SteppingState } from '../locomotion/gait.ts';
import type { Stride } from '../locomotion/stride.ts';
import { MOST_CADENCE } from '../locomotion/tuning.ts';
import { TICK } from '../world/clock.ts';
import { Kind, Mode, OrderKind } from '../world/components.ts';
import { alert, isOnItsFeet, wake } from '../world/entities.ts';
import type { Point } from '../world/types.ts';
import { absorb, impulse, loseFooting } from './forced-step.ts';
import type { Reads, Writes } from './state.ts';

type PushingState = Reads<'current'> & Writes<'motion' | 'order' | 'shove' | 'rootMotions'>;

/** A shove under this is taken in stride, one braked to that is over, and none is harder than the last, m/s. */
const IN_STRIDE = 0.4;
const STEADY = 0.2;
const HARDEST = 20;
/** Steps brake a shove by this many m/s², and by this share of it each second besides. */
const BRAKING = 2.5;
const DRAG = 1.5;
/** The share of its own pace that an NPC loses for each metre that it is shoved. */
const TRIPPING = 1.5;
/** The share of their closing speed at which two people part again: they fend each other off. */
const REBOUND = 0.3;
/** An adult's recovery steps a second: at the least, for each m/s more, and at the most. */
const RECOVERY = { least: 3, perSpeed: 0.7, most: 5.5 };

export function push(sim: PushingState, entity: number, velocity: Point): void {
  if (!isOnItsFeet(sim, entity)) return;
  const { motion, order, shove } = sim;
  const forced = motion.mode[entity] === Mode.forced;
  // Slight shoves in one tick add up too.
  if (!forced && shove.tick[entity] !== sim.clock.tick) shove.x[entity] = shove.z[entity] = 0;
  shove.tick[entity] = sim.clock.tick;
  const x = shove.x[entity] + velocity.x;
  const z = shove.z[entity] + velocity.z;
  const size = Math.sqrt(x * x + z * z);
  const kept = Math.min(1, HARDEST / size);
  motion.vx[entity] += kept * x - shove.x[entity];
  motion.vz[entity] += kept * z - shove.z[entity];
  shove.x[entity] = kept * x;
  shove.z[entity] = kept * z;
  wake(sim, entity);
  alert(sim, entity);
  if (forced || size < IN_STRIDE) return;
  loseFooting(sim, entity);
  if (order.kind[entity] !== OrderKind.idle) return;
  // It counts as on its way back to its spot, so nobody gives up theirs for it. There it will face as it did.
  order.closing[entity] = 1;
  if (order.restX[entity] !== 0 || order.restZ[entity] !== 0) return;
  order.restX[entity] = sim.current.facingX[entity];
  order.restZ[entity] = sim.current.facingZ[entity];
}

/** Mass goes by volume. */
const massOf = ({ shape }: Reads<'shape'>, entity: number) =>
  shape.height[entity] * shape.radius[entity] * (Math.PI * shape.radius[entity] + 4 * shape.spine[entity]);

/** Shares momentum with each of those whom the next part of the step would hit. A clip alone moves nobody else. */
export function collide(
  sim: PushingState & Reads<'identity' | 'shape' | 'traits'>,
  stride: Stride,
  parts: number,
): void {
  const { motion, shove } = sim;
  const { entity } = stride;
  const shoved = shove.x[entity] !== 0 || shove.z[entity] !== 0;
  for (let i = 0; i < stride.contacts; i++) {
    const other = stride.other[i];
    const normalX = stride.normalX[i];
    const normalZ = stride.normalZ[i];
    const own = stride.vx * normalX + stride.vz * normalZ;
    const closing = own - motion.vx[other] * normalX - motion.vz[other] * normalZ;
    if (closing <= 0 || (own * TICK) / parts <= stride.gap[i]) continue;
    // What is left of its speed takes it just up to someone who cannot be moved.
    let lost = Math.min(closing, own - (stride.gap[i] * parts) / TICK);
    if (shoved && sim.identity.kind[other] === Kind.npc && sim.traits.givesWay[other] && isOnItsFeet(sim, other)) {
      const ratio = massOf(sim, entity) / massOf(sim, other);
      lost = ((1 + REBOUND) * closing) / (1 + ratio);
      impulse.x = ratio * lost * normalX;
      impulse.z = ratio * lost * normalZ;
      push(sim, other, impulse);
    }
    impulse.x = lost * normalX;
    impulse.z = lost * normalZ;
    absorb(sim, stride);
  }
}

/** Slows the shove, and with it the NPC's own pace. Returns whether it is still off balance. */
export function brakeShove({ shove }: Writes<'shove'>, stride: Stride): boolean {
  const { entity } = stride;
  const x = shove.x[entity];
  const z = shove.z[entity];
  const size = Math.sqrt(x * x + z * z);
  const kept = Math.max(0, 1 - TICK * (DRAG + BRAKING / size));
  const paceKept = Math.max(0, 1 - TICK * TRIPPING * size);
  stride.vx = kept * x + paceKept * (stride.vx - x);
  stride.vz = kept * z + paceKept * (stride.vz - z);
  shove.x[entity] = kept * x;
  shove.z[entity] = kept * z;
  return kept * size > STEADY;
}

export function takeRecoverySteps(
  sim: SteppingState & Reads<'current' | 'curves'> & Writes<'next' | 'gait'>,
  stride: Stride,
): void {
  const { gait, current, next } = sim;
  const { entity } = stride;
  setCadence(sim, stride);
  const quick = gait.scale[entity] * Math.min(RECOVERY.most, RECOVERY.least + RECOVERY.perSpeed * stride.speed);
  gait.cadence[entity] = Math.max(gait.cadence[entity], Math.min(MOST_CADENCE, quick));
  advancePhase(sim, entity);
  if (next.phase[entity] >= 0.5 !== current.phase[entity] >= 0.5) landFoot(sim, stride);
}
