/** A place on the ground: x and z, in metres. */
export type Place = readonly [x: number, z: number];

/** A wall or a counting line, from (x1, z1) to (x2, z2). */
export type Segment = readonly [x1: number, z1: number, x2: number, z2: number];

/** A rectangle on the ground, by its least and greatest corner. */
export type Area = readonly [x0: number, z0: number, x1: number, z1: number];

/** Where one person went. */
export interface Track {
  id: string;
  /** The time of the first sample, s. */
  start: number;
  /** x and z of each sample in turn, m. */
  xz: number[];
}

/** Tracks that share one clock, whether simulated or filmed. */
export interface Trajectories {
  /** Seconds between samples. */
  interval: number;
  tracks: Track[];
}

/** What is known of the place where trajectories were taken. */
export interface Layout {
  walls?: readonly Segment[];
  /** Where speed and density are measured. The default is everywhere that anyone went. */
  area?: Area;
  /** Where flow is counted. */
  line?: Segment;
}

/** The rectangle that holds every sample, and any walls. */
export function extentOf(tracks: readonly Track[], walls: readonly Segment[] = []): Area {
  let [x0, z0, x1, z1] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const xz of [...tracks.map((track) => track.xz), ...walls]) {
    for (let i = 0; i < xz.length; i += 2) {
      x0 = Math.min(x0, xz[i]);
      x1 = Math.max(x1, xz[i]);
      z0 = Math.min(z0, xz[i + 1]);
      z1 = Math.max(z1, xz[i + 1]);
    }
  }
  return [x0, z0, x1, z1];
}

export function grow([x0, z0, x1, z1]: Area, margin: number): Area {
  return [x0 - margin, z0 - margin, x1 + margin, z1 + margin];
}

/** From a track's first sample to its last. */
export const displacementOf = ({ xz }: Track): Place => [xz[xz.length - 2] - xz[0], xz[xz.length - 1] - xz[1]];

/** Seconds from a track's first sample to its last. */
export const durationOf = ({ xz }: Track, interval: number): number => (xz.length / 2 - 1) * interval;
