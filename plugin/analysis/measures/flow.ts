import { quantile } from '../statistics.ts';
import type { Segment, Track, Trajectories } from '../trajectories.ts';

/** Fewer crossings than this give no steady flow. */
const FEWEST_CROSSINGS = 5;

/** When a track first crosses a line, in either direction, if it does. */
export function crossingTime({ start, xz }: Track, interval: number, [ax, az, bx, bz]: Segment): number | undefined {
  const side = (i: number) => (bx - ax) * (xz[i + 1] - az) - (bz - az) * (xz[i] - ax);
  for (let i = 2; i < xz.length; i += 2) {
    if (side(i - 2) < 0 === side(i) < 0) continue;
    const share = side(i - 2) / (side(i - 2) - side(i));
    const x = xz[i - 2] + share * (xz[i] - xz[i - 2]);
    const z = xz[i - 1] + share * (xz[i + 1] - xz[i - 1]);
    const along = ((x - ax) * (bx - ax) + (z - az) * (bz - az)) / ((bx - ax) ** 2 + (bz - az) ** 2);
    if (along >= 0 && along <= 1) return start + (i / 2 - 1 + share) * interval;
  }
  return undefined;
}

function crossingTimes({ tracks, interval }: Trajectories, line: Segment): number[] {
  return tracks.map((track) => crossingTime(track, interval, line)).filter((time) => time !== undefined);
}

/** People a second over a line. The first and last tenth are left out, as they cross before and after the steady state. */
export function flow(trajectories: Trajectories, line: Segment): number {
  const times = crossingTimes(trajectories, line);
  const span = quantile(times, 0.9) - quantile(times, 0.1);
  return times.length < FEWEST_CROSSINGS || span === 0 ? 0 : (0.8 * times.length) / span;
}

/** When the middle 60% of people cross a line: the steady part of an experiment. Unlimited if too few cross. */
export function steadyPeriod(trajectories: Trajectories, line: Segment): { from?: number; to?: number } {
  const times = crossingTimes(trajectories, line);
  return times.length < FEWEST_CROSSINGS ? {} : { from: quantile(times, 0.2), to: quantile(times, 0.8) };
}
