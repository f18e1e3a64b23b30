import { atLeast, inTurn, type Figure } from '../validation/experiment.ts';
import type { Benchmark } from './harness/benchmark.ts';
import { race } from './harness/peers.ts';

/** How many times cheaper than DetourCrowd's a frame must be, on average and at the 99th percentile. */
const SIZES = [
  { count: 1000, mean: 5, p99: 2 },
  { count: 10_000, mean: 10, p99: 5 },
];

export default {
  title: 'The cost of a frame',
  method: `People cross a square with a pillar every 12 m, one to 4 m², for 8 s at 60 frames a second. The first 2 s are left
out. Everything runs on one thread, with every realism feature on and levels of detail off. Pace is progress as a share
of free speed, and shows that the crowd really walks. Frames run back to back, so at 1,000 NPCs the 2 s that are left
out pass before the engine's compiler threads are done. The few frames that they disturb set the 99th percentile at that size.`,
  run: ({ inEachHost }) =>
    inEachHost(async (run) => {
      const figures = await inTurn(SIZES, async ({ count, mean, p99 }): Promise<Figure[]> => {
        const label = count.toLocaleString('en');
        const { ours, detour, readings } = await race(run, label, { count });
        return [
          ...readings,
          { name: `${label}: times cheaper than DetourCrowd`, value: detour.mean / ours.mean, range: atLeast(mean) },
          { name: `${label}: the same at the 99th percentile`, value: detour.p99 / ours.p99, range: atLeast(p99) },
          { name: `${label}: pace`, value: ours.pace, range: [0.75, 1.1] },
        ];
      });
      return figures.flat();
    }),
} satisfies Benchmark;
