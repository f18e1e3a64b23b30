// Checks on arguments. Each error names the call, what it got, and what to give instead.
import type { Point } from './maths.ts';

/** No coordinate may lie farther from the origin than this, in metres. */
const FARTHEST = 1e7;

export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (Array.isArray(value)) return 'an array';
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  const { x, y, z } = value as Partial<Point>;
  return 'x' in value || 'z' in value ? `{ x: ${describe(x)}, y: ${describe(y)}, z: ${describe(z)} }` : 'an object';
}

export function checkPoint(value: unknown, name: string): asserts value is Point {
  const point = value as Point | undefined;
  if (!point || !Number.isFinite(point.x) || !Number.isFinite(point.y) || !Number.isFinite(point.z)) {
    throw new TypeError(
      `${name} must be a point with finite x, y and z, such as { x: 0, y: 0, z: 0 }, but got ${describe(value)}.`,
    );
  }
  if (Math.max(Math.abs(point.x), Math.abs(point.y), Math.abs(point.z)) > FARTHEST) {
    throw new RangeError(`${name} must lie within ${FARTHEST} m of the origin, but got ${describe(value)}.`);
  }
}

export function checkNumber(
  value: unknown,
  name: string,
  least: number,
  most: number,
  unit = '',
): asserts value is number {
  if (typeof value === 'number' && value >= least && value <= most && Number.isFinite(value)) return;
  const range = most === Infinity ? (least === -Infinity ? '' : ` of at least ${least}`) : ` from ${least} to ${most}`;
  const message = `${name} must be a finite number${range}${unit && ` (${unit})`}, but got ${describe(value)}.`;
  throw typeof value === 'number' ? new RangeError(message) : new TypeError(message);
}

export function checkBoolean(value: unknown, name: string): void {
  if (typeof value !== 'boolean') throw new TypeError(`${name} must be true or false, but got ${describe(value)}.`);
}

export function checkChoice(value: unknown, name: string, choices: readonly string[]): void {
  if (choices.includes(value as string)) return;
  throw new RangeError(`${name} must be one of ${choices.map(describe).join(', ')}, but got ${describe(value)}.`);
}

/** A misspelt option would otherwise be ignored in silence. */
export function checkKeys(value: unknown, name: string, keys: readonly string[]): void {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new TypeError(`${name} must be an object with some of ${keys.join(', ')}, but got ${describe(value)}.`);
  }
  for (const key of Object.keys(value)) {
    if (!keys.includes(key)) throw new TypeError(`${name} has no "${key}". Use one of: ${keys.join(', ')}.`);
  }
}
