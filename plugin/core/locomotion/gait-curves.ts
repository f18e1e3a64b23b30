import type { Gait } from '../world/types.ts';

/** Steps a second by speed for an adult of `USUAL_HEIGHT`, from published gait studies; the ends are a stand and a sprint. */
const HUMAN: Gait = {
  speeds: [0, 0.4, 0.8, 1.2, 1.4, 1.6, 2, 2.75, 4, 6, 9],
  cadences: [1.2, 1.2, 1.55, 1.78, 1.88, 1.97, 2.2, 2.65, 2.85, 3.3, 4.2],
};
export const USUAL_HEIGHT = 1.72;

/** The step-frequency curves in use, each kept once however many NPCs share it. Curve 0 is the human one. */
export class GaitCurves {
  /** Pairs of a speed and a cadence. */
  readonly tables: Float64Array[] = [];
  private readonly ids = new Map<string, number>();

  constructor() {
    this.intern(HUMAN);
  }

  intern({ speeds, cadences }: Gait): number {
    const pairs = speeds.flatMap((speed, i) => [speed, cadences[i]]);
    const key = pairs.join();
    if (!this.ids.has(key)) this.ids.set(key, this.tables.push(Float64Array.from(pairs)) - 1);
    return this.ids.get(key)!;
  }
}
