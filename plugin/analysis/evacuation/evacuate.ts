// Plays an evacuation to its end, and reports on it.
import type { Crowd } from '../../core/api/crowd.ts';
import { type AlarmOptions, raiseAlarm } from '../../core/behaviour/alarm.ts';
import { getParts, onBehaviour } from '../../core/behaviour/kinds.ts';
import type { Navigation } from '../../core/navigation/navigation.ts';
import { checkKeys, checkNumber } from '../../core/support/checks.ts';
import type { Npc } from '../../core/api/types.ts';
import { checkLayout } from '../checks.ts';
import { plotHeatMap } from '../plots/plans.ts';
import { createRecorder } from '../recorder.ts';
import type { Segment, Trajectories } from '../trajectories.ts';

export interface EvacuationOptions extends AlarmOptions {
  /** Seconds after which whoever is left counts as stuck. The default is 1,200. */
  limit?: number;
  /** The walls drawn on the heat map. The default is the edges of the navmesh. */
  walls?: readonly Segment[];
}

export interface ExitReport {
  /** How many left by it, and when, in seconds from the alarm. */
  count: number;
  times: number[];
  /** People a second, from the first tenth of them to the last; 0 for fewer than two. */
  flow: number;
}

export interface EvacuationReport {
  /** Seconds from the alarm until the last person left, or the limit if some never did. */
  seconds: number;
  /** When each person left, earliest first. */
  times: number[];
  /** In the order of `exits`, or of the open sinks. */
  exits: ExitReport[];
  /** Who was still inside at the limit. They are left in the crowd. */
  stuck: Npc[];
  trajectories: Trajectories;
  /** The mean density over the evacuation, from above, as SVG. */
  heatMap: string;
}

const LIMIT = 1200;
/** Seconds in each update, and between recorded positions. */
const FRAME = 0.1;
const INTERVAL = 0.5;

function edgesOf(navigation: Navigation): Segment[] {
  return navigation.getPolygons().flatMap(({ points, walls }) =>
    points.flatMap((from, i): Segment[] => {
      const to = points[(i + 1) % points.length];
      return walls[i] ? [[from.x, from.z, to.x, to.z]] : [];
    }),
  );
}

function flowOf(times: number[]): number {
  const first = Math.floor(times.length / 10);
  const last = times.length - 1 - first;
  return last > first ? (last - first) / Math.max(FRAME, times[last] - times[first]) : 0;
}

/**
 * Raises an alarm, and runs the crowd until everyone has left. It is for comparing designs, and is not a certified
 * safety tool.
 */
export function evacuate(crowd: Crowd, options: EvacuationOptions = {}): EvacuationReport {
  checkKeys(options, 'evacuate: options', ['name', 'exits', 'delay', 'urgency', 'congestion', 'limit', 'walls']);
  const { limit = LIMIT, walls, ...alarmOptions } = options;
  checkNumber(limit, 'evacuate: options.limit', 1, 86_400, 'seconds');
  checkLayout({ walls });
  const sinks = getParts(crowd, 'sink').filter(({ open }) => open);
  if (crowd.count === 0) throw new RangeError('evacuate: the crowd is empty. Spawn its people first.');
  const alarm = raiseAlarm(crowd, alarmOptions);
  const start = crowd.time;
  const times: number[] = [];
  const byExit = (options.exits ?? sinks).map((): number[] => []);
  const stopListening = onBehaviour(crowd, 'left', ({ name, exit }) => {
    times.push(crowd.time - start);
    // Whoever has not reacted yet may leave by a sink in the ordinary way.
    byExit[exit ?? (options.exits ? -1 : sinks.findIndex((sink) => sink.name === name))]?.push(crowd.time - start);
  });
  const { trajectories, sample } = createRecorder(crowd, { interval: INTERVAL });
  try {
    for (let frame = 1; alarm.remaining > 0 && frame * FRAME <= limit; frame++) {
      crowd.update(FRAME);
      if (frame % (INTERVAL / FRAME) === 0) sample();
    }
  } finally {
    stopListening();
    alarm.dispose();
  }
  const stuck = crowd.getNpcs();
  const drawn = { title: 'Mean density during the evacuation', walls: walls ?? edgesOf(crowd.navigation) };
  return {
    seconds: stuck.length > 0 ? limit : (times.at(-1) ?? 0),
    times,
    exits: byExit.map((own) => ({ count: own.length, times: own, flow: flowOf(own) })),
    stuck,
    trajectories,
    heatMap: trajectories.tracks.length > 0 ? plotHeatMap(trajectories, drawn) : '',
  };
}
