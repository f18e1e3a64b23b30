// Checks a routine, and copies it.
import { checkChoice, checkKeys, describe } from '../../support/checks.ts';
import {
  checkSomeWeight,
  readAngle,
  readCount,
  readList,
  readName,
  readNumber,
  readPoint,
  readSpan,
  readWeight,
} from '../checks.ts';
import type { Activity } from '../types.ts';
import type { ActivityOf } from './types.ts';

type Reader = (value: never, name: string, depth: number) => unknown;

/** Deeper than this, a routine is taken to contain itself. */
const DEEPEST = 16;

const metres: Reader = (value, name) => readNumber(value, name, 0.05, 1000, 'metres');
const seconds: Reader = (value, name) => readSpan(value, name);
const handle: Reader = (value, name) => {
  if (Number.isInteger(value)) return value;
  throw new TypeError(`${name} must be an NPC or a body, but got ${describe(value)}.`);
};

function readChoices(among: ActivityOf<'choose'>['among'], name: string, depth: number) {
  const choices = readList(among, name, 1, (choice, at) => {
    checkKeys(choice, at, ['weight', 'routine']);
    return {
      weight: readWeight(choice.weight, `${at}.weight`),
      routine: readRoutine(choice.routine, `${at}.routine`, depth + 1),
    };
  });
  checkSomeWeight(
    choices.map(({ weight }) => weight),
    name,
  );
  return choices;
}

/** For each activity, the fields that it needs and those that it may have. */
const FIELDS: Record<Activity['do'], [needed: Record<string, Reader>, allowed: Record<string, Reader>]> = {
  goTo: [{ to: readPoint }, { within: metres, facing: readAngle }],
  wait: [{ seconds }, {}],
  wander: [{}, { around: readPoint, radius: metres, seconds, pause: seconds }],
  patrol: [
    { points: (value, name) => readList(value, name, 2, readPoint) },
    { laps: (value, name) => readCount(value, name, 1), pause: seconds },
  ],
  visit: [{ place: readName }, { seconds }],
  queue: [{ queue: readName }, {}],
  gather: [{ around: readPoint }, { radius: metres, seconds }],
  flee: [{ from: readPoint }, { distance: metres }],
  follow: [{ target: handle }, { distance: metres, seconds }],
  flow: [{ flow: readName }, { seconds }],
  leave: [{}, { sink: readName }],
  choose: [{ among: readChoices }, {}],
};

export function readRoutine(routine: readonly Activity[], name: string, depth = 0): Activity[] {
  if (depth > DEEPEST)
    throw new RangeError(`A routine is nested over ${DEEPEST} deep. To repeat one, loop it; it cannot contain itself.`);
  return readList(routine, name, 0, (activity, at) => {
    if (typeof activity !== 'object' || activity === null)
      throw new TypeError(`${at} must be an activity, such as { do: 'wander' }, but got ${describe(activity)}.`);
    checkChoice(activity.do, `${at}.do`, Object.keys(FIELDS));
    const [needed, allowed] = FIELDS[activity.do];
    checkKeys(activity, at, ['do', ...Object.keys(needed), ...Object.keys(allowed)]);
    const copy: Record<string, unknown> = { do: activity.do };
    for (const [key, read] of Object.entries({ ...needed, ...allowed })) {
      const value = activity[key as keyof Activity];
      if (value !== undefined || key in needed) copy[key] = read(value as never, `${at}.${key}`, depth);
    }
    return copy as Activity;
  });
}

/** The part that an activity asks for by name, if it does. */
export function partAskedFor(activity: Activity): [kind: string, name: string] | undefined {
  if (activity.do === 'visit') return ['place', activity.place];
  if (activity.do === 'queue') return ['queue', activity.queue];
  if (activity.do === 'flow') return ['flow', activity.flow];
  return activity.do === 'leave' && activity.sink !== undefined ? ['sink', activity.sink] : undefined;
}

/** An error for the first name in a routine that no part has ever had. */
export function findUnknownName(routine: readonly Activity[], names: Set<string>, call: string): Error | undefined {
  for (const activity of routine) {
    const inner = activity.do === 'choose' ? activity.among.flatMap((choice) => choice.routine) : [];
    const error = findUnknownName(inner, names, call);
    if (error) return error;
    const [kind, name] = partAskedFor(activity) ?? [];
    if (kind && !names.has(`${kind} ${name}`))
      return new RangeError(`${call}: no ${kind} is named ${describe(name)}. Add one with that name first.`);
  }
  return undefined;
}
