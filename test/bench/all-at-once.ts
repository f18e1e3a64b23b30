import { bakeNavigation, createCrowd, type Navigation } from 'babylon-footfall/core';
import { atMost } from '../validation/experiment.ts';
import { apart, at, geometryOf, maze, seeded } from '../support/levels.ts';
import { type Benchmark, reading } from './harness/benchmark.ts';

const FRAMES = 420;
const RUNS = 4;

function play(navigation: Navigation, count: number) {
  const crowd = createCrowd({ navigation });
  let seed = 0;
  const somewhere = () => navigation.findRandomPoint(at(2, 2), { seed: seed++ })!;
  const npcs = Array.from({ length: count }, () => crowd.spawn({ position: somewhere() }));
  const still = new Map(npcs.map((npc) => [npc, crowd.getPosition(npc)]));
  for (const npc of npcs) crowd.goTo(npc, somewhere());
  let moving = Infinity;
  const frames = Array.from({ length: FRAMES }, () => {
    const start = process.cpuUsage();
    crowd.update(1 / 60);
    const { user, system } = process.cpuUsage(start);
    for (const [npc, from] of still)
      if (apart(crowd.getPosition(npc), from) > 0.01 || crowd.getState(npc) === 'idle') still.delete(npc);
    if (still.size === 0) moving = Math.min(moving, crowd.time);
    return (user + system) / 1000;
  });
  return { frames, moving };
}

export default {
  title: 'Orders all at once',
  method: `Everyone in a maze of 20 × 20 cells, 100 m wide and with loops, is sent to a goal of their own in one frame. The
simulation is the same in every run, so each frame counts at its cheapest of ${RUNS} runs, which leaves out the
machine's noise and the compiler's warm-up. The worst frame of the first run holds both, and the compiler's own threads. It runs the source, in Node only.`,
  async run() {
    const navigation = await bakeNavigation(geometryOf(maze(20, 5, 0.1, seeded(1))), { cellSize: 0.2 });
    const figures = [
      [500, 1],
      [5000, 3],
    ].flatMap(([count, seconds]) => {
      const runs = Array.from({ length: RUNS }, () => play(navigation, count));
      const frames = runs[0].frames.map((_, i) => Math.min(...runs.map((run) => run.frames[i])));
      const steady = frames.slice(-60).reduce((a, b) => a + b) / 60;
      return [
        { name: `${count}: seconds until all move`, value: runs[0].moving, range: atMost(seconds) },
        reading(`${count}: steady frame, ms`, steady),
        { name: `${count}: worst frame, ms`, value: Math.max(...frames), range: atMost(Math.max(4, 3 * steady)) },
        reading(`${count}: worst frame of the first run, ms`, Math.max(...runs[0].frames)),
      ];
    });
    return { Node: figures };
  },
} satisfies Benchmark;
