// Behaviours run on the main thread, where a game's handlers and callbacks are. Those that also steer inside the step
// have a copy of each part in the worker, under a director that does nothing else.
import type { Crowd } from '../api/crowd.ts';
import { type Director, directorOf } from '../behaviour/director.ts';
import { steeringSystems } from '../behaviour/kinds.ts';
import type { PartsMessage } from './protocol.ts';

/** Makes a worker's director one that only steers. */
export function installSteering(crowd: Crowd): Director {
  const director = directorOf(crowd, 'worker');
  director.extension.tick ??= () => void (director.state.now = director.sim.clock.time);
  return director;
}

export function sendParts(director: Director, saving: boolean): PartsMessage {
  const { touched, state } = director;
  const due = saving ? [...touched, ...state.parts.values()] : [...touched, ...coupledParts(director)];
  const steering = [...new Set(due)].filter((part) => director.systemOf(part).copySteering);
  touched.clear();
  return {
    parts: steering.filter((part) => director.isOpen(part)),
    gone: steering.filter((part) => !director.isOpen(part)).map(({ id }) => id),
    saved: saving ? director.save() : undefined,
  };
}

export function receiveParts(crowd: Crowd, { parts, gone, saved }: PartsMessage): void {
  const director = installSteering(crowd);
  director.state.now = director.sim.clock.time;
  for (const id of gone!) if (director.get(id)) director.close(director.get(id)!);
  for (const part of parts) {
    const system = steeringSystems().find(({ kind }) => kind === part.kind)!;
    const own = director.get(part.id);
    if (own) {
      system.copySteering!(part, own);
      system.close?.(director, own);
      Object.assign(own, part);
      system.open?.(director, own);
    } else director.open(system, part);
  }
  // A part is one object in `parts` and in `saved`, so the save has what steering wrote too.
  director.extension.save = () => saved;
}

export function reportSteering(director: Director): PartsMessage {
  return { parts: coupledParts(director), news: director.state.news.splice(0) };
}

export function receiveSteering(director: Director, { parts, news }: PartsMessage): void {
  for (const part of parts) {
    const own = director.get(part.id);
    if (own) director.systemOf(own).copySteering!(own, part);
  }
  director.state.news.push(...news!);
}

const coupledParts = (director: Director) =>
  director.systems.flatMap(({ kind, coupled }) => (coupled ? director.all(kind) : []));
