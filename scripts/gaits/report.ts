// FOOTFALL_OUTSIDE=… npx tsx scripts/gaits/report.ts: how far the built-in gaits are from recordings, in degrees.
import { runAt, walkAt } from '../../plugin/babylon/characters/built-in/gaits.ts';
import { maxBy, mean } from '../../plugin/babylon/characters/maths.ts';
import { readCapture } from './capture.ts';
import { COMPARED, differences, HELD_OUT, measureGait } from './compare.ts';
import { measureCycle, type MeanCycle } from './measure.ts';

const measure = (name: string) => measureCycle(readCapture(name));
const fitted = ['16_15_walk_slow', '16_47_walk_a', '16_21_walk_brisk', '16_35_jog', '16_45_run'].map(measure);

function row(held: MeanCycle[], cycleAt: (speed: number) => MeanCycle) {
  const each = held.map((cycle) => differences(cycle, cycleAt(cycle.speed)));
  const means = COMPARED.map((channel, at) => [channel, mean(each.map((errors) => errors[at]))] as const);
  return Object.fromEntries(
    [...means, ['mean', mean(each.flat())] as const].map(([name, error]) => [name, +error.toFixed(1)]),
  );
}

const [walks, runs] = [HELD_OUT.walks.map(measure), HELD_OUT.runs.map(measure)];
const nearest = (speed: number) => maxBy(fitted, (cycle) => -Math.abs(cycle.speed - speed))!;
console.table({
  'Walks: built-in': row(walks, (speed) => measureGait(walkAt(speed))),
  'Walks: recorded': row(walks, nearest),
  'Runs: built-in': row(runs, (speed) => measureGait(runAt(speed))),
  'Runs: recorded': row(runs, nearest),
});
