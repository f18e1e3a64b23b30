import { expect, test } from 'vitest';
import { crossTheFloor } from '../../../docs/examples/server-crowd.ts';
import { apart, at } from './stage.ts';

test('the manual’s crowd without Babylon gets across', async () => {
  expect(apart(await crossTheFloor(), at(18, 15))).toBeLessThan(0.5);
});
