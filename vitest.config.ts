import { readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';
import { entries } from './scripts/entries.ts';
import { FileOrder } from './test/support/file-order.ts';
import { nativePlugin } from './test/support/native-plugin.ts';
import { workerFlags } from './test/support/worker-flags.ts';

export default defineConfig({
  plugins: [
    nativePlugin(),
    {
      // That package's source maps name files that it does not ship, and each would get a warning.
      name: 'skip-editor-source-maps',
      load: (id) =>
        id.includes('/babylonjs-editor-tools/') ? readFileSync(id, 'utf8').replace(/\/\/# source.*/, '') : null,
    },
  ],
  resolve: { alias: entries },
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // A worker keeps Babylon, Recast and the engine's optimised code from file to file. `--isolate` undoes that.
    isolate: false,
    execArgv: workerFlags(),
    restoreMocks: true,
    unstubGlobals: true,
    unstubEnvs: true,
    globalSetup: 'test/support/browser-setup.ts',
    sequence: { sequencer: FileOrder },
    // Its imports lack extensions, which only a bundler resolves.
    server: { deps: { inline: ['babylonjs-editor-tools'] } },
  },
});
