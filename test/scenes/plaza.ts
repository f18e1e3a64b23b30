import type { Random } from '../../plugin/analysis/random.ts';
import { box, pace, polar } from '../../plugin/analysis/scene/layout.ts';
import type { Person, Scene } from '../../plugin/analysis/scene/scene.ts';
import type { Place } from '../../plugin/analysis/trajectories.ts';

const PILLAR_SPACING = 12;
const AREA_EACH = 4;

/** `count` people, one to 4 m², cross a square with a pillar every 12 m. Goals lie 25 to 45 m away. */
export function plaza(count: number, random: Random): Scene {
  const half = Math.max(30, Math.sqrt(count * AREA_EACH) / 2);
  const walls = box(-half, -half, half, half);
  const last = Math.floor((half - 3) / PILLAR_SPACING) * PILLAR_SPACING;
  for (let x = -last; x <= last; x += PILLAR_SPACING) {
    for (let z = -last; z <= last; z += PILLAR_SPACING) walls.push(...box(x - 0.6, z - 0.6, x + 0.6, z + 0.6));
  }
  const nearPillars = (v: number) => Math.abs(v - PILLAR_SPACING * Math.round(v / PILLAR_SPACING)) < 1.2;
  const isOpen = ([x, z]: Place) =>
    Math.max(Math.abs(x), Math.abs(z)) < half - 1 && !(nearPillars(x) && nearPillars(z));

  const taken = new Set<string>();
  const people: Person[] = [];
  while (people.length < count) {
    const cell = [Math.round((2 * random() - 1) * half), Math.round((2 * random() - 1) * half)];
    const from: Place = [cell[0] + 0.4 * (random() - 0.5), cell[1] + 0.4 * (random() - 0.5)];
    const angle = 2 * Math.PI * random();
    const [dx, dz] = polar(25 + 20 * random(), angle);
    const to: Place = [from[0] + dx, from[1] + dz];
    if (taken.has(cell.join()) || !isOpen(from) || !isOpen(to)) continue;
    taken.add(cell.join());
    people.push({ from, to, speed: pace(random) });
  }
  return { walls, people, limit: 60, cellSize: 0.2 };
}
