// Checks of what callers and files bring. Each error names the value and what it should be.
import { checkNumber } from '../core/support/checks.ts';
import type { Layout, Track, Trajectories } from './trajectories.ts';

export const quote = (value: unknown): string =>
  (typeof value === 'number' ? `${value}` : (JSON.stringify(value) ?? 'nothing')).slice(0, 60);

function checkCorners(name: string, value: unknown): void {
  if (Array.isArray(value) && value.length === 4 && value.every(Number.isFinite)) return;
  throw new TypeError(`${name} must be four numbers, [x1, z1, x2, z2] in metres, but is ${quote(value)}.`);
}

export function checkLayout({ walls = [], area, line }: Layout): void {
  if (!Array.isArray(walls)) throw new TypeError(`walls must be a list of [x1, z1, x2, z2], but is ${quote(walls)}.`);
  walls.forEach((wall, i) => checkCorners(`walls[${i}]`, wall));
  if (line !== undefined) {
    checkCorners('line', line);
    if (line[0] === line[2] && line[1] === line[3]) throw new RangeError('line has no length: its ends must differ.');
  }
  if (area === undefined) return;
  checkCorners('area', area);
  if (area[0] >= area[2] || area[1] >= area[3]) {
    throw new RangeError(`area must give its least x and z first and its greatest last, but is ${quote(area)}.`);
  }
}

export function checkTrajectories(trajectories: Trajectories): void {
  if (!Array.isArray(trajectories?.tracks)) {
    throw new TypeError("Expected trajectories: the result of readTrajectories(), or a recorder's `trajectories`.");
  }
  checkNumber(trajectories.interval, 'interval', 1e-4, 60);
  for (const { id, start, xz } of trajectories.tracks) {
    if (Number.isFinite(start) && Array.isArray(xz) && xz.length % 2 === 0 && xz.every(Number.isFinite)) continue;
    throw new TypeError(`Track ${quote(id)} needs a finite start, and an array xz of finite x and z values in turn.`);
  }
}

/** The tracks that have samples, for what has no meaning without any. */
export function sampledTracks(trajectories: Trajectories): Track[] {
  checkTrajectories(trajectories);
  const tracks = trajectories.tracks.filter(({ xz }) => xz.length > 0);
  if (tracks.length > 0) return tracks;
  throw new RangeError('The trajectories hold no samples. When recording, call sample() after each update.');
}

/** Every stored format is at version 1, which may be left out. */
export function checkVersion(name: string, version: unknown = 1): void {
  if (version !== 1) throw new RangeError(`${name} has version ${quote(version)}, but this Footfall reads version 1.`);
}
