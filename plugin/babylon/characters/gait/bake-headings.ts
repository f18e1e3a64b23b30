// Lays a biped's strafes out in the baked rows, and says at what angle of travel its legs step backward.
import type { BlendSpace } from './blend-space.ts';
import { CYCLE_FRAMES } from '../clips/gait-cycle.ts';
import { twistTable } from './leg-heading.ts';
import { DEGREE } from '../maths.ts';
import type { Reel } from './reels.ts';
import type { Rig } from '../rig.ts';

/** Where there are no clips to say, legs step forward up to the first angle from ahead, and backward from the second. */
const FORWARD_UP_TO = 90 * DEGREE;
const BACKWARD_FROM = 130 * DEGREE;

/** The samples of the blend space as they are drawn at one heading of the legs. */
export interface BakedStrafe {
  heading: number;
  /** The first row of each sample. */
  rows: Int32Array;
}

/** What a body needs whose legs turn toward its way of travel. */
export interface Headings {
  /** The row that holds the `twistTable`, and a copy of it. */
  twistRow: number;
  twists: Float32Array;
  /** For legs that step backward, then forward: by rising heading, the plain samples at 0 among them. */
  strafes: BakedStrafe[][];
  /** Toward -x, then +x: the angle of travel at which forward steps give way to backward ones. */
  seams: number[];
}

/** `add` gives a reel its place, and returns its first row. */
export function bakeHeadings(rig: Rig, { samples, strafes = [] }: BlendSpace, add: (reel: Reel) => number): Headings {
  const plain = Int32Array.from(samples, (_, sample) => sample * (CYCLE_FRAMES + 1));
  const baked = [-1, 1].map((way) =>
    strafes
      .filter((strafe) => strafe.way === way)
      .map(({ heading, cycles }) => ({
        heading,
        rows: plain.map((row, at) => (cycles[at] ? add({ frames: cycles[at] }) : row)),
      }))
      .concat({ heading: 0, rows: plain })
      .sort((a, b) => a.heading - b.heading),
  );
  const seams = [-1, 1].map((side) => {
    const forward = Math.max(...baked[1].map(({ heading }) => side * heading));
    const backward = Math.min(BACKWARD_FROM, ...baked[0].map(({ heading }) => Math.PI + side * heading));
    return (Math.max(forward, Math.min(FORWARD_UP_TO, backward - (BACKWARD_FROM - FORWARD_UP_TO))) + backward) / 2;
  });
  const twists = twistTable(rig);
  return { twistRow: add({ frames: [twists], alone: true }), twists, strafes: baked, seams };
}
