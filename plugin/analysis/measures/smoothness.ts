import type { Trajectories } from '../trajectories.ts';

/** Velocities are taken over this long, s. */
const SPAN = 0.2;
/** Each track's start is left out, s: setting off is no jolt. */
const SETTING_OFF = 1;
/** A harder change of velocity is a jolt, m/s². */
const JOLT = 3;

/** Mean acceleration in m/s², and jolts a minute. */
export function smoothness({ tracks, interval }: Trajectories): { acceleration: number; jolts: number } {
  const samples = Math.max(1, Math.round(SPAN / interval));
  const span = samples * interval;
  const stride = 2 * samples;
  let [sum, jolts, count] = [0, 0, 0];
  for (const { xz } of tracks) {
    for (let i = stride * Math.ceil(SETTING_OFF / span); i + stride < xz.length; i += stride) {
      const bendX = xz[i + stride] - 2 * xz[i] + xz[i - stride];
      const bendZ = xz[i + stride + 1] - 2 * xz[i + 1] + xz[i - stride + 1];
      const acceleration = Math.hypot(bendX, bendZ) / span ** 2;
      sum += acceleration;
      count++;
      if (acceleration > JOLT) jolts++;
    }
  }
  return count ? { acceleration: sum / count, jolts: (60 * jolts) / (count * span) } : { acceleration: 0, jolts: 0 };
}

/** Metres walked along a run of samples. */
export function pathLength(xz: readonly number[]): number {
  let length = 0;
  for (let i = 2; i < xz.length; i += 2) length += Math.hypot(xz[i] - xz[i - 2], xz[i + 1] - xz[i - 1]);
  return length;
}
