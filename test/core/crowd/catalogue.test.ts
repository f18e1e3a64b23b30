import { expect, test } from 'vitest';
import { buildScene, footfall, judge, play, turned } from '../../scenes/index.ts';
import { SLANT, SLANTED, targets } from '../../scenes/targets.ts';

test.each([...Object.keys(targets).map((name) => [name, 0]), ...SLANTED.map((name) => [name, SLANT])])(
  '%s, turned by %d°, meets its targets with the defaults',
  async (name, degrees) => {
    const ranges = targets[name];
    const verdict = judge(await play(turned(buildScene(name, { seed: 1 }), degrees), footfall()));
    const figures = Object.entries(verdict).filter(([figure]) => figure in ranges);
    expect(figures.length).toBeGreaterThan(4);
    expect(figures.filter(([figure, value]) => !(value >= ranges[figure][0] && value <= ranges[figure][1]))).toEqual(
      [],
    );
  },
);
