import { expect, it } from 'vitest';
import { minimise } from '../../plugin/analysis/fitting/minimise.ts';
import { createRandom } from '../../plugin/analysis/random.ts';

const parameters = Object.fromEntries([...'abcdef'].map((name) => [name, { start: 2, least: -3, most: 3 }]));
const bowl = (values) => Object.values(values).reduce((sum, value, i) => sum + 4 ** i * (value + 1) ** 2, 0);

it('finds the bottom of a badly scaled bowl, the same way for one seed', async () => {
  const best = await minimise(parameters, bowl, { evaluations: 800 });
  expect(best.cost).toBeLessThan(1e-3);
  expect(await minimise(parameters, bowl, { evaluations: 800 })).toEqual(best);
  expect(await minimise(parameters, bowl, { evaluations: 800, seed: 2 })).not.toEqual(best);
});

it('stays within its bounds and its budget', async () => {
  const tried = [];
  const best = await minimise({ a: { start: 0.5, least: 0, most: 1 } }, ({ a }) => (tried.push(a), a), {
    evaluations: 50,
  });
  expect(tried).toHaveLength(50);
  expect(tried.every((a) => a >= 0 && a <= 1)).toBe(true);
  expect(best.values.a).toBe(0);
});

it('bears noise, and costs that are not numbers', async () => {
  const random = createRandom(1);
  const cost = ({ a, b }) => (a > 2.5 ? NaN : (a + 1) ** 2 + (b - 1) ** 2 + 0.3 * random());
  const { mean } = await minimise({ a: parameters.a, b: parameters.b }, cost, { population: 12 });
  expect(Math.hypot(mean.a + 1, mean.b - 1)).toBeLessThan(0.3);
});
