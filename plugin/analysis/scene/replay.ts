import { crossingTime } from '../measures/flow.ts';
import { createRandom, type Random } from '../random.ts';
import { greatest, least } from '../statistics.ts';
import { displacementOf, durationOf, extentOf, grow, type Layout, type Trajectories } from '../trajectories.ts';
import { box } from './layout.ts';
import { CELL_SIZE, type Person, type Scene } from './scene.ts';

/** Room left round the tracks when the walls are not known, m. */
const MARGIN = 0.4;
/** Someone who ends nearer than this to their start shows no goal, m. */
const SHORTEST_WALK = 1;
/** Cells along the longer side, above which the navmesh gets coarser. */
const MOST_CELLS = 1000;

/** The tracks that can be played again: those that go somewhere, and cross the counting line if there is one. */
export function walksOf({ interval, tracks }: Trajectories, { line }: Layout): Trajectories {
  const walks = tracks.filter((track) => Math.hypot(...displacementOf(track)) >= SHORTEST_WALK);
  return {
    interval,
    tracks: line ? walks.filter((track) => crossingTime(track, interval, line) !== undefined) : walks,
  };
}

/** A scene in which each recorded person enters where and when they did, and heads for where they left. */
export function replay(
  { tracks, interval }: Trajectories,
  { walls = [] }: Layout,
  speed: (random: Random) => number,
  seed = 1,
): Scene {
  const random = createRandom(seed);
  const first = least(tracks.map(({ start }) => start));
  const people = tracks.map(({ start, xz }): Person => ({
    from: [xz[0], xz[1]],
    to: [xz[xz.length - 2], xz[xz.length - 1]],
    at: start - first,
    speed: speed(random),
  }));
  const [x0, z0, x1, z1] = grow(extentOf(tracks), MARGIN);
  return {
    walls: [...walls, ...box(x0, z0, x1, z1)],
    people,
    limit: 2 * (greatest(tracks.map((track) => track.start + durationOf(track, interval))) - first),
    cellSize: Math.max(CELL_SIZE, Math.max(x1 - x0, z1 - z0) / MOST_CELLS),
  };
}
