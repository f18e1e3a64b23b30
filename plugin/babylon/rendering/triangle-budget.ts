// Raises the tolerated error, for everyone alike, when a crowd would take too many triangles.
import type { LevelChoice } from './level-choice.ts';

/** Unless the game sets a budget, it is so many triangles, and so many more for each NPC who is drawn. */
const BUDGET = { triangles: 1_100_000, each: 250 };
/** Over the budget, the tolerated error grows in steps of this factor. Under this share of it, it shrinks again. */
const TIGHTEN = 1.04;
const SLACK = 0.9;
/** In one frame. */
const MOST_EASINGS = 3;
const MOST_STRAIN = 1000;

export class TriangleBudget {
  /** The factor by which the error is raised. */
  strain = 1;

  fit(choices: readonly LevelChoice[], tolerance: number, given: number | undefined): void {
    let [drawn, fewest] = [0, 0];
    for (const choice of choices) {
      drawn += choice.count;
      fewest += choice.fewest;
    }
    const budget = Math.max(fewest, given ?? BUDGET.triangles + BUDGET.each * drawn);
    const share = () => {
      let triangles = 0;
      for (const choice of choices) triangles += choice.try(tolerance * this.strain);
      return triangles / budget || 0;
    };
    let used = share();
    // Triangles go roughly as one over the error.
    for (let step = 0; step < MOST_EASINGS && used < SLACK && this.strain > 1; step++) {
      this.strain = Math.max(1, (this.strain * used) / SLACK);
      used = share();
    }
    while (used > 1 && this.strain < MOST_STRAIN && tolerance > 0) {
      this.strain *= Math.max(TIGHTEN, Math.sqrt(used));
      used = share();
    }
    const spare = given === undefined || given === Infinity ? Infinity : ((1 - used) * budget) / choices.length;
    for (const { fades } of choices) fades.spare = spare;
  }
}
