import { checkNumber } from '../../core/support/checks.ts';
import { checkLayout, sampledTracks } from '../checks.ts';
import { BODY_RADIUS } from '../scene/scene.ts';
import { deviation, greatest, least, mean } from '../statistics.ts';
import { durationOf, extentOf, grow, type Layout, type Trajectories } from '../trajectories.ts';
import { contacts } from './contacts.ts';
import { flow, steadyPeriod } from './flow.ts';
import { laneOrder, spacing } from './order.ts';
import { smoothness } from './smoothness.ts';
import { meanDensity, meanSpeed, speedsOf } from './speed.ts';

export interface MeasureOptions extends Layout {
  /**
   * The period for speed, density, spacing and lane order, s. The default is the whole time or, with a `line`,
   * the time in which the middle 60% of people cross it.
   */
  from?: number;
  to?: number;
  /** Everyone's body radius, for contacts. The default is 0.2 m. */
  radius?: number;
}

/** A figure that the trajectories cannot give is undefined. */
export interface Measures {
  /** The number of tracks, and the seconds from the first sample to the last. */
  people: number;
  duration: number;
  /** The mean speed, and the standard deviation between people's own means, m/s. */
  speed?: number;
  speedSpread?: number;
  /** People per square metre. */
  density: number;
  /** The median distance to the nearest other person, m. */
  spacing?: number;
  /** People a second over the `line`, from the first tenth of them to the last. */
  flow?: number;
  /** Mean seconds from a track's first sample to its last. */
  travelTime: number;
  /** Overlaps of over 5 cm for each person, and the deepest overlap in metres. */
  contacts: number;
  deepest: number;
  /** 1 when those who walk opposite ways keep to separate lanes, and near 0 when they are mixed. */
  laneOrder?: number;
  /** The mean in m/s², and how many times a minute it passes 3 m/s². */
  acceleration: number;
  jolts: number;
}

/** Measures trajectories from their positions alone, so that simulated and real people are judged alike. */
export function measure(trajectories: Trajectories, options: MeasureOptions = {}): Measures {
  const tracks = sampledTracks(trajectories);
  checkLayout(options);
  const { line, radius = BODY_RADIUS } = options;
  checkNumber(radius, 'radius', 0.01, 10);
  const { interval } = trajectories;
  const sampled = { interval, tracks };

  const steady = line && steadyPeriod(sampled, line);
  const { from = steady?.from ?? -Infinity, to = steady?.to ?? Infinity } = options;
  if (options.from !== undefined) checkNumber(from, 'from', -Infinity, to);
  if (options.to !== undefined) checkNumber(to, 'to', from, Infinity);
  const area = options.area ?? grow(extentOf(tracks), radius);
  const window = { area, from, to };
  const paces = tracks.map((track) => mean(speedsOf(track, interval, window))).filter(Number.isFinite);
  const ends = tracks.map((track) => track.start + durationOf(track, interval));
  return {
    people: tracks.length,
    duration: greatest(ends) - least(tracks.map(({ start }) => start)),
    speed: paces.length > 0 ? meanSpeed(sampled, window) : undefined,
    speedSpread: paces.length > 1 ? deviation(paces) : undefined,
    density: meanDensity(sampled, window),
    spacing: spacing(sampled, window),
    flow: line && flow(sampled, line),
    travelTime: mean(tracks.map((track) => durationOf(track, interval))),
    ...contacts(sampled, radius),
    laneOrder: laneOrder(sampled, window),
    ...smoothness(sampled),
  };
}
