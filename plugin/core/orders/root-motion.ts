// A clip's travel and turn, played in place of an NPC's own steering.
import { setVelocity } from '../locomotion/integration.ts';
import { isInNext } from '../locomotion/spots.ts';
import type { Stride } from '../locomotion/stride.ts';
import { clamp, cos, sin } from '../support/maths.ts';
import { SLICES, TICK } from '../world/clock.ts';
import { Mode, OrderKind } from '../world/components.ts';
import { isOnItsFeet } from '../world/entities.ts';
import { loseFooting } from './forced-step.ts';
import type { PlayedRootMotion, Reads, RootMotion, Writes } from './state.ts';

/** The picture is behind the simulation, so a move starts late. It plays this many times as fast until it has caught up. */
const CATCH_UP = 1.5;

export function beginRootMotion(
  sim: Writes<'motion' | 'order' | 'shove' | 'rootMotions'>,
  entity: number,
  { steps, duration, loop }: RootMotion,
): void {
  if (!isOnItsFeet(sim, entity)) return;
  const { clock, shove } = sim;
  if (sim.motion.mode[entity] !== Mode.forced) shove.x[entity] = shove.z[entity] = 0;
  loseFooting(sim, entity);
  const startedAt = clock.time + (clock.slice / SLICES + clock.blend - 1) * TICK;
  sim.rootMotions.set(entity, { steps, duration: Math.max(TICK, duration), loop, startedAt, played: 0 });
}

/** Gives the stride this tick's velocity, beside any shove, and turns the body. False in the clip's last tick. */
export function playRootMotion(
  sim: Reads<'shove'> & Writes<'next' | 'motion'>,
  stride: Stride,
  clip: PlayedRootMotion,
): boolean {
  const { entity } = stride;
  const { next } = sim;
  const { steps, duration } = clip;
  const count = steps.length / 3;
  const from = (count * clip.played) / duration;
  const due = Math.min(sim.clock.time + TICK - clip.startedAt, clip.loop ? Infinity : duration);
  clip.played = Math.min(due, clip.played + CATCH_UP * TICK);
  const to = (count * clip.played) / duration;
  let facingX = next.facingX[entity];
  let facingZ = next.facingZ[entity];
  stride.vx = sim.shove.x[entity];
  stride.vz = sim.shove.z[entity];
  for (let step = Math.floor(from); step < to; step++) {
    const share = Math.min(to, step + 1) - Math.max(from, step);
    const at = 3 * (step % count);
    stride.vx += (share * (steps[at] * facingZ + steps[at + 1] * facingX)) / TICK;
    stride.vz += (share * (steps[at + 1] * facingZ - steps[at] * facingX)) / TICK;
    const turn = share * steps[at + 2];
    const turnedX = facingX * cos(turn) + facingZ * sin(turn);
    facingZ = facingZ * cos(turn) - facingX * sin(turn);
    facingX = turnedX;
    sim.motion.turnRate[entity] += turn / TICK;
  }
  const size = Math.sqrt(facingX * facingX + facingZ * facingZ);
  next.facingX[entity] = facingX / size;
  next.facingZ[entity] = facingZ / size;
  return clip.loop || clip.played < duration;
}

/** Someone idle stays where the clip has left them. Anyone else keeps as much of its pace as is a walk ahead. */
export function endRootMotion(
  sim: Reads<'current' | 'next' | 'traits' | 'shove'> & Writes<'motion' | 'order' | 'choice' | 'rootMotions'>,
  entity: number,
): void {
  const { motion, order, shove } = sim;
  if (!sim.rootMotions.delete(entity) || motion.mode[entity] !== Mode.forced) return;
  const { x, y, z, facingX, facingZ } = isInNext(sim, entity) ? sim.next : sim.current;
  const idle = order.kind[entity] === OrderKind.idle;
  const ahead = motion.vx[entity] * facingX[entity] + motion.vz[entity] * facingZ[entity];
  const pace = idle ? 0 : clamp(ahead, 0, sim.traits.speed[entity]);
  setVelocity(sim, entity, shove.x[entity] + pace * facingX[entity], shove.z[entity] + pace * facingZ[entity]);
  motion.turnRate[entity] = 0;
  if (!idle) return;
  order.endX[entity] = x[entity];
  order.endY[entity] = y[entity];
  order.endZ[entity] = z[entity];
  order.restX[entity] = order.restZ[entity] = order.settled[entity] = 0;
}
