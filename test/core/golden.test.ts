// A change that is meant to leave behaviour alone leaves these hashes alone. One that changes how people walk renews them.
import { expect, test } from 'vitest';
import * as runs from './golden-runs.ts';

const GOLDEN = { orders: 3409070154, levelsOfDetail: 45682195, behaviours: 692621462 };

test.each(Object.keys(GOLDEN))('the golden hash of %s holds', async (name) => {
  expect(await runs[name](1)).toBe(GOLDEN[name]);
});
