import { contacts } from '../../plugin/analysis/measures/contacts.ts';
import { crossingTime, flow } from '../../plugin/analysis/measures/flow.ts';
import { pathLength, smoothness } from '../../plugin/analysis/measures/smoothness.ts';
import type { Run } from '../../plugin/analysis/scene/player.ts';
import { BODY_RADIUS } from '../../plugin/analysis/scene/scene.ts';
import { mean } from '../../plugin/analysis/statistics.ts';

/** Those who stay should be still for this long before the end, s. */
const SETTLED_FOR = 5;

export interface Verdict {
  /** The share of walkers who reached their goal, and their mean travel time (the limit, for those who did not). */
  arrived?: number;
  seconds?: number;
  /** Overlaps of over 5 cm for each person, and the deepest overlap in metres. */
  contacts: number;
  deepest: number;
  /** The mean in m/s², and how many times a minute it passes 3 m/s². */
  acceleration: number;
  jolts: number;
  /** People who crossed a wall. */
  throughWalls: number;
  /** People a second over the scene's line. */
  flow?: number;
  /** Metres walked in the last five seconds by those who should have settled. */
  restless?: number;
}

/** Judges a run from its sampled positions alone. A `Player` is a run too, so this also gives figures so far. */
export function judge(run: Run): Verdict {
  const { scene, tracks, interval } = run;
  const leavers = tracks.filter(({ person }) => person.to && !person.stays);
  const stayers = tracks.filter(({ person }) => person.stays);
  const lastSamples = Math.round(SETTLED_FOR / interval) + 1;
  return {
    ...(leavers.length > 0 && {
      arrived: mean(leavers.map(({ arrived }) => Number(arrived !== undefined))),
      seconds: mean(leavers.map(({ arrived, person }) => (arrived ?? scene.limit) - (person.at ?? 0))),
    }),
    ...contacts(run, scene.radius ?? BODY_RADIUS),
    ...smoothness({ interval, tracks: tracks.filter(({ person }) => person.to ?? person.lap) }),
    throughWalls: tracks.filter((track) =>
      scene.walls.some((wall) => crossingTime(track, interval, wall) !== undefined),
    ).length,
    ...(scene.line && { flow: flow(run, scene.line) }),
    ...(stayers.length > 0 && { restless: mean(stayers.map(({ xz }) => pathLength(xz.slice(-2 * lastSamples)))) }),
  };
}
