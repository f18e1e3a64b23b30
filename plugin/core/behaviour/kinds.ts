// The one file that knows every kind of part, and the calls that concern them all.
import type { AnyCrowd, Crowd } from '../api/crowd.ts';
import { checkChoice } from '../support/checks.ts';
import { type Alarm, alarms } from './alarm.ts';
import { directorOf, type System } from './director.ts';
import { type Flow, flows } from './flows/flows.ts';
import { type Group, groups } from './groups/groups.ts';
import { groupSteering } from './groups/steering.ts';
import { type Place, places } from './places.ts';
import { type Population, populations } from './population.ts';
import { type Queue, queues } from './queues.ts';
import { type Crossing, crossings } from './roads/crossings.ts';
import { crossingSteering, roadSteering } from './roads/pedestrians.ts';
import { type Road, roads } from './roads/roads.ts';
import { routines } from './routines/runner.ts';
import { type Sink, sinks } from './sinks.ts';
import { type Source, sources } from './sources.ts';
import { FORMAT_VERSION, type PartHandle, type SavedDirector } from './state.ts';
import type { BehaviourEvents } from './types.ts';

type AnyPart = Source | Sink | Population | Place | Queue | Group | Road | Crossing | Flow | Alarm;
const KINDS = ['source', 'sink', 'population', 'place', 'queue', 'group', 'road', 'crossing', 'flow', 'alarm'] as const;
/** A function, so that only a game that restores crowds bundles them all. */
const systems = (): System[] => [sources, sinks, populations, places, queues, groups, roads, crossings, flows, alarms];
/** The same for a worker: the part of each kind that steers inside the step. */
export const steeringSystems = (): System[] => [groupSteering, crossingSteering, roadSteering];

export type PartKind = (typeof KINDS)[number];

/** The handle of something that was added to a crowd. */
export interface Part<K extends PartKind = PartKind> extends PartHandle<K> {}

/** The handles of a crowd's parts, oldest first: those of a restored crowd, say, or the groups that sources made. */
export function getParts<K extends PartKind = PartKind>(crowd: AnyCrowd, kind?: K): Extract<AnyPart, { kind: K }>[] {
  const director = directorOf(crowd, 'getParts');
  if (kind !== undefined) checkChoice(kind, 'getParts: kind', KINDS);
  const parts = [...director.state.parts.values()].filter((part) => kind === undefined || part.kind === kind);
  return parts.map((part) => director.handle(part, crowd));
}

/** Returns a function that unsubscribes. Events come during `update`, and any call is legal in a handler. */
export function onBehaviour<K extends keyof BehaviourEvents>(
  crowd: AnyCrowd,
  event: K,
  handler: (event: BehaviourEvents[K]) => void,
): () => void {
  return directorOf(crowd, 'onBehaviour').on(event, handler);
}

/** Readies a crowd that is being restored to take its parts back. */
export function reinstallBehaviour(crowd: Crowd): void {
  const director = directorOf(crowd, 'restoreCrowd');
  const systemOf = (kind: string) => [routines, ...systems()].find((system) => system.kind === kind)!;
  director.extension.restore = (saved) => {
    const { version, kinds, state } = saved as SavedDirector;
    if (version !== FORMAT_VERSION) {
      throw new RangeError(
        `restoreCrowd: its behaviour has format version ${version}, and this release reads version ${FORMAT_VERSION}. Update babylon-footfall.`,
      );
    }
    director.state = state;
    for (const kind of kinds) director.use(systemOf(kind));
    for (const part of state.parts.values()) director.open(systemOf(part.kind), part);
  };
}
