// The move of an NPC who is not steering: its velocity is a shove's, a clip's, or the sum of both.
import { advancePhase } from '../locomotion/gait.ts';
import { commitStride, setVelocity } from '../locomotion/integration.ts';
import { readSpot } from '../locomotion/spots.ts';
import type { Stride } from '../locomotion/stride.ts';
import { findTouching, meetWall, partsOf, regainFooting, stepAmong } from '../orders/forced-step.ts';
import { brakeShove, collide, takeRecoverySteps } from '../orders/knockback.ts';
import { endRootMotion, playRootMotion } from '../orders/root-motion.ts';
import type { Simulation } from './state.ts';

export function moveForced(sim: Simulation, stride: Stride, entity: number): void {
  const { motion, current, next } = sim;
  stride.entity = entity;
  readSpot(sim, current, entity, stride.spot);
  stride.vx = motion.vx[entity];
  stride.vz = motion.vz[entity];
  next.facingX[entity] = current.facingX[entity];
  next.facingZ[entity] = current.facingZ[entity];
  motion.turnRate[entity] = 0;

  const clip = sim.rootMotions.get(entity);
  const playing = clip !== undefined && playRootMotion(sim, stride, clip);
  for (let part = 0, parts = partsOf(stride); part < parts; part++) {
    findTouching(sim, stride);
    collide(sim, stride, parts);
    meetWall(sim, stride, parts);
    stepAmong(sim, stride, parts);
  }
  const staggering = brakeShove(sim, stride);
  commitStride(sim, stride);
  sim.contact.touching[entity] = 1;
  // Others predict an NPC by its choice.
  setVelocity(sim, entity, stride.vx, stride.vz);

  if (clip) advancePhase(sim, entity);
  else takeRecoverySteps(sim, stride);
  if (clip && !playing) endRootMotion(sim, entity);
  if (!playing && !staggering) regainFooting(sim, entity);
}
