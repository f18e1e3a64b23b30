// Who lives in the town and how they spend their day, as plain data. A tag names the cast member who plays the part.
import type { CastMember } from 'babylon-footfall';
import type { Activity, NpcSettings } from 'babylon-footfall/core';
import { at, fountain } from './layout.ts';

type Kind = NpcSettings & { weight: number; tag: CastMember };

const stepFree = { stairs: Infinity };

export const commuters: Kind[] = [
  { tag: 'citizen', weight: 20, profile: 'commuter' },
  { tag: 'executive', weight: 10, profile: 'commuter' },
  { tag: 'student', weight: 16, profile: 'commuter' },
  { tag: 'worker', weight: 10, profile: 'commuter', radius: 0.23 },
];

export const townsfolk: Kind[] = [
  ...commuters,
  { tag: 'shopper', weight: 16, profile: 'stroller' },
  { tag: 'tourist', weight: 10, profile: 'stroller' },
  { tag: 'child', weight: 7, profile: 'child' },
  { tag: 'elder', weight: 6, profile: 'elderly' },
  { tag: 'student', weight: 1.5, profile: 'runner' },
  { tag: 'crutches', weight: 1.5, profile: 'elderly', radius: 0.26, areaCosts: stepFree },
  { tag: 'wheelchair', weight: 2, profile: 'stroller', radius: 0.33, areaCosts: stepFree },
];

/** Weights of parties of one, two, three and four. */
export const parties = [76, 18, 5, 1];

const stall: Activity = { do: 'visit', place: 'stall' };
const passThrough = (x: number, z: number): Activity => ({
  do: 'wander',
  around: at(x, z),
  radius: 6,
  seconds: [14, 30],
  pause: [0, 1],
});

/** One errand, and then home or out of town by any way but the one they came in by. */
export const errand: Activity[] = [
  {
    do: 'choose',
    among: [
      { weight: 5, routine: [passThrough(-19, -2)] },
      { weight: 4, routine: [passThrough(-8, -4)] },
      { weight: 3, routine: [passThrough(8, -5)] },
      { weight: 3, routine: [stall, stall] },
      { weight: 3, routine: [stall] },
      { weight: 2, routine: [{ do: 'visit', place: 'bench' }] },
      { weight: 1.2, routine: [{ do: 'queue', queue: 'ice cream' }] },
      { weight: 1, routine: [{ do: 'gather', around: at(fountain.x, fountain.z), radius: 4, seconds: [6, 16] }] },
      { weight: 1, routine: [] },
    ],
  },
  { do: 'leave' },
];
