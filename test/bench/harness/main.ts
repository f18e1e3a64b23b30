// npm run bench [name…] [-- --node | --chromium] [-- --write]
import { execFileSync } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { compile } from '../../../scripts/compile.ts';
import { entries } from '../../../scripts/entries.ts';
import { table, writeBlock } from '../../../scripts/markdown.ts';
import { holds } from '../../validation/experiment.ts';
import { conclude, describeFigure, showRange, showValue } from '../../validation/report.ts';
import { noBrowser, withPage } from '../../support/browser.ts';
import type { Benchmark, Context, Host, Results, RunWorkload } from './benchmark.ts';

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const PAGE = new URL('../../../docs/performance.md', import.meta.url);
/** A build of its own, so that a long run is not disturbed by `npm run build`. */
const BUILD = here(`../../../.cache/bench-${process.pid}`);

const alias = entries.map(({ find, replacement }) => ({
  find,
  replacement: replacement.replace(here('../../../plugin'), BUILD).replace(/\.ts$/, '.js'),
}));
const vite = { resolve: { alias } };

const runners: Record<Host, (name: string, options: unknown) => Promise<unknown>> = {
  async Node(name, options) {
    const core = pathToFileURL(join(BUILD, 'core/index.js')).href;
    const args = ['--expose-gc', '--import', 'tsx', here('in-node.ts'), core, name, JSON.stringify(options)];
    return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }));
  },
  Chromium(name, options) {
    const flags = ['--js-flags=--expose-gc', '--enable-precise-memory-info'];
    return withPage(here('in-chromium.ts'), { vite, flags, isolated: true }, ({ call }) => call('run', name, options));
  },
};

function contextFor(hosts: Host[]): Context {
  // Several benchmarks need the same peer at the same size.
  const done = new Map<string, Promise<unknown>>();
  const runIn = (host: Host) => (name: string, options: unknown) => {
    const key = JSON.stringify([host, name, options]);
    if (!done.has(key)) done.set(key, runners[host](name, options));
    return done.get(key);
  };
  return {
    hosts,
    vite,
    async inEachHost(measure) {
      const results: Results = {};
      for (const host of hosts) results[host] = await measure(runIn(host) as RunWorkload);
      return results;
    },
  };
}

async function publish(name: string, { title, method }: Benchmark, results: Results): Promise<void> {
  const columns = Object.values(results);
  const figures = [...new Map(columns.flat().map((figure) => [figure.name, figure])).values()];
  const rows = figures.map(({ name, range }) => [
    name,
    ...columns.map((column) =>
      column
        .filter((figure) => figure.name === name)
        .map(showValue)
        .join(),
    ),
    showRange(range),
  ]);
  const taken = `\`npm run bench ${name}\`, on ${cpus().length} cores of ${cpus()[0].model.trim()}, with Node ${process.versions.node}.`;
  const parts = [`## ${title}`, method, table(['figure', ...Object.keys(results), 'range'], rows), taken];
  await writeBlock(PAGE, name, parts.join('\n\n'));
}

const flag = { type: 'boolean' } as const;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { node: flag, chromium: flag, write: flag },
});
const known = readdirSync(here('..')).flatMap((file) => (file.endsWith('.ts') ? file.slice(0, -'.ts'.length) : []));
const unknown = positionals.find((name) => !known.includes(name));
if (unknown) throw new Error(`There is no benchmark "${unknown}". Choose from: ${known.join(', ')}.`);
const context = contextFor([
  ...(values.node || !values.chromium ? (['Node'] as const) : []),
  ...((values.chromium || !values.node) && !noBrowser() ? (['Chromium'] as const) : []),
]);

process.on('exit', () => rmSync(BUILD, { recursive: true, force: true }));
compile(BUILD, { check: false });
const out: string[] = [];
for (const name of positionals.length > 0 ? positionals : known) {
  const benchmark: Benchmark = (await import(new URL(`../${name}.ts`, import.meta.url).href)).default;
  const results = await benchmark.run(context);
  for (const [host, figures] of Object.entries(results)) {
    console.log([`${name} in ${host}: ${benchmark.title}`, ...figures.map(describeFigure)].join('\n'));
    out.push(...figures.filter((figure) => !holds(figure)).map((figure) => `${name} in ${host}: ${figure.name}`));
  }
  if (values.write) await publish(name, benchmark, results);
}
conclude(out);
