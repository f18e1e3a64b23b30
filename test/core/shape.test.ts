// The systems are fast only while V8 keeps the state as a plain object of one shape. No timed test would show the loss.
import { setFlagsFromString } from 'node:v8';
import { runInThisContext } from 'node:vm';
import { expect, test } from 'vitest';
import { at, openCrowd, run, walk } from './crowd/stage.ts';

test("every crowd's state has the same shape, and is no hash table", async () => {
  setFlagsFromString('--allow-natives-syntax');
  const inspect = runInThisContext('((a, b) => [%HasFastProperties(a), %HaveSameMap(a, b)])');
  const crowds = [await openCrowd(), await openCrowd()];
  walk(crowds[0], at(0, 0), at(5, 0));
  run(crowds[0], 1);
  expect(inspect(crowds[0].simulation, crowds[1].simulation)).toEqual([true, true]);
  setFlagsFromString('--no-allow-natives-syntax');
});
