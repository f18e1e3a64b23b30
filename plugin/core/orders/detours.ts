import type { Simulation } from '../simulation.ts';

export function installDetours(_sim: Simulation): void {}
