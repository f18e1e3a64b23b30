import { describe, expect, test } from 'vitest';
import { noBrowser, usePage } from '../support/browser.ts';
import { openTestPage } from '../support/shared-pages.ts';

describe.skipIf(noBrowser())('a Babylon crowd in Chromium', () => {
  test.each([
    ['shared memory, and WebGPU', true],
    ['transferred buffers, and WebGL2', false],
  ])('with %s', (_, modern) =>
    usePage(
      openTestPage('crowd', { isolated: modern, webgpu: modern, expectedErrors: /missing\.js/ }),
      async ({ call }) => {
        const [local, remote] = [await call('walk', false), await call('walk', true)];
        expect(local.arrivals).toBe(12);
        expect(remote).toEqual({ ...local, shared: modern });
        const pair = await call('crossAndRestore', true);
        expect(pair).toEqual(await call('crossAndRestore', false));
        for (const [, , z] of pair) expect(z).toBeGreaterThan(2.5);
        expect(await call('crash')).toContain('worker has died');
        expect(await call('startMissingWorker')).toContain('did not start');

        const { none, ...parts } = await call('overlays', modern);
        expect(none).toBe(0);
        for (const pixels of Object.values(parts)) expect(pixels).toBeGreaterThan(100);
      },
    ),
  );
});
