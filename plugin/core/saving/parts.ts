import { reinstallBehaviour } from '../behaviour/restoring.ts';
import type { Crowd } from '../api/crowd.ts';
import type { Simulation } from '../simulation/simulation.ts';

/**
 * How to add each influence that a crowd gains on demand, by its `name`, to a crowd that is being restored. Its
 * `restore` is called once all are in place. Links and detours are in every crowd already.
 */
export const INSTALLERS: Record<string, (sim: Simulation, crowd: Crowd) => unknown> = {
  behaviour: (_sim, crowd) => reinstallBehaviour(crowd),
};
