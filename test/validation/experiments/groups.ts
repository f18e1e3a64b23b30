import { createRecorder, plotTracks } from 'babylon-footfall/analysis';
import { addSink, addSource, createCrowd, getParts } from 'babylon-footfall/core';
import type { Crowd, Group, Navigation, Point } from 'babylon-footfall/core';
import { box } from '../../../plugin/analysis/scene/layout.ts';
import { mean } from '../../../plugin/analysis/statistics.ts';
import { atLeast, atMost, within, type Experiment } from '../experiment.ts';
import { at, bakeWalls, FRAME, runFor } from '../stage.ts';

const [LENGTH, WIDTH] = [44, 10];
const WALLS = box(0, 0, LENGTH, WIDTH);
/** The watched stretch of the street. */
const [FROM, TO] = [15, 29];
const SIZES = [1, 2, 3, 4];
const PARTIES = [45, 35, 12, 8];

const isWatched = ({ x }: Point) => x > FROM && x < TO;
const sideOf = (a: Point, b: Point, p: Point) => (b.x - a.x) * (p.z - a.z) - (b.z - a.z) * (p.x - a.x);

/** Whether someone stands between two neighbours in a group: on the line that joins them, give or take a step. */
function isSplit(crowd: Crowd, group: Group): boolean {
  const { members } = group;
  const places = members.map((npc) => crowd.getPosition(npc));
  // Neighbours are the edges of the shortest tree through the members.
  const joined = [places.shift()!];
  const gap = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.z - b.z);
  while (places.length > 0) {
    const [a, b] = joined
      .flatMap((one) => places.map((other) => [one, other]))
      .sort((p, q) => gap(p[0], p[1]) - gap(q[0], q[1]))[0];
    joined.push(...places.splice(places.indexOf(b), 1));
    const strangers = crowd.findNear(at((a.x + b.x) / 2, (a.z + b.z) / 2), gap(a, b) / 2);
    const between = (npc: number) => Math.abs(sideOf(a, b, crowd.getPosition(npc))) / gap(a, b) < 0.2;
    if (strangers.some((npc) => !members.includes(npc) && between(npc))) return true;
  }
  return false;
}

function play(navigation: Navigation, seed: number, rate: number, seconds: number, parties = PARTIES) {
  const crowd = createCrowd({ navigation, seed });
  for (const x of [1.5, LENGTH - 1.5]) {
    const end = { position: at(x, WIDTH / 2), size: { x: 2, z: WIDTH - 1.5 } };
    addSink(crowd, end);
    addSource(crowd, { ...end, rate, groups: parties });
  }
  runFor(crowd, 30);
  const recorder = createRecorder(crowd);
  const speeds = SIZES.map((): number[] => []);
  const [distances, densities]: number[][] = [[], []];
  const [seen, split] = [new Set<Group>(), new Set<Group>()];
  let frames = 0;
  runFor(crowd, seconds, () => {
    if (++frames * FRAME < 25) recorder.sample();
    const groups = getParts(crowd, 'group');
    for (const group of groups.filter(({ members }) => isWatched(crowd.getPosition(members[0])))) {
      seen.add(group);
      if (isSplit(crowd, group)) split.add(group);
      const [a, b, c] = group.members.map((npc) => crowd.getPosition(npc));
      if (!c) distances.push(Math.hypot(a.x - b.x, a.z - b.z));
    }
    if (frames % 5 !== 0) return;
    const sizes = new Map(groups.flatMap(({ members }) => members.map((npc) => [npc, members.length])));
    const watched = crowd.getNpcs().filter((npc) => isWatched(crowd.getPosition(npc)));
    densities.push(watched.length / ((TO - FROM) * WIDTH));
    for (const npc of watched) speeds[(sizes.get(npc) ?? 1) - 1].push(Math.abs(crowd.getVelocity(npc).x));
  });
  const { trajectories } = recorder;
  const [density, distance] = [mean(densities), mean(distances)];
  return { speeds: speeds.map(mean), density, distance, seen: seen.size, split: split.size, trajectories };
}

export default {
  title: 'Groups',
  method: `People walk both ways along a street ${WIDTH} m wide, alone and in parties of two to four, and are watched
over ${TO - FROM} m of it. The published speeds are the lines that Moussaïd and others (2010) fitted in a sparse and a
moderate crowd. A group is split if at any moment a stranger stands between two neighbours in it.`,
  async run({ seed }) {
    const navigation = await bakeWalls(WALLS);
    const sparse = play(navigation, seed, 0.2, 4000, [1, 1, 1, 1]);
    const moderate = play(navigation, seed, 1.3, 600);
    navigation.dispose();
    const speeds = (crowd: string, measured: number[], start: number, slope: number) => [
      ...SIZES.slice(1).map((size) => ({
        name: `speed of ${size} together, ${crowd}, m/s`,
        value: measured[size - 1],
        range: within(0.15, start - slope * size),
        published: start - slope * size,
      })),
      {
        name: `fall in speed for each member more, ${crowd}, m/s`,
        value: (measured[1] - measured[3]) / 2,
        range: [0.01, 0.15] as const,
        published: slope,
      },
      { name: `speed alone less that of a pair, ${crowd}, m/s`, value: measured[0] - measured[1], range: atLeast(0) },
    ];
    return {
      figures: [
        { name: 'distance within a pair, sparse, m', value: sparse.distance, range: [0.6, 0.9] },
        { name: 'distance within a pair, moderate, m', value: moderate.distance, range: [0.6, 0.9] },
        ...speeds('sparse', sparse.speeds, 1.26, 0.04),
        ...speeds('moderate', moderate.speeds, 1.24, 0.08),
        { name: 'density of the moderate crowd, people/m²', value: moderate.density, range: [0.2, 0.35] },
        { name: 'groups watched in it', value: moderate.seen, range: atLeast(150) },
        { name: 'groups split by a stranger, %', value: (100 * moderate.split) / moderate.seen, range: atMost(5) },
      ],
      plots: { groups: plotTracks(moderate.trajectories, { title: 'Groups in a moderate crowd', walls: WALLS }) },
    };
  },
} satisfies Experiment;
