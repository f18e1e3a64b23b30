// Checks on the options that several parts share. Each returns a copy, so that the game may reuse its objects.
import { type AnyCrowd, unitsOf } from '../api/crowd.ts';
import { checkKeys, checkNumber, checkPoint, describe } from '../support/checks.ts';
import { pointOf } from '../support/maths.ts';
import { toMetres } from '../support/vectors.ts';
import type { Point } from '../world/types.ts';
import type { Slot, Span } from './types.ts';

/** Seconds in the longest wait. */
const LONGEST = 1e9;

export function readPoint(value: unknown, name: string): Point {
  checkPoint(value, name);
  return pointOf(value);
}

export function readNumber(value: unknown, name: string, least: number, most: number, unit = ''): number {
  checkNumber(value, name, least, most, unit);
  return value;
}

export function readCount(value: unknown, name: string, least = 0, most = 1e9): number {
  checkNumber(value, name, least, most);
  if (!Number.isInteger(value)) throw new RangeError(`${name} must be a whole number, but got ${value}.`);
  return value;
}

export const readAngle = (value: unknown, name: string): number => readNumber(value, name, -1e9, 1e9, 'radians');

export const readWeight = (value: unknown, name: string): number => readNumber(value ?? 1, name, 0, 1e9);

export function readName(value: unknown, name: string): string {
  if (typeof value === 'string' && value !== '') return value;
  throw new TypeError(`${name} must be a name that is not empty, but got ${describe(value)}.`);
}

export function optional<T>(value: unknown, name: string, read: (value: unknown, name: string) => T): T | undefined {
  return value === undefined ? undefined : read(value, name);
}

export function readSpan(value: unknown, name: string, most = LONGEST, unit = 'seconds'): Span {
  if (!Array.isArray(value)) return readNumber(value, name, 0, most, `${unit}, or give [least, most]`);
  if (value.length !== 2)
    throw new TypeError(`${name} must be a number or [least, most], but has ${value.length} items.`);
  const least = readNumber(value[0], `${name}[0]`, 0, most, unit);
  return [least, readNumber(value[1], `${name}[1]`, least, most, unit)];
}

export function readList<T, R>(
  value: readonly T[] | undefined,
  name: string,
  least: number,
  read: (item: T, name: string) => R,
): R[] {
  if (Array.isArray(value) && value.length >= least) return Array.from(value, (item, i) => read(item, `${name}[${i}]`));
  const got = Array.isArray(value) ? `one of ${value.length}` : describe(value);
  throw new TypeError(`${name} must be an array${least > 0 ? ` of at least ${least}` : ''}, but got ${got}.`);
}

export function checkSomeWeight(weights: readonly number[], name: string): void {
  if (!weights.some((weight) => weight > 0)) throw new RangeError(`${name} needs at least one weight above 0.`);
}

export function readSlot(slot: Slot, name: string): Slot {
  checkKeys(slot, name, ['position', 'facing']);
  return {
    position: readPoint(slot.position, `${name}.position`),
    facing: optional(slot.facing, `${name}.facing`, readAngle),
  };
}

/** A part's options in metres, once their keys have been checked. Every part may have a `name`. */
export function readOptions<O>(crowd: AnyCrowd, options: O, name: string, keys: readonly string[]): O {
  checkKeys(options, name, ['name', ...keys]);
  return toMetres(options, unitsOf(crowd));
}
