import { readdirSync } from 'node:fs';
import { footfall, type Driver, type FootfallOptions } from '../scenes/index.ts';
import type { Experiment, Outcome } from './experiment.ts';

const FOLDER = new URL('experiments/', import.meta.url);

export const experimentNames = (): string[] =>
  readdirSync(FOLDER)
    .filter((file) => file.endsWith('.ts'))
    .map((file) => file.slice(0, -'.ts'.length))
    .sort();

export async function loadExperiment(name: string): Promise<Experiment> {
  const names = experimentNames();
  if (!names.includes(name)) throw new Error(`There is no experiment "${name}". Choose from: ${names.join(', ')}.`);
  return (await import(new URL(`${name}.ts`, FOLDER).href)).default;
}

/** Plays one experiment. `seed` changes the people and the crowd; other options go to every crowd that it makes. */
export async function runExperiment(
  name: string,
  { peer, seed = 1, ...options }: FootfallOptions & { peer?: Driver } = {},
): Promise<Outcome> {
  const experiment = await loadExperiment(name);
  return experiment.run({ footfall: (own) => footfall({ seed, ...options, ...own }), peer, seed });
}
