import { extentOf, grow, type Area, type Place, type Segment } from '../trajectories.ts';

/** Someone in a scene. Whoever has neither `to` nor `lap` stands. */
export interface Person {
  from: Place;
  to?: Place;
  /** Free pace, m/s. */
  speed: number;
  /** Enters at this time, s, or as soon after as the place is free. Left out, is there from the start. */
  at?: number;
  /** Remains on reaching `to`, where others leave. */
  stays?: boolean;
  /** Circles the origin for good: once a second the goal moves to `lead` radians ahead on this radius. */
  lap?: { radius: number; lead: number };
}

/** A situation on a flat floor, as plain data in metres and seconds. */
export interface Scene {
  walls: Segment[];
  people: Person[];
  /** The scene ends after this many seconds, or once the last walker has left. */
  limit: number;
  /** Where flow is counted. */
  line?: Segment;
  /** Everyone's body radius, m. */
  radius?: number;
  /** The navmesh's cell size, m. */
  cellSize?: number;
}

export interface Geometry {
  positions: Float32Array;
  indices: Uint32Array;
}

export const BODY_RADIUS = 0.2;
export const CELL_SIZE = 0.05;
export const WALL_HEIGHT = 2.5;
const FLOOR_MARGIN = 2;

/** The rectangle that holds every wall, start and goal. */
export function boundsOf({ walls, people }: Scene): Area {
  return extentOf([], [...walls, ...people.map(({ from, to = from }): Segment => [...from, ...to])]);
}

/** One floor quad under the whole scene, and an upright quad for each wall. */
export function geometryOf(scene: Scene): Geometry {
  const [x0, z0, x1, z1] = grow(boundsOf(scene), FLOOR_MARGIN);
  const quads = [
    [x0, 0, z0, x0, 0, z1, x1, 0, z1, x1, 0, z0],
    ...scene.walls.map(([ax, az, bx, bz]) => [ax, 0, az, bx, 0, bz, bx, WALL_HEIGHT, bz, ax, WALL_HEIGHT, az]),
  ];
  return {
    positions: new Float32Array(quads.flat()),
    indices: new Uint32Array(quads.flatMap((_, quad) => [0, 1, 2, 0, 2, 3].map((corner) => 4 * quad + corner))),
  };
}
