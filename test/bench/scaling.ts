import { atMost, inTurn } from '../validation/experiment.ts';
import { reading, type Benchmark } from './harness/benchmark.ts';

const COUNTS = [1000, 10_000, 100_000];

export default {
  title: 'From 1,000 to 100,000',
  method: 'The square with pillars grows with the crowd, so that each person has 4 m². Levels of detail are off.',
  run: ({ inEachHost }) =>
    inEachHost(async (run) => {
      const costs = await inTurn(
        COUNTS,
        async (count) => (1e6 * (await run('frames', { system: 'Footfall', count })).mean) / count,
      );
      return [
        ...COUNTS.map((count, i) => reading(`${count.toLocaleString('en')}: ns a frame for each NPC`, costs[i])),
        { name: 'growth of the cost for each NPC', value: costs[2] / costs[0], range: atMost(2) },
      ];
    }),
} satisfies Benchmark;
