// Runs routines: starts each activity in turn, and stands aside when the game gives an order of its own.
import type { Npc } from '../../world/types.ts';
import { byWeight, fork, pick, roll } from '../chance.ts';
import type { ActivityHandler, Director, System } from '../director.ts';
import type { Activity } from '../types.ts';
import { announce, halt } from './progress.ts';
import { flee, follow, gather } from './reacting.ts';
import { partAskedFor } from './read.ts';
import { findStroll, goTo, patrol, wait, wander } from './roaming.ts';
import type { Progress, Routine } from './types.ts';

/** When a whole round of a looped routine is skipped, the NPC tries again after this many seconds. */
const RETRY_AFTER = 1;
/** Metres within which someone with nothing more to do moves off, to free a slot or a counter. */
const MOVING_OFF = 4;

const handlerOf = (director: Director, { do: kind }: Activity) =>
  director.activities[kind] as ActivityHandler | undefined;

const holdsSlot = (progress?: Progress) => progress?.activity.do === 'visit' || progress?.activity.do === 'queue';

function release(director: Director, routine: Routine, stage: 'done' | 'suspended'): Progress | undefined {
  const { progress } = routine;
  if (!progress) return undefined;
  routine.progress = undefined;
  handlerOf(director, progress.activity)?.end?.(director, routine, progress);
  announce(director, routine.npc, progress, stage);
  return progress;
}

function finish(director: Director, routine: Routine, last: Progress | undefined): void {
  director.state.routines.delete(routine.npc);
  const here = director.crowd.getPosition(routine.npc);
  const aside = holdsSlot(last) && findStroll(director, routine, here, MOVING_OFF, MOVING_OFF / 2);
  if (aside) director.walk(routine.npc, aside);
  else halt(director, routine.npc);
}

/** Starts the next activity that can be done. */
function advance(director: Director, routine: Routine, last?: Progress): void {
  for (let rounds = 0; ;) {
    if (routine.todo.length === 0) {
      if (!routine.repeat) return finish(director, routine, last);
      routine.todo = routine.repeat;
      if (++rounds > 2) break;
      continue;
    }
    const [activity, ...rest] = routine.todo;
    routine.todo = rest;
    if (activity.do === 'choose') {
      routine.todo = [...pick(routine.dice, activity.among, byWeight)!.routine, ...rest];
      continue;
    }
    const name = partAskedFor(activity)?.[1];
    const progress: Progress = { activity, stage: 'going', name, until: Infinity, part: 0, count: 0 };
    routine.progress = progress;
    routine.wakeAt = Infinity;
    if (handlerOf(director, activity)?.start(director, routine, progress, activity))
      return announce(director, routine.npc, progress, progress.stage);
    routine.progress = undefined;
  }
  halt(director, routine.npc);
  routine.wakeAt = director.now + RETRY_AFTER;
}

/** Frees what the routine holds, and keeps the present activity to begin again. */
export function suspend(director: Director, routine: Routine): void {
  const progress = release(director, routine, 'suspended');
  if (progress) routine.todo = [progress.activity, ...routine.todo];
  routine.suspended = true;
  routine.wakeAt = Infinity;
}

/** Makes a routine, new or suspended, the one that its NPC follows. */
export function run(director: Director, routine: Routine): void {
  director.use(routines);
  if (director.state.routines.get(routine.npc) !== routine) drop(director, routine.npc);
  director.state.routines.set(routine.npc, routine);
  routine.suspended = false;
  routine.serial = director.serialOf(routine.npc);
  advance(director, routine);
}

export function drop(director: Director, npc: Npc): void {
  const routine = director.state.routines.get(npc);
  if (routine) release(director, routine, 'done');
  director.state.routines.delete(npc);
}

type RoutineOptions = Pick<Routine, 'origin' | 'flow'> & { loop?: boolean };

export function createRoutine(
  director: Director,
  npc: Npc,
  todo: readonly Activity[],
  options: RoutineOptions = {},
): Routine {
  const { loop, origin, flow } = options;
  const dice = fork(director.state.dice);
  const repeat = loop && todo.length > 0 ? todo : undefined;
  const habits: Routine['habits'] = [roll(dice), roll(dice)];
  return { npc, dice, habits, todo, repeat, suspended: false, serial: 0, wakeAt: 0, origin, flow };
}

/** Gives an NPC a new routine. A follower leaves its group for it. */
export function assign(director: Director, npc: Npc, todo: readonly Activity[], options?: RoutineOptions): void {
  if (director.leaderOf(npc) !== npc) director.order('routine', () => director.crowd.stop(npc));
  run(director, createRoutine(director, npc, todo, options));
}

/** When a group's leader goes, the next member carries on with the routine at the coming tick. */
function handOver(director: Director, routine: Routine, successor: Npc): void {
  const { suspended } = routine;
  suspend(director, routine);
  const serial = director.serialOf(successor);
  director.state.routines.set(successor, {
    ...routine,
    npc: successor,
    serial,
    suspended,
    wakeAt: suspended ? Infinity : 0,
  });
}

export const routines: System = {
  kind: 'routine',
  order: 80,
  activities: { goTo, wait, wander, patrol, gather, flee, follow },
  tick(director) {
    const { now } = director;
    for (const routine of director.state.routines.values()) {
      if (routine.wakeAt > now || director.isSuspended(routine.npc)) continue;
      const { progress } = routine;
      routine.wakeAt = Infinity;
      if (!progress) advance(director, routine);
      else if (handlerOf(director, progress.activity)!.step(director, routine, progress, progress.activity)) {
        // A step may remove its NPC, and a handler of that may do anything.
        if (routine.progress === progress) advance(director, routine, release(director, routine, 'done'));
      }
    }
  },
  ordered(director, npc) {
    const routine = director.state.routines.get(npc);
    const serial = director.serialOf(npc);
    if (!routine || routine.serial === serial) return;
    routine.serial = serial;
    if (director.orderedBy === undefined) suspend(director, routine);
    else if (routine.progress) routine.progress.outcome = undefined;
  },
  absent(director, npc) {
    const routine = director.state.routines.get(npc);
    if (!routine || !holdsSlot(routine.progress)) return;
    // Others may have its place. It asks for a new one when it is back.
    suspend(director, routine);
    Object.assign(routine, { suspended: false, wakeAt: 0 });
  },
  ended(director, npc, outcome) {
    const routine = director.state.routines.get(npc);
    if (!routine?.progress || routine.progress.stage === 'dwelling') return;
    routine.progress.outcome = outcome;
    routine.wakeAt = 0;
  },
  removed(director, npc) {
    const routine = director.state.routines.get(npc);
    const successor = director.partyOf(npc)[1];
    if (routine && successor) handOver(director, routine, successor);
    drop(director, npc);
  },
};
