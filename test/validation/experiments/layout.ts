import { createRecorder, measureLayout, plotTracks, searchLayouts } from 'babylon-footfall/analysis';
import type { LayoutProblem, LayoutResult } from 'babylon-footfall/analysis';
import type { Crowd } from 'babylon-footfall/core';
import { createRandom } from '../../../plugin/analysis/random.ts';
import { box, scatter } from '../../../plugin/analysis/scene/layout.ts';
import { mean } from '../../../plugin/analysis/statistics.ts';
import { atLeast, type Experiment } from '../experiment.ts';
import { at, bakeWalls } from '../stage.ts';

const PEOPLE = 128;
const LAYOUTS = 20;
const SIDE = 2.4;
const WALLS = box(-20, -5, 20, 5);
const UNSEEN_SEEDS = 5;

function populate(crowd: Crowd, seed: number): void {
  const random = createRandom(seed);
  for (const side of [-1, 1]) {
    for (const [x, z] of scatter(random, PEOPLE / 2, [9, -4.5, 19, 4.5], 0.7))
      crowd.goTo(crowd.spawn({ position: at(side * x, z) }), at(-side * 12, z), { within: 1 });
  }
}

function plot(problem: LayoutProblem, { positions }: LayoutResult, title: string): string {
  let recorder: ReturnType<typeof createRecorder> | undefined;
  const record = (crowd: Crowd, seed: number) => {
    populate(crowd, seed);
    recorder = createRecorder(crowd);
    crowd.on('tick', recorder.sample);
  };
  measureLayout({ ...problem, populate: record }, positions);
  const boxes = positions.flatMap(({ x, z }) => box(x - SIDE / 2, z - SIDE / 2, x + SIDE / 2, z + SIDE / 2));
  return plotTracks(recorder!.trajectories, { title, walls: [...WALLS, ...boxes] });
}

export default {
  title: 'Searching for a layout',
  method: `After Sakuma, Mukai and Kuriyama (2005): ${PEOPLE} people pass each other in a hall 10 m wide, among three movable
boxes of ${SIDE} m. The search tries ${LAYOUTS} layouts on one seed. Its best and its worst are then played on ${UNSEEN_SEEDS} seeds
that it did not use.`,
  async run({ seed }) {
    const navigation = await bakeWalls(WALLS);
    const within = { position: at(0, 0), size: { x: 10, z: 10 - SIDE } };
    const obstacles = [1, 2, 3].map(() => ({ size: { x: SIDE, y: 2, z: SIDE }, within }));
    const problem = { navigation, obstacles, populate, seeds: [seed] };
    const ranked = await searchLayouts(problem, { layouts: LAYOUTS, seed });
    const [best, worst] = [ranked[0], ranked.at(-1)!];
    const [quick, slow] = [best, worst].map(({ positions }) =>
      Array.from(
        { length: UNSEEN_SEEDS },
        (_, i) => measureLayout({ ...problem, seeds: [seed + 101 + i] }, positions).seconds,
      ),
    );
    const plots = {
      'layout-best': plot(problem, best, 'The best layout'),
      'layout-worst': plot(problem, worst, 'The worst layout'),
    };
    navigation.dispose();
    const wins = quick.filter((seconds, i) => seconds < slow[i]).length;
    return {
      figures: [
        { name: 'travel time in the best layout on new seeds, s', value: mean(quick), range: [0, mean(slow)] },
        { name: 'travel time in the worst layout on new seeds, s', value: mean(slow), range: atLeast(mean(quick)) },
        { name: 'new seeds on which the best beats the worst', value: wins, range: atLeast(UNSEEN_SEEDS - 1) },
      ],
      plots,
    };
  },
} satisfies Experiment;
