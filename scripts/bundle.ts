import { gzipSync } from 'node:zlib';
import { build, type InlineConfig, type Rolldown } from 'vite';
import { PROJECT } from './compile.ts';

const ENTRY = '\0entry';

/** Bundles and minifies a module given as text, as a game's build would. Its exports are kept. */
export async function bundle(
  source: string,
  options: Rolldown.RolldownOptions,
  { plugins = [], ...settings }: InlineConfig = {},
) {
  const entry = {
    name: 'entry',
    resolveId: (id: string) => (id === ENTRY ? id : null),
    load: (id: string) => (id === ENTRY ? source : null),
  };
  const { output } = (await build({
    configFile: false,
    root: PROJECT,
    logLevel: 'warn',
    plugins: [entry, ...plugins],
    worker: { format: 'es' },
    ...settings,
    build: {
      write: false,
      target: 'es2022',
      modulePreload: false,
      reportCompressedSize: false,
      chunkSizeWarningLimit: Infinity,
      rolldownOptions: { input: ENTRY, preserveEntrySignatures: 'allow-extension', ...options },
    },
  })) as Rolldown.RolldownOutput;
  return output;
}

export const gzippedKilobytes = (code: string | Uint8Array): number => gzipSync(code, { level: 9 }).length / 1000;
