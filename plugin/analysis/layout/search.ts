// Sakuma's layout search: move the obstacles, play the crowd, and rank the layouts by travel time.
import { type Dice, roll } from '../../core/behaviour/chance.ts';
import { readCount, readNumber } from '../../core/behaviour/checks.ts';
import { randomPointIn } from '../../core/behaviour/regions.ts';
import { checkKeys, describe } from '../../core/support/checks.ts';
import { cos, sin } from '../../core/support/maths.ts';
import type { Point } from '../../core/api/types.ts';
import { type LayoutProblem, type LayoutResult, type Problem, PROBLEM_KEYS, readProblem, tryLayout } from './trial.ts';

export interface LayoutSearchOptions {
  /** How many layouts to try. The default is 40. */
  layouts?: number;
  /** The same seed tries the same layouts. */
  seed?: number;
  /** Called after each layout. */
  onProgress?(done: number, best: LayoutResult): void;
  signal?: AbortSignal;
}

const LAYOUTS = 40;
/** This share of the layouts is drawn at random. Each of the rest moves one obstacle of the best so far. */
const EXPLORING = 0.5;
const MOST_DRAWS = 1000;

type Obstacle = Problem['obstacles'][number];

/** Whether two boxes overlap, by their separating axes. */
function overlap(a: Obstacle, at: Point, b: Obstacle, bt: Point): boolean {
  if (at.y >= bt.y + b.size.y || bt.y >= at.y + a.size.y) return false;
  const reach = ({ size, rotation }: Obstacle, angle: number) =>
    (size.x * Math.abs(sin(angle - rotation)) + size.z * Math.abs(cos(angle - rotation))) / 2;
  return [a.rotation, a.rotation + Math.PI / 2, b.rotation, b.rotation + Math.PI / 2].every(
    (angle) => Math.abs((at.x - bt.x) * sin(angle) + (at.z - bt.z) * cos(angle)) < reach(a, angle) + reach(b, angle),
  );
}

function drawLayout({ obstacles }: Problem, dice: Dice, base?: Point[]): Point[] {
  for (let draws = 0; draws < MOST_DRAWS; draws++) {
    const moved = Math.floor(roll(dice) * obstacles.length);
    // Squaring favours small moves. A region is convex, so a part of the way to a point in it stays in it.
    const draw = roll(dice);
    const share = 0.1 + 0.9 * draw * draw;
    const positions = obstacles.map(({ zone }, i) => {
      const to = randomPointIn(zone, dice);
      if (!base) return to;
      const { x, y, z } = base[i];
      return i === moved ? { x: x + share * (to.x - x), y, z: z + share * (to.z - z) } : { x, y, z };
    });
    const clash = obstacles.some((a, i) =>
      obstacles.slice(0, i).some((b, j) => overlap(a, positions[i], b, positions[j])),
    );
    if (!clash) return positions;
  }
  throw new RangeError('searchLayouts: the obstacles do not fit in their regions side by side. Widen the regions.');
}

/** Tries layouts in which no two obstacles overlap, and returns them all, the quickest first. */
export async function searchLayouts(
  problem: LayoutProblem,
  options: LayoutSearchOptions = {},
): Promise<LayoutResult[]> {
  checkKeys(problem, 'searchLayouts: problem', PROBLEM_KEYS);
  checkKeys(options, 'searchLayouts: options', ['layouts', 'seed', 'onProgress', 'signal']);
  const checked = readProblem(problem, 'searchLayouts: problem');
  const count = readCount(options.layouts ?? LAYOUTS, 'searchLayouts: options.layouts', 1, 1e6);
  const dice = { state: readNumber(options.seed ?? 1, 'searchLayouts: options.seed', -Infinity, Infinity) | 0 };
  const { onProgress, signal } = options;
  if (onProgress !== undefined && typeof onProgress !== 'function')
    throw new TypeError(`searchLayouts: options.onProgress must be a function, but got ${describe(onProgress)}.`);
  const results: LayoutResult[] = [];
  while (results.length < count) {
    signal?.throwIfAborted();
    const base = results.length < EXPLORING * count ? undefined : results[0].positions;
    results.push(tryLayout(checked, drawLayout(checked, dice, base)));
    results.sort((a, b) => a.seconds - b.seconds);
    onProgress?.(results.length, results[0]);
    // A page gets to draw between layouts.
    await new Promise((resolve) => setTimeout(resolve));
  }
  return results;
}
