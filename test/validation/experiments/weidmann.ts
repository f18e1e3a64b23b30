import { corridorTrial, runTrial } from '../../../plugin/analysis/scene/trials.ts';
import { compare, plotComparison, within, type Experiment, type Figure } from '../experiment.ts';
import { overDensity, weidmannSpeed } from '../weidmann-curve.ts';

const DENSITIES = [0.5, 1, 1.5, 2, 2.5, 3];
const TOLERANCE = 0.15;

export default {
  title: 'Speed by density',
  method: `A 4 m corridor is filled to a density with people whose free pace is 1.34 ± 0.26 m/s, and all walk one way.
Speed and density are measured over 12 m in the middle, from the 7th to the 14th second. The speed must lie within
${TOLERANCE} m/s of the curve of Weidmann (1993) at the measured density.`,
  async run(context) {
    const results = await compare(context, DENSITIES, (density, driver) =>
      runTrial(corridorTrial(density, context), driver),
    );
    const speeds = results.map(({ item, ours, theirs }): Figure => {
      const published = weidmannSpeed(ours.density);
      const range = [published - TOLERANCE, published + TOLERANCE] as const;
      return { name: `speed when filled to ${item}/m², m/s`, value: ours.speed, range, published, peer: theirs?.speed };
    });
    // A crowd that had thinned out would be compared with the wrong end of the curve.
    const { item, ours, theirs } = results.at(-1)!;
    const densest = { name: 'highest density, people/m²', value: ours.density, range: within(0.1, item) };
    const plot = plotComparison(results, ({ density, speed }) => [density, speed], {
      title: 'Speed by density',
      x: 'people/m²',
      y: 'm/s',
      people: { name: 'People (Weidmann)', points: overDensity(3.5, weidmannSpeed), style: 'line' },
    });
    return { figures: [...speeds, { ...densest, peer: theirs?.density }], plots: { weidmann: plot } };
  },
} satisfies Experiment;
