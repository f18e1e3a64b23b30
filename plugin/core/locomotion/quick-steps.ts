// Side steps, sharp turns and stairs are taken in short, quick steps. At a stroll's cadence they would be lunges.
import type { Simulation } from '../simulation.ts';
import { TICK } from '../tuning.ts';
import type { Stride } from './stride.ts';

/** Steps a second that an adult adds for each m/s sideways, rad/s of turn, and m/s of climb or descent. */
const SIDEWAYS = 2.2;
const TURNING = 0.3;
const CLIMBING = 1.1;
/** Drift and wavering under these, in m/s and rad/s, change nothing. */
const SLIGHT_DRIFT = 0.1;
const SLIGHT_TURN = 0.6;
/** Nothing is quickened past this cadence. */
const QUICKEST = 2.6;
/** The share of its last cadence that a body keeps at each tick while quickened, since stairs come in jolts. */
const KEPT = 0.7;

/** Raises the cadence that `setCadence` has just set, for a body that is drawn. */
export function quickenSteps(sim: Simulation, stride: Stride): void {
  const { entity } = stride;
  const { gait, next } = sim;
  const plain = gait.cadence[entity];
  const across = Math.abs(stride.vx * next.facingZ[entity] - stride.vz * next.facingX[entity]);
  const extra =
    SIDEWAYS * Math.max(0, across - SLIGHT_DRIFT) +
    TURNING * Math.max(0, Math.abs(sim.motion.turnRate[entity]) - SLIGHT_TURN) +
    (CLIMBING * Math.abs(next.y[entity] - sim.current.y[entity])) / TICK;
  const lastCadence = (2 * ((sim.current.phase[entity] - sim.previous.phase[entity] + 1) % 1)) / TICK;
  const eased = KEPT * lastCadence + (1 - KEPT) * (plain + extra);
  gait.cadence[entity] = Math.max(plain, Math.min(QUICKEST, eased));
}
