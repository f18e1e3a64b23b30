// The crowd's checks, in a form that returns the checked value.
import { checkBoolean, checkNumber, checkPoint, describe } from '../support/checks.ts';
import type { Point } from '../world/types.ts';

/** The furthest that a level's coordinate may be from the origin, m. */
export const FURTHEST = 1e6;

export function numberIn(name: string, value: unknown, least: number, most: number, unit = 'metres'): number {
  if (value !== Infinity || most !== Infinity) checkNumber(value, name, least, most, unit);
  return value as number;
}

/** A copy, since a game reuses its vectors. */
export function pointOf(name: string, value: unknown): Point {
  checkPoint(value, name);
  return { x: value.x, y: value.y, z: value.z };
}

export function objectOf<T>(name: string, value: T, what = 'an object'): T {
  if (typeof value === 'object' && value) return value;
  throw new TypeError(`${name} must be ${what}, but got ${describe(value)}.`);
}

export function booleanOf(name: string, value: unknown): boolean {
  checkBoolean(value, name);
  return value as boolean;
}
