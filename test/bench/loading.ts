import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { run } from '../../plugin/cli/run.ts';
import { withPage } from '../support/browser.ts';
import { atMost } from '../validation/experiment.ts';
import { reading, type Benchmark } from './harness/benchmark.ts';

const outside = process.env.FOOTFALL_OUTSIDE;
const FILES = [
  'assets/cast/citizen.glb',
  ...(outside ? ['CesiumMan', 'Rogue', 'UAL_Mannequin'].map((name) => `${outside}/rigs/${name}.glb`) : []),
];

async function prepared(file: string): Promise<Buffer> {
  const folder = mkdtempSync(join(tmpdir(), 'footfall-'));
  try {
    await run(['prepare', file, '--out', join(folder, 'prepared')]);
    return readFileSync(join(folder, 'prepared'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export default {
  title: 'Loading a character',
  method: `Each file is loaded from memory in a page of its own, then the file that \`footfall prepare\` makes of it. The code
for both is fetched first, by loading the child of the cast. The longest pause is the longest gap between two
messages that the page sends itself while the unprepared file loads.`,
  async run({ vite, hosts }) {
    if (!hosts.includes('Chromium')) return {};
    const warm = (await prepared('assets/cast/child.glb')).toString('base64');
    const figures = [];
    for (const file of process.env.FOOTFALL_CHARACTERS?.split(',') ?? FILES) {
      const files = { warm, plain: readFileSync(file, 'base64'), ready: (await prepared(file)).toString('base64') };
      const { plain, ready } = await withPage(
        'test/bench/pages/loading.ts',
        { vite, width: 64, height: 64 },
        ({ call }) => call<Record<string, { ms: number; pause: number }>>('measure', files),
      );
      const name = basename(file, '.glb');
      figures.push(
        reading(`${name}: unprepared, ms`, plain.ms),
        { name: `${name}: longest pause, ms`, value: plain.pause, range: atMost(50) },
        { name: `${name}: prepared, as a share`, value: ready.ms / plain.ms, range: atMost(0.1) },
      );
    }
    return { Chromium: figures };
  },
} satisfies Benchmark;
