import { mean } from '../statistics.ts';
import type { Area, Track, Trajectories } from '../trajectories.ts';
import { moments } from './moments.ts';

/** Speeds are taken over a whole stride, s, which hides the sway of a filmed head. */
const STRIDE = 1;

/** Where and when to measure. What is left out is not limited. */
export interface Window {
  area?: Area;
  from?: number;
  to?: number;
}

export const isInside = (area: Area | undefined, x: number, z: number): boolean =>
  !area || (x >= area[0] && x <= area[2] && z >= area[1] && z <= area[3]);

/** Calls `visit` with the middle and the speed of the stride that starts at each sample. */
export function forEachStride(
  { start, xz }: Track,
  interval: number,
  visit: (x: number, z: number, speed: number, time: number) => void,
): void {
  const samples = Math.max(1, Math.min(Math.round(STRIDE / interval), xz.length / 2 - 1));
  for (let i = 0, j = 2 * samples; j < xz.length; i += 2, j += 2) {
    const speed = Math.hypot(xz[j] - xz[i], xz[j + 1] - xz[i + 1]) / (samples * interval);
    visit((xz[i] + xz[j]) / 2, (xz[i + 1] + xz[j + 1]) / 2, speed, start + (i / 2) * interval);
  }
}

/** One person's speeds inside a window, m/s. */
export function speedsOf(track: Track, interval: number, { area, from = -Infinity, to = Infinity }: Window): number[] {
  const speeds: number[] = [];
  forEachStride(track, interval, (x, z, speed, time) => {
    if (time >= from && time <= to && isInside(area, x, z)) speeds.push(speed);
  });
  return speeds;
}

/** The mean speed of whoever is inside the window, m/s; 0 when nobody is. */
export function meanSpeed({ tracks, interval }: Trajectories, window: Window = {}): number {
  const speeds = tracks.flatMap((track) => speedsOf(track, interval, window));
  return speeds.length > 0 ? mean(speeds) : 0;
}

/** People per square metre of an area, averaged over the moments when anyone is tracked. */
export function meanDensity(trajectories: Trajectories, window: Window & { area: Area }): number {
  const { area, from = -Infinity, to = Infinity } = window;
  const counts: number[] = [];
  for (const { time, people } of moments(trajectories)) {
    if (time >= from && time <= to) counts.push(people.filter(({ x, z }) => isInside(area, x, z)).length);
  }
  return counts.length > 0 ? mean(counts) / ((area[2] - area[0]) * (area[3] - area[1])) : 0;
}
