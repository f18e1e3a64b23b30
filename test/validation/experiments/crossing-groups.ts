import { mean } from '../../../plugin/analysis/statistics.ts';
import type { Place } from '../../../plugin/analysis/trajectories.ts';
import { createRandom, group, judge, play, polar, type Run, type Scene } from '../../scenes/index.ts';
import { atMost, compare, figuresOf, plotRuns, type Experiment } from '../experiment.ts';
import { onOpenGround } from '../pairs.ts';

const ANGLES = [0, 45, 90, 135, 180];
const ROUTE = 24;

/** Two groups of ten whose middles would reach the origin together. At 0° a brisk group comes up behind a slow one. */
function crossing(degrees: number, seed: number): Scene {
  const random = createRandom(seed);
  const party = (back: number) => group(random, 10, [-back - 2, -2, -back + 2, 2], ([x, z]) => [x + ROUTE, z]);
  if (degrees === 0) {
    const [slow, brisk] = [party(10), party(15)];
    return onOpenGround(...slow.map((p) => ({ ...p, speed: 1 })), ...brisk.map((p) => ({ ...p, speed: 1.7 })));
  }
  const [cos, sin] = polar(1, (degrees * Math.PI) / 180);
  const turn = ([x, z]: Place): Place => [cos * x - sin * z, sin * x + cos * z];
  return onOpenGround(...party(12), ...party(12).map((p) => ({ ...p, from: turn(p.from), to: turn(p.to!) })));
}

/** Time taken beyond a free walk, in per cent. Whoever does not arrive makes it infinite. */
const delay = ({ tracks }: Run) =>
  100 * (mean(tracks.map(({ arrived = Infinity, person }) => (arrived * person.speed) / (ROUTE - 0.5))) - 1);

export default {
  title: 'Groups who cross',
  method: `Two groups of ten pass through each other at the five angles on which Sakuma, Mukai and Kuriyama (2005) tuned
their model to avoid collisions and needless slowing. At 0° a brisk group overtakes a slow one. The ranges are ours:
everyone arrives, nobody touches, and a ${ROUTE} m walk from a standing start takes at most a fifth longer than at free pace.`,
  async run(context) {
    const results = await compare(context, ANGLES, (angle, driver) => play(crossing(angle, context.seed), driver));
    const figures = results.flatMap((result) => [
      figuresOf(result)(`contacts each at ${result.item}°`, [0, 0], (run) => judge(run).contacts),
      figuresOf(result)(`delay at ${result.item}°, %`, atMost(20), delay),
    ]);
    return { figures, plots: plotRuns('crossing-groups', 'Groups at 135°', results[3]) };
  },
} satisfies Experiment;
