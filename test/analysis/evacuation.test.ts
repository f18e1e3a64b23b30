import { evacuate, measureLayout, searchLayouts } from 'babylon-footfall/analysis';
import type { Crowd } from 'babylon-footfall/core';
import { describe, expect, it } from 'vitest';
import { at, box, room, spawnAll } from '../core/behaviour/support.ts';

describe('evacuate', () => {
  it('reports times, exits and who is stuck, and draws a heat map', async () => {
    const crowd = await room(box(18, 15, 22, 19));
    spawnAll(crowd, 20, 8, 8);
    spawnAll(crowd, 10, 30, 8);
    const prisoner = crowd.spawn({ position: at(20, 17) });
    const exits = [at(1, 10), at(39, 10), at(20, 1)].map((position) => ({ position }));
    const report = evacuate(crowd, { exits, limit: 40, congestion: 0 });
    expect(report.exits.map(({ count }) => count)).toEqual([20, 10, 0]);
    expect(report.exits[0].flow).toBeGreaterThan(0.5);
    expect(report.times).toEqual(report.times.toSorted((a, b) => a - b));
    expect([report.seconds, report.stuck]).toEqual([40, [prisoner]]);
    expect(report.heatMap).toMatch(/^<svg.*people\/m²/s);
  });

  it('refuses an empty crowd and a bad limit', async () => {
    const crowd = await room();
    expect(() => evacuate(crowd, { exits: [{ position: at(1, 1) }] })).toThrow(/empty/);
    expect(() => evacuate(crowd, { limit: -1 })).toThrow(/limit/);
  });
});

describe('a layout search', () => {
  const size = { x: 2, y: 2, z: 4 };
  const obstacles = [1, 2].map(() => ({ size, within: { position: at(8, 4), size: { x: 3, z: 6 } } }));
  const populate = (crowd: Crowd) =>
    spawnAll(crowd, 5, 2, 2).forEach((npc) => crowd.goTo(npc, at(14, 3), { within: 1 }));

  it('ranks layouts that do not overlap, repeats, and leaves the level as it was', async () => {
    const { navigation } = await room();
    const problem = { navigation, obstacles, populate };
    const ranked = await searchLayouts(problem, { layouts: 8 });
    expect(ranked.map(({ seconds }) => seconds)).toEqual(
      ranked.map(({ seconds }) => seconds).toSorted((a, b) => a - b),
    );
    expect(ranked[0].seconds).toBeLessThan(ranked[7].seconds);
    for (const [a, b] of ranked.map(({ positions }) => positions))
      expect(Math.abs(a.x - b.x) >= 2 || Math.abs(a.z - b.z) >= 4).toBe(true);
    expect(measureLayout(problem, ranked[0].positions).seconds).toBeCloseTo(ranked[0].seconds, 1);
    expect(navigation.findRoute(at(2, 4), at(14, 4))!.length).toBeCloseTo(12);
  });

  it('counts a trip that cannot be made as the limit, and names obstacles that cannot fit', async () => {
    const { navigation } = await room([[0, 7, 40, 7]]);
    const problem = { navigation, obstacles, populate, limit: 30 };
    expect(measureLayout(problem, [at(8, 2), at(8, 6)])).toMatchObject({ seconds: 30, arrived: 0 });
    const cramped = obstacles.map(() => ({ size, within: { position: at(8, 4), radius: 0.5 } }));
    await expect(searchLayouts({ ...problem, obstacles: cramped })).rejects.toThrow(/do not fit/);
  });
});
