// The public calls on routines.
import { type AnyCrowd, unitsOf } from '../../api/crowd.ts';
import { checkBoolean, checkKeys } from '../../support/checks.ts';
import { toMetres } from '../../support/vectors.ts';
import type { Npc } from '../../world/types.ts';
import { type Director, directorOf } from '../director.ts';
import type { Activity, ActivityState } from '../types.ts';
import { halt } from './progress.ts';
import { findUnknownName, partAskedFor, readRoutine } from './read.ts';
import { assign, drop, run } from './runner.ts';

function directorFor(crowd: AnyCrowd, npc: Npc, call: string): Director {
  const director = directorOf(crowd, call);
  director.requireNpc(npc, `${call}: npc`);
  return director;
}

/** Has an NPC do activities in turn, in place of any routine it had. Any order from the game suspends them. */
export function setRoutine(
  crowd: AnyCrowd,
  npc: Npc,
  routine: readonly Activity[],
  options: { loop?: boolean } = {},
): void {
  const director = directorFor(crowd, npc, 'setRoutine');
  const activities = readRoutine(toMetres(routine, unitsOf(crowd)), 'setRoutine: routine');
  checkKeys(options, 'setRoutine: options', ['loop']);
  const { loop = false } = options;
  checkBoolean(loop, 'setRoutine: options.loop');
  const error = findUnknownName(activities, director.state.names, 'setRoutine');
  if (error) throw error;
  assign(director, npc, activities, { loop });
}

/** Hands an NPC back to its suspended routine, which begins the broken-off activity again. False if it has none. */
export function resumeRoutine(crowd: AnyCrowd, npc: Npc): boolean {
  const director = directorFor(crowd, npc, 'resumeRoutine');
  const routine = director.state.routines.get(npc);
  if (routine?.suspended) run(director, routine);
  return !!routine;
}

/** Ends an NPC's routine. It halts, unless it is under the game's orders. */
export function clearRoutine(crowd: AnyCrowd, npc: Npc): void {
  const director = directorFor(crowd, npc, 'clearRoutine');
  const running = director.state.routines.get(npc)?.suspended === false;
  drop(director, npc);
  if (running) halt(director, npc);
}

/** What an NPC, or the group that it follows, is doing; undefined when it has nothing to do. */
export function getActivity(crowd: AnyCrowd, npc: Npc): ActivityState | undefined {
  const director = directorFor(crowd, npc, 'getActivity');
  const routine = director.state.routines.get(director.leaderOf(npc));
  const next = routine?.todo[0] ?? routine?.repeat?.[0];
  if (routine?.suspended && next) return { do: next.do, stage: 'suspended', name: partAskedFor(next)?.[1] };
  if (!routine?.progress) return undefined;
  const { activity, stage, name, posts } = routine.progress;
  const seated = !posts || routine.npc === npc || posts.some((post) => post.npc === npc && post.there);
  return { do: activity.do, stage: seated || stage !== 'dwelling' ? stage : 'waiting', name };
}
