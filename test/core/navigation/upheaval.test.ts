import fc from 'fast-check';
import { expect, test } from 'vitest';
import { at, bake, floor, maze, seeded, watch } from '../../support/levels.ts';

const KINDS = [{}, {}, { radius: 0.45 }, { areaCosts: { mud: 6 } }, { areaCosts: { mud: Infinity } }];

test('whatever comes, moves and goes in a level, every order ends once and everyone ends on the mesh', async () => {
  const property = fc.asyncProperty(fc.nat(), async (seed) => {
    const random = seeded(seed),
      anywhere = () => at(1 + 22 * random(), 1 + 22 * random());
    const navigation = await bake(maze(4, 6, 0.5, random), floor(26, 0, 32, 8));
    const link = navigation.addLink({ from: at(23.4, 3), to: at(26.5, 3), oneWay: random() < 0.3 });
    navigation.addArea('mud', { position: anywhere(), size: { x: 5, y: 0, z: 3 }, rotation: 6 * random() });
    const { crowd, send, run, log } = watch(navigation);
    const npcs = Array.from({ length: 25 }, (_, i) => {
      const kind = KINDS[i % KINDS.length];
      return send(navigation.findNearestPoint(anywhere(), kind), i % 6 ? anywhere() : at(30, 1 + i / 4), kind);
    });
    const obstacles = [];
    run(15, () => {
      const dice = 60 * random();
      if (dice < 2)
        obstacles.push(
          navigation.addObstacle({ position: anywhere(), size: at(3 * random(), 2 * random(), 2), rotation: dice * 9 }),
        );
      else if (dice < 3 && obstacles.length) navigation.removeObstacle(obstacles.shift());
      else if (dice < 5 && obstacles.length) navigation.moveObstacle(obstacles.at(-1), anywhere());
      else if (dice < 5.3) navigation.setLinkEnabled(link, random() < 0.7);
    });
    const ended = () => log.filter(({ name }) => name === 'arrived' || name === 'unreachable').map(({ npc }) => npc);
    run(120, () => ended().length >= npcs.length);
    run(2);
    expect(ended().sort()).toEqual(npcs);
    for (const [i, npc] of npcs.entries()) {
      expect(
        navigation.findNearestPoint(crowd.getPosition(npc), { ...KINDS[i % KINDS.length], within: 0.02 }),
      ).toBeDefined();
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 6, endOnFailure: true });
});
