// What Footfall must reach in each scene of the catalogue, with its defaults.

type Range = readonly [least: number, most: number];
export type Targets = Readonly<Record<string, Range>>;

const atMost = (most: number): Range => [0, most];

const everywhere: Targets = {
  arrived: [1, 1],
  throughWalls: atMost(0),
  contacts: atMost(0.15),
  deepest: atMost(0.1),
  acceleration: atMost(0.35),
  jolts: atMost(1),
  restless: atMost(0.05),
};

const pair = (seconds: number): Targets => ({
  contacts: atMost(0),
  deepest: atMost(0.01),
  jolts: atMost(0),
  acceleration: atMost(0.1),
  seconds: atMost(seconds),
});

/** Times leave room for slowing in a crowd, as real people do. */
const byScene: Record<string, Targets> = {
  'head-on': pair(13),
  'cross-90': pair(13),
  'cross-60': pair(13),
  overtake: pair(14),
  'circle-12': { contacts: atMost(0), deepest: atMost(0.03), acceleration: atMost(0.4), seconds: atMost(12) },
  'circle-100': { seconds: atMost(36) },
  counterflow: { seconds: atMost(38), acceleration: atMost(0.2) },
  crossflow: { seconds: atMost(28), acceleration: atMost(0.15) },
  doorway: { flow: [1.6, 2.3], acceleration: atMost(0.45) },
  'two-way-door': { seconds: atMost(32), acceleration: atMost(0.45) },
  'one-lane': { seconds: atMost(28) },
  corner: { seconds: atMost(24) },
  bystanders: { seconds: atMost(23) },
  gather: {},
};

/** Each scene's ranges, by the names of the figures that `judge` gives. */
export const targets: Readonly<Record<string, Targets>> = Object.fromEntries(
  Object.entries(byScene).map(([name, own]) => [name, { ...everywhere, ...own }]),
);

/** The scenes in which the lie of the walls matters most, and an angle in degrees to play them at as well. */
export const SLANTED = ['doorway', 'two-way-door', 'one-lane'] as const;
export const SLANT = 31;
