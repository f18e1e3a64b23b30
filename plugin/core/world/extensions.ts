import type { Extension, Writes } from './state.ts';

const MOST_EXTENSIONS = 31;

/** Adds an extension to a crowd for good. Keep one of each kind, and let it serve all its instances. */
export function addExtension(sim: Writes<'extensions'>, extension: Extension): void {
  if (sim.extensions.length === MOST_EXTENSIONS)
    throw new Error(`A crowd takes ${MOST_EXTENSIONS} influences at most.`);
  sim.extensions.push(extension);
}

export function attach(sim: Writes<'choice'>, extension: Extension, entity: number): void {
  sim.choice.extensions[entity] |= 1 << sim.extensions.indexOf(extension);
}

export function detach(sim: Writes<'choice'>, extension: Extension, entity: number): void {
  sim.choice.extensions[entity] &= ~(1 << sim.extensions.indexOf(extension));
}
