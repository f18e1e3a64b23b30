import { calibrate } from 'babylon-footfall/analysis';
import { expect, it } from 'vitest';
import { study } from '../../docs/examples/record-a-crowd.ts';
import targets from '../../docs/examples/targets.json';
import { buildScene, footfall, Player } from '../scenes/index.ts';

it('records and studies a crowd', async () => {
  const player = await Player.open(buildScene('doorway'), footfall());
  const { figures, svg, csv } = study(player.simulation.crowd, 15);
  player.dispose();
  expect(figures.people).toBe(50);
  expect(figures.flow).toBeGreaterThan(0.5);
  expect(svg).toContain('people/m²');
  expect(csv.trim().split('\n')).toHaveLength(1 + 50 * 151);
});

it('takes the example of target figures', async () => {
  const { figures, profile } = await calibrate({ targets, evaluations: 1 });
  expect(figures.map(({ target }) => target)).toEqual([1, 2.2]);
  expect(figures.every(({ before }) => before > 0.3)).toBe(true);
  expect(profile.speed).toBe(1.5);
});
