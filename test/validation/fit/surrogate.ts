// A run gives over a hundred figures, and a search that sees only their sum wastes them. So each figure gets a
// linear model of the constants, fitted to recent runs, and the evolution strategy searches the models.
import { minimise } from '../../../plugin/analysis/fitting/minimise.ts';
import type { Figure } from '../experiment.ts';
import { price, tamed } from './objective.ts';

/** Constants are in unit space, where each runs from 0 to 1 between its bounds. */
export interface Sample {
  point: number[];
  figures: Figure[];
}

/** Each older run counts this much less than the next. */
const FADE = 0.995;
/** Pulls slopes toward zero, in squared unit steps. */
const RIDGE = 0.12;
/** The price of moving the centre, for each squared unit: the models hold only near the runs. */
const CAUTION = 25;

const dot = (a: number[], b: number[]) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** Gauss-Jordan, for a positive definite matrix and several right-hand sides at once. */
function solve(matrix: number[][], sides: number[][]): number[][] {
  const rows = matrix.map((row, i) => [...row, ...sides.map((side) => side[i])]);
  rows.forEach((pivot, i) => {
    const scale = pivot[i];
    pivot.forEach((value, j) => (pivot[j] = value / scale));
    for (const row of rows.filter((other) => other !== pivot)) {
      const factor = row[i];
      row.forEach((value, j) => (row[j] = value - factor * pivot[j]));
    }
  });
  return sides.map((_, k) => rows.map((row) => row[matrix.length + k]));
}

function fitModels(samples: Sample[], centre: number[]) {
  const roots = samples.map((_, i) => Math.sqrt(FADE ** (samples.length - 1 - i)));
  const rows = samples.map(({ point }, i) => [1, ...point.map((x, j) => x - centre[j])].map((x) => x * roots[i]));
  const columns = rows[0].map((_, j) => rows.map((row) => row[j]));
  const figures = samples.at(-1)!.figures;
  const values = figures.map((_, k) => samples.map((sample, i) => tamed(sample.figures[k]) * roots[i]));
  const gram = columns.map((a, i) => columns.map((b, j) => dot(a, b) + (i === j && i > 0 ? RIDGE : 0)));
  const slopes = solve(
    gram,
    values.map((value) => columns.map((column) => dot(column, value))),
  );
  return figures.map((figure, k) => {
    const squares = rows.reduce((sum, row, i) => sum + (dot(row, slopes[k]) - values[k][i]) ** 2, 0);
    return { figure, slope: slopes[k], noise: Math.sqrt(squares / dot(roots, roots)) };
  });
}

/** The best point near `centre` by the models. Each figure is priced a deviation to either side, for its noise. */
export async function improve(samples: Sample[], centre: number[]): Promise<number[]> {
  const models = fitModels(samples, centre);
  const parameters = Object.fromEntries(centre.map((start, i) => [i, { start, least: 0, most: 1 }]));
  const cost = (point: Record<string, number>) => {
    const step = centre.map((x, i) => point[i] - x);
    const row = [1, ...step];
    return models.reduce(
      (sum, { figure, slope, noise }) => {
        const value = dot(row, slope);
        const [least, most] = figure.range;
        // An exact figure can miss on one side only, and the model's overshoot to the other means nothing.
        const bounded = (x: number) => (least !== most ? x : most === 0 ? Math.max(0, x) : Math.min(most, x));
        return sum + (price(figure, bounded(value - noise)) + price(figure, bounded(value + noise))) / 2;
      },
      CAUTION * dot(step, step),
    );
  };
  const { values } = await minimise(parameters, cost, { evaluations: 12_000, step: 0.03 });
  return centre.map((_, i) => values[i]);
}
