import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Area, Segment, Trajectories } from 'babylon-footfall/analysis';
import { flow, steadyPeriod } from '../../../plugin/analysis/measures/flow.ts';
import { meanDensity, meanSpeed } from '../../../plugin/analysis/measures/speed.ts';
import { replay, walksOf } from '../../../plugin/analysis/scene/replay.ts';
import { mean } from '../../../plugin/analysis/statistics.ts';
import { play } from '../../scenes/index.ts';
import { atMost, compare, figuresOf, plotComparison, within, type Experiment } from '../experiment.ts';

/** One run as stored. `fences` were not in the experiment: they keep NPCs from walking round the corridor. */
interface Stored {
  name: string;
  dt: number;
  walls: Segment[];
  fences: Segment[];
  area: Area;
  line: Segment;
  tracks: { t0: number; xz: number[] }[];
}

const folder = process.env.FOOTFALL_RECORDINGS ?? '';
const COMPARED = [
  ['speed', 'm/s'],
  ['flow', 'people/s'],
] as const;

function load(file: string, seed: number) {
  const { name, dt, walls, fences, area, line, tracks }: Stored = JSON.parse(readFileSync(join(folder, file), 'utf8'));
  const layout = { walls: [...walls, ...fences], line };
  const walks = walksOf(
    { interval: dt, tracks: tracks.map(({ t0, xz }, i) => ({ id: `${i}`, start: t0, xz })) },
    layout,
  );
  const read = (trajectories: Trajectories) => {
    const window = { area, ...steadyPeriod(trajectories, line) };
    return {
      speed: meanSpeed(trajectories, window),
      density: meanDensity(trajectories, window),
      flow: flow(trajectories, line),
    };
  };
  return { name, read, real: read(walks), scene: replay(walks, layout, (random) => 1.2 + 0.5 * random(), seed) };
}

export default {
  title: 'Recordings of real people',
  method: `Runs of the HERMES experiments are played again: a 1.8 m corridor one way (\`uni\`), the same with a narrow exit
(\`door\`, with its width in cm), and a 3.6 m corridor both ways (\`bi\`). Each recorded person enters where and when they
did, and heads for where they left at a free pace of 1.2 to 1.7 m/s. Speed and flow must each lie within 35% of the
real ones, and within 15% on average. The data is by J. Zhang, W. Klingsch, A. Schadschneider and A. Seyfried (J. Stat.
Mech. 2011, P06004, and 2012, P02002), from the Pedestrian Dynamics Data Archive of Forschungszentrum Jülich.`,
  skip: () => (folder ? undefined : 'FOOTFALL_RECORDINGS names no folder of recordings'),
  async run(context) {
    const files = readdirSync(folder).filter((file) => file.endsWith('.json'));
    const runs = files.sort().map((file) => load(file, context.seed));
    const results = await compare(context, runs, async ({ scene, read }, driver) => read(await play(scene, driver)));
    const figures = results.flatMap((result) =>
      COMPARED.map(([key, unit]) => {
        const { name, real } = result.item;
        const figure = figuresOf(result)(`${name}: ${key}, ${unit}`, within(0.35, real[key]), (got) => got[key]);
        return { ...figure, published: real[key] };
      }),
    );
    const error = (key: 'value' | 'peer') => 100 * mean(figures.map((f) => Math.abs(f[key]! / f.published - 1)));
    const overall = {
      name: 'mean error, %',
      value: error('value'),
      range: atMost(15),
      peer: context.peer && error('peer'),
    };
    const plots = {
      'recordings-speed': plotComparison(results, ({ density, speed }) => [density, speed], {
        title: 'Speed and density in each recorded run',
        x: 'people/m²',
        y: 'm/s',
        style: 'dots',
        people: { name: 'People (HERMES)', points: runs.map(({ real }) => [real.density, real.speed]), style: 'dots' },
      }),
      'recordings-flow': plotComparison(results, (got, { real }) => [real.flow, got.flow], {
        title: 'Flow in each recorded run',
        x: 'real flow, people/s',
        y: 'people/s',
        style: 'dots',
        people: {
          name: 'People (HERMES)',
          points: runs.map(({ real }) => [real.flow, real.flow] as const).sort(([a], [b]) => a - b),
        },
      }),
    };
    return { figures: [...figures, overall], plots };
  },
} satisfies Experiment;
