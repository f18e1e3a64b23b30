import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { bakeNavigation, createCrowd, loadNavigation, saveNavigation } from 'babylon-footfall/core';
import { Raw } from 'recast-navigation';
import { atMost } from '../validation/experiment.ts';
import { at, block, floor, geometryOf, seeded } from '../support/levels.ts';
import { type Benchmark, reading } from './harness/benchmark.ts';

function megabytes(): number {
  setFlagsFromString('--expose-gc');
  for (let i = 0; i < 2; i++) runInNewContext('gc')();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 1e6;
}

async function measure<T>(make: () => Promise<T> | T) {
  const memory = megabytes(),
    start = process.cpuUsage();
  const made = await make();
  const { user, system } = process.cpuUsage(start);
  return { made, ms: (user + system) / 1000, megabytes: megabytes() - memory };
}

function square(side: number) {
  const places = Array.from({ length: Math.floor(side / 12) }, (_, i) => 12 * i + 6);
  const geometry = geometryOf(
    floor(0, 0, side, side),
    ...places.flatMap((x) => places.map((z) => block(x, z, x + 1.2, z + 1.2))),
  );
  return measure(() => bakeNavigation(geometry, { cellSize: 0.2 }));
}

async function phone() {
  const navigation = await bakeNavigation(geometryOf(floor(0, 0, 20, 20)));
  const crowd = createCrowd({ navigation });
  for (let i = 1; i <= 10; i++) crowd.goTo(crowd.spawn({ position: at(i, 1) }), at(20 - i, 19));
  for (let frame = 0; frame < 300; frame++) crowd.update(1 / 60);
  return crowd;
}

export default {
  title: 'Baking and changing a level',
  method: `Squares with a pillar every 12 m are baked at a cell size of 0.2 m. Times are processor time, and memory is
what stays after a full collection. Then 200 crates land on the smaller square at once. The small level is a floor of
20 × 20 m with ten NPCs, taken as the mean of twenty. It runs the source, in Node only.`,
  async run() {
    await phone();
    const recast = Raw.Module.HEAPU8.length / 1e6;
    const phones = await measure(() => Promise.all(Array.from({ length: 20 }, phone)));
    await square(100);
    const [small, large] = [await square(205), await square(650)];
    const bytes = saveNavigation(large.made);
    const loading = await measure(() => loadNavigation(bytes));
    const random = seeded(1);
    const crates = await measure(() => {
      for (let i = 0; i < 200; i++)
        small.made.addObstacle({ position: at(205 * random(), 205 * random()), size: at(2, 2, 2), rotation: i });
      return small.made.findNearestPoint(at(1, 1));
    });
    return {
      Node: [
        reading('650 m square: bake, ms', large.ms),
        reading('650 m square: load, ms', loading.ms),
        reading('650 m square: memory, MB', large.megabytes),
        reading('650 m square: saved, MB', bytes.length / 1e6),
        { name: 'ten times the level: times the bake', value: large.ms / small.ms, range: atMost(15) },
        { name: 'ten times the level: times the memory', value: large.megabytes / small.megabytes, range: atMost(15) },
        reading('a crate, ms', crates.ms / 200),
        { name: 'small level with ten NPCs, MB', value: phones.megabytes / phones.made.length, range: atMost(1) },
        reading("Recast's heap while a thread bakes, MB", recast),
      ],
    };
  },
} satisfies Benchmark;
