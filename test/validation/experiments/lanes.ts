import { laneOrder } from '../../../plugin/analysis/measures/order.ts';
import { buildScene, judge, play } from '../../scenes/index.ts';
import { atLeast, atMost, compare, figuresOf, plotRuns, type Experiment } from '../experiment.ts';

export default {
  title: 'Lanes in counterflow',
  method: `Fifty people each way meet in a 4 m corridor. Real crowds sort themselves into lanes. Lane order (Rex and Löwen 2007) is 1
when nobody has an oncoming person in their lane, and near 0 for a mix; it is taken in the middle 10 m. The ranges are ours.`,
  async run(context) {
    const [result] = await compare(context, [buildScene('counterflow', context)], play);
    const figure = figuresOf(result);
    const figures = [
      figure('share who arrive', [1, 1], (run) => judge(run).arrived!),
      figure('lane order', atLeast(0.7), (run) => laneOrder(run, { area: [-5, -2, 5, 2] }) ?? 0),
      figure('jolts (over 3 m/s²) a minute', atMost(1), (run) => judge(run).jolts),
    ];
    return { figures, plots: plotRuns('lanes', 'Counterflow', result, 760) };
  },
} satisfies Experiment;
