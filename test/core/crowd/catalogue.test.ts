import { expect, test } from 'vitest';
import { buildScene, footfall, judge, play } from '../../../scenes/index.ts';
import { targets } from '../../../scenes/targets.ts';

test.each(Object.entries(targets))('%s meets its targets with the defaults', async (name, ranges) => {
  const verdict = judge(await play(buildScene(name, { seed: 1 }), footfall()));
  const figures = Object.entries(verdict).filter(([figure]) => figure in ranges);
  expect(figures.length).toBeGreaterThan(4);
  expect(figures.filter(([figure, value]) => !(value >= ranges[figure][0] && value <= ranges[figure][1]))).toEqual([]);
});
