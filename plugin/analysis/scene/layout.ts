// Parts from which scenes are put together.
import type { Random } from '../random.ts';
import type { Area, Place, Segment } from '../trajectories.ts';
import type { Person } from './scene.ts';

/** Misses in a row after which an area counts as full. */
const MOST_MISSES = 2000;

/** Walls round a closed polygon. */
export const outline = (...corners: Place[]): Segment[] =>
  corners.map((corner, i) => [...corner, ...corners[(i + 1) % corners.length]]);

export const box = (x0: number, z0: number, x1: number, z1: number): Segment[] =>
  outline([x0, z0], [x1, z0], [x1, z1], [x0, z1]);

/** A place at an angle from the x axis. Rounding hides the last bits, in which engines' sines differ. */
export function polar(radius: number, angle: number): Place {
  return [Math.round(1e6 * radius * Math.cos(angle)) / 1e6, Math.round(1e6 * radius * Math.sin(angle)) / 1e6];
}

/** A round wall about the origin. */
export const circle = (radius: number, sides = 32): Segment[] =>
  outline(...Array.from({ length: sides }, (_, i) => polar(radius, (2 * Math.PI * i) / sides)));

/** An adult's free pace: 1.34 m/s on average. */
export const pace = (random: Random): number => 1.1 + 0.48 * random();

/** Up to `count` places in an area, at least `gap` apart: fewer when it is full. */
export function scatter(random: Random, count: number, [x0, z0, x1, z1]: Area, gap = 0.6): Place[] {
  const places: Place[] = [];
  for (let misses = 0; places.length < Math.round(count) && misses < MOST_MISSES; misses++) {
    const [x, z] = [x0 + random() * (x1 - x0), z0 + random() * (z1 - z0)];
    if (places.some(([px, pz]) => (px - x) * (px - x) + (pz - z) * (pz - z) < gap * gap)) continue;
    places.push([x, z]);
    misses = 0;
  }
  return places;
}

/** People scattered over an area, each with a goal that depends on its start. */
export const group = (random: Random, count: number, area: Area, goal: (from: Place) => Place): Person[] =>
  scatter(random, count, area).map((from) => ({ from, to: goal(from), speed: pace(random) }));

/** People evenly round a circle, no closer than half a metre, each bound for the far side. */
export function ring(count: number, radius: number, speed: () => number): Person[] {
  const length = Math.min(Math.round(count), Math.floor(4 * Math.PI * radius));
  return Array.from({ length }, (_, i) => {
    const from = polar(radius, (2 * Math.PI * i) / length);
    return { from, to: [-from[0], -from[1]], speed: speed() };
  });
}
