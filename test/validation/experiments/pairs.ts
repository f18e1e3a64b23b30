import { play, BODY_RADIUS } from '../../scenes/index.ts';
import { atLeast, atMost, compare, type Experiment, type Figure } from '../experiment.ts';
import { closest, crossingPair, encounter, type Moment } from '../pairs.ts';
import { plotChart } from '../chart.ts';

const ANGLES = [90, 60];
const MISSES = [0.8, 1.5];

/** Seconds before they pass from which no touch is predicted any more. */
function anticipation(moments: Moment[]): number {
  const passing = closest(moments).time;
  const lastThreat = moments.findLast(({ time, predicted }) => time <= passing && predicted < 2 * BODY_RADIUS);
  return passing - (lastThreat ?? moments[0]).time;
}

function reaction(moments: Moment[]): number {
  const passing = closest(moments).time;
  return Math.max(...moments.filter(({ time }) => time <= passing + 1).map((moment) => moment.reaction));
}

function untilPassing(moments: Moment[]): [number, number][] {
  const passing = closest(moments).time;
  return moments.filter(({ time }) => time <= passing).map(({ time, predicted }) => [time - passing, predicted]);
}

export default {
  title: 'Pairs who cross',
  method: `Two people's routes cross at 90° or 60°, 12 m ahead, as in the motion capture of Paris, Pettré and Donikian
(2007). Their people reacted several seconds early, and only if their predicted closest distance was under about 0.5 m.
On a collision course, ours must have settled on velocities that do not touch at least 2 s before they pass. When they
would miss by 0.8 m or more between centres, neither may change velocity by more than 0.05 m/s.`,
  async run(context) {
    const cases = ANGLES.flatMap((angle) => [0, ...MISSES].map((miss) => ({ angle, miss })));
    const results = await compare(context, cases, async ({ angle, miss }, driver) =>
      encounter(await play(crossingPair(angle, miss), driver)),
    );
    const figures = results.map(({ item: { angle, miss }, ours, theirs }): Figure => {
      const [name, read, range] = miss
        ? [`reaction to a ${miss} m miss at ${angle}°, m/s`, reaction, atMost(0.05)]
        : [`collision at ${angle}° is resolved ahead by, s`, anticipation, atLeast(2)];
      return { name, value: read(ours), range, peer: theirs && read(theirs) };
    });
    const { ours, theirs = ours } = results[0];
    const plot = plotChart(
      [
        { name: 'Footfall', points: untilPassing(ours), style: 'line' },
        { name: 'DetourCrowd', points: untilPassing(theirs), style: 'line' },
      ],
      { title: 'Predicted closest distance of a pair crossing at 90°', x: 'seconds to passing', y: 'm' },
    );
    return { figures, plots: { pairs: plot } };
  },
} satisfies Experiment;
