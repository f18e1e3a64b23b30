// npm run validate [name…] [-- --check] [-- --seed N]
import { parseArgs } from 'node:util';
import { holds, type Figure } from './experiment.ts';
import { experimentNames, loadExperiment, runExperiment } from './index.ts';
import { conclude, describeFigure, publish, publishShortfalls } from './report.ts';

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { check: { type: 'boolean' }, seed: { type: 'string' } },
  });
  const seed = Number(values.seed ?? 1);
  if (!Number.isInteger(seed)) throw new Error(`--seed takes a whole number, not "${values.seed}".`);
  // The docs show the first seed, so another seed only checks.
  const redraw = !values.check && seed === 1;
  const peer = redraw ? (await import('../scenes/drivers/detour.ts')).detour : undefined;

  const all: Figure[] = [];
  let whole = positionals.length === 0;
  for (const name of positionals.length > 0 ? positionals : experimentNames()) {
    const experiment = await loadExperiment(name);
    const reason = experiment.skip?.();
    console.log(`${name}: ${reason ? `skipped, as ${reason}` : experiment.title}`);
    whole &&= !reason;
    if (reason) continue;
    const start = performance.now();
    const outcome = await runExperiment(name, { peer, seed });
    for (const figure of outcome.figures) console.log(describeFigure(figure));
    console.log(`      (${((performance.now() - start) / 1000).toFixed(1)} s)`);
    all.push(...outcome.figures.map((figure) => ({ ...figure, name: `${name}: ${figure.name}` })));
    if (redraw) await publish(name, experiment, outcome);
  }
  if (redraw && whole) await publishShortfalls(all);
  conclude(all.filter((figure) => !holds(figure)).map(({ name }) => name));
}

await main();
