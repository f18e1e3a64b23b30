import { meanSpeed } from '../../../plugin/analysis/measures/speed.ts';
import { freeSpeed } from '../../../plugin/analysis/scene/trials.ts';
import {
  box,
  createRandom,
  play,
  type Driver,
  type FootfallSimulation,
  type Person,
  type Scene,
} from '../../scenes/index.ts';
import { atLeast, inTurn, type Experiment } from '../experiment.ts';

/** People an hour who enter at each end. */
const FLOWS = [2000, 4000];
/** The corridor has filled by the first of these times, s. */
const [FROM, TO] = [50, 110];

function corridor(flow: number, seed: number): Scene {
  const random = createRandom(seed);
  const headway = 3600 / flow;
  const people = [-1, 1].flatMap((end) =>
    Array.from({ length: TO / headway }, (_, i): Person => {
      const z = 9 * (random() - 0.5);
      return { from: [29.5 * end, z], to: [-29.5 * end, z], at: (i + random()) * headway, speed: freeSpeed(random) };
    }),
  );
  return { walls: box(-30, -5, 30, 5), people, limit: TO, cellSize: 0.1 };
}

async function attend(scene: Scene, driver: Driver<FootfallSimulation>) {
  let [before, after] = [0, 0];
  const run = await play(scene, driver, ({ time, done, simulation }) => {
    if (time === FROM) before = simulation.crowd.getCounters().percepts;
    if (done) after = simulation.crowd.getCounters().percepts;
  });
  return { percepts: after - before, speed: meanSpeed(run, { from: FROM }) };
}

export default {
  title: 'Perception range',
  method: `People enter a 10 × 60 m corridor from both ends, as in Bourgois and others (2012). Once it has filled, a minute
is compared with the same minute under \`features: { perceptionRange: false }\`, where everyone attends to all within 9 m.
As in the paper, at least 70% fewer neighbours must be examined, and the mean speed must stay within 3%.`,
  async run(context) {
    const figures = await inTurn(FLOWS, async (flow) => {
      const scene = corridor(flow, context.seed);
      const [own, fixed] = await inTurn([{}, { features: { perceptionRange: false } }], (options) =>
        attend(scene, context.footfall(options)),
      );
      return [
        {
          name: `fewer neighbours examined at ${flow} an hour, %`,
          value: 100 * (1 - own.percepts / fixed.percepts),
          range: atLeast(70),
        },
        {
          name: `change of mean speed at ${flow} an hour, %`,
          value: 100 * (own.speed / fixed.speed - 1),
          range: [-3, 3] as const,
        },
      ];
    });
    return { figures: figures.flat() };
  },
} satisfies Experiment;
