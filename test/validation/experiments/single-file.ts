import { runTrial, singleFileTrial } from '../../../plugin/analysis/scene/trials.ts';
import { compare, plotComparison, within, type Experiment } from '../experiment.ts';

/** People on the loop, and their speed in m/s. */
const SEYFRIED = [
  [1, 1.24],
  [15, 0.9],
  [20, 0.56],
] as const;

export default {
  title: 'Single file',
  method: `People walk round a loop 17.3 m long and too narrow to overtake in, as in Seyfried, Steffen, Klingsch and
Boltes (2005). Their mean speed over the second half minute must lie within 15% of the measured one.`,
  async run(context) {
    const results = await compare(context, SEYFRIED, ([count], driver) => runTrial(singleFileTrial(count), driver));
    const figures = results.map(({ item: [count, published], ours, theirs }) => ({
      name: `speed with ${count} on the loop, m/s`,
      value: ours,
      range: within(0.15, published),
      published,
      peer: theirs,
    }));
    const plot = plotComparison(results, (speed, [count]) => [count, speed], {
      title: 'Single file on a 17.3 m loop',
      x: 'people on the loop',
      y: 'm/s',
      people: { name: 'People (Seyfried)', points: SEYFRIED },
    });
    return { figures, plots: { 'single-file': plot } };
  },
} satisfies Experiment;
