// Writes runs of postures into one list of rows, which must fit in a texture.
import { breathe } from '../breathe.ts';
import { range, sum } from '../maths.ts';
import { alignTo, JOINT, moveBranch, sampleFrames, type Posture } from '../posture.ts';
import type { Rig } from '../rig.ts';

/** The floats in a texture of 1,024 by 4,096 texels, which every device has, less two rows that drawing adds. */
export const mostRows = (rig: Rig) => Math.floor((4 * 1024 * 4096) / rig.bind.length) - 2;
/** To fit, the game's clips are kept at fewer frames a second, down to this many. */
const LEAST_RATE = 10;
const ROWS_PER_BREATH = 32;

/** A stretch of rows, before it is baked. */
export interface Reel {
  frames: readonly Posture[];
  /** What is added to every joint's place. */
  shift?: [number, number, number];
  /** Postures that are taken away from it. */
  less?: readonly Posture[];
  /** Whether its quaternions may be on either side, since it is never summed with another. */
  alone?: boolean;
}

export type TimedReel = Reel & { name: string; duration: number };
/** It has one row more than `steps`. */
export type PlacedReel = Reel & { row: number; steps: number };

/** The steps at which to keep each clip, so that all of them fit in `room` rows. */
export function fitSteps(rig: Rig, reels: readonly TimedReel[], room: number): number[] {
  for (let rate = 240; rate >= LEAST_RATE; rate = Math.min(rate - 1, Math.ceil(0.9 * rate))) {
    const steps = reels.map(({ frames, duration }) => Math.min(frames.length - 1, Math.ceil(duration * rate) || 1));
    if (sum(steps) + steps.length <= room) return steps;
  }
  const seconds = Math.round(sum(reels.map(({ duration }) => duration)));
  const longest = reels.toSorted((a, b) => b.duration - a.duration).slice(0, 3);
  throw new Error(
    `Its clips last ${seconds} s, and with ${rig.names.length} joints ${Math.max(0, Math.floor(room / LEAST_RATE))} s ` +
      `fit in a texture. Take out bones, or clips such as ${longest.map(({ name }) => `"${name}"`).join(', ')}.`,
  );
}

export async function writeRows(rig: Rig, reels: readonly PlacedReel[], standing: Posture): Promise<Float32Array> {
  const size = standing.length;
  const rows = new Float32Array(sum(reels.map(({ steps }) => steps + 1)) * size);
  // Wheels are rolled by distance as they are drawn, so the rows hold them still.
  const stillWheels = (posture: Posture) => rig.wheels.forEach(({ joint }) => posture.set([0, 0, 0, 1], joint * JOINT));
  stillWheels(standing);
  for (const { frames, shift, less, alone, row, steps } of reels) {
    for (const step of range(steps + 1)) {
      if (step % ROWS_PER_BREATH === 0) await breathe();
      const posture = rows.subarray((row + step) * size, (row + step + 1) * size);
      posture.set(
        steps === frames.length - 1 ? frames[step] : sampleFrames(frames, (step * (frames.length - 1)) / steps),
      );
      stillWheels(posture);
      if (shift) moveBranch(posture, rig.order, ...shift);
      if (!alone) alignTo(posture, standing);
      else if (step > 0) alignTo(posture, rows.subarray((row + step - 1) * size, (row + step) * size));
      if (less) alignTo(less[step], standing).forEach((value, at) => (posture[at] -= value));
    }
  }
  return rows;
}
