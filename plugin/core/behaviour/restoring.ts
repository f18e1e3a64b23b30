// Brings the parts of a saved crowd back. Only this file knows every kind, so only a game that restores bundles them all.
import type { Crowd } from '../api/crowd.ts';
import { alarms } from './alarm.ts';
import { directorOf, FORMAT_VERSION, type SavedDirector } from './director.ts';
import type { System } from './system.ts';
import { flows } from './flows/flows.ts';
import { groups } from './groups/groups.ts';
import { places } from './places.ts';
import { populations } from './population.ts';
import { queues } from './queues.ts';
import { crossings } from './roads/crossings.ts';
import { roads } from './roads/roads.ts';
import { routines } from './routines/runner.ts';
import { sinks } from './sinks.ts';
import { sources } from './sources.ts';

export function reinstallBehaviour(crowd: Crowd): void {
  const director = directorOf(crowd, 'restoreCrowd');
  const all: System[] = [
    alarms,
    sinks,
    sources,
    populations,
    places,
    queues,
    flows,
    routines,
    groups,
    crossings,
    roads,
  ];
  const systemOf = (kind: System['kind']) => all.find((system) => system.kind === kind)!;
  director.influence.restore = (saved) => {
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
