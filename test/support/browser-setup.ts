// Vitest's global setup: the sites and the browsers that all of test/browser/ shares. Each is made when a test first
// asks for it, so a run without browser tests pays for none.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { BrowserServer } from 'playwright-core';
import type { TestProject } from 'vitest/node';
import { PROJECT } from '../../scripts/compile.ts';
import { buildFiles, canvasPage, readFrom } from './browser-site.ts';
import { serve, type Find } from './server.ts';

declare module 'vitest' {
  interface ProvidedContext {
    addresses: Record<'game' | 'pages' | 'isolatedPages' | 'browsers', string>;
  }
}

const PAGES = join(PROJECT, 'test/browser/pages');
/** The game is served from some way below the root, as a host may do. */
const GAME_BASE = '/any/base';

/** Each window would load the pop-ups of its address bar, which costs a second. This list replaces Playwright's. */
const NO_EXTRAS =
  '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,AimEnabled,MediaRouter,OptimizationHints,PaintHolding';
/** A GPU that is emulated is the slow way to paint a page round its canvas. WebGPU shows nothing without compositing. */
const flagsFor = (webgpu: boolean) => [
  NO_EXTRAS,
  '--disable-gpu-rasterization',
  ...(webgpu ? [] : ['--disable-gpu-compositing']),
];

/** The game as `npm run build:game` makes it, and the test pages. One build, as most of its time goes on reading Babylon. */
async function buildSites() {
  const names = readdirSync(PAGES).flatMap((file) => (file.endsWith('.ts') ? [basename(file, '.ts')] : []));
  const input = names.map((name) => join(PAGES, `${name}.ts`));
  const output = { entryFileNames: '[name].js' };
  const files = await buildFiles({
    configFile: join(PROJECT, 'sample-game/vite.config.ts'),
    build: { rolldownOptions: { input, output, preserveEntrySignatures: 'allow-extension' } },
  });
  for (const name of names) files.set(`/${name}.html`, canvasPage(`/${name}.js`));
  return files;
}

async function launch(webgpu: boolean): Promise<BrowserServer> {
  const [{ chromium }, { launchOptions }] = await Promise.all([import('playwright-core'), import('./browser.ts')]);
  return chromium.launchServer({ ...launchOptions({ webgpu, flags: flagsFor(webgpu) }), host: '127.0.0.1' });
}

export default async function setup(project: TestProject) {
  let built: ReturnType<typeof buildFiles> | undefined;
  project.onTestsRerun(() => void (built = undefined));
  const launched: Record<string, Promise<BrowserServer>> = {};

  const findInGame: Find = async (path) =>
    path.startsWith(GAME_BASE) ? (await (built ??= buildSites())).get(path.slice(GAME_BASE.length)) : undefined;
  const findInPages: Find = async (path) =>
    (await (built ??= buildSites())).get(path) ?? readFrom([['/assets/', 'assets']], path);
  const findBrowser: Find = async (path) =>
    ['/webgl', '/webgpu'].includes(path)
      ? (await (launched[path] ??= launch(path === '/webgpu'))).wsEndpoint()
      : undefined;

  const game = await serve(findInGame);
  const pages = await serve(findInPages);
  const isolatedPages = await serve(findInPages, { isolated: true });
  const browsers = await serve(findBrowser);
  project.provide('addresses', {
    game: game.origin + GAME_BASE,
    pages: pages.origin,
    isolatedPages: isolatedPages.origin,
    browsers: browsers.origin,
  });

  return async () => {
    for (const server of [game, pages, isolatedPages, browsers]) server.close();
    await Promise.allSettled(Object.values(launched).map(async (browser) => (await browser).close()));
  };
}
