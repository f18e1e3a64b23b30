import { atMost } from '../validation/experiment.ts';
import { reading, type Benchmark } from './harness/benchmark.ts';

/** A steady frame may box a few numbers, but nothing that grows with the crowd: this is 0.01 bytes for each NPC. */
const MOST_GARBAGE = 100;

export default {
  title: 'Memory and garbage',
  method: `Heap and buffers are measured after a full collection, before anyone is spawned and again after 8 s of walking
across the square with pillars. Garbage is the median growth of the heap over later frames, in which nobody arrives.
What there is comes from numbers that V8 boxes in code that runs too seldom to have been optimised. Node 20 has no middle
tier of compiler, and so boxes more. DetourCrowd lives in a WebAssembly heap, which this method cannot see into.`,
  run: ({ inEachHost }) =>
    inEachHost(async (run) => {
      const ours = await run('memory', { system: 'Footfall', count: 10_000 });
      const navcat = await run('memory', { system: 'navcat', count: 1000 });
      return [
        { name: '10,000: Footfall, bytes for each NPC', value: ours.each, range: atMost(2048) },
        { name: '10,000: Footfall, bytes of garbage a frame', value: ours.garbage, range: atMost(MOST_GARBAGE) },
        reading('1,000: navcat, bytes for each NPC', navcat.each),
        reading('1,000: navcat, bytes of garbage a frame', navcat.garbage),
      ];
    }),
} satisfies Benchmark;
