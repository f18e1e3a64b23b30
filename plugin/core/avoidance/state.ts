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
      /** The order that is being timed; and the seconds for which it is still held to its timetable. */
      serial: i32(),
      timedFor: f32(),
      /** Seconds by which the trip is behind that, or ahead when negative. */
      late: f32(),
      /** Seconds of the present hold-up, and those of them that its two finished laps took. */
      held: f32(),
      lastLap: f32(),
      olderLap: f32(),
      /** Metres gained in the present lap, and where that began. */
      gained: f32(),
      x: f32(),
      z: f32(),
      /** The least distance that it has had left on this route, and the distance at its last decision. */
      best: f32(),
      left: f32(),
      /** The last tick at which it, or the file ahead of it, met people going the other way; waited on purpose; made headway. */
      opposedAt: i32(),
      excusedAt: i32(),
      movedAt: i32(),
      /** Its pace along its route, or 0 when it has none or means to stand; 1 while it presses on, and for how many seconds. */
      pace: f32(),
      pressing: u8(),
      pressedFor: f32(),
      /** The share of its width that it gives up: side on to those whom it meets, and to anyone as it becomes overdue. */
      shoulders: f32(),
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
      /** How little room walls leave it, and how many metres its centre has between them. */
      lane: u8(),
      play: f32(),
      /** To whom it is giving way, and the way that it needs cleared, as a unit vector or zero. */
      yieldsTo: i32(),
      yieldedFor: f32(),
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
