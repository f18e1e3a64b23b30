// Opens the pages that browser-setup.ts serves, in the Chromium that it keeps for the whole run.
import { chromium } from 'playwright-core';
import { inject } from 'vitest';
import { visit, type OpenPage, type PageOptions } from './browser.ts';

/** The rest would need a build or a browser of its own, which `openPage` gives. */
type SharedOptions = Omit<PageOptions, 'flags' | 'folders' | 'vite'>;

/** Throws the server's own words, such as why a build failed. */
async function read(address: string): Promise<string> {
  const response = await fetch(address);
  const text = await response.text();
  if (!response.ok) throw new Error(`${address} answered ${response.status}. ${text}`);
  return text;
}

async function open(address: string, options: SharedOptions): Promise<OpenPage> {
  const browser = `${inject('addresses').browsers}/${options.webgpu ? 'webgpu' : 'webgl'}`;
  const [endpoint] = await Promise.all([read(browser), read(address)]);
  return visit(await chromium.connect(endpoint), address, options);
}

/** A module of test/browser/pages/, on a page filled by `<canvas id="canvas">`. `call` reaches its exports. */
export const openTestPage = (name: string, options: SharedOptions = {}) =>
  open(`${inject('addresses')[options.isolated ? 'isolatedPages' : 'pages']}/${name}.html`, options);

/** A page of the site that `npm run build:game` makes, such as `lab/index.html?manual`. */
export const openSampleGame = (path: string, options: Omit<SharedOptions, 'isolated'> = {}) =>
  open(`${inject('addresses').game}/${path}`, options);
