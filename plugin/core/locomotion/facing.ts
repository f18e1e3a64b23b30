// Which way the body points, and what that lets it do.
import { TICK } from '../world/clock.ts';
import { OrderKind } from '../world/components.ts';
import { shorten } from './response.ts';
import type { Reads, Writes } from './state.ts';
import type { Stride } from './stride.ts';
import { FACING_TIME, PIVOT_RATE, TURN_UPTAKE, WHEELED } from './tuning.ts';

/** The route's pull on the facing, beside a velocity in m/s: slow shuffles do not turn the body. */
const ROUTE_PULL = 0.45;
/** Someone idle turns to walk only when they are going faster than this, m/s. */
const TURNING_SPEED = 0.6;

/** The fastest change of a person's turn rate, rad/s². */
const TURN_ACCELERATION = 16;

export function chooseLook(sim: Reads<'order' | 'choice' | 'mobility'>, stride: Stride): void {
  const { entity, targetX, targetZ } = stride;
  const { order, choice } = sim;
  const squared = targetX * targetX + targetZ * targetZ;
  const wheeled = sim.mobility.sideSpeed[entity] < WHEELED;
  const travelling = squared > (wheeled ? 0.01 : TURNING_SPEED * TURNING_SPEED);
  if (order.kind[entity] === OrderKind.idle) {
    stride.lookX = travelling ? targetX : order.restX[entity];
    stride.lookZ = travelling ? targetZ : order.restZ[entity];
    return;
  }
  const pull = travelling && (wheeled || stride.yielding) ? 0 : order.planning[entity] ? 0 : ROUTE_PULL;
  const fade = pull / (1 + 4 * squared);
  stride.lookX = targetX + fade * choice.headingX[entity];
  stride.lookZ = targetZ + fade * choice.headingZ[entity];
}

/** A long body that is only making way backs up, since turning round takes more room than it has. */
export function lookWhileBacking(sim: Reads<'current' | 'order' | 'choice' | 'mobility'>, stride: Stride): void {
  const { entity, lookX, lookZ } = stride;
  const facingX = sim.current.facingX[entity];
  const facingZ = sim.current.facingZ[entity];
  if (lookX * facingX + lookZ * facingZ >= 0 || sim.mobility.backSpeed[entity] < WHEELED) return;
  const onward = lookX * sim.choice.headingX[entity] + lookZ * sim.choice.headingZ[entity] > 0;
  const idle = sim.order.kind[entity] === OrderKind.idle;
  if (idle ? lookX !== stride.targetX : onward && !stride.yielding) return;
  stride.lookX = -lookX;
  stride.lookZ = -lookZ;
}

/** Holds the target velocity to what the body can do forward, backward and sideways. */
export function limitToBody(sim: Reads<'current' | 'mobility'>, stride: Stride): void {
  const { entity } = stride;
  const { mobility } = sim;
  const facingX = sim.current.facingX[entity];
  const facingZ = sim.current.facingZ[entity];
  const along = stride.targetX * facingX + stride.targetZ * facingZ;
  const across = stride.targetX * facingZ - stride.targetZ * facingX;
  // At a run the body leans into a turn, which a side step's limit does not bound.
  const side = mobility.sideSpeed[entity] * Math.max(1, stride.speed);
  if (along >= 0 && along <= mobility.forwardSpeed[entity] && Math.abs(across) <= side) return;
  const forward = Math.max(-mobility.backSpeed[entity], Math.min(mobility.forwardSpeed[entity], along));
  const sideways = Math.max(-side, Math.min(side, across));
  stride.targetX = forward * facingX + sideways * facingZ;
  stride.targetZ = forward * facingZ - sideways * facingX;
}

/** Turns toward the look as a damped spring would, so that a turn neither starts with a flick nor overshoots. */
export function turnBody(sim: Reads<'current' | 'mobility'> & Writes<'next' | 'motion'>, stride: Stride): void {
  const { entity, lookX, lookZ } = stride;
  const { motion, mobility, current, next } = sim;
  const facingX = current.facingX[entity];
  const facingZ = current.facingZ[entity];
  const along = lookX * facingX + lookZ * facingZ;
  const across = lookX * facingZ - lookZ * facingX;
  const size = Math.abs(along) + Math.abs(across);
  // A stand-in for the angle that rises steadily to 2 at half a turn.
  const error = size < 1e-3 ? 0 : along >= 0 ? across / size : (across >= 0 ? 2 : -2) - across / size;
  let most = mobility.turnRate[entity];
  if (mobility.turnRadius[entity] > 0)
    most = Math.min(most, Math.max(PIVOT_RATE, stride.speed / mobility.turnRadius[entity]));
  const promptness = mobility.turnPromptness[entity];
  const easing = 1 - promptness;
  const hardest = TURN_ACCELERATION / (easing * easing);
  most = Math.min(most, Math.sqrt(hardest * Math.abs(error)));
  const wanted = Math.max(-most, Math.min(most, error / shorten(FACING_TIME, promptness)));
  const change = (TURN_UPTAKE + promptness * (1 - TURN_UPTAKE)) * (wanted - motion.turnRate[entity]);
  let rate = motion.turnRate[entity] + Math.max(-hardest * TICK, Math.min(hardest * TICK, change));
  if (mobility.onArc[entity]) {
    const widest = Math.abs(stride.vx * facingX + stride.vz * facingZ) / mobility.turnRadius[entity];
    rate = Math.max(-widest, Math.min(widest, rate));
  }
  motion.turnRate[entity] = rate;
  if (motion.snapTicks[entity] > 0) motion.snapTicks[entity]--;

  // The tangent of the angle. A person's is small enough to stand for it; Padé's fraction holds up to a right angle.
  let turn = rate * TICK;
  if (promptness > 0) turn *= (15 - turn * turn) / (15 - 6 * turn * turn);
  const x = facingX + turn * facingZ;
  const z = facingZ - turn * facingX;
  const inverse = 1 / Math.sqrt(x * x + z * z);
  next.facingX[entity] = x * inverse;
  next.facingZ[entity] = z * inverse;
  if (mobility.sideSpeed[entity] < WHEELED) {
    const rolling = (stride.vx * x + stride.vz * z) * inverse * inverse;
    stride.vx = rolling * x;
    stride.vz = rolling * z;
  }
}
