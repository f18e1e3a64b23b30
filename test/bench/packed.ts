import { atLeast } from '../validation/experiment.ts';
import type { Benchmark } from './harness/benchmark.ts';
import { race } from './harness/peers.ts';

export default {
  title: 'A packed crowd',
  method: '3,000 people at 3 people/m² walk one way down a street 20 m wide, for 8 s. The first 2 s are left out.',
  run: ({ inEachHost }) =>
    inEachHost(async (run) => {
      const { ours, detour, readings } = await race(run, '3,000', { count: 3000, packed: true });
      return [
        ...readings,
        { name: 'times cheaper than DetourCrowd', value: detour.mean / ours.mean, range: atLeast(5) },
      ];
    }),
} satisfies Benchmark;
