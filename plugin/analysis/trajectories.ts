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
