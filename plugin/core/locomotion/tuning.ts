/** Steps a second. Any quicker, and two could fall in one tick of a small body. */
export const MOST_CADENCE = 12;
/** Seconds over which the facing closes on the way of travel. */
export const FACING_TIME = 0.18;
/** The share of a wanted change in the turn rate that is made in one tick. */
export const TURN_UPTAKE = 0.65;
/** Under this side speed, in m/s, a body is on wheels. */
export const WHEELED = 0.05;
/** Wheels turn at least this fast, rad/s, so that they can always get out of a corner. */
export const PIVOT_RATE = 0.7;
/** Slower than this, in m/s, the feet stay where they are. */
export const LEAST_STEP_SPEED = 0.08;
/** Walls that the contact guard watches between decisions. */
export const GUARDED_WALLS = 3;

/** Searched by `npm run fit`. */
export const MOVE = {
  /** Seconds over which the velocity closes on the choice. */
  easeTime: 0.312,
};
