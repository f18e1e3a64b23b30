// A gait as periodic curves, each a short Fourier series over one cycle that starts as the left foot lands.
// Axes are glTF's: y is up, the body faces +z, and its left is at +x. Positive yaw turns left, positive pitch tips
// forward, and positive roll lifts the left side. A limb's curves are the left one's, and the right mirrors them.

/** How many harmonics each curve keeps. Angles are in degrees, and shifts in hundredths of the leg's length. */
export const HARMONICS = {
  sway: 1,
  rise: 2,
  surge: 2,
  pelvisYaw: 3,
  pelvisPitch: 2,
  pelvisRoll: 3,
  chestYaw: 1,
  chestPitch: 2,
  chestRoll: 1,
  headYaw: 1,
  headPitch: 2,
  headRoll: 1,
  /** The line from the hip to the ankle: ahead of the vertical, and outward. */
  legSwing: 5,
  legSpread: 2,
  knee: 5,
  footPitch: 6,
  footYaw: 2,
  /** The upper arm against the chest: ahead of hanging, outward, and turned out about its length. */
  armSwing: 2,
  armSpread: 2,
  armTwist: 2,
  elbow: 3,
};

export type Channel = keyof typeof HARMONICS;
export const CHANNELS = Object.keys(HARMONICS) as Channel[];

/** The mean, and then the cosine's and the sine's share of each harmonic. A curve that is left out is zero. */
export type Curves = Partial<Record<Channel, readonly number[]>>;

export interface Gait {
  /** Metres a second, for a leg of `LEG_LENGTH`. */
  speed: number;
  /** Radians to the left of straight ahead, and radians a second. */
  direction?: number;
  turnRate?: number;
  /** Steps a second. */
  cadence: number;
  /** The share of the cycle for which a foot is down. */
  duty: number;
  curves: Curves;
}

/** Metres from the hip to the ankle of the body that the gaits are for. */
export const LEG_LENGTH = 0.84;

export function valueAt(series: readonly number[] = [0], phase: number): number {
  let value = series[0];
  for (let at = 1; at < series.length; at += 2) {
    const angle = Math.PI * (at + 1) * phase;
    value += series[at] * Math.cos(angle) + series[at + 1] * Math.sin(angle);
  }
  return value;
}

/** A weight over 1 carries on past `to`. */
export function blendGaits(from: Gait, to: Gait, weight: number): Gait {
  const mix = (a = 0, b = 0) => a + (b - a) * weight;
  const curves: Curves = {};
  for (const channel of CHANNELS) {
    curves[channel] = Array.from({ length: 2 * HARMONICS[channel] + 1 }, (_, at) =>
      mix(from.curves[channel]?.[at], to.curves[channel]?.[at]),
    );
  }
  const [speed, cadence, duty] = (['speed', 'cadence', 'duty'] as const).map((key) => mix(from[key], to[key]));
  return { speed, cadence, duty, curves };
}
