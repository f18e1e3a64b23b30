// Random draws whose whole state is one number in a plain object, so that it is saved with its part.
import { Random } from '../support/maths.ts';
import type { Span } from './types.ts';

export interface Dice {
  state: number;
}

/** From 0 up to, but not including, 1. */
export function roll(dice: Dice): number {
  return Random.prototype.next.call(dice);
}

/** A stream of its own, so that what one part draws does not shift another's. */
export function fork(dice: Dice): Dice {
  return { state: (roll(dice) * 2 ** 32) | 0 };
}

export function draw(dice: Dice, span: Span): number {
  return typeof span === 'number' ? span : span[0] + (span[1] - span[0]) * roll(dice);
}

/** One of the items, by weight; undefined when none has any. */
export function pick<T>(dice: Dice, items: readonly T[], weightOf: (item: T) => number): T | undefined {
  let left = roll(dice) * items.reduce((sum, item) => sum + weightOf(item), 0);
  return items.find((item) => (left -= weightOf(item)) < 0);
}

export const byWeight = ({ weight = 1 }: { weight?: number }): number => weight;
