import type { Track, Trajectories } from '../trajectories.ts';

/** One person at one moment. */
export interface Sighting {
  track: Track;
  /** The track's place in the list. */
  person: number;
  /** Where this sample's x lies in `track.xz`. */
  at: number;
  x: number;
  z: number;
}

/** Everyone present at each sample in turn, in order of x. Moments at which nobody is present are skipped. */
export function* moments({ tracks, interval }: Trajectories): Generator<{ time: number; people: Sighting[] }> {
  const due = tracks
    .map((track, person) => ({ track, person, first: Math.round(track.start / interval) }))
    .filter(({ track }) => track.xz.length > 0)
    .sort((a, b) => b.first - a.first);
  let present: typeof due = [];
  for (let sample = 0; due.length + present.length > 0; sample++) {
    if (present.length === 0) sample = due[due.length - 1].first;
    while (due.at(-1)?.first === sample) present.push(due.pop()!);
    const people = present.map(({ track, person, first }) => {
      const at = 2 * (sample - first);
      return { track, person, at, x: track.xz[at], z: track.xz[at + 1] };
    });
    present = present.filter((_, i) => people[i].at + 2 < people[i].track.xz.length);
    yield { time: sample * interval, people: people.sort((a, b) => a.x - b.x) };
  }
}
