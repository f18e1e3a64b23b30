// One layout of movable obstacles, and the travel time that it gives.
import type { Crowd } from '../../core/api/crowd.ts';
import { readList, readNumber, readPoint } from '../../core/behaviour/checks.ts';
import { getParts } from '../../core/behaviour/kinds.ts';
import { readRegion } from '../../core/behaviour/regions.ts';
import { getActivity } from '../../core/behaviour/routines/routines.ts';
import type { Region } from '../../core/behaviour/types.ts';
import { createCrowd } from '../../core/crowd.ts';
import { Navigation } from '../../core/navigation/navigation.ts';
import { checkKeys, describe } from '../../core/support/checks.ts';
import type { Npc, Point } from '../../core/api/types.ts';
import { mean } from '../statistics.ts';

/** A box that may stand anywhere in a region. */
export interface MovableObstacle {
  /** Full extents. */
  size: Point;
  rotation?: number;
  /** Where the middle of its base may be. */
  within: Region;
}

export interface LayoutProblem {
  /** The level without the obstacles. It is left as it was. */
  navigation: Navigation;
  obstacles: readonly MovableObstacle[];
  /** Fills a new crowd: spawns people and gives them orders, or adds sources. Each trip ends on arrival or removal. */
  populate(crowd: Crowd, seed: number): void;
  /** Each layout is played once for each seed. The default is [1]. */
  seeds?: readonly number[];
  /** Seconds that a play lasts at most. The default is 120. */
  limit?: number;
}

export interface LayoutResult {
  /** The middle of each obstacle's base. */
  positions: Point[];
  /** The mean travel time, s. A trip that cannot be made counts as the limit, and one that is cut short as its time so far. */
  seconds: number;
  /** The share of trips that were finished. */
  arrived: number;
}

export const PROBLEM_KEYS = ['navigation', 'obstacles', 'populate', 'seeds', 'limit'];
const LIMIT = 120;
const FRAME = 0.25;

export function readProblem(problem: LayoutProblem, name: string) {
  const { navigation, populate } = problem;
  if (!(navigation instanceof Navigation))
    throw new TypeError(`${name}.navigation must come from bakeNavigation, but got ${describe(navigation)}.`);
  if (typeof populate !== 'function')
    throw new TypeError(`${name}.populate must be a function that fills a crowd, but got ${describe(populate)}.`);
  const obstacles = readList(problem.obstacles, `${name}.obstacles`, 1, (obstacle, at) => {
    checkKeys(obstacle, at, ['size', 'rotation', 'within']);
    const size = readPoint(obstacle.size, `${at}.size`);
    for (const axis of ['x', 'y', 'z'] as const) readNumber(size[axis], `${at}.size.${axis}`, 0.01, 1000, 'metres');
    const rotation = readNumber(obstacle.rotation ?? 0, `${at}.rotation`, -1e9, 1e9, 'radians');
    return { size, rotation, zone: readRegion(obstacle.within, `${at}.within`) };
  });
  const seeds = readList(problem.seeds ?? [1], `${name}.seeds`, 1, (seed, at) =>
    readNumber(seed, at, -Infinity, Infinity),
  );
  const limit = readNumber(problem.limit ?? LIMIT, `${name}.limit`, 1, 86_400, 'seconds');
  return { navigation, populate, obstacles, seeds, limit };
}

export type Problem = ReturnType<typeof readProblem>;

function playTrips({ navigation, populate, limit }: Problem, seed: number): { times: number[]; arrived: number } {
  const crowd = createCrowd({ navigation, seed });
  const began = new Map<Npc, number>();
  const times: number[] = [];
  let arrived = 0;
  crowd.on('spawned', ({ npc }) => began.set(npc, crowd.time));
  crowd.on('removed', ({ npc }) => {
    if (began.has(npc)) arrived++;
    times.push(began.has(npc) ? crowd.time - began.get(npc)! : limit);
    began.delete(npc);
  });
  try {
    populate(crowd, seed);
    // The orders within a routine are not trips: such people are done when a sink takes them.
    const ownOrder = (npc: Npc) => crowd.has(npc) && !getActivity(crowd, npc);
    crowd.on('arrived', ({ npc }) => ownOrder(npc) && crowd.remove(npc));
    crowd.on('unreachable', ({ npc }) => ownOrder(npc) && began.delete(npc) && crowd.remove(npc));
    const open = getParts(crowd, 'source').length + getParts(crowd, 'population').length > 0;
    while (crowd.time < limit && (open || crowd.count > 0)) crowd.update(FRAME);
    for (const time of began.values()) times.push(crowd.time - time);
  } finally {
    for (const part of crowd.disposed ? [] : getParts(crowd)) part.dispose();
    crowd.dispose();
  }
  if (times.length === 0)
    throw new RangeError('populate made nobody. Spawn people and give them orders, or add sources.');
  return { times, arrived };
}

export function tryLayout(problem: Problem, positions: Point[]): LayoutResult {
  const { navigation, obstacles, seeds } = problem;
  const placed: number[] = [];
  try {
    obstacles.forEach(({ size, rotation }, i) => {
      const { x, y, z } = positions[i];
      placed.push(navigation.addObstacle({ position: { x, y: y + size.y / 2, z }, size, rotation }));
    });
    navigation.settled();
    const plays = seeds.map((seed) => playTrips(problem, seed));
    const times = plays.flatMap((play) => play.times);
    const arrived = plays.reduce((sum, play) => sum + play.arrived, 0);
    return { positions, seconds: mean(times), arrived: arrived / times.length };
  } finally {
    for (const obstacle of placed) navigation.removeObstacle(obstacle);
  }
}

/** The travel time with the obstacles at given places: to check a search's result on other seeds, say. */
export function measureLayout(problem: LayoutProblem, positions: readonly Point[]): LayoutResult {
  checkKeys(problem, 'measureLayout: problem', PROBLEM_KEYS);
  const checked = readProblem(problem, 'measureLayout: problem');
  const points = readList(positions, 'measureLayout: positions', 0, readPoint);
  if (points.length !== checked.obstacles.length)
    throw new RangeError(`measureLayout: give one position for each of the ${checked.obstacles.length} obstacles.`);
  return tryLayout(checked, points);
}
