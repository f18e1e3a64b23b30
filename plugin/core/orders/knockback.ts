// A shove is a part of an NPC's velocity that is not its own. It staggers until its steps have braked that part away,
// and whoever it runs into takes a share.
import { advancePhase, landFoot, setCadence, type SteppingState } from '../locomotion/gait.ts';
import { commitStride } from '../locomotion/integration.ts';
import { readSpot } from '../locomotion/spots.ts';
import type { Stride } from '../locomotion/stride.ts';
import { copySpot, Spot } from '../navigation/spot.ts';
import { TICK } from '../world/clock.ts';
import { Cause, Kind, Mode, OrderKind } from '../world/components.ts';
import { alert, wake } from '../world/entities.ts';
import type { Point } from '../world/types.ts';
import { findTouching, type ForcedState, LONGEST_PART, stepAmong } from './forced-step.ts';
import type { Reads, Writes } from './state.ts';

type PushingState = Reads<'current'> & Writes<'motion' | 'order' | 'choice' | 'detail' | 'shove'>;
type StaggeringState = PushingState &
  ForcedState &
  SteppingState &
  Reads<'traits' | 'curves'> &
  Writes<'next' | 'gait'>;

/** A shove under this is taken in stride, and none is harder than that, m/s. */
const IN_STRIDE = 0.4;
const HARDEST = 20;
/** Steps brake a shove by this many m/s², and by this share of it each second besides. */
const BRAKING = 2.5;
const DRAG = 1.5;
/** The share of its own pace that an NPC loses for each metre that it is shoved. */
const TRIPPING = 1.5;
/** The share of their closing speed at which two people part again: they fend each other off. */
const REBOUND = 0.3;
/** An adult's recovery steps come at least this often, a second. */
const RECOVERY_CADENCE = 3.6;

const impulse = { x: 0.5, y: 0, z: 0.5 };
const ahead = new Spot();

const isOnItsFeet = ({ motion }: Reads<'motion'>, entity: number) =>
  motion.mode[entity] !== Mode.offMesh && motion.mode[entity] !== Mode.suspended;

export function push(sim: PushingState, entity: number, velocity: Point): void {
  if (!isOnItsFeet(sim, entity)) return;
  const { motion, order, shove } = sim;
  const staggering = motion.mode[entity] === Mode.staggering;
  // Slight shoves in one tick add up too.
  if (!staggering && shove.tick[entity] !== sim.clock.tick) shove.x[entity] = shove.z[entity] = 0;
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
  if (staggering || size < IN_STRIDE) return;
  motion.mode[entity] = Mode.staggering;
  motion.snapTicks[entity] = order.halting[entity] = 0;
  if (order.kind[entity] !== OrderKind.idle || order.restX[entity] !== 0 || order.restZ[entity] !== 0) return;
  // Back on its spot, it will face as it did.
  order.restX[entity] = sim.current.facingX[entity];
  order.restZ[entity] = sim.current.facingZ[entity];
}

/** Mass goes by volume. */
const massOf = ({ shape }: Reads<'shape'>, entity: number) =>
  shape.height[entity] * shape.radius[entity] * (Math.PI * shape.radius[entity] + 4 * shape.spine[entity]);

/** Takes the impulse out of the stride. As much of it as the shove has to give comes out of that. */
function absorb({ shove }: Writes<'shove'>, stride: Stride): void {
  const { entity } = stride;
  const squared = impulse.x * impulse.x + impulse.z * impulse.z;
  const share = Math.max(0, Math.min(1, (shove.x[entity] * impulse.x + shove.z[entity] * impulse.z) / squared));
  stride.vx -= impulse.x;
  stride.vz -= impulse.z;
  shove.x[entity] -= share * impulse.x;
  shove.z[entity] -= share * impulse.z;
}

/** Shares momentum with each of those whom the next part of the step would hit. */
function collide(sim: StaggeringState, stride: Stride, parts: number): void {
  const { motion } = sim;
  for (let i = 0; i < stride.contacts; i++) {
    const other = stride.other[i];
    const normalX = stride.normalX[i];
    const normalZ = stride.normalZ[i];
    const own = stride.vx * normalX + stride.vz * normalZ;
    const closing = own - motion.vx[other] * normalX - motion.vz[other] * normalZ;
    if (closing <= 0 || (own * TICK) / parts <= stride.gap[i]) continue;
    const movable = sim.identity.kind[other] === Kind.npc && sim.traits.givesWay[other] && isOnItsFeet(sim, other);
    let lost = Math.min(own, closing);
    if (movable) {
      const ratio = massOf(sim, stride.entity) / massOf(sim, other);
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

/** A wall takes all of the velocity that goes into it. The leading end of a long body meets it first. */
function meetWall(sim: StaggeringState, stride: Stride, parts: number): void {
  const { entity, spot, to } = stride;
  const { surface } = sim.navigation;
  const filter = sim.motion.filter[entity];
  copySpot(spot, ahead);
  const spine = sim.shape.spine[entity];
  if (spine > 0) {
    const facingX = sim.current.facingX[entity];
    const facingZ = sim.current.facingZ[entity];
    const lead = stride.vx * facingX + stride.vz * facingZ < 0 ? -spine : spine;
    to.x = spot.x + lead * facingX;
    to.z = spot.z + lead * facingZ;
    surface.slide(ahead, to, filter);
  }
  to.x = ahead.x + (stride.vx * TICK) / parts;
  to.z = ahead.z + (stride.vz * TICK) / parts;
  surface.slide(ahead, to, filter);
  if (ahead.x === to.x && ahead.z === to.z) return;
  impulse.x = ((to.x - ahead.x) * parts) / TICK;
  impulse.z = ((to.z - ahead.z) * parts) / TICK;
  absorb(sim, stride);
}

/** Slows the shove, and with it the NPC's own pace. Returns whether it has its balance again. */
function brake({ shove }: Writes<'shove'>, stride: Stride): boolean {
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
  return kept * size < IN_STRIDE / 2;
}

/** Gives an NPC its own feet back. It looks round at once, and the ground that it lost is no hold-up. */
export function regainFooting(sim: Writes<'motion' | 'order' | 'choice' | 'detail'>, entity: number): void {
  sim.motion.mode[entity] = Mode.awake;
  sim.choice.cause[entity] = Cause.order;
  sim.detail.skip[entity] = sim.order.awayFor[entity] = 0;
  alert(sim, entity);
}

/** One tick of someone who is off balance, in place of their move. The body keeps its facing. */
export function stagger(sim: StaggeringState, stride: Stride, entity: number): void {
  const { motion, choice, gait, current, next } = sim;
  stride.entity = entity;
  readSpot(sim, current, entity, stride.spot);
  stride.vx = motion.vx[entity];
  stride.vz = motion.vz[entity];
  const parts = Math.ceil((Math.sqrt(stride.vx * stride.vx + stride.vz * stride.vz) * TICK) / LONGEST_PART);
  for (let part = 0; part < parts; part++) {
    findTouching(sim, stride);
    collide(sim, stride, parts);
    meetWall(sim, stride, parts);
    stepAmong(sim, stride, parts);
  }
  const balanced = brake(sim, stride);
  commitStride(sim, stride);
  choice.vx[entity] = stride.vx;
  choice.vz[entity] = stride.vz;
  motion.turnRate[entity] = 0;
  next.facingX[entity] = current.facingX[entity];
  next.facingZ[entity] = current.facingZ[entity];

  setCadence(sim, stride);
  gait.cadence[entity] = Math.max(gait.cadence[entity], RECOVERY_CADENCE * gait.scale[entity]);
  advancePhase(sim, entity);
  if (next.phase[entity] >= 0.5 !== current.phase[entity] >= 0.5) landFoot(sim, stride);
  if (balanced) regainFooting(sim, entity);
}
