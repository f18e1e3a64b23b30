import { f32, f64, i32, u8 } from '../../world/components.ts';

/** What a follower is doing. At 0 it has not looked at its target yet, or keeps a formation instead. */
export const Chase = { none: 0, trailing: 1, placed: 2, meeting: 3 } as const;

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
    /** False only when it is sure that nobody follows, or flees, so that other crowds pay nothing. */
    chasing: { followers: true, fugitives: true },
  };
}
