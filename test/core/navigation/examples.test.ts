import { expect, test } from 'vitest';
import { crowd, npc } from '../../../docs/examples/changing-world.ts';
import { load, save } from '../../../docs/examples/save-and-restore.ts';
import { watch } from '../../support/levels.ts';

test('the NPC of the example gets past everything, and so does its saved copy', () => {
  for (const each of [load(save(crowd)), crowd]) {
    const { run, log } = watch(each.navigation, each);
    run(25);
    expect(log.map(({ name }) => name)).toEqual(['link', 'arrived']);
    expect(each.getPosition(npc).x).toBeCloseTo(19, 0);
  }
});
