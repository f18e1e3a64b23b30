import { defineConfig } from 'vitest/config';
import { entries } from './scripts/entries.ts';

export default defineConfig({
  resolve: { alias: entries },
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // Its imports lack extensions, which only a bundler resolves.
    server: { deps: { inline: ['babylonjs-editor-tools'] } },
  },
});
