import { saveNavigation } from 'babylon-footfall/core';
import { describe, expect, test } from 'vitest';
import { noBrowser, usePage } from '../support/browser.ts';
import { openTestPage } from '../support/shared-pages.ts';
import { bake, block, floor } from '../support/levels.ts';

describe.skipIf(noBrowser())('baking in a page', () => {
  test('runs in a worker, cancels, falls back, and gives the bytes that Node gives', async () => {
    const bytes = [...saveNavigation(await bake(floor(0, 0, 60, 60), block(20, 20, 30, 25)))];
    await usePage(openTestPage('bake', { expectedErrors: /broken/ }), async ({ call }) => {
      expect(await call('bake', {})).toEqual({ workers: [{ answered: true, ended: true }], progress: 1, bytes });
      expect(await call('bake', { cancelAt: 0.1 })).toMatchObject({ workers: [{ ended: true }], error: 'AbortError' });
      expect(await call('bake', { broken: true })).toEqual({
        workers: [{ answered: false, ended: true }],
        progress: 1,
        bytes,
      });
      expect(await call('bake', { worker: false })).toEqual({ workers: [], progress: 1, bytes });
    });
  });
});
