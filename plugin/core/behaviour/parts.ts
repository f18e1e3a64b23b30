// Calls that concern all the parts of a crowd.
import { checkChoice } from '../support/checks.ts';
import type { Crowd } from '../api/crowd.ts';
import type { Alarm } from './alarm.ts';
import { directorOf } from './director.ts';
import type { Flow } from './flows/flows.ts';
import type { Group } from './groups/groups.ts';
import type { Place } from './places.ts';
import type { Population } from './population.ts';
import type { Queue } from './queues.ts';
import type { Crossing } from './roads/crossings.ts';
import type { Road } from './roads/roads.ts';
import type { Sink } from './sinks.ts';
import type { Source } from './sources.ts';
import type { BehaviourEvents, PartKind } from './types.ts';

type AnyPart = Source | Sink | Population | Place | Queue | Group | Road | Crossing | Flow | Alarm;

const KINDS = ['source', 'sink', 'population', 'place', 'queue', 'group', 'road', 'crossing', 'flow', 'alarm'];

/** The handles of a crowd's parts, oldest first: those of a restored crowd, say, or the groups that sources made. */
export function getParts<K extends PartKind = PartKind>(crowd: Crowd, kind?: K): Extract<AnyPart, { kind: K }>[] {
  const director = directorOf(crowd, 'getParts');
  if (kind !== undefined) checkChoice(kind, 'getParts: kind', KINDS);
  const parts = [...director.state.parts.values()].filter((part) => kind === undefined || part.kind === kind);
  return parts.map((part) => director.handle(part));
}

/** Returns a function that unsubscribes. Events come during `update`, and any call is legal in a handler. */
export function onBehaviour<K extends keyof BehaviourEvents>(
  crowd: Crowd,
  event: K,
  handler: (event: BehaviourEvents[K]) => void,
): () => void {
  return directorOf(crowd, 'onBehaviour').on(event, handler);
}
