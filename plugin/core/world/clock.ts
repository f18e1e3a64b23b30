/** Seconds in one tick of the simulation. */
export const TICK = 1 / 20;
/** A tick is worked in this many slices, each for a share of the crowd, so that frames cost the same. */
export const SLICES = 3;
/** The most time, in seconds, that one update simulates. The rest of a longer frame is dropped. */
export const LONGEST_FRAME = 0.25;
