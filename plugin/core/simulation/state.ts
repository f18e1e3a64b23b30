// All the state of one crowd: plain data, which the systems work on.
import { createAvoidanceState } from '../avoidance/state.ts';
import { createLocomotionState } from '../locomotion/state.ts';
import type { Navigation } from '../navigation/navigation.ts';
import { createChasingState } from '../orders/chasing/state.ts';
import { createOrdersState } from '../orders/state.ts';
import { createPerceptionState } from '../perception/state.ts';
import type { Component } from '../world/components.ts';
import { createWorldState, type Readable, type Writable } from '../world/state.ts';
import type { Features } from '../world/types.ts';
import type { NpcSettings, StoredSettings } from './settings.ts';

export interface SimulationOptions {
  navigation: Navigation;
  seed: number;
  rightHanded: boolean;
  defaults: NpcSettings;
  features: Required<Features>;
}

const isComponent = (value: unknown) =>
  value?.constructor === Object && Object.values(value).length > 0 && Object.values(value).every(ArrayBuffer.isView);

/**
 * Adds a layer's state to the rest. V8 compiles for one shape of object: a spread would give each crowd its own, and
 * `Object.assign` would make a hash table of one this large, which slows every system by half.
 */
function join<A extends object, B extends object>(whole: A, layer: B): A & B {
  return Object.defineProperties(whole, Object.getOwnPropertyDescriptors(layer)) as A & B;
}

export function createSimulation({ navigation, seed, rightHanded, defaults, features }: SimulationOptions) {
  const settings: (StoredSettings | undefined)[] = [];
  const own = {
    defaults,
    settings,
    /** The entity that the game is removing through bitECS, or 0. */
    leaving: 0,
  };
  const moving = join(createWorldState(seed, rightHanded, features), createLocomotionState(navigation));
  const avoiding = join(join(moving, createPerceptionState()), createAvoidanceState());
  const sim = join(join(join(avoiding, createOrdersState(navigation)), createChasingState()), own);
  for (const [name, value] of Object.entries(sim)) if (isComponent(value)) sim.components[name] = value as Component;
  return sim;
}

export type Simulation = ReturnType<typeof createSimulation>;
export type Reads<K extends keyof Simulation> = Readable<Simulation, K>;
export type Writes<K extends keyof Simulation> = Writable<Simulation, K>;
