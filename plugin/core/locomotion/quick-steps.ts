// Starts, side steps, sharp turns and stairs are taken in short, quick steps. At a stroll's cadence they would be lunges.
import { TICK } from '../world/clock.ts';
import type { Reads, Writes } from './state.ts';
import type { Stride } from './stride.ts';

/** Steps a second that an adult adds for each m/s sideways, rad/s of turn, and m/s of climb or descent. */
const SIDEWAYS = 2.2;
const TURNING = 0.3;
const CLIMBING = 1.1;
/** The same for each m/s still to be gained. People take up their rhythm at once, and lengthen the stride after. */
const STARTING = 1.2;
/** Drift and wavering under these, in m/s and rad/s, change nothing. */
const SLIGHT_DRIFT = 0.1;
const SLIGHT_TURN = 0.6;
/** A change of height by this much in one tick, m, is a stair. Stairs are taken about a tread of this depth at a time. */
const RISER = 0.06;
const TREAD = 0.33;
/** Nothing is quickened past this cadence. */
const QUICKEST = 2.9;
/** The share of its last cadence that a body keeps at each tick. It slows gently, so as to last from riser to riser. */
const KEPT = { quickening: 0.6, slowing: 0.9 };

/** Between these speeds, m/s, side steps give way to strides with the legs turned. */
const SIDE_STEPS = { upTo: 0.6, goneBy: 1.1 };

/**
 * The cadence of a body that the game moves at `speed`, of which `across` is sideways, and whose cadence straight ahead
 * is `plain`. An NPC turns to its way, and so never strafes for long.
 */
export function sideStepCadence(plain: number, across: number, speed: number): number {
  const share = Math.max(0, Math.min(1, (SIDE_STEPS.goneBy - speed) / (SIDE_STEPS.goneBy - SIDE_STEPS.upTo)));
  return Math.max(plain, Math.min(QUICKEST, plain + share * SIDEWAYS * Math.max(0, Math.abs(across) - SLIGHT_DRIFT)));
}

/** Raises the cadence that `setCadence` has just set, for a body that is drawn. */
export function quickenSteps(
  sim: Reads<'previous' | 'current' | 'next' | 'motion'> & Writes<'gait'>,
  stride: Stride,
): void {
  const { entity } = stride;
  const { gait, next, current, previous } = sim;
  const plain = gait.cadence[entity];
  const across = Math.abs(stride.vx * next.facingZ[entity] - stride.vz * next.facingX[entity]);
  const climb = Math.abs(current.y[entity] - previous.y[entity]);
  const forward = stride.targetX * next.facingX[entity] + stride.targetZ * next.facingZ[entity];
  const wanted =
    plain +
    STARTING * Math.max(0, forward - stride.speed - SLIGHT_DRIFT) +
    SIDEWAYS * Math.max(0, across - SLIGHT_DRIFT) +
    TURNING * Math.max(0, Math.abs(sim.motion.turnRate[entity]) - SLIGHT_TURN) +
    (climb < RISER ? (CLIMBING * climb) / TICK : 0);
  const last = (2 * ((current.phase[entity] - previous.phase[entity] + 1) % 1)) / TICK;
  const eased = wanted + (wanted > last ? KEPT.quickening : KEPT.slowing) * (last - wanted);
  const onStairs = climb < RISER ? 0 : stride.speed / TREAD;
  gait.cadence[entity] = Math.max(plain, Math.min(QUICKEST, Math.max(eased, onStairs)));
}
