import { createRandom, type Random } from '../../plugin/analysis/random.ts';
import { box, group, outline, pace, ring, scatter } from '../../plugin/analysis/scene/layout.ts';
import type { Person, Scene } from '../../plugin/analysis/scene/scene.ts';
import { plaza } from './plaza.ts';

export interface Entry {
  title: string;
  /** What to watch for. */
  about: string;
  /** `size` multiplies the number of people, as far as there is room. The pairs ignore it. */
  build(random: Random, size: number): Scene;
}

const pair = (...people: Person[]): Scene => ({ walls: box(-12, -12, 12, 12), people, limit: 40 });
const eastward: Person = { from: [-8, 0], to: [8, 0], speed: 1.34 };

export const catalogue = {
  'head-on': {
    title: 'Head-on',
    about: 'Two people on one line. Each should give a little, early.',
    build: () => pair(eastward, { from: [8, 0], to: [-8, 0], speed: 1.34 }),
  },
  'cross-90': {
    title: 'Crossing at 90°',
    about: 'Two people would reach the same spot together. One should pass behind the other.',
    build: () => pair(eastward, { from: [0, -8], to: [0, 8], speed: 1.34 }),
  },
  'cross-60': {
    title: 'Crossing at 60°',
    about: 'At a shallow angle, neither should be dragged along by the other.',
    build: () => pair(eastward, { from: [-4, -6.93], to: [4, 6.93], speed: 1.34 }),
  },
  overtake: {
    title: 'Overtaking',
    about: 'A fast walker comes up behind a slow one.',
    build: () => pair({ from: [-10, 0], to: [10, 0], speed: 1.9 }, { from: [-8, 0], to: [11, 0], speed: 1.3 }),
  },
  'circle-12': {
    title: 'Small circle',
    about: 'Everyone heads for the far side, at one speed.',
    build: (_, size) => ({ walls: box(-10, -10, 10, 10), people: ring(12 * size, 6, () => 1.5), limit: 60 }),
  },
  'circle-100': {
    title: 'Large circle',
    about: 'All routes meet in the middle, which should turn and not knot.',
    build: (random, size) => ({
      walls: box(-20, -20, 20, 20),
      people: ring(100 * size, 15, () => pace(random)),
      limit: 150,
    }),
  },
  counterflow: {
    title: 'Counterflow',
    about: 'Two crowds meet in a 4 m corridor, and should sort themselves into lanes.',
    build: (random, size) => ({
      walls: box(-25, -2, 25, 2),
      people: [
        ...group(random, 50 * size, [-20, -1.6, -4, 1.6], ([, z]) => [23, z]),
        ...group(random, 50 * size, [4, -1.6, 20, 1.6], ([, z]) => [-23, z]),
      ],
      limit: 150,
    }),
  },
  crossflow: {
    title: 'Crossflow',
    about: 'Two crowds pass through each other at a right angle.',
    build: (random, size) => ({
      walls: box(-22, -22, 22, 22),
      people: [
        ...group(random, 60 * size, [-18, -3, -6, 3], ([, z]) => [18, z]),
        ...group(random, 60 * size, [-3, -18, 3, -6], ([x]) => [x, 18]),
      ],
      limit: 120,
    }),
  },
  doorway: {
    title: 'Doorway',
    about: 'A room empties through a 1 m door, which passes about 1.9 real people a second.',
    build: (random, size) => ({
      walls: [...box(-20, -5, 8, 5), [0, -5, 0, -0.5], [0, 0.5, 0, 5]],
      people: group(random, 50 * size, [-19, -4.5, -1, 4.5], ([, z]) => [6, z / 2]),
      line: [0, -1, 0, 1],
      limit: 120,
    }),
  },
  'two-way-door': {
    title: 'Two-way door',
    about: 'Two crowds want one 1.2 m door from opposite sides.',
    build: (random, size) => ({
      walls: [...box(-10, -5, 10, 5), [0, -5, 0, -0.6], [0, 0.6, 0, 5]],
      people: [
        ...group(random, 20 * size, [-8, -4, -2, 4], ([, z]) => [9, z]),
        ...group(random, 20 * size, [2, -4, 8, 4], ([, z]) => [-9, z]),
      ],
      limit: 150,
    }),
  },
  'one-lane': {
    title: 'One lane',
    about: 'The passage is too narrow for two, so one side must wait or back out.',
    build: (random, size) => ({
      // prettier-ignore
      walls: outline(
        [-10, -4], [-3, -4], [-3, -0.38], [3, -0.38], [3, -4], [10, -4],
        [10, 4], [3, 4], [3, 0.38], [-3, 0.38], [-3, 4], [-10, 4],
      ),
      people: [
        ...group(random, 5 * size, [-9, -3, -5, 3], ([, z]) => [9, z]),
        ...group(random, 5 * size, [5, -3, 9, 3], ([, z]) => [-9, z]),
      ],
      limit: 120,
    }),
  },
  corner: {
    title: 'Corner',
    about: 'A crowd rounds a blind corner in a 2 m corridor.',
    build: (random, size) => ({
      walls: outline([-16, -1], [1, -1], [1, 14], [-1, 14], [-1, 1], [-16, 1]),
      people: group(random, 30 * size, [-15, -0.7, -2, 0.7], ([, z]) => [z, 13]),
      limit: 90,
    }),
  },
  bystanders: {
    title: 'Bystanders',
    about: 'Walkers thread through people who stand about, and who make way.',
    build: (random, size) => ({
      walls: box(-14, -4, 14, 4),
      people: [
        ...scatter(random, 40 * size, [-4, -3.6, 4, 3.6], 0.95).map((from) => ({ from, speed: 1.3 })),
        ...group(random, 20 * size, [-13, -3, -7, 3], ([, z]) => [12, z]),
      ],
      limit: 90,
    }),
  },
  gather: {
    title: 'Gathering',
    about: 'Everyone is sent to one point. They should settle round it and stand still.',
    build: (random, size) => ({
      walls: box(-15, -15, 15, 15),
      people: ring(40 * size, 10, () => pace(random)).map((person) => ({ ...person, to: [0, 0], stays: true })),
      limit: 40,
    }),
  },
  plaza: {
    title: 'Plaza',
    about: 'A thousand people cross a square with pillars, in every direction.',
    build: (random, size) => plaza(Math.round(1000 * size), random),
  },
} satisfies Record<string, Entry>;

export type SceneName = keyof typeof catalogue;

export const sceneNames = Object.keys(catalogue) as SceneName[];

/** The same name, seed and size give the same scene. */
export function buildScene(name: SceneName, { seed = 1, size = 1 } = {}): Scene {
  const entry: Entry = catalogue[name];
  return entry.build(createRandom(seed), size);
}
