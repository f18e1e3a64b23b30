/** Draws numbers from 0 up to, but not including, 1. */
export type Random = () => number;

/** The linear congruential generator of Numerical Recipes. The prime spreads small seeds apart. */
export function createRandom(seed: number): Random {
  let state = Math.imul(seed, 7919);
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** Close to a standard normal draw, by the sum of twelve: plain arithmetic gives the same bits everywhere. */
export function normal(random: Random): number {
  let sum = -6;
  for (let i = 0; i < 12; i++) sum += random();
  return sum;
}
