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
});
