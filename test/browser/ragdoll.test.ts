import { mkdirSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { noBrowser, usePage } from '../support/browser.ts';
import { openTestPage } from '../support/shared-pages.ts';

describe.skipIf(noBrowser())('in Chromium with real Havok', () => {
  test.each([
    ['near', { worker: false, nearCount: 40 }],
    ['far-in-a-worker', { worker: true, nearCount: 0 }],
  ])('a thrown crate knocks an NPC down, and it gets up and finishes its order: %s', (name, options) =>
    usePage(openTestPage('ragdoll', { width: 240, height: 200 }), async ({ call }) => {
      const { story, shots, gap, bodies, strip } = await call('throwCrate', options);
      mkdirSync('.cache', { recursive: true });
      writeFileSync(`.cache/crate-${name}.png`, Buffer.from(strip.split(',')[1], 'base64'));
      expect(story).toEqual(['suspended', 'lying', 'rising', 'ended', 'arrived']);
      expect(gap).toBeLessThan(0.3);
      expect(bodies).toBe(0);
      expect(shots.find(({ state }) => state === 'rising').height).toBeLessThan(0.5);
      expect(shots.at(-1).height).toBeGreaterThan(1);
      // The skin that the GPU draws is where the bones are, in every picture.
      for (const { pixels, off } of shots) {
        expect(pixels).toBeGreaterThan(50);
        expect(off).toBeLessThan(20);
      }
    }),
  );
});
