// The classic experiments on walking crowds, as scenes with a way to read their figures.
import { flow } from '../measures/flow.ts';
import { meanDensity, meanSpeed } from '../measures/speed.ts';
import { createRandom, normal, type Random } from '../random.ts';
import type { Area, Place, Segment, Trajectories } from '../trajectories.ts';
import type { Driver } from './driver.ts';
import { box, circle, polar } from './layout.ts';
import { play } from './player.ts';
import type { Scene } from './scene.ts';

export interface Trial<Figures> {
  scene: Scene;
  read(trajectories: Trajectories): Figures;
}

export async function runTrial<Figures>({ scene, read }: Trial<Figures>, driver: Driver): Promise<Figures> {
  return read(await play(scene, driver));
}

/** Weidmann (1993): 1.34 ± 0.26 m/s, here cut off at two deviations. */
export const freeSpeed = (random: Random): number => 1.34 + 0.26 * Math.max(-2, Math.min(2, normal(random)));

/** Places at an exact density, even but in no rows: each is the roomiest of a few tries across the strip. */
export function fill(random: Random, [x0, z0, x1, z1]: Area, density: number): Place[] {
  const [tries, wallGap] = [12, 0.27];
  const places: Place[] = [];
  for (let x = x0; x < x1; x += 1 / (density * (z1 - z0))) {
    const recent = places.slice(-Math.ceil(4 * (z1 - z0)));
    const room = (z: number) => Math.min(...recent.map(([px, pz]) => (px - x) * (px - x) + (pz - z) * (pz - z)));
    const across = Array.from({ length: tries }, () => z0 + wallGap + random() * (z1 - z0 - 2 * wallGap));
    places.push([x, across.reduce((best, z) => (room(z) > room(best) ? z : best))]);
  }
  return places;
}

/**
 * A 4 m corridor is filled to a density, and everyone walks one way. The middle is measured after the crowd has
 * found its pace, and before the thinning at either end gets there.
 */
export function corridorTrial(
  density: number,
  { seed = 1, speed = freeSpeed } = {},
): Trial<{ density: number; speed: number }> {
  const random = createRandom(seed);
  const people = fill(random, [0, -2, 48, 2], density).map((from) => ({
    from,
    to: [75, from[1]] as const,
    speed: speed(random),
  }));
  const window = { area: [22, -2, 34, 2] as const, from: 7, to: 14 };
  return {
    scene: { walls: box(-1, -2, 77, 2), people, limit: window.to + 1 },
    read: (run) => ({ density: meanDensity(run, window), speed: meanSpeed(run, window) }),
  };
}

/** Fifty people for each metre of door wait before it at 2 people/m², and all leave. The figure is people a second. */
export function doorTrial(width: number, { seed = 1 } = {}): Trial<number> {
  const random = createRandom(seed);
  const [half, density] = [Math.max(3, width), 2];
  const back = -1 - (50 * width) / (density * 2 * half);
  const people = fill(random, [back, -half, -1, half], density).map((from) => ({
    from,
    to: [5, (from[1] * width) / half] as const,
    speed: freeSpeed(random),
  }));
  const line: Segment = [0, -half, 0, half];
  const walls: Segment[] = [...box(back - 1, -half, 7, half), [0, -half, 0, -width / 2], [0, width / 2, 0, half]];
  return { scene: { walls, people, line, limit: 70 }, read: (run) => flow(run, line) };
}

/** Seyfried and others (2005): single file round a 17.3 m loop, at a free pace of 1.24 m/s. The figure is the speed. */
export function singleFileTrial(count: number): Trial<number> {
  const [radius, halfWidth] = [17.3 / (2 * Math.PI), 0.37];
  const people = Array.from({ length: count }, (_, i) => ({
    from: polar(radius, (2 * Math.PI * i) / count),
    lap: { radius, lead: Math.PI / 2 },
    speed: 1.24,
  }));
  return {
    scene: { walls: [...circle(radius - halfWidth), ...circle(radius + halfWidth)], people, limit: 60 },
    read: (run) => meanSpeed(run, { from: 30 }),
  };
}
