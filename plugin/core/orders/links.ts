import type { Simulation } from '../simulation.ts';

export function installLinks(_sim: Simulation): void {}

export function finishLink(_sim: Simulation, _entity: number): void {
  throw new Error('finishLink: this NPC is not on a link that the game took over.');
}
