import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';
import { entries } from '../scripts/entries.ts';

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

export default defineConfig({
  root: path('.'),
  // Every address in the built site is relative, so it works under any base path.
  base: './',
  appType: 'mpa',
  resolve: { alias: entries },
  worker: { format: 'es' },
  build: {
    outDir: path('../dist-game'),
    emptyOutDir: true,
    target: 'es2022',
    chunkSizeWarningLimit: 2000,
    rolldownOptions: { input: ['index.html', 'lab/index.html', 'edit/index.html'].map(path) },
  },
});
