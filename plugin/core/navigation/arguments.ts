import type { Point } from '../types.ts';

/** The furthest that a coordinate may be from the origin, m. */
export const FURTHEST = 1e6;

function show(value: unknown): string {
  return typeof value === 'string'
    ? JSON.stringify(value)
    : typeof value === 'object' && value
      ? 'an object'
      : String(value);
}

export function numberIn(name: string, value: unknown, least: number, most: number, unit = ' m'): number {
  if (typeof value === 'number' && value >= least && value <= most) return value;
  const Failure = typeof value === 'number' ? RangeError : TypeError;
  throw new Failure(`${name} must be a number from ${least} to ${most}${unit}, not ${show(value)}.`);
}

/** A checked copy. */
export function pointOf(name: string, value: unknown): Point {
  const { x, y, z } = objectOf(name, value as Point, 'a point with x, y and z');
  const checked = (axis: string, v: number) => numberIn(`${name}.${axis}`, v, -FURTHEST, FURTHEST);
  return { x: checked('x', x), y: checked('y', y), z: checked('z', z) };
}

export function objectOf<T>(name: string, value: T, what = 'an object'): T {
  if (typeof value === 'object' && value) return value;
  throw new TypeError(`${name} must be ${what}, not ${show(value)}.`);
}

export function booleanOf(name: string, value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  throw new TypeError(`${name} must be true or false, not ${show(value)}.`);
}

export const describe = ({ x, y, z }: Point): string => `(${[x, y, z].map((v) => +v.toFixed(2)).join(', ')})`;
