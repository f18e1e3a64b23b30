import { corridorTrial, runTrial } from '../../../plugin/analysis/scene/trials.ts';
import { atMost, compare, figuresOf, plotComparison, within, type Experiment } from '../experiment.ts';
import { overDensity, weidmannSpeed } from '../weidmann-curve.ts';

const DENSITIES = [0.25, 0.5, 1, 1.5, 2, 3, 4];
/** Sakuma's slow walkers, walkers and joggers: 50, 80 and 110 m a minute. */
const PACES = [50 / 60, 80 / 60, 110 / 60];
/** Fruin's peak, people/m/s. */
const PEAK = 1.4;

type Point = { density: number; speed: number };
const flowOf = ({ density, speed }: Point) => density * speed;
const peakOf = (points: Point[]) => points.reduce((a, b) => (flowOf(b) > flowOf(a) ? b : a));

export default {
  title: 'The peak of flow',
  method: `Equal numbers of slow walkers, walkers and joggers share a corridor, with from 4 m² down to 0.25 m² each, as in
Sakuma, Mukai and Kuriyama (2005). Real flow rises to about ${PEAK} people a second for each metre of width (Fruin) and
then falls, where a model that ignores density rises for good. The peak must lie within 20% of that, between 1 and
2.5 people/m², and the densest crowd must have lost at least a fifth of it.`,
  async run(context) {
    const results = await compare(context, DENSITIES, (density, driver) => {
      let count = 0;
      return runTrial(corridorTrial(density, { seed: context.seed, speed: () => PACES[count++ % 3] }), driver);
    });
    const figure = figuresOf({
      ours: results.map(({ ours }) => ours),
      theirs: context.peer && results.map(({ theirs }) => theirs!),
    });
    const figures = [
      { ...figure('peak flow, people/m/s', within(0.2, PEAK), (all) => flowOf(peakOf(all))), published: PEAK },
      figure('density at the peak, people/m²', [1, 2.5], (all) => peakOf(all).density),
      figure(
        'flow at 4 people/m², as a share of the peak',
        atMost(0.8),
        (all) => flowOf(all.at(-1)!) / flowOf(peakOf(all)),
      ),
    ];
    const plot = plotComparison(results, (point) => [point.density, flowOf(point)], {
      title: 'Flow by density',
      x: 'people/m²',
      y: 'people/m/s',
      people: { name: 'People (Weidmann)', points: overDensity(4.5, (d) => d * weidmannSpeed(d)), style: 'line' },
    });
    return { figures, plots: { 'flow-peak': plot } };
  },
} satisfies Experiment;
