// Where everything in the town is, in metres: x runs east and z north. The navmesh, the scenery, the map and the
// town's life are all made from this, and none of it needs an engine.
import type { Point } from 'babylon-footfall/core';

/** West, south, east and north edges. */
export type Rect = readonly [x0: number, z0: number, x1: number, z1: number];

/** Something that stands at a place and looks along (sin, 0, cos) of `facing`. */
export interface Placed {
  x: number;
  z: number;
  facing: number;
}

export interface Building {
  plot: Rect;
  storeys: number;
  /** The way its front looks. */
  facing: number;
  /** The name over its shop front. */
  sign?: string;
}

export const [NORTH, EAST, SOUTH, WEST] = [0, Math.PI / 2, Math.PI, -Math.PI / 2];

export const at = (x: number, z: number, y = 0): Point => ({ x, y, z });
export const middleOf = ([x0, z0, x1, z1]: Rect) => at((x0 + x1) / 2, (z0 + z1) / 2);
export const contains = ([x0, z0, x1, z1]: Rect, { x, z }: Point) => x >= x0 && x <= x1 && z >= z0 && z <= z1;

/** Sines and cosines of the quarter turns are whole, and rounding keeps them so in every JavaScript engine. */
const axisOf = (facing: number) => [Math.round(Math.sin(facing)), Math.round(Math.cos(facing))];

/** The point `ahead` metres before something that faces along an axis, and `aside` metres to its right. */
export function before({ x, z, facing }: Placed, ahead: number, aside = 0): Point {
  const [dx, dz] = axisOf(facing);
  return at(x + dx * ahead + dz * aside, z + dz * ahead - dx * aside);
}

/** The middle of a building's front wall. */
export function frontOf({ plot, facing }: Building): Placed {
  const [dx, dz] = axisOf(facing);
  const { x, z } = middleOf(plot);
  return { x: x + (dx * (plot[2] - plot[0])) / 2, z: z + (dz * (plot[3] - plot[1])) / 2, facing };
}

export const floors = {
  square: [-28, -11, 18, 14],
  platform: [-34, -11, -28, 20],
  alley: [5.6, 14, 6.4, 22],
  courtyard: [-2, 22, 14, 31],
  quay: [25, -11, 36, 14],
  northPavement: [-44, -14, 46, -11],
  southPavement: [-44, -24, 46, -21],
  park: [-22, -33, 14, -24],
} satisfies Record<string, Rect>;

export const extent: Rect = [-44, -33, 46, 31];

export const road = { plot: [-44, -21, 46, -14] as Rect, laneWidth: 3.5, level: -0.06, reach: 75 };
export const crossings = [
  { kind: 'signal', x: -14, width: 6 },
  { kind: 'zebra', x: 8, width: 5 },
] as const;

export const canal = { west: 18, east: 25, level: -1.1 };
export const bridge = { south: 0, north: 4, steps: 9, rise: 0.16, tread: 0.42 };

export const railway = { x: -35.6, bufferZ: -9, tunnelZ: 26, carriages: 3, carriageLength: 9 };
/** The fence between the platform and the square. Its gaps are the gates. */
export const stationFence: Rect[] = [
  [-28.1, -11, -27.9, -6],
  [-28.1, -3, -27.9, 0.5],
  [-28.1, 3.5, -27.9, 7],
  [-28.1, 10, -27.9, 14],
];

export const hall: Building = { plot: [-20, 14, -4, 24], storeys: 3, facing: SOUTH, sign: 'TOWN HALL' };
export const hallDoors = [-4, 0, 4].map((aside) => before(frontOf(hall), 0.5, aside));

export const houses: Building[] = [
  { plot: [-34, 20, -28, 28], storeys: 2, facing: SOUTH, sign: 'STATION' },
  { plot: [-28, 14, -20, 22], storeys: 2, facing: SOUTH, sign: 'BOOKS' },
  { plot: [-4, 14, 0.6, 22], storeys: 3, facing: SOUTH },
  { plot: [0.6, 14, 5.6, 22], storeys: 2, facing: SOUTH, sign: 'BAKERY' },
  { plot: [6.4, 14, 12, 22], storeys: 2, facing: SOUTH, sign: 'SHOES' },
  { plot: [12, 14, 18, 22], storeys: 3, facing: SOUTH, sign: 'GROCER' },
  { plot: [-9, 24, -2, 31], storeys: 2, facing: EAST },
  { plot: [-2, 31, 6, 38], storeys: 3, facing: SOUTH },
  { plot: [6, 31, 14, 38], storeys: 2, facing: SOUTH, sign: 'CLOCKS' },
  { plot: [14, 22, 18, 31], storeys: 2, facing: WEST },
  { plot: [25, 14, 31, 22], storeys: 2, facing: SOUTH, sign: 'CAFÉ' },
  { plot: [31, 14, 36, 22], storeys: 3, facing: SOUTH },
  { plot: [36, 6, 44, 14], storeys: 3, facing: WEST, sign: 'HOTEL' },
  { plot: [36, -2, 44, 6], storeys: 2, facing: WEST },
  { plot: [36, -11, 44, -2], storeys: 2, facing: WEST, sign: 'CYCLES' },
];

export const fountain = { x: -13, z: 1.5, radius: 2.8 };

export const STALL_SIZE = { width: 2.8, depth: 1.1 };
export const stalls: Placed[] = [-1.5, 3.5, 8.5].flatMap((x) => [
  { x, z: 7, facing: SOUTH },
  { x, z: -0.5, facing: SOUTH },
]);

/** The ice-cream cart, where people queue. */
export const cart: Placed = { x: -22, z: -6.5, facing: EAST };

export const BENCH_SIZE = { width: 1.9, depth: 0.44 };
export const benches: Placed[] = [
  { x: -22.5, z: 10.5, facing: SOUTH },
  { x: 4.5, z: -9, facing: NORTH },
  { x: 17, z: -6, facing: WEST },
  { x: 17, z: 9, facing: WEST },
  { x: 26, z: -6, facing: EAST },
  { x: -5.6, z: -25.2, facing: SOUTH },
  { x: -3, z: -25.2, facing: SOUTH },
  { x: 2, z: -25.2, facing: SOUTH },
  { x: 9, z: 22.8, facing: NORTH },
];

export const trees = [
  at(-25, 11),
  at(2.2, -9.2),
  at(16.6, -8.8),
  at(16.6, 11.8),
  at(26.6, -8.8),
  at(11.5, 27),
  at(-20.5, -26),
  at(-8.4, -26),
  at(12.4, -26),
];
export const lamps = [
  at(-19, 6.5),
  at(-7, 6.5),
  at(-18, -10.6),
  at(-4, -10.6),
  at(13, -10.6),
  at(30, -10.6),
  at(1, 26),
];
export const tables = [at(27, 11.5), at(27.4, 8.2), at(33, 10)];
export const kiosk: Placed = { x: -11, z: -30.5, facing: EAST };

/** Where streets and paths leave the town. */
export const streetEnds = [at(-43, -12.5), at(45, -12.5), at(-18, -32.4), at(7, -32.4)];
