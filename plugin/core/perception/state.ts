import type { LocomotionState } from '../locomotion/state.ts';
import { f32, f64, i32, u8 } from '../world/components.ts';
import type { Readable, Writable } from '../world/state.ts';
import { Decision } from './decision.ts';
import { Grid } from './grid.ts';
import { MEMORY_SIZE } from './tuning.ts';

export function createPerceptionState() {
  return {
    /** Where the game last put a body, when, and whether it gave a velocity too. A physics engine moves a `loose` one. */
    kinematic: {
      x: f64(),
      y: f32(),
      z: f64(),
      movedAt: f64(),
      hasVelocity: u8(),
      loose: u8(),
      /** For `slideBody`: the seconds for which people have held it back, and the time of the last call. */
      heldFor: f32(),
      slidAt: f64(),
    },
    senses: {
      /** People thought to be in view within the widest range. */
      inView: f32(),
      density: f32(),
      oncoming: f32(),
      /** From -1 to 1: how much of the crowd ahead is to the side of (headingZ, -headingX). */
      imbalance: f32(),
    },
    memory: { id: i32(MEMORY_SIZE), seenAt: i32(MEMORY_SIZE), vx: f32(MEMORY_SIZE), vz: f32(MEMORY_SIZE) },
    grid: new Grid(),
    decision: new Decision(),
  };
}

export type PerceptionState = LocomotionState & ReturnType<typeof createPerceptionState>;
export type Reads<K extends keyof PerceptionState> = Readable<PerceptionState, K>;
export type Writes<K extends keyof PerceptionState> = Writable<PerceptionState, K>;
