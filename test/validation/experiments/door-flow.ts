import { doorTrial, runTrial } from '../../../plugin/analysis/scene/trials.ts';
import { compare, plotComparison, within, type Experiment } from '../experiment.ts';

const WIDTHS = [0.8, 1, 1.2, 1.6, 2];
/** People a second for each metre of width. */
const SPECIFIC_FLOW = 1.9;

export default {
  title: 'Flow through a door',
  method: `Fifty people for each metre of door wait before it at 2 people/m², and all leave. Flow is counted from the
first tenth of them to the last, and must lie within 20% of the ${SPECIFIC_FLOW} people a second for each metre of width
that the bottleneck experiments at Jülich found.`,
  async run(context) {
    const results = await compare(context, WIDTHS, (width, driver) => runTrial(doorTrial(width, context), driver));
    const figures = results.map(({ item: width, ours, theirs }) => ({
      name: `flow at ${width} m, people/s`,
      value: ours,
      range: within(0.2, SPECIFIC_FLOW * width),
      published: SPECIFIC_FLOW * width,
      peer: theirs,
    }));
    const plot = plotComparison(results, (flow, width) => [width, flow], {
      title: 'Flow through a door',
      x: 'width, m',
      y: 'people/s',
      people: { name: 'People (Jülich)', points: WIDTHS.map((width) => [width, SPECIFIC_FLOW * width]), style: 'line' },
    });
    return { figures, plots: { 'door-flow': plot } };
  },
} satisfies Experiment;
