import type { Trajectories } from '../trajectories.ts';

/** One person at one moment. `person` is the track's place in the list. */
interface Position {
  person: number;
  x: number;
  z: number;
}

/**
 * Everyone present at each sample in turn, or about once in `period` seconds, in order of x.
 * Moments at which nobody is present are skipped.
 */
export function* moments(
  { tracks, interval }: Trajectories,
  period = 0,
): Generator<{ time: number; people: Position[] }> {
  const stride = Math.max(1, Math.round(period / interval));
  const due = tracks
    .map(({ xz, start }, person) => ({ xz, person, first: Math.round(start / interval) }))
    .sort((a, b) => b.first - a.first);
  let present: typeof due = [];
  for (let sample = 0; due.length + present.length > 0; sample += stride) {
    if (present.length === 0) sample = due[due.length - 1].first;
    while (due.length > 0 && due[due.length - 1].first <= sample) present.push(due.pop()!);
    present = present.filter(({ xz, first }) => 2 * (sample - first) < xz.length);
    const people = present.map(({ xz, person, first }) => {
      const at = 2 * (sample - first);
      return { person, x: xz[at], z: xz[at + 1] };
    });
    if (people.length > 0) yield { time: sample * interval, people: people.sort((a, b) => a.x - b.x) };
  }
}
