import type { PerceptionState } from '../perception/state.ts';
import { f32, f64, i32, u8 } from '../world/components.ts';
import type { Readable, Writable } from '../world/state.ts';

/** Two cannot pass in a `single` lane. In a `tight` one they can, but nobody enters it while others come out. */
export const Lane = { open: 0, single: 1, tight: 2 } as const;

export function createAvoidanceState() {
  return {
    /** The middle of the narrow gap that it is making for, and the play in it; 0 when there is none. */
    gate: { x: f64(), z: f64(), width: f32(), /** 1 while it waits its turn there. */ queueing: u8() },
    contact: {
      /** 1 when the contact guard found someone close in this tick. */
      touching: u8(),
      /** While overlaps are undone: whether it waits to be looked at, how often it was, and the longest step that it may make. */
      queued: u8(),
      visits: u8(),
      reach: f32(),
    },
    progress: {
      /** Seconds by which it has fallen behind its timetable. */
      late: f32(),
      /** The least distance that it has had left on this route, or 0; and the distance at its last decision. */
      best: f32(),
      left: f32(),
      /** The last tick at which it, or the file ahead of it, met people going the other way, and waited on purpose. */
      opposedAt: i32(),
      excusedAt: i32(),
      /** 1 while it presses on, at up to `pace`; and from 0 to 1, how much of a body's width it may then squeeze past in. */
      pressing: u8(),
      pace: f32(),
      squeeze: f32(),
    },
    rightOfWay: {
      /** From 0 to 1, and the seconds without progress that feed it. */
      impatience: f32(),
      heldFor: f32(),
      /** When it first claimed right of way, or 0; and when it last had reason to. */
      claimedSince: f64(),
      claimedAt: f64(),
      /** Whoever ranks higher goes first. */
      rank: f64(),
      /** How little room walls leave it. */
      lane: u8(),
      /** To whom it is giving way, and the way that it needs cleared, as a unit vector or zero. */
      yieldsTo: i32(),
      yieldedFor: f32(),
      /** Seconds for which it has failed to get out of the way; and above 0 once it has given up trying. */
      stuckFor: f32(),
      trapped: i32(),
      /** Who comes next behind it through a gap. */
      followedBy: i32(),
      /** Seconds for which it will go on waiting at a gap. */
      waitLeft: f32(),
      /** 1 when those behind must make way for it in turn. */
      pushingBack: u8(),
      claimX: f32(),
      claimZ: f32(),
    },
  };
}

export type AvoidanceState = PerceptionState & ReturnType<typeof createAvoidanceState>;
export type Reads<K extends keyof AvoidanceState> = Readable<AvoidanceState, K>;
export type Writes<K extends keyof AvoidanceState> = Writable<AvoidanceState, K>;
