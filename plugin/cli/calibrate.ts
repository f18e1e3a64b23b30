import { basename } from 'node:path';
import { calibrate, type Calibration } from '../analysis/fitting/calibrate.ts';
import type { Targets } from '../analysis/fitting/goals.ts';
import { readProfile } from '../analysis/formats/profile.ts';
import { parseJson } from '../analysis/formats/text.ts';
import { load, openOutput } from './files.ts';
import { Arguments } from './options.ts';

const BAR_WIDTH = 30;

/** On a terminal the bar is redrawn in place. In a log it takes a line for each tenth. */
function createProgressBar(): (done: number, total: number) => void {
  const start = performance.now();
  return (done, total) => {
    const { isTTY } = process.stderr;
    if (!isTTY && Math.floor((10 * done) / total) === Math.floor((10 * (done - 1)) / total)) return;
    const bar = '#'.repeat(Math.round((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '.');
    const left = Math.ceil(((performance.now() - start) * (total - done)) / done / 1000);
    const text = `[${bar}] ${done}/${total}${done < total ? `, about ${left} s left` : ''}`;
    process.stderr.write(isTTY ? `\r${text}\u001B[K${done === total ? '\n' : ''}` : `${text}\n`);
  };
}

function report({ figures, error }: Calibration): string {
  const width = Math.max(12, ...figures.map(({ name }) => name.length));
  const row = (name: string, ...cells: string[]) => name.padEnd(width) + cells.map((cell) => cell.padStart(9)).join('');
  return [
    row('', 'target', 'before', 'after'),
    ...figures.map(({ name, target, before, after }) => row(name, ...[target, before, after].map((v) => v.toFixed(2)))),
    row('mean error', '', ...[error.before, error.after].map((share) => `${(100 * share).toFixed(1)}%`)),
  ].join('\n');
}

export async function calibrateFiles(words: string[]): Promise<void> {
  const args = new Arguments(words, ['targets', 'start', 'name', 'evaluations', 'seed']);
  const [targets, start, name] = ['targets', 'start', 'name'].map((option) => args.text(option));
  if (args.files.length === 0 && targets === undefined) {
    throw new Error('Give files of trajectories, or --targets FIGURES.json, to fit to. See footfall --help.');
  }
  const write = openOutput(args.text('out'), [...args.files, ...args.all('layout'), targets]);
  const result = await calibrate({
    recordings: args.files.map((file, i) => ({
      name: basename(file),
      ...args.layout(i),
      trajectories: args.trajectories(file),
    })),
    targets: targets === undefined ? undefined : load(targets, (bytes) => parseJson(bytes, 'The targets') as Targets),
    start: { ...(start !== undefined && load(start, readProfile)), ...(name !== undefined && { name }) },
    evaluations: args.number('evaluations'),
    seed: args.number('seed'),
    onProgress: createProgressBar(),
  });
  console.error(report(result));
  write(`${JSON.stringify(result.profile, null, 2)}\n`);
}
