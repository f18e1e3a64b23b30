import { f32, f64, i32, u8 } from '../../world/components.ts';
import type { Point } from '../../world/types.ts';

/** What a follower is doing. At 0 it has not looked at its target yet, or keeps a formation instead. */
export const Chase = { none: 0, trailing: 1, placed: 2, meeting: 3 } as const;

/** Running from a handle, or from a point that the game moves. */
export interface FleePlan {
  kind: 'flee';
  target: number | Point;
  distance: number;
  /** When its refuge was chosen, or -1; where the threat was then, and how far off. */
  plannedAt: number;
  from: Point;
  range: number;
  /** Plans in a row that got it nowhere. */
  tries: number;
  /** Whether its refuge is short of safety, and as far as there is to go. */
  lastResort: boolean;
  /** Where it was at the last tick. */
  lastX: number;
  lastZ: number;
  queued: boolean;
  safe: boolean;
}

export function createChasingState() {
  return {
    /** Each follower's target, as of this tick. For followers of each other, it is the point where they meet. */
    quarry: {
      /** The follower's order that this belongs to. */
      serial: i32(),
      /** 0 for a point. */
      entity: i32(),
      x: f64(),
      y: f32(),
      z: f64(),
      vx: f32(),
      vz: f32(),
      /** In rad/s, from z toward x. */
      turnRate: f32(),
      /** Seconds for which it has stood. */
      stillFor: f32(),
    },
    chase: {
      stage: u8(),
      /** How many had this target when the pack was last arranged, and the middle of their rings. */
      packSize: i32(),
      centreX: f64(),
      centreZ: f64(),
      /** Its own height at the last tick, which shows that it was put on another storey. */
      y: f32(),
      /** Metres that it stays farther off than it was asked to, for those who are in front. */
      setback: f32(),
      /** Its place on its ring, and the signed angle of the way round to it, rad. */
      bearing: f32(),
      sweep: f32(),
      /** Metres by which its route to the target is longer than a straight line; Infinity if it does not get there. */
      detour: f32(),
      /** While it stands, the metres to go at which it sets off again. Otherwise 0. */
      slack: f32(),
      /** Seconds for which it has been getting nowhere. */
      baulkedFor: f32(),
    },
    /** Whether anyone follows or flees, so that other crowds pay nothing; and who waits for a refuge. */
    chasing: { followers: false, fugitives: false, queue: [] as number[] },
  };
}
