// What a clip's name hints at. It only chooses between clips that move alike.

/** Words for what a creature does that is neither resting nor getting about. */
const DEEDS =
  /attack|bite|hit|hurt|damage|dea[dt]|\bdie|dying|eat|graz|drink|jump|land|fall|kick|punch|shoot|sit|lie|sleep|dance|roar|spawn/;

const HINTS = {
  idle: /idle|idd?le|stand|rest|breath|hover|float/,
  walk: /walk|crawl|slither|move|fly|flight|swim|hop|locomot/,
  run: /run|trot|canter|gall?op|sprint|fast/,
};

/** Without the armature's name, and with each word apart. */
const wordsOf = (name: string) =>
  name
    .replace(/^.*\|/, '')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[^a-z]+/gi, ' ')
    .toLowerCase();

export const hints = (name: string, role: keyof typeof HINTS) => HINTS[role].test(wordsOf(name));
export const namesDeed = (name: string) => new RegExp(`\\b(${DEEDS.source})`).test(wordsOf(name));

/** From 0, for a short name that says the role, to 2 for one that says something else. */
export function namePenalty(name: string, ...roles: (keyof typeof HINTS)[]): number {
  if (namesDeed(name)) return 2;
  return roles.some((role) => hints(name, role)) ? Math.min(0.3, 0.01 * name.replace(/^.*\|/, '').length) : 0.7;
}
