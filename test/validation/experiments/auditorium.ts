import { evacuate } from 'babylon-footfall/analysis';
import type { Segment } from 'babylon-footfall/analysis';
import { createCrowd, type NpcSettings } from 'babylon-footfall/core';
import { createRandom } from '../../../plugin/analysis/random.ts';
import { box } from '../../../plugin/analysis/scene/layout.ts';
import type { Experiment } from '../experiment.ts';
import { at, bakeWalls, plotLeaving } from '../stage.ts';

const CASBURN_SECONDS = 316;
const [WIDTH, DEPTH] = [27, 27];
const [ROWS, PITCH, FIRST_ROW, SEAT] = [20, 0.95, 4, 0.55];
/** Each block's first seat and its seats in a row. Aisles of about 1.5 m run between them and along both walls. */
const BLOCKS = [
  [1.65, 11],
  [9.375, 15],
  [19.3, 11],
];
const WHEELCHAIRS = [6, 8, 10, 17, 19, 21];
const PEOPLE = ROWS * 37 + WHEELCHAIRS.length;
const DOOR = 1.2;
/** Two doors at the back, and one by the stage. */
const BACK_DOORS = [8.5, 18.5];
const STAGE_DOOR = 2;

const WHEELCHAIR: NpcSettings = {
  radius: 0.35,
  speed: 0.9,
  mobility: { forwardSpeed: 1.2, sideSpeed: 0, backSpeed: 0.4, turnRate: 1.5, turnRadius: 0.5 },
};
const CRUTCHES: NpcSettings = {
  speed: 0.6,
  mobility: { forwardSpeed: 0.8, sideSpeed: 0.2, backSpeed: 0.2, turnRate: 2 },
};

function buildWalls(): Segment[] {
  const wallWith = (z: number, doors: number[]) => {
    const ends = [0, ...doors.flatMap((x) => [x - DOOR / 2, x + DOOR / 2]), WIDTH];
    return ends.flatMap((x, i): Segment[] => (i % 2 ? [] : [[x, z, ends[i + 1], z]]));
  };
  const seatBacks = BLOCKS.flatMap(([x, seats]) =>
    Array.from({ length: ROWS + 1 }, (_, row) => {
      const z = FIRST_ROW + row * PITCH;
      return box(x, z - 0.08, x + seats * SEAT, z + 0.08);
    }),
  );
  return [
    ...box(0, -3, WIDTH, DEPTH + 3),
    ...wallWith(0, [STAGE_DOOR]),
    ...wallWith(DEPTH, BACK_DOORS),
    ...seatBacks.flat(),
  ];
}

export default {
  title: 'Leaving an auditorium',
  method: `${PEOPLE} people leave ${ROWS} rows of seats, in which nobody can pass, by four aisles and three ${DOOR} m doors.
A fifth are elderly, a tenth children, 2% on crutches and ${WHEELCHAIRS.length} in wheelchairs. Casburn (2006) simulated as many
people in a building of which no plan is given, so that time is there for scale, and ours need only lie within a
factor of three of it.`,
  async run({ seed }) {
    const walls = buildWalls();
    const navigation = await bakeWalls(walls, 0.05);
    const crowd = createCrowd({ navigation, seed });
    const random = createRandom(seed);
    for (let row = 0; row < ROWS; row++) {
      for (const [x, seats] of BLOCKS) {
        for (let seat = 0; seat < seats; seat++) {
          const draw = random();
          const kind: NpcSettings =
            draw < 0.02 ? CRUTCHES : draw < 0.22 ? { profile: 'elderly' } : draw < 0.32 ? { profile: 'child' } : {};
          const position = at(x + (seat + 0.5) * SEAT, FIRST_ROW + (row + 0.5) * PITCH);
          crowd.spawn({ ...kind, position, facing: Math.PI });
        }
      }
    }
    for (const x of WHEELCHAIRS) crowd.spawn({ ...WHEELCHAIR, position: at(x, 2.5), facing: Math.PI });
    const size = { x: 3, z: 1.5 };
    const exits = [at(STAGE_DOOR, -2), ...BACK_DOORS.map((x) => at(x, DEPTH + 2))].map((position) => ({
      position,
      size,
    }));
    const { times, seconds, stuck, heatMap } = evacuate(crowd, { exits, walls, delay: [0, 5], urgency: 0, limit: 950 });
    navigation.dispose();
    return {
      figures: [
        { name: 'people who left', value: times.length, range: [PEOPLE, PEOPLE] },
        { name: 'people stuck', value: stuck.length, range: [0, 0] },
        {
          name: 'time, s',
          value: seconds,
          range: [CASBURN_SECONDS / 3, 3 * CASBURN_SECONDS],
          published: CASBURN_SECONDS,
        },
      ],
      plots: { auditorium: plotLeaving('Leaving an auditorium', { Footfall: times }), 'auditorium-density': heatMap },
    };
  },
} satisfies Experiment;
