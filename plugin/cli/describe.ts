// The commands that describe one file of trajectories.
import { toCsv } from '../analysis/formats/csv.ts';
import { measure, type Measures } from '../analysis/measures/measure.ts';
import { plotHeatMap, plotTracks, type HeatMapOptions } from '../analysis/plots/plans.ts';
import { openOutput } from './files.ts';
import { Arguments } from './options.ts';

const LABELS: Record<keyof Measures, string> = {
  people: 'people',
  duration: 'duration, s',
  speed: 'mean speed, m/s',
  speedSpread: 'spread of speeds, m/s',
  density: 'density, people/m²',
  spacing: 'distance to the nearest, m',
  flow: 'flow, people/s',
  travelTime: 'mean travel time, s',
  contacts: 'contacts each',
  deepest: 'deepest overlap, m',
  laneOrder: 'lane order, 0 to 1',
  acceleration: 'mean acceleration, m/s²',
  jolts: 'jolts a minute',
};

function open(args: Arguments) {
  const write = openOutput(args.text('out'), [args.file, ...args.all('layout')]);
  return { write, layout: args.layout(), trajectories: args.trajectories(args.file) };
}

export function measureFile(words: string[]): void {
  const args = new Arguments(words, ['from', 'to', 'radius'], ['json']);
  const { write, layout, trajectories } = open(args);
  const [from, to, radius] = ['from', 'to', 'radius'].map((name) => args.number(name));
  const measures = measure(trajectories, { ...layout, from, to, radius });
  const lines = Object.entries(measures)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${LABELS[key as keyof Measures].padEnd(28)}${+value.toFixed(3)}`);
  write(`${args.has('json') ? JSON.stringify({ version: 1, ...measures }, null, 2) : lines.join('\n')}\n`);
}

export function plotFile(words: string[]): void {
  const args = new Arguments(words, ['heat', 'cell', 'title']);
  const { write, layout, trajectories } = open(args);
  const show = args.text('heat') as HeatMapOptions['show'];
  const options = { ...layout, title: args.text('title'), show, cellSize: args.number('cell') };
  write((show === undefined ? plotTracks : plotHeatMap)(trajectories, options));
}

export function convertFile(words: string[]): void {
  const { write, trajectories } = open(new Arguments(words, []));
  write(toCsv(trajectories));
}
