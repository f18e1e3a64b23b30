import { evacuate } from 'babylon-footfall/analysis';
import type { Segment } from 'babylon-footfall/analysis';
import { createCrowd } from 'babylon-footfall/core';
import { createRandom } from '../../../plugin/analysis/random.ts';
import { scatter } from '../../../plugin/analysis/scene/layout.ts';
import { atMost, inTurn, type Experiment } from '../experiment.ts';
import { at, bakeWalls, plotLeaving } from '../stage.ts';

const PEOPLE = 1000;
const [LENGTH, WIDTH] = [30, 20];
const DOORS = [7.5, 22.5];

/** A long wall, with two 1 m doors and a porch behind each, or with none. */
function longWall(z: number, outward: number, open: boolean): Segment[] {
  if (!open) return [[0, z, LENGTH, z]];
  const ends = [0, ...DOORS.flatMap((x) => [x - 0.5, x + 0.5]), LENGTH];
  const porch = (x: number): Segment[] => [
    [x - 2, z, x - 2, z + 3 * outward],
    [x - 2, z + 3 * outward, x + 2, z + 3 * outward],
    [x + 2, z + 3 * outward, x + 2, z],
  ];
  return [...[0, 2, 4].map((i): Segment => [ends[i], z, ends[i + 1], z]), ...DOORS.flatMap(porch)];
}

async function play(seed: number, allOpen: boolean) {
  const ends: Segment[] = [0, LENGTH].map((x) => [x, 0, x, WIDTH]);
  const walls = [...ends, ...longWall(0, -1, true), ...longWall(WIDTH, 1, allOpen)];
  const navigation = await bakeWalls(walls, 0.05);
  const crowd = createCrowd({ navigation, seed });
  for (const [x, z] of scatter(createRandom(seed), PEOPLE, [0.4, 0.4, LENGTH - 0.4, WIDTH - 0.4], 0.5))
    crowd.spawn({ position: at(x, z) });

  const exits = (allOpen ? [-2, WIDTH + 2] : [-2]).flatMap((z) =>
    DOORS.map((x) => ({ position: at(x, z), size: { x: 3, z: 1.5 } })),
  );
  const report = evacuate(crowd, { exits, walls, delay: 0, urgency: 0, limit: 600 });
  navigation.dispose();
  return report;
}

export default {
  title: 'Leaving a hall',
  method: `${PEOPLE} people leave a ${LENGTH} × ${WIDTH} m hall by four 1 m exits, two in each long wall, and again with
one wall's exits closed. They start at once, with no urgency. Half the width of exit should take about twice as long.`,
  async run({ seed }) {
    const [four, two] = await inTurn([true, false], (allOpen) => play(seed, allOpen));
    const flows = four.exits.map(({ flow }) => flow);
    return {
      figures: [
        {
          name: 'people who left, of both halls',
          value: four.times.length + two.times.length,
          range: [2 * PEOPLE, 2 * PEOPLE],
        },
        { name: 'time with four exits, s', value: four.seconds, range: atMost(200) },
        { name: 'time with two exits, s', value: two.seconds, range: atMost(400) },
        { name: 'ratio of the times', value: two.seconds / four.seconds, range: [1.7, 2.3] },
        {
          name: 'least flow at one of the four, people/s',
          value: Math.min(...flows),
          range: [1.3, 2.4],
          published: 1.9,
        },
      ],
      plots: {
        exits: plotLeaving('Leaving a hall', { 'four exits': four.times, 'two exits': two.times }),
        'exits-density': four.heatMap,
      },
    };
  },
} satisfies Experiment;
