// Opens a page of ours in headless Chromium, for tests, benchmarks and screenshots.
import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser, type BrowserContextOptions, type Page } from 'playwright-core';
import { serveSite, type SiteOptions } from './browser-site.ts';

export interface PageOptions extends SiteOptions {
  /** Makes `navigator.gpu` work, in software. WebGL2 always does. */
  webgpu?: boolean;
  width?: number;
  height?: number;
  /** Such as `?people=50`. */
  query?: string;
  /** Console errors that the test provokes on purpose. */
  expectedErrors?: RegExp;
  /** More Chromium flags. */
  flags?: string[];
  /** More Playwright settings, such as `hasTouch`. */
  context?: BrowserContextOptions;
  /** Runs in the page, before its own scripts. */
  prepare?: () => void;
}

export interface OpenPage {
  page: Page;
  /** The server's address, with no final slash. */
  origin: string;
  /** Console errors, uncaught errors, failed requests and attempts to reach the network, so far. */
  errors: string[];
  /** Calls an export of a `.ts` page, and returns what it returns. Throws if the page has reported an error. */
  call<T = unknown>(name: string, ...args: unknown[]): Promise<T>;
  /** Frees everything, then throws if the page has reported an error. */
  close(): Promise<void>;
}

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome', 'chrome.exe'];
const FLAGS = ['--disable-background-networking', '--use-angle=swiftshader', '--enable-unsafe-swiftshader'];
const WEBGPU_FLAGS = [
  '--enable-unsafe-webgpu',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-webgpu-adapter=swiftshader',
];
const NO_BROWSER = 'No Chromium was found. Put it on PATH, or set FOOTFALL_BROWSER to its executable.';

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

function findBrowser(): string | undefined {
  const chosen = process.env.FOOTFALL_BROWSER;
  if (chosen) return isExecutable(chosen) ? chosen : undefined;
  const folders = (process.env.PATH ?? '').split(delimiter);
  return [
    ...NAMES.flatMap((name) => folders.map((folder) => join(folder, name))),
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  ].find(isExecutable);
}

/** For `describe.skipIf(noBrowser())`. It says why tests are skipped, and throws in CI, which must never skip them. */
export function noBrowser(): boolean {
  if (findBrowser()) return false;
  if (process.env.CI && !['false', '0'].includes(process.env.CI)) throw new Error(NO_BROWSER);
  process.stderr.write(`Skipping browser tests. ${NO_BROWSER}\n`);
  return true;
}

function watchForErrors(page: Page, origin: string, report: (error: string) => void): void {
  page.on('console', (message) => message.type() === 'error' && report(`${message.text()} ${message.location().url}`));
  page.on('pageerror', (error) => report(error.stack ?? error.message));
  page.on('crash', () => report('The page crashed.'));
  page.on('request', (request) => {
    const url = request.url();
    if (/^https?:/.test(url) && !url.startsWith(`${origin}/`)) report(`The page tried to reach the network: ${url}`);
  });
}

/** How Playwright is to start Chromium. */
export function launchOptions({ webgpu = false, flags = [] }: PageOptions) {
  const executablePath = findBrowser();
  if (!executablePath) throw new Error(NO_BROWSER);
  // No name resolves, so a stray request to a CDN fails here as it would for a user who is offline.
  const offline = '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1';
  return { executablePath, args: [...FLAGS, offline, '--no-proxy-server', ...(webgpu ? WEBGPU_FLAGS : []), ...flags] };
}

/**
 * Bundles and opens `entry`, a path from the project's root. It is either an `.html` file, or a `.ts` module, which
 * gets a page filled by `<canvas id="canvas">` and whose exports are reached through `call`.
 */
export async function openPage(entry: string, options: PageOptions = {}): Promise<OpenPage> {
  const launch = launchOptions(options);
  const site = await serveSite(entry, options);
  const browser = await chromium.launch(launch).catch((error: unknown) => {
    site.close();
    throw error;
  });
  browser.on('disconnected', site.close);
  return visit(browser, site.page, options);
}

/** Opens an address with storage of its own. Closing the page closes `browser`, or leaves it if it is shared. */
export async function visit(browser: Browser, address: string, options: PageOptions): Promise<OpenPage> {
  const { origin } = new URL(address);
  const errors: string[] = [];
  const check = () => {
    if (errors.length > 0) throw new Error(`The page reported errors:\n${errors.join('\n')}`);
  };
  const close = async () => {
    await browser.close();
    check();
  };
  try {
    const viewport = { width: options.width ?? 640, height: options.height ?? 400 };
    const page = await browser.newPage({ viewport, ...options.context });
    page.setDefaultTimeout(100_000);
    watchForErrors(page, origin, (error) => options.expectedErrors?.test(error) || errors.push(error));
    if (options.prepare) await page.addInitScript(options.prepare);
    await page.goto(address + (options.query ?? ''));
    const call = async <T>(name: string, ...values: unknown[]) => {
      const result = await page.evaluate(
        `window.pageModule.then((exports) => exports[${JSON.stringify(name)}](...${JSON.stringify(values)}))`,
      );
      check();
      return result as T;
    };
    return { page, origin, errors, call, close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Runs `use` on a page that is opening, and always closes it. */
export async function usePage<T>(opening: Promise<OpenPage>, use: (open: OpenPage) => Promise<T>): Promise<T> {
  const open = await opening;
  try {
    return await use(open);
  } finally {
    await open.close();
  }
}

/** Opens a page, runs `use`, and always closes it. */
export const withPage = <T>(entry: string, options: PageOptions, use: (open: OpenPage) => Promise<T>): Promise<T> =>
  usePage(openPage(entry, options), use);
