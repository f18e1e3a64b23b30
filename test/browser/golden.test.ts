import { describe, expect, test } from 'vitest';
import { noBrowser, usePage } from '../support/browser.ts';
import { openTestPage } from '../support/shared-pages.ts';
import { hashOfRun } from './pages/golden.ts';

describe.skipIf(noBrowser())('the golden hash', () => {
  test('of one seed and its calls is the same in Node and in Chromium', async () => {
    const golden = await hashOfRun(7);
    await usePage(openTestPage('golden'), async ({ call }) => {
      expect(await call('hashOfRun', 7)).toBe(golden);
    });
  });
});
