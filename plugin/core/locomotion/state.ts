import type { Navigation } from '../navigation/navigation.ts';
import { f32, i32, u8 } from '../world/components.ts';
import type { Readable, WorldState, Writable } from '../world/state.ts';
import { GaitCurves } from './gait-curves.ts';
import { Stride } from './stride.ts';
import { GUARDED_WALLS } from './tuning.ts';

export function createLocomotionState(navigation: Navigation) {
  return {
    mobility: {
      forwardSpeed: f32(),
      sideSpeed: f32(),
      backSpeed: f32(),
      start: f32(),
      /** The hardest halt, m/s², or 0 for a person's. */
      braking: f32(),
      /** From 0, a person's, to 1: how much of the easing is shed from a change of velocity, and from a turn. */
      promptness: f32(),
      turnPromptness: f32(),
      turnRate: f32(),
      turnRadius: f32(),
      /** 1 while it may turn no tighter than its circle, and 1 while it drives a planned path. */
      onArc: u8(),
      onPath: u8(),
    },
    gait: { cadence: f32(), chosenCadence: f32(), curve: i32(), scale: f32(), squeeze: f32(), silent: u8() },
    /** The walls near enough to matter before the next decision, as ax, az, bx, bz. */
    boundary: { wallCount: u8(), walls: f32(4 * GUARDED_WALLS) },
    navigation,
    curves: new GaitCurves(),
    stride: new Stride(),
  };
}

export type LocomotionState = WorldState & ReturnType<typeof createLocomotionState>;
export type Reads<K extends keyof LocomotionState> = Readable<LocomotionState, K>;
export type Writes<K extends keyof LocomotionState> = Writable<LocomotionState, K>;
