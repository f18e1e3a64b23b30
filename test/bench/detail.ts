import { atMost } from '../validation/experiment.ts';
import { reading, type Benchmark } from './harness/benchmark.ts';

export default {
  title: 'Levels of detail',
  method: `50,000 people cross the square with pillars, under \`crowd.setDetail({ viewers })\` with one viewer in the middle and
the default distances. The peers have no levels of detail, and run 2,000.`,
  run: ({ inEachHost }) =>
    inEachHost(async (run) => {
      const ours = await run('frames', { system: 'Footfall', count: 50_000, viewer: true });
      const detour = await run('frames', { system: 'DetourCrowd', count: 2000 });
      const navcat = await run('frames', { system: 'navcat', count: 2000 });
      return [
        reading('50,000: Footfall, ms a frame', ours.mean),
        reading('2,000: DetourCrowd, ms a frame', detour.mean),
        reading('2,000: navcat, ms a frame', navcat.mean),
        { name: "our 50,000 as a share of DetourCrowd's 2,000", value: ours.mean / detour.mean, range: atMost(1) },
        { name: 'pace', value: ours.pace, range: [0.75, 1.1] },
      ];
    }),
} satisfies Benchmark;
