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

export function createSimulation({ navigation, seed, rightHanded, defaults, features }: SimulationOptions) {
  const settings: (StoredSettings | undefined)[] = [];
  // Not a spread, which gives every crowd a shape of its own: the engine's compiled code is made for one.
  const sim = Object.assign(
    Object.assign(createWorldState(seed, rightHanded, features), createLocomotionState(navigation)),
    Object.assign(createPerceptionState(), createAvoidanceState(), createOrdersState(navigation), createChasingState()),
    {
      defaults,
      settings,
      /** The entity that the game is removing through bitECS, or 0. */
      leaving: 0,
    },
  );
  for (const [name, value] of Object.entries(sim)) if (isComponent(value)) sim.components[name] = value as Component;
  return sim;
}

export type Simulation = ReturnType<typeof createSimulation>;
export type Reads<K extends keyof Simulation> = Readable<Simulation, K>;
export type Writes<K extends keyof Simulation> = Writable<Simulation, K>;
