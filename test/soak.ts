// `npm run soak`: people wander tight levels, one to each square metre. It fails if anyone is held up for too long.
import { parseArgs } from 'node:util';
import { bakeNavigation } from 'babylon-footfall/core';
import { LEVELS, OUTSIDE, readLevel } from './support/outside-levels.ts';
import { alleys, catwalks, mainland, tower, wander } from './support/tight-levels.ts';

const options = { seconds: { type: 'string', default: '600' }, seeds: { type: 'string', default: '10' } } as const;
const { values } = parseArgs({ options });
const seconds = Number(values.seconds);

const runs = [];
for (let seed = 1; seed <= Number(values.seeds); seed++) {
  runs.push(
    ['tower', seed, tower(seed, 0.8 + 0.1 * (seed % 4))],
    ['catwalks', seed, catwalks(seed, 0.65 + 0.1 * (seed % 4))],
    ['alleys', seed, alleys(seed, 0.9 + 0.2 * (seed % 3))],
  );
}
for (const name of OUTSIDE ? LEVELS : []) runs.push([name, 1, await readLevel(name)]);

for (const [name, seed, geometry] of runs) {
  const navigation = await bakeNavigation(geometry);
  const people = Math.round(mainland(navigation).area);
  const { trips, unreachable, held, over, slowness, inside } = wander(navigation, { people, seconds, seed });
  const short = held > 30 || over > 30;
  if (short) process.exitCode = 1;
  console.log(
    `${name} ${seed}: ${people} people, ${trips} trips (${unreachable} unreachable) at ${slowness.toFixed(1)} times the free time;`,
    `held ${held.toFixed(0)} s; ${over.toFixed(0)} s over three times; ${(100 * inside).toFixed(2)}% inside another`,
    short ? 'SHORT' : '',
  );
  navigation.dispose();
}
