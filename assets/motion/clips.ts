// Which clips each body has. The figures are an average adult's, in metres, seconds and radians.
import type { Gait } from '../../plugin/babylon/characters/built-in/curves.ts';
import { backwardAt, runAt, sideStepAt, turnAt, walkAt } from '../../plugin/babylon/characters/built-in/gaits.ts';
import type { Skeleton } from '../body/skeleton.ts';
import type { Person } from '../person.ts';
import { gaitClip } from './gait.ts';
import type { Clip } from './pose.ts';
import { restingClips } from './resting.ts';
import { wheelchairClips } from './wheelchair.ts';

const leftAndRight = (name: string, gait: (sign: number) => Gait) => ({
  [`${name}Left`]: gait(1),
  [`${name}Right`]: gait(-1),
});
const turns = (turnRate: number, cadence: number) => leftAndRight('Turn', (sign) => turnAt(sign * turnRate, cadence));
const sideSteps = (speed: number, cadence: number) => leftAndRight('Step', (sign) => sideStepAt(sign * speed, cadence));

const able = {
  WalkSlow: { ...walkAt(0.65), cadence: 1.44 },
  Walk: { ...walkAt(1.3), cadence: 1.86 },
  WalkBrisk: { ...walkAt(1.8), cadence: 2.2 },
  Run: { ...runAt(3), cadence: 2.7 },
  WalkBackward: { ...backwardAt(0.7), cadence: 1.7 },
  ...sideSteps(0.55, 2.4),
  ...turns(1.6, 2.1),
};

/** Someone with a stick or crutches keeps both feet down for longer. */
const aided = {
  WalkSlow: { ...walkAt(0.4), cadence: 1.25, duty: 0.64 },
  Walk: { ...walkAt(0.78), cadence: 1.6, duty: 0.62 },
  WalkBrisk: { ...walkAt(1.1), cadence: 1.9, duty: 0.6 },
  WalkBackward: { ...backwardAt(0.3), cadence: 1.4, duty: 0.62 },
  ...turns(0.8, 1.6),
};

function gaitsOf({ aid, name }: Person): Record<string, Gait> {
  if (aid === 'stick') return { ...aided, ...sideSteps(0.25, 1.7) };
  if (aid === 'crutches') return aided;
  return name === 'courier' ? { ...able, Sprint: { ...runAt(4.6), cadence: 3.1 } } : able;
}

export function makeClips(person: Person, skeleton: Skeleton): Clip[] {
  if (person.aid === 'wheelchair') return wheelchairClips(person, skeleton);
  const [idle, ...gestures] = restingClips(person, skeleton);
  const gaits = Object.entries(gaitsOf(person)).map(([name, gait]) => gaitClip(name, gait, person, skeleton));
  return [idle, ...gaits, ...gestures];
}
