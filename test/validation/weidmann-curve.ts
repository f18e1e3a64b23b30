/** Weidmann (1993): mean walking speed in m/s at a density in people/m². */
export const weidmannSpeed = (density: number): number => 1.34 * (1 - Math.exp(-1.913 * (1 / density - 1 / 5.4)));

/** A function of density as points for a chart, up to `most` people/m². */
export const overDensity = (most: number, value: (density: number) => number): [number, number][] =>
  Array.from({ length: 10 * most }, (_, i) => [(i + 1) / 10, value((i + 1) / 10)]);
