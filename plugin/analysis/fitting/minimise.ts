// The separable CMA evolution strategy (Ros and Hansen 2008), which learns one step size for each parameter.
// It needs no gradient, and bears noise. It works in unit space, where every parameter runs from 0 to 1.
import { createRandom, normal } from '../random.ts';

export interface Parameter {
  start: number;
  least: number;
  most: number;
}

interface Candidate<Name extends string> {
  values: Record<Name, number>;
  cost: number;
}

interface MinimiseOptions<Name extends string> {
  /** How many times the cost is taken, in all. */
  evaluations?: number;
  seed?: number;
  /** The first step's deviation, as a share of each parameter's range. */
  step?: number;
  /** Candidates in a generation. Raise it for a noisy cost. */
  population?: number;
  onProgress?(done: number, total: number, best: Candidate<Name>): void;
}

/** Added to a draw's rank for each squared range that it lies out of bounds. */
const OUT_OF_BOUNDS = 10;
const clamp = (value: number) => Math.max(0, Math.min(1, value));

/** The normal distribution that candidates are drawn from. A draw is one standard normal number for each axis. */
class Distribution {
  private readonly weights: number[];
  private readonly variances: number[];
  private readonly stepPath: number[];
  private readonly variancePath: number[];

  constructor(
    readonly centre: number[],
    private step: number,
    population: number,
  ) {
    const parents = Math.floor(population / 2);
    const weights = Array.from({ length: parents }, (_, rank) => Math.log((parents + 0.5) / (rank + 1)));
    this.weights = weights.map((weight) => weight / weights.reduce((a, b) => a + b));
    this.variances = centre.map(() => 1);
    this.stepPath = centre.map(() => 0);
    this.variancePath = centre.map(() => 0);
  }

  pointOf(draw: number[]): number[] {
    return draw.map((z, i) => this.centre[i] + this.step * Math.sqrt(this.variances[i]) * z);
  }

  /** Learns from a generation's draws and their costs. NaN counts as the worst. */
  update(draws: number[][], costs: readonly number[]): void {
    const parents = this.rank(draws, costs).slice(0, this.weights.length);
    const n = this.centre.length;
    const mass = 1 / this.weights.reduce((sum, weight) => sum + weight * weight, 0);
    // The learning rates of Hansen's tutorial (2016). A diagonal can be learnt (n + 2) / 3 times faster.
    const stepRate = (mass + 2) / (n + mass + 5);
    const pathRate = (4 + mass / n) / (n + 4 + (2 * mass) / n);
    const rankOne = (((n + 2) / 3) * 2) / ((n + 1.3) ** 2 + mass);
    const rankMany = Math.min(1 - rankOne, (((n + 2) / 3) * 2 * (mass - 2 + 1 / mass)) / ((n + 2) ** 2 + mass));
    const damping = 1 + stepRate + 2 * Math.max(0, Math.sqrt((mass - 1) / (n + 1)) - 1);
    const follow = (path: number, rate: number, move: number) =>
      (1 - rate) * path + Math.sqrt(rate * (2 - rate) * mass) * move;

    for (let i = 0; i < n; i++) {
      const move = parents.reduce((sum, draw, rank) => sum + this.weights[rank] * draw[i], 0);
      const spread = parents.reduce((sum, draw, rank) => sum + this.weights[rank] * draw[i] ** 2, 0);
      const scale = Math.sqrt(this.variances[i]);
      this.centre[i] = clamp(this.centre[i] + this.step * scale * move);
      this.stepPath[i] = follow(this.stepPath[i], stepRate, move);
      this.variancePath[i] = follow(this.variancePath[i], pathRate, scale * move);
      this.variances[i] *= 1 - rankOne - rankMany + rankMany * spread;
      this.variances[i] += rankOne * this.variancePath[i] ** 2;
    }
    const expectedLength = Math.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n));
    this.step *= Math.exp((stepRate / damping) * (Math.hypot(...this.stepPath) / expectedLength - 1));
    this.step = Math.min(this.step, 0.5 / Math.sqrt(Math.max(...this.variances)));
  }

  /** The draws, best first. Ranks stand in for costs, so the penalty for leaving the bounds suits any scale of cost. */
  private rank(draws: number[][], costs: readonly number[]): number[][] {
    const known = costs.map((cost) => (Number.isNaN(cost) ? Infinity : cost));
    const scored = draws.map((draw, i) => {
      const excess = this.pointOf(draw).reduce((sum, value) => sum + (value - clamp(value)) ** 2, 0);
      const rank = known.filter((cost) => cost < known[i]).length / known.length;
      return { draw, score: rank + OUT_OF_BOUNDS * excess };
    });
    return scored.sort((a, b) => a.score - b.score).map(({ draw }) => draw);
  }
}

/**
 * Searches for the values with the least cost, and returns the best that it met, which is never worse than the start.
 * `generation` can seed a noisy cost, so that rivals meet the same luck. With such a cost, `mean`, the centre of the
 * search, is a better answer than the luckiest candidate.
 */
export async function minimise<Name extends string>(
  parameters: Record<Name, Parameter>,
  costOf: (values: Record<Name, number>, generation: number) => number | Promise<number>,
  { evaluations = 300, seed = 1, step = 0.2, population, onProgress }: MinimiseOptions<Name> = {},
): Promise<Candidate<Name> & { mean: Record<Name, number> }> {
  const axes = Object.entries<Parameter>(parameters);
  if (axes.length === 0) throw new RangeError('There is nothing to search: give at least one parameter.');
  const centre = axes.map(([name, { start, least, most }]) => {
    if (least < most && start >= least && start <= most) return (start - least) / (most - least);
    throw new RangeError(`"${name}" needs least ≤ start ≤ most, but has ${least}, ${start} and ${most}.`);
  });
  const valuesAt = (point: number[]) => {
    const entries = axes.map(([name, { least, most }], i) => [name, least + clamp(point[i]) * (most - least)]);
    return Object.fromEntries(entries) as Record<Name, number>;
  };
  const size = Math.max(2, population ?? 4 + Math.floor(3 * Math.log(axes.length)));
  const distribution = new Distribution(centre, step, size);
  const random = createRandom(seed);
  let best: Candidate<Name> = { values: valuesAt(centre), cost: Infinity };
  let done = 0;
  const evaluate = async (point: number[], generation: number) => {
    const values = valuesAt(point);
    const cost = await costOf(values, generation);
    if (cost < best.cost) best = { values, cost };
    onProgress?.(++done, evaluations, best);
    return cost;
  };

  await evaluate(centre, 0);
  for (let left = evaluations - 1, generation = 0; left > 0; left -= size, generation++) {
    const draws = Array.from({ length: size }, () => axes.map(() => normal(random)));
    const costs: number[] = [];
    for (const draw of draws.slice(0, left)) costs.push(await evaluate(distribution.pointOf(draw), generation));
    if (costs.length === size) distribution.update(draws, costs);
  }
  return { ...best, mean: valuesAt(distribution.centre) };
}
