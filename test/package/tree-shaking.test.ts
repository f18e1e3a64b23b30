import { expect, it } from 'vitest';
import { characterCrowd, coreCrowd, download, nodeCrowd } from '../../scripts/download.ts';

const matching = ({ modules }, pattern) => modules.filter((id) => pattern.test(id));

it('leaves out what a game does not use', async () => {
  const unused = /plugin\/(analysis|cli|core\/behaviour|babylon\/(debug|rendering|characters))\/|npc-behavior/;
  expect(matching(await nodeCrowd(), unused)).toEqual([]);
  expect(
    matching(await coreCrowd(), /plugin\/(?!core\/)|core\/(behaviour|saving|worker)\/|support\/container/),
  ).toEqual([]);
  expect(
    matching(await download("export { measure } from 'babylon-footfall/analysis';"), /core\/(api\/)?crowd/),
  ).toEqual([]);
});

it('keeps the cast, the built-in clips and rare kinds of file out of a game with its own characters', async () => {
  const lazy =
    /assets\/cast|built-in\/(?!cast\.ts)|retargeting\/|formats\/(bvh|fbx|ktx2)|-rig\.ts(?<!biped-rig\.ts)|meshopt/;
  const game = await characterCrowd();
  expect(matching(game, /biped-rig/)).toHaveLength(1);
  expect(matching(game, lazy)).toEqual([]);
});
