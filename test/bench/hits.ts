import { atLeast } from '../validation/experiment.ts';
import { reading, type Benchmark } from './harness/benchmark.ts';

export default {
  title: 'Rays and spheres',
  method: `10,000 NPCs cross a plaza. In each frame come 50 level rays of 50 m and 50 spheres of 3 m, at random places. The times
include sorting the NPCs into cells, once a tick. The plain loop reads everyone's position, and tests it against the ray from
above.`,
  run: ({ inEachHost }) =>
    inEachHost(async (run) => {
      const { ray, sphere, loop } = await run('hits', { count: 10_000 });
      return [
        reading('a ray, µs', ray),
        reading('a sphere, µs', sphere),
        reading('a ray by a plain loop, µs', loop),
        { name: 'how many times as fast as the loop', value: loop / ray, range: atLeast(10) },
      ];
    }),
} satisfies Benchmark;
