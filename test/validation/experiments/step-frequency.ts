import { box, Player, type Scene } from '../../scenes/index.ts';
import { inTurn, plotComparison, within, type Context, type Experiment } from '../experiment.ts';

/** Speed in m/s, and steps a second. */
const CADENCES = [
  [0.4, 1.2],
  [0.8, 1.55],
  [1.2, 1.78],
  [1.4, 1.88],
  [1.6, 1.97],
] as const;
const WALKERS = 8;
const [FROM, TO] = [4, 24];

async function stepsASecond(speed: number, { footfall }: Context): Promise<number> {
  const people = Array.from({ length: WALKERS }, (_, i) => ({ from: [0, 4 * i], to: [45, 4 * i], speed }) as const);
  const scene: Scene = { walls: box(-2, -4, 47, 4 * WALKERS), people, limit: TO, cellSize: 0.2 };
  const player = await Player.open(scene, footfall());
  let steps = 0;
  player.simulation.crowd.on('footstep', () => void (steps += Number(player.time >= FROM)));
  while (player.step());
  player.dispose();
  return steps / WALKERS / (TO - FROM);
}

export default {
  title: 'Step frequency',
  method: `${WALKERS} people walk far apart at one speed, and their \`footstep\` events are counted for ${TO - FROM} s. The rate
must lie within 10% of approximate figures from published gait studies. DetourCrowd has no steps.`,
  async run(context) {
    const results = await inTurn(CADENCES, async (item) => ({ item, ours: await stepsASecond(item[0], context) }));
    const figures = results.map(({ item: [speed, published], ours }) => ({
      name: `steps a second at ${speed} m/s`,
      value: ours,
      range: within(0.1, published),
      published,
    }));
    const plot = plotComparison(results, (steps, [speed]) => [speed, steps], {
      title: 'Step frequency',
      x: 'm/s',
      y: 'steps a second',
      people: { name: 'People', points: CADENCES },
    });
    return { figures, plots: { 'step-frequency': plot } };
  },
} satisfies Experiment;
