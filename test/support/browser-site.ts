// Bundles a page in memory and serves it on a free port, so that any number can run at once.
import { readFile } from 'node:fs/promises';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, mergeConfig, type InlineConfig, type Rolldown } from 'vite';
import { entries } from '../../scripts/entries.ts';
import { serve } from './server.ts';

export interface SiteOptions {
  /** Sends the headers that make `SharedArrayBuffer` and precise timers available. */
  isolated?: boolean;
  /** More folders to serve, by URL prefix: `{ '/rigs/': folder }`. `assets/` is always at `/assets/`. */
  folders?: Record<string, string>;
  /** Merged into the Vite settings. */
  vite?: InlineConfig;
}

type Files = Map<string, string | Uint8Array>;

const PROJECT = fileURLToPath(new URL('../..', import.meta.url));

/** A page filled by a canvas, that loads a module. */
export const canvasPage = (module: string) => `<!doctype html><meta charset="utf-8"><body style="margin:0">
<canvas id="canvas" style="display:block;width:100vw;height:100vh"></canvas>
<script>window.pageModule = import('${module}');</script>`;

const bundles = new Map<string, Promise<Files>>();

/** Builds in memory, and returns the files by their addresses. */
export async function buildFiles(settings: InlineConfig): Promise<Files> {
  const quiet: InlineConfig = { logLevel: 'error', build: { write: false, reportCompressedSize: false } };
  const { output } = (await build(mergeConfig(quiet, settings))) as Rolldown.RolldownOutput;
  return new Map(output.map((file) => [`/${file.fileName}`, 'code' in file ? file.code : file.source]));
}

/** Settings for a quick and readable bundle. */
export const plainBuild = (root: string, rolldownOptions: Rolldown.RolldownOptions): InlineConfig => ({
  configFile: false,
  root,
  resolve: { alias: entries },
  worker: { format: 'es' },
  build: { minify: false, target: 'esnext', modulePreload: false, rolldownOptions },
});

async function bundle(entry: string, extra: InlineConfig = {}): Promise<Files> {
  const isModule = extname(entry) !== '.html';
  const settings = plainBuild(
    dirname(entry),
    isModule
      ? { input: entry, preserveEntrySignatures: 'allow-extension', output: { entryFileNames: 'page.js' } }
      : { input: entry },
  );
  const files = await buildFiles(mergeConfig(settings, extra));
  if (isModule) files.set('/index.html', canvasPage('/page.js'));
  return files;
}

export async function readFrom(folders: [string, string][], path: string): Promise<Uint8Array | undefined> {
  for (const [prefix, folder] of folders) {
    if (!path.startsWith(prefix) || path.includes('..')) continue;
    const bytes = await readFile(join(resolve(PROJECT, folder), path.slice(prefix.length))).catch(() => undefined);
    if (bytes) return bytes;
  }
  return undefined;
}

export async function serveSite(entry: string, options: SiteOptions) {
  const path = resolve(PROJECT, entry);
  if (!options.vite && !bundles.has(path)) bundles.set(path, bundle(path));
  const files = await (options.vite ? bundle(path, options.vite) : bundles.get(path)!);
  const folders: [string, string][] = [
    ...Object.entries(options.folders ?? {}),
    ['/assets/', 'assets'],
    ['/', join(dirname(path), 'public')],
  ];
  const server = await serve(async (name) => files.get(name) ?? readFrom(folders, name), options);
  return { ...server, page: `${server.origin}/${extname(path) === '.html' ? basename(path) : 'index.html'}` };
}
