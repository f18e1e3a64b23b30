// Small numeric helpers shared by the animation code.

export const GRAVITY = 9.81;
export const DEGREE = Math.PI / 180;

export const clamp = (value: number, least: number, most: number) => Math.min(most, Math.max(least, value));
export const lerp = (from: number, to: number, weight: number) => from + (to - from) * weight;
export const fraction = (value: number) => value - Math.floor(value);
export const wrapAngle = (angle: number) => angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));

export function smoothstep(from: number, to: number, value: number): number {
  const t = clamp((value - from) / (to - from), 0, 1);
  return t * t * (3 - 2 * t);
}

/** The share of the way to its goal that a damped value covers in `dt`, whatever the frame rate. */
export const easing = (halfLife: number, dt: number) => 1 - 2 ** (-dt / halfLife);

export const range = (count: number) => Array.from({ length: count }, (_, index) => index);
export const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);
export const mean = (values: readonly number[]) => sum(values) / (values.length || 1);
export const spread = (values: readonly number[]) => Math.max(...values) - Math.min(...values);

export function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))] ?? 0;
}

/** The item with the highest score; the first of equals. */
export function best<T>(items: readonly T[], score: (item: T) => number): T | undefined {
  let winner: T | undefined;
  let top = -Infinity;
  for (const item of items) {
    const value = score(item);
    if (value > top) [winner, top] = [item, value];
  }
  return winner;
}
