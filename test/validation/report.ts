import { mkdirSync, writeFileSync } from 'node:fs';
import { table, writeBlock } from '../../scripts/markdown.ts';
import { holds, type Experiment, type Figure, type Outcome, type Range } from './experiment.ts';

const PAGE = new URL('../../docs/validation.md', import.meta.url);
const PLOTS = new URL('../../docs/plots/', import.meta.url);
const NOTABLE_ERROR = 0.1;

/** Three significant digits, but whole numbers stay whole and noise shows as 0. */
export function show(value: number | undefined): string {
  if (value === undefined) return '';
  return (Math.abs(value) >= 100 ? Math.round(value) : +(+value.toFixed(3)).toPrecision(3)).toLocaleString('en');
}

export function showRange([least, most]: Range): string {
  if (least === -Infinity && most === Infinity) return '';
  if (least === most) return show(least);
  if (most === Infinity) return `at least ${show(least)}`;
  return least === -Infinity ? `at most ${show(most)}` : `${show(least)} to ${show(most)}`;
}

/** A Markdown cell, which stands out when the figure is out of range. */
export const showValue = (figure: Figure): string =>
  holds(figure) ? show(figure.value) : `**${show(figure.value)} (out)**`;

/** A line for the terminal. */
export function describeFigure(figure: Figure): string {
  const { name, value, range, peer } = figure;
  const beside = peer === undefined ? '' : `DetourCrowd ${show(peer)}`;
  const columns = [holds(figure) ? '  ok ' : '  OUT', name.padEnd(60), show(value).padStart(7)];
  return [...columns, ` ${showRange(range)}`.padEnd(20), beside].join(' ').trimEnd();
}

/** Prints the names of the figures that are out of range, and sets the exit status. */
export function conclude(out: string[]): void {
  console.log(out.length > 0 ? `${out.length} out of range: ${out.join('; ')}` : 'Every figure is in range.');
  if (out.length > 0) process.exitCode = 1;
}

/** A Markdown table, without the columns that no figure fills. */
function tabulate(figures: Figure[]): string {
  const columns = Object.entries<(figure: Figure) => string>({
    figure: ({ name }) => name,
    Footfall: showValue,
    range: ({ range }) => showRange(range),
    published: ({ published }) => show(published),
    DetourCrowd: ({ peer }) => show(peer),
  }).filter(([, cell]) => figures.some(cell));
  return table(
    columns.map(([heading]) => heading),
    figures.map((figure) => columns.map(([, cell]) => cell(figure))),
  );
}

/** Rewrites an experiment's section of the docs page, and its plots. */
export async function publish(name: string, { title, method }: Experiment, { figures, plots = {} }: Outcome) {
  mkdirSync(PLOTS, { recursive: true });
  const images = Object.entries(plots).map(([file, svg]) => {
    writeFileSync(new URL(`${file}.svg`, PLOTS), svg);
    return `![${/<title>(.*?)<\/title>/.exec(svg)?.[1] ?? title}](plots/${file}.svg)`;
  });
  const parts = [`## ${title}`, `${method} (\`npm run validate ${name}\`)`, images.join('\n'), tabulate(figures)];
  await writeBlock(PAGE, name, parts.join('\n\n'));
}

/** Rewrites the list of the figures that are out of range, or farthest from those of real people. */
export async function publishShortfalls(figures: Figure[]): Promise<void> {
  const error = ({ value, published = value }: Figure) => (value === published ? 0 : Math.abs(value / published - 1));
  const off = figures.filter((figure) => !holds(figure) || error(figure) > NOTABLE_ERROR);
  const lead = `These figures are over ${100 * NOTABLE_ERROR}% from the published ones, or out of their range:`;
  const none = `Every figure is in range, and within ${100 * NOTABLE_ERROR}% of the published one.`;
  await writeBlock(
    PAGE,
    'shortfalls',
    off.length > 0 ? `${lead}\n\n${tabulate(off.sort((a, b) => error(b) - error(a)))}` : none,
  );
}
