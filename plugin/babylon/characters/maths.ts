// Small numeric helpers shared by clip analysis and animation.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';

export const GRAVITY = 9.81;
export const DEGREE = Math.PI / 180;

export const clamp = (value: number, least: number, most: number) => Math.min(most, Math.max(least, value));
export const lerp = (from: number, to: number, weight: number) => from + (to - from) * weight;
export const fraction = (value: number) => value - Math.floor(value);
export const wrapAngle = (angle: number) => angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));
export const nearestRightAngle = (angle: number) => Math.round(angle / (90 * DEGREE)) * 90 * DEGREE;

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
export const centroid = (points: readonly Vector3[]) =>
  points.reduce((total, point) => total.addInPlace(point), new Vector3()).scaleInPlace(1 / points.length);
export const pairsOf = <T>(items: readonly T[]) =>
  items.flatMap((one, index) => items.slice(index + 1).map((other) => [one, other]));

export const quantile = (values: readonly number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))] ?? 0;
export const median = (values: readonly number[]) => quantile(values, 0.5);

/** The item with the highest score; the first of equals. */
export function maxBy<T>(items: readonly T[], score: (item: T) => number): T | undefined {
  let winner: T | undefined;
  let top = -Infinity;
  for (const item of items) {
    const value = score(item);
    if (value > top) [winner, top] = [item, value];
  }
  return winner;
}

export const pickEvenly = <T>(items: readonly T[], most: number): T[] =>
  items.length <= most ? [...items] : range(most).map((each) => items[Math.floor((each * items.length) / most)]);

/** The mean distance of points from their centroid. */
export function scatter(points: readonly Vector3[]): number {
  const centre = centroid(points);
  return mean(points.map((point) => Vector3.Distance(point, centre)));
}
