import { plotTracks } from 'babylon-footfall/analysis';
import { plotChart, type ChartOptions, type Series } from './chart.ts';
import { COLOURS } from '../../plugin/analysis/plots/svg.ts';
import type { Driver, FootfallOptions, FootfallSimulation, Run } from '../scenes/index.ts';

export type Range = readonly [least: number, most: number];

/** One measured value, and where it must lie. */
export interface Figure {
  /** With its unit: "speed with 15 people, m/s". */
  name: string;
  value: number;
  range: Range;
  /** What real people, or the paper, reached. */
  published?: number;
  /** What DetourCrowd reached. */
  peer?: number;
}

export interface Context {
  /** Makes the driver under test. */
  footfall(options?: FootfallOptions): Driver<FootfallSimulation>;
  /** DetourCrowd. It is given only when the docs are redrawn, since nothing is checked on it. */
  peer?: Driver;
  seed: number;
}

export interface Outcome {
  figures: Figure[];
  /** SVG text by file name, without the ending. */
  plots?: Record<string, string>;
}

/** The default export of each file in experiments/. The file's name is the experiment's. */
export interface Experiment {
  title: string;
  /** What is played and measured, and the source of the ranges: a paragraph of Markdown for the docs. */
  method: string;
  /** A reason, when it cannot run here. */
  skip?(): string | undefined;
  run(context: Context): Promise<Outcome>;
}

export const holds = ({ value, range }: Figure): boolean => value >= range[0] && value <= range[1];

export const atLeast = (least: number): Range => [least, Infinity];
export const atMost = (most: number): Range => [-Infinity, most];
/** Within a share of a value, either way. */
export const within = (share: number, value: number): Range => [value * (1 - share), value * (1 + share)];

/** Maps one at a time, so that only one scene is in memory. */
export async function inTurn<T, R>(items: readonly T[], task: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  for (const item of items) results.push(await task(item));
  return results;
}

/** Measures each case with Footfall, and with the peer when there is one. */
export function compare<T, R>(
  { footfall, peer }: Context,
  cases: readonly T[],
  measure: (item: T, driver: Driver) => Promise<R>,
): Promise<{ item: T; ours: R; theirs?: R }[]> {
  return inTurn(cases, async (item) => ({
    item,
    ours: await measure(item, footfall()),
    theirs: peer && (await measure(item, peer)),
  }));
}

/** Footfall, DetourCrowd and real people on one chart, always in the same colours. */
export function plotComparison<T, R>(
  results: { item: T; ours: R; theirs?: R }[],
  point: (result: R, item: T) => readonly [number, number],
  { people, style, ...options }: ChartOptions & { people: Series; style?: Series['style'] },
): string {
  const theirs = results.flatMap((result) => (result.theirs === undefined ? [] : [point(result.theirs, result.item)]));
  return plotChart(
    [
      { colour: COLOURS[2], ...people },
      ...(theirs.length > 0 ? [{ name: 'DetourCrowd', points: theirs, colour: COLOURS[1], style }] : []),
      { name: 'Footfall', points: results.map(({ ours, item }) => point(ours, item)), colour: COLOURS[0], style },
    ],
    options,
  );
}

/** Makes figures that are read in the same way from our result and from the peer's. */
export const figuresOf =
  <R>({ ours, theirs }: { ours: R; theirs?: R }) =>
  (name: string, range: Range, read: (result: R) => number): Figure => ({
    name,
    value: read(ours),
    range,
    peer: theirs === undefined ? undefined : read(theirs),
  });

/** Our tracks and the peer's, as two plots. */
export function plotRuns(file: string, title: string, { ours, theirs }: { ours: Run; theirs?: Run }, size = 340) {
  const plot = (run: Run, system: string) =>
    plotTracks(run, { title: `${title}: ${system}`, walls: run.scene.walls, size });
  return { [file]: plot(ours, 'Footfall'), ...(theirs && { [`${file}-detour`]: plot(theirs, 'DetourCrowd') }) };
}
