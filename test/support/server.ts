// A web server for this machine alone, on a free port, so that any number can run at once.
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';

/** The content at a path, if there is any. */
export type Find = (path: string) => Promise<string | Uint8Array | undefined>;

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};
const ISOLATION = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };

export async function serve(find: Find, { isolated = false } = {}) {
  const server = createServer(async (request, response) => {
    try {
      const path = decodeURIComponent(new URL(request.url!, 'http://127.0.0.1').pathname);
      const body = await find(path);
      const status = body !== undefined ? 200 : path === '/favicon.ico' ? 204 : 404;
      const type = TYPES[extname(path)] ?? 'application/octet-stream';
      response.writeHead(status, { 'Content-Type': type, ...(isolated ? ISOLATION : {}) }).end(body);
    } catch (error) {
      response.writeHead(500, { 'Content-Type': 'text/plain; charset=utf-8' }).end(String(error));
    }
  });
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
