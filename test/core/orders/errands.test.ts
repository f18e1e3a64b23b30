import { describe, expect, test } from 'vitest';
import { runErrands } from '../../support/errands.ts';
import { LEVELS, OUTSIDE, readLevel } from '../../support/outside-levels.ts';

describe.skipIf(!OUTSIDE)("on other people's levels", () => {
  test.each(LEVELS)('200 NPCs run errands in %s for ten minutes', async (name) => {
    const { given, arrived, unreachable, offMesh, longestStall } = await runErrands(await readLevel(name), 200, 600);
    expect(given).toBeGreaterThan(2000);
    expect([arrived + unreachable, offMesh]).toEqual([given, 0]);
    expect(arrived / given).toBeGreaterThanOrEqual(0.99);
    expect(longestStall).toBeLessThanOrEqual(30);
  });

  test.each([1, 2, 3])('no urgent walker is caught in a notch of the dungeon, seed %i', async (seed) => {
    const { longestStall } = await runErrands(await readLevel('dungeon.obj'), 40, 600, seed, { urgency: 1 });
    expect(longestStall).toBeLessThanOrEqual(20);
  });
});
