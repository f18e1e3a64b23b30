// A prepared character is drawn as the one that it was made from.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import { run } from '../../plugin/cli/run.ts';
import { noBrowser } from '../support/browser.ts';
import { altered, castFile, checkered } from '../support/rigs.ts';
import { openTestPage } from '../support/shared-pages.ts';

it.skipIf(noBrowser())('draws the same pixels, texture and all, near and as an impostor', async () => {
  mkdirSync('.cache', { recursive: true });
  const folder = mkdtempSync('.cache/prepared-');
  const [plain, prepared] = [`${folder}/body.glb`, `${folder}/body.footfall`];
  writeFileSync(plain, await altered(castFile('citizen'), checkered('top')));
  vi.spyOn(console, 'log').mockImplementation(() => {});
  await run(['prepare', plain, '--out', prepared]);
  const files = [plain, prepared].map((path) => `data:application/octet-stream;base64,${readFileSync(path, 'base64')}`);
  rmSync(folder, { recursive: true });

  const pictures = [];
  for (const file of files) {
    const page = await openTestPage('figures', { width: 160, height: 160 });
    try {
      await page.call('open', { unitsPerMetre: 1, files: [file] });
      await page.call('showLevel', false);
      const npc = await page.call('spawn', 0, [0, 0, -10], { colors: { top: '#ffffff' } }, [0, 0, 10]);
      for (const distance of [4, 40]) {
        await page.call('follow', npc, [0, 0, distance]);
        await page.call('step', 1);
        pictures.push((await page.call('picture')).letters);
      }
    } finally {
      await page.close();
    }
  }
  for (const colour of [/r/g, /b/g]) expect(pictures[2].match(colour).length).toBeGreaterThan(50);
  expect(pictures[3]).toMatch(/[^.]/);
  expect(pictures.slice(2)).toEqual(pictures.slice(0, 2));
});
