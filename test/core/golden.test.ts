// A change that is meant to leave behaviour alone leaves these hashes alone. One that changes how people walk renews them.
import { expect, test } from 'vitest';
import { behaviours, levelsOfDetail, orders } from './golden-runs.ts';

test.each([
  ['orders', orders, 3179271065],
  ['levels of detail', levelsOfDetail, 3565895684],
  ['behaviours', behaviours, 3167145460],
])('the golden hash of %s holds', async (_, run, hash) => {
  expect(await run(1)).toBe(hash);
});
