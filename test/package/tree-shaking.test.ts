import { expect, it } from 'vitest';
import { coreCrowd, download, nodeCrowd } from '../../scripts/download.ts';

const matching = ({ modules }, pattern) => modules.filter((id) => pattern.test(id));

it('leaves out what a game does not use', async () => {
  const unused = /plugin\/(analysis|cli|core\/behaviour|babylon\/(debug|rendering))\/|npc-behavior/;
  expect(matching(await nodeCrowd(), unused)).toEqual([]);
  expect(
    matching(await coreCrowd(), /plugin\/(?!core\/)|core\/(behaviour|saving|worker)\/|support\/container/),
  ).toEqual([]);
  expect(
    matching(await download("export { measure } from 'babylon-footfall/analysis';"), /core\/(api\/)?crowd/),
  ).toEqual([]);
});
