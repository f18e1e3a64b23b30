// The GPU turns the legs and twists the spine as the CPU does.
import { describe, expect, it } from 'vitest';
import { noBrowser } from '../support/browser.ts';
import { openTestPage } from '../support/shared-pages.ts';

describe.skipIf(noBrowser())('someone who goes sideways', () => {
  it.each([false, true])('is drawn alike near and far, when webgpu is %s', async (webgpu) => {
    const page = await openTestPage('figures', { webgpu, width: 160, height: 160 });
    try {
      await page.call('open', { webgpu, rightHanded: webgpu, unitsPerMetre: 1, files: ['/assets/cast/citizen.glb'] });
      await page.call('showLevel', false);
      await page.call('setDetail', { nearCount: 0 });
      const npc = await page.call('spawn', 0, [-10, 0, 0], { speed: 3, mobility: { turnRate: 0.1, sideSpeed: 3 } });
      await page.call('callCrowd', 'steer', npc, { x: 3, y: 0, z: 0 });
      await page.call('step', 1.6);
      await page.call('follow', npc, [0, 0, 5]);
      const far = await page.call('picture');
      await page.call('setDetail', { nearCount: 1 });
      await page.call('callCrowd', 'update', 0);
      expect(await page.call('nearCount')).toBe(1);
      const near = await page.call('picture');
      const figure = far.letters.replaceAll('.', '').length;
      const differing = [...far.letters].filter((letter, at) => (letter === '.') !== (near.letters[at] === '.'));
      expect(figure).toBeGreaterThan(1000);
      expect(differing.length / figure).toBeLessThan(0.005);
      const [left, right] = await Promise.all(
        ['Left', 'Right'].map((side) => page.call('pixelOf', npc, `${side}UpLeg`)),
      );
      // Seen from the front, hips that face the camera are 11 pixels apart.
      expect(Math.abs(left[0] - right[0])).toBeLessThan(5);
    } finally {
      await page.close();
    }
  });
});
