import { atMost } from '../validation/experiment.ts';
import { reading, type Benchmark } from './harness/benchmark.ts';

/** The smallest leak would be one pointer for each NPC, which is 4 bytes or more. */
const LEAK = 2;

export default {
  title: 'An hour of coming and going',
  method: `200 NPCs each walk a few metres, are removed, and are replaced, for one simulated hour. Memory is measured after a
full collection every ten minutes. Growth is from the 20th minute to the 60th. In Node, compiled code is left out.`,
  run: ({ inEachHost }) =>
    inEachHost(async (run) => {
      const { spawned, bytes } = await run('churn', { count: 200 });
      const growth = bytes[5] - bytes[1];
      return [
        reading('NPCs spawned and removed', spawned),
        reading('growth, KB', growth / 1024),
        {
          name: 'growth for each NPC removed in that time, bytes',
          value: growth / ((spawned * 4) / 6),
          range: atMost(LEAK),
        },
      ];
    }),
} satisfies Benchmark;
