// Which clips each body has. The figures are an average adult's, in metres, seconds and radians.
import type { Skeleton } from '../body/skeleton.ts';
import type { Person } from '../person.ts';
import { gaitClip, type Gait } from './gait.ts';
import type { Clip } from './pose.ts';
import { restingClips } from './resting.ts';
import { wheelchairClips } from './wheelchair.ts';

const walk: Gait = {
  speed: 1.3,
  direction: 0,
  turnRate: 0,
  cadence: 1.86,
  duty: 0.6,
  strike: -0.34,
  push: 0.95,
  rollFrom: 0.5,
  lift: 0.012,
  width: 0.85,
  swing: 0.36,
  elbow: 0.2,
  lean: 0.04,
};
const slow: Gait = {
  ...walk,
  speed: 0.65,
  cadence: 1.44,
  duty: 0.64,
  strike: -0.22,
  push: 0.6,
  rollFrom: 0.6,
  width: 1,
  swing: 0.18,
  lean: 0.02,
};
const brisk: Gait = {
  ...walk,
  speed: 1.8,
  cadence: 2.2,
  duty: 0.57,
  strike: -0.4,
  push: 1.05,
  rollFrom: 0.45,
  swing: 0.5,
  elbow: 0.45,
  lean: 0.08,
};
const run: Gait = {
  ...walk,
  speed: 3,
  cadence: 2.7,
  duty: 0.3,
  strike: -0.16,
  push: 1.1,
  rollFrom: 0.4,
  lift: 0.15,
  width: 0.7,
  swing: 0.6,
  elbow: 1.3,
  lean: 0.2,
};
const sprint: Gait = { ...run, speed: 4.6, cadence: 3.1, duty: 0.23, lift: 0.27, swing: 0.8, lean: 0.27 };
const backward: Gait = {
  ...slow,
  speed: 0.7,
  direction: Math.PI,
  cadence: 1.7,
  strike: 0.4,
  push: -0.2,
  lift: 0.035,
  swing: -0.14,
};
const shuffle: Gait = {
  ...slow,
  speed: 0,
  cadence: 2,
  duty: 0.6,
  strike: 0.15,
  push: 0.3,
  lift: 0.04,
  width: 1.3,
  swing: 0.04,
  elbow: 0.28,
};

const leftAndRight = (name: string, gait: (sign: number) => Gait) => ({
  [`${name}Left`]: gait(1),
  [`${name}Right`]: gait(-1),
});
const turns = (turnRate: number, cadence: number) =>
  leftAndRight('Turn', (sign) => ({ ...shuffle, turnRate: sign * turnRate, cadence }));
// The feet stand wide enough that the trailing one closes up to the leading one, and never crosses it.
const sideSteps = (speed: number, cadence: number) =>
  leftAndRight('Step', (sign) => ({
    ...shuffle,
    speed,
    direction: (sign * Math.PI) / 2,
    cadence,
    width: 0.9 + (5.6 * speed) / cadence,
  }));

const able = {
  WalkSlow: slow,
  Walk: walk,
  WalkBrisk: brisk,
  Run: run,
  WalkBackward: backward,
  ...sideSteps(0.55, 2.4),
  ...turns(1.6, 2.1),
};

const careful: Gait = { ...slow, duty: 0.66, strike: -0.16, push: 0.45, width: 1.1 };
const aided = {
  WalkSlow: { ...careful, speed: 0.4, cadence: 1.25 },
  Walk: { ...careful, speed: 0.78, cadence: 1.6, duty: 0.64, push: 0.6 },
  WalkBrisk: { ...careful, speed: 1.1, cadence: 1.9, duty: 0.62, strike: -0.24, push: 0.75, rollFrom: 0.5 },
  WalkBackward: { ...backward, speed: 0.3, cadence: 1.4, strike: 0.2, push: -0.1 },
  ...turns(0.8, 1.6),
};

function gaitsOf({ aid, name }: Person): Record<string, Gait> {
  if (aid === 'stick') return { ...aided, ...sideSteps(0.25, 1.7) };
  if (aid === 'crutches') return aided;
  return name === 'courier' ? { ...able, Sprint: sprint } : able;
}

export function makeClips(person: Person, skeleton: Skeleton): Clip[] {
  if (person.aid === 'wheelchair') return wheelchairClips(person, skeleton);
  const [idle, ...gestures] = restingClips(person, skeleton);
  const gaits = Object.entries(gaitsOf(person)).map(([name, gait]) => gaitClip(name, gait, person, skeleton));
  return [idle, ...gaits, ...gestures];
}
