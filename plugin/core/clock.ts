import type { Simulation } from './simulation/simulation.ts';
import { step } from './step.ts';
import { SLICES, TICK } from './world/clock.ts';

const SLICE = TICK / SLICES;
/** Sums of frame times fall a hair short of a slice; this keeps 60 frames a second at one slice each. */
const ROUNDING = 1e-7;

/** Works as many slices as the spare time pays for. Handlers see the picture as it is at their own slice. */
export function catchUp(sim: Simulation): void {
  const { clock, levels } = sim;
  clock.blend = 0;
  while (clock.spare >= SLICE - ROUNDING) {
    clock.spare -= SLICE;
    if (levels.budget === Infinity) step(sim);
    else {
      const start = performance.now();
      step(sim);
      levels.spend(performance.now() - start);
    }
  }
  clock.blend = clock.spare > ROUNDING ? clock.spare / TICK : 0;
}
