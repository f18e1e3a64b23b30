import { describe, expect, test } from 'vitest';
import { noBrowser, withPage } from '../support/browser.ts';
import { hashOfRun } from './pages/golden.ts';

describe.skipIf(noBrowser())('the golden hash', () => {
  test('of one seed and its calls is the same in Node and in Chromium, and another seed’s differs', async () => {
    const [golden, other] = [await hashOfRun(7), await hashOfRun(8)];
    expect(other).not.toBe(golden);
    await withPage('test/browser/pages/golden.ts', {}, async ({ call }) => {
      expect(await call('hashOfRun', 7)).toBe(golden);
    });
  });
});
