// Compressed files in a bundled game, which may not reach a CDN.
import { describe, expect, it } from 'vitest';
import { noBrowser, usePage } from '../support/browser.ts';
import { withDraco, withKtx2, withMeshopt } from '../support/formats.ts';
import { altered, castFile, withClips } from '../support/rigs.ts';
import { openTestPage } from '../support/shared-pages.ts';

const WALKER = await altered(castFile('citizen'), withClips('Idle', 'Walk', 'Run'));
const FILES = {
  green: await withDraco(await withKtx2(WALKER, [0, 255, 0])),
  red: await withMeshopt(await withKtx2(WALKER, [255, 0, 0], { zstandard: true })),
  draco: await withDraco(WALKER),
  meshopt: await withMeshopt(WALKER),
};
FILES.damaged = Buffer.from(Buffer.from(FILES.draco).toString('latin1').replaceAll('DRACO', 'XXXXX'), 'latin1');

/** Serves the files, and Babylon's decoders as a game would. Returns the list of the decoders that are asked for. */
async function serve(page) {
  const asked = [];
  const after = (route, folder) => route.request().url().split(folder)[1];
  await page.route(/babylonjs\.com/, (route) => route.abort());
  await page.route('**/files/*', (route) => route.fulfill({ body: Buffer.from(FILES[after(route, '/files/')]) }));
  await page.route('**/own/**', (route) => {
    asked.push(after(route, '/own/'));
    return route.fulfill({ path: `node_modules/@babylonjs/core/assets/${asked.at(-1)}` }).catch(() => route.abort());
  });
  return asked;
}

describe.skipIf(noBrowser())('Draco, meshopt and KTX2', () => {
  it('are decoded with no set-up', () =>
    usePage(openTestPage('formats', { width: 160, height: 100, expectedErrors: /Draco/ }), async ({ page, call }) => {
      await serve(page);
      expect(await call('stand', '/files/green', 0.6)).toBeGreaterThan(1.5);
      expect(await call('stand', '/files/red', -0.6)).toBeGreaterThan(1.5);
      const { green, red } = await call('draw');
      expect(Math.min(green, red)).toBeGreaterThan(300);
      expect(await call('stand', '/files/damaged', 0)).toMatch(/"damaged" could not be decoded/);
    }));

  it("are left to the game's own decoders, and one that fails is named", () =>
    usePage(openTestPage('formats', { expectedErrors: /no-such-decoder/ }), async ({ page, call }) => {
      const asked = await serve(page);
      await call('setDecoders', '/own');
      expect(await call('stand', '/files/draco', 0)).toBeGreaterThan(1.5);
      expect(await call('stand', '/files/meshopt', 0)).toBeGreaterThan(1.5);
      expect(asked).toEqual(expect.arrayContaining(['Draco/draco_decoder_gltf.wasm', 'meshopt/meshopt_decoder.js']));
      expect(await call('stand', '/files/red', 0)).toMatch(/KTX2 pictures of "red".*URLConfig/);
    }));
});
