// Levels of simulation detail: the farther from every viewer, the less often an NPC decides and is guarded.
import type { Point } from './types.ts';

/** For each level: footsteps passed over between decisions, and up to half as many again. */
export const SKIPPED_STEPS = [0, 1, 3, 3, 7];
/** In the open, someone `distant` goes without the contact guard, and someone `remote` swerves for nobody. */
export const Level = { full: 0, middle: 1, far: 2, distant: 3, remote: 4 } as const;
/** At the lower levels, ticks between the contact guard's looks for someone whom no decision saw coming. */
export const PROBE_PERIOD = 5;

/** The borders of the levels unless the game sets its own, m. */
export const NEAR = 40;
export const FAR = 80;
/** A time budget may draw the borders in to this share of their distances. */
const LEAST_REACH = 0.02;
const REACH_STEP = 0.03;

export class Detail {
  enabled = false;
  /** Live points, read again at each review. */
  viewers: readonly Point[] = [];
  near = NEAR;
  far = FAR;
  /** Milliseconds for each sixtieth of a second. */
  budget = Infinity;
  /** The share of `near` and `far` that the budget allows now. */
  reach = 1;
  /** A running mean of what a slice costs, in milliseconds. */
  cost = 0;

  /** Draws the borders in while slices cost more than the budget, and lets them out again when there is room. */
  spend(milliseconds: number): void {
    this.cost += 0.1 * (milliseconds - this.cost);
    if (this.cost > this.budget) this.reach = Math.max(LEAST_REACH, this.reach * (1 - REACH_STEP));
    else if (this.cost < 0.85 * this.budget) this.reach = Math.min(1, this.reach * (1 + REACH_STEP / 3));
  }
}
