import type { Trajectories } from '../trajectories.ts';
import { moments } from './moments.ts';

/** An overlap deeper than this is a contact, m. Shoulders brush at less. */
const CONTACT_DEPTH = 0.05;

/** Contacts for each person (a pair counts once until it parts), and the deepest overlap in metres. */
export function contacts(trajectories: Trajectories, radius: number): { contacts: number; deepest: number } {
  const everyone = trajectories.tracks.length;
  let touching = new Set<number>();
  let count = 0;
  let deepest = 0;
  for (const { people } of moments(trajectories)) {
    const stillTouching = new Set<number>();
    people.forEach((a, i) => {
      for (let j = i + 1; j < people.length && people[j].x - a.x < 2 * radius; j++) {
        const b = people[j];
        const depth = 2 * radius - Math.sqrt((a.x - b.x) ** 2 + (a.z - b.z) ** 2);
        if (depth <= 0) continue;
        const pair = Math.min(a.person, b.person) * everyone + Math.max(a.person, b.person);
        deepest = Math.max(deepest, depth);
        if (depth > CONTACT_DEPTH && !touching.has(pair)) count++;
        if (depth > CONTACT_DEPTH || touching.has(pair)) stillTouching.add(pair);
      }
    });
    touching = stillTouching;
  }
  return { contacts: (2 * count) / Math.max(1, everyone), deepest };
}
