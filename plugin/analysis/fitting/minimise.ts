import { createRandom, normal } from '../random.ts';

export interface Parameter {
  start: number;
  least: number;
  most: number;
}

export interface Candidate<Name extends string> {
  values: Record<Name, number>;
  cost: number;
}

export interface SearchOptions {
  seed?: number;
  /** The first step's deviation, as a share of each parameter's range. */
  step?: number;
  /** Candidates in a generation. Raise it for a noisy cost. */
  population?: number;
}

/** Charged, in rank order only, for each squared range that a draw lies out of bounds. */
const OUT_OF_BOUNDS = 10;
const clamp = (value: number) => Math.max(0, Math.min(1, value));

/**
 * The separable CMA evolution strategy (Ros and Hansen 2008), which learns one step size for each parameter.
 * It needs no gradient, and bears noise. `ask` for a generation, price it in any way, then `tell` the costs.
 */
export class EvolutionStrategy<Name extends string> {
  readonly population: number;
  generation = 0;
  private readonly names: Name[];
  private readonly random;
  private readonly weights: number[];
  // The state is in unit space, where every parameter runs from 0 to 1.
  private readonly centre: number[];
  private readonly variances: number[];
  private readonly stepPath: number[];
  private readonly variancePath: number[];
  private step: number;
  private draws: number[][] = [];

  constructor(
    private readonly parameters: Record<Name, Parameter>,
    { seed = 1, step = 0.2, population }: SearchOptions = {},
  ) {
    this.names = Object.keys(parameters) as Name[];
    if (this.names.length === 0) throw new RangeError('There is nothing to search: give at least one parameter.');
    this.centre = this.names.map((name) => {
      const { start, least, most } = parameters[name];
      if (least < most && start >= least && start <= most) return (start - least) / (most - least);
      throw new RangeError(`"${name}" needs least ≤ start ≤ most, but has ${least}, ${start} and ${most}.`);
    });
    this.population = Math.max(2, population ?? 4 + Math.floor(3 * Math.log(this.names.length)));
    const parents = Math.floor(this.population / 2);
    const weights = Array.from({ length: parents }, (_, rank) => Math.log((parents + 0.5) / (rank + 1)));
    this.weights = weights.map((weight) => weight / weights.reduce((a, b) => a + b));
    this.variances = this.names.map(() => 1);
    this.stepPath = this.names.map(() => 0);
    this.variancePath = this.names.map(() => 0);
    this.step = step;
    this.random = createRandom(seed);
  }

  /** The centre of the search. When costs are noisy it is a better answer than the luckiest candidate. */
  get mean(): Record<Name, number> {
    return this.valuesAt(this.centre);
  }

  ask(): Record<Name, number>[] {
    this.draws = Array.from({ length: this.population }, () => this.names.map(() => normal(this.random)));
    return this.draws.map((draw) => this.valuesAt(this.pointOf(draw)));
  }

  /** Takes the costs of the last generation, in its order. NaN counts as the worst. */
  tell(costs: readonly number[]): void {
    if (costs.length !== this.draws.length) {
      throw new RangeError(`Expected ${this.draws.length} costs, one for each candidate, but got ${costs.length}.`);
    }
    const parents = this.rank(costs).slice(0, this.weights.length);
    const n = this.names.length;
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
    this.draws = [];
    this.generation++;
  }

  /** The draws, best first. Ranks stand in for costs, so the price of leaving the bounds suits any scale of cost. */
  private rank(costs: readonly number[]): number[][] {
    const known = costs.map((cost) => (Number.isNaN(cost) ? Infinity : cost));
    const scored = this.draws.map((draw, i) => {
      const excess = this.pointOf(draw).reduce((sum, value) => sum + (value - clamp(value)) ** 2, 0);
      const rank = known.filter((cost) => cost < known[i]).length / known.length;
      return { draw, score: rank + OUT_OF_BOUNDS * excess };
    });
    return scored.sort((a, b) => a.score - b.score).map(({ draw }) => draw);
  }

  private pointOf(draw: number[]): number[] {
    return draw.map((z, i) => this.centre[i] + this.step * Math.sqrt(this.variances[i]) * z);
  }

  private valuesAt(point: number[]): Record<Name, number> {
    const entries = this.names.map((name, i) => {
      const { least, most } = this.parameters[name];
      return [name, least + clamp(point[i]) * (most - least)];
    });
    return Object.fromEntries(entries);
  }
}

export interface MinimiseOptions<Name extends string> extends SearchOptions {
  /** How many times the cost is taken, in all. */
  evaluations?: number;
  onProgress?(done: number, total: number, best: Candidate<Name>): void;
}

/**
 * Searches for the values with the least cost, and returns the best that it met, which is never worse than the start.
 * `generation` can seed a noisy cost, so that rivals meet the same luck.
 */
export async function minimise<Name extends string>(
  parameters: Record<Name, Parameter>,
  cost: (values: Record<Name, number>, generation: number) => number | Promise<number>,
  { evaluations = 300, onProgress, ...options }: MinimiseOptions<Name> = {},
): Promise<Candidate<Name> & { mean: Record<Name, number> }> {
  const strategy = new EvolutionStrategy(parameters, options);
  let best: Candidate<Name> = { values: strategy.mean, cost: Infinity };
  let done = 0;
  const evaluate = async (values: Record<Name, number>) => {
    const price = await cost(values, strategy.generation);
    if (price < best.cost) best = { values, cost: price };
    onProgress?.(++done, evaluations, best);
    return price;
  };

  await evaluate(strategy.mean);
  for (let left = evaluations - 1; left > 0; left -= strategy.population) {
    const costs: number[] = [];
    for (const values of strategy.ask().slice(0, left)) costs.push(await evaluate(values));
    if (costs.length === strategy.population) strategy.tell(costs);
  }
  return { ...best, mean: strategy.mean };
}
