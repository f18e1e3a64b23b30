// Bundles a page in memory and serves it on a free port, so that any number can run at once.
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, mergeConfig, type InlineConfig, type Rolldown } from 'vite';
import { entries } from '../../scripts/entries.ts';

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
const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};
const ISOLATION = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };
const CANVAS_PAGE = `<!doctype html><meta charset="utf-8"><body style="margin:0">
<canvas id="canvas" style="display:block;width:100vw;height:100vh"></canvas>
<script>window.pageModule = import('/page.js');</script>`;

const bundles = new Map<string, Promise<Files>>();

async function bundle(entry: string, extra: InlineConfig = {}): Promise<Files> {
  const isModule = extname(entry) !== '.html';
  const settings: InlineConfig = {
    configFile: false,
    root: dirname(entry),
    logLevel: 'error',
    resolve: { alias: entries },
    worker: { format: 'es' },
    build: {
      write: false,
      minify: false,
      target: 'esnext',
      modulePreload: false,
      reportCompressedSize: false,
      rolldownOptions: isModule
        ? { input: entry, preserveEntrySignatures: 'allow-extension', output: { entryFileNames: 'page.js' } }
        : { input: entry },
    },
  };
  const { output } = (await build(mergeConfig(settings, extra))) as Rolldown.RolldownOutput;
  const files: Files = new Map(output.map((file) => [`/${file.fileName}`, 'code' in file ? file.code : file.source]));
  if (isModule) files.set('/index.html', CANVAS_PAGE);
  return files;
}

async function readFrom(folders: [string, string][], path: string): Promise<Uint8Array | undefined> {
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
  const server = createServer(async (request, response) => {
    const name = decodeURIComponent(new URL(request.url!, 'http://127.0.0.1').pathname);
    const body = files.get(name) ?? (await readFrom(folders, name));
    const status = body !== undefined ? 200 : name === '/favicon.ico' ? 204 : 404;
    const type = TYPES[extname(name)] ?? 'application/octet-stream';
    response.writeHead(status, { 'Content-Type': type, ...(options.isolated ? ISOLATION : {}) }).end(body);
  });
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    origin,
    page: `${origin}/${extname(path) === '.html' ? basename(path) : 'index.html'}`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
