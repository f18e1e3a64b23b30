// Zebra and signalled crossings.
import type { AnyCrowd } from '../../api/crowd.ts';
import { checkChoice, describe } from '../../support/checks.ts';
import type { Point } from '../../world/types.ts';
import { readNumber, readOptions, readPoint } from '../checks.ts';
import { type Director, directorOf, type System } from '../director.ts';
import type { PartHandle } from '../state.ts';
import type { PartOptions } from '../types.ts';
import { crossingSteering } from './pedestrians.ts';
import { markArea } from './roads.ts';
import {
  acrossOf,
  alongOf,
  type CrossingPhase,
  type CrossingState,
  isLevelWith,
  type RoadState,
  STOPPED,
} from './state.ts';

export interface CrossingOptions extends PartOptions {
  /** Any point of it, on a road that was added before. */
  position: Point;
  /** The default is `zebra`. */
  type?: 'zebra' | 'signal';
  /** Metres along the road. The default is 4. */
  width?: number;
  /** For a signal: seconds of green for traffic (25), and for people (10). */
  drive?: number;
  walk?: number;
}

export interface Crossing extends PartHandle<'crossing'> {
  /**
   * Vehicles stop in every phase but `drive`, and people set off only in `walk`. A zebra is in `walk` while anyone
   * claims it, and otherwise in `drive`.
   */
  readonly phase: CrossingPhase;
  /** How many people are waiting at it. */
  readonly waiting: number;
}

const WIDTH = 4;
const [DRIVE, AMBER, WALK] = [25, 3, 10];
/** The clearing time lets someone this slow, in m/s, get over. */
const SLOW_WALKER = 1;
const NEXT: Record<CrossingPhase, CrossingPhase> = { drive: 'amber', amber: 'walk', walk: 'clear', clear: 'drive' };
/** When a zebra has held cars for this many seconds, newcomers hold back, and the cars get this many. */
const DRIVERS_PATIENCE = 20;
const DRIVERS_TURN = 8;

function tickCrossing(director: Director, crossing: CrossingState): void {
  const { now } = director;
  const lasted = now - crossing.since;
  let { phase } = crossing;
  if (crossing.type === 'signal') {
    if (lasted >= crossing.seconds[phase]) phase = NEXT[phase];
  } else {
    phase = now < crossing.claimedUntil ? 'walk' : 'drive';
    const holding = () =>
      director
        .get<RoadState>(crossing.road)!
        .vehicles.some((car) => car.stopsFor === crossing.id && car.speed < STOPPED);
    if (phase === 'walk' && crossing.phase === 'walk' && lasted > DRIVERS_PATIENCE && holding())
      crossing.driversUntil = now + DRIVERS_TURN;
  }
  if (phase !== crossing.phase) Object.assign(crossing, { phase, since: now });
}

export const crossings: System<CrossingState> = {
  ...crossingSteering,
  tick(director) {
    for (const crossing of director.all<CrossingState>('crossing')) tickCrossing(director, crossing);
  },
  close: (director, { zone }) => director.crowd.navigation.removeArea(zone),
  expose: (director, crossing) => ({
    get phase() {
      return crossing.phase;
    },
    get waiting() {
      const walkers = director.get<RoadState>(crossing.road)?.walkers.values() ?? [];
      return [...walkers].filter((walker) => walker.crossing === crossing.id && walker.waitingSince >= 0).length;
    },
  }),
};

/** Adds a crossing to a road. It marks the area `crossing`, which is plain ground, so routes prefer it. */
export function addCrossing(crowd: AnyCrowd, options: CrossingOptions): Crossing {
  const director = directorOf(crowd, 'addCrossing');
  const name = 'addCrossing: options';
  options = readOptions(crowd, options, name, ['position', 'type', 'width', 'drive', 'walk']);
  const { x, y, z } = readPoint(options.position, `${name}.position`);
  const { type = 'zebra' } = options;
  checkChoice(type, `${name}.type`, ['zebra', 'signal']);
  const [road] = director
    .all<RoadState>('road')
    .filter((each) => {
      const s = alongOf(each, x, z);
      return (
        s >= 0 && s <= each.length && Math.abs(acrossOf(each, x, z)) < each.halfWidth + 1 && isLevelWith(each, s, y)
      );
    })
    .sort((a, b) => Math.abs(acrossOf(a, x, z)) - Math.abs(acrossOf(b, x, z)));
  if (!road)
    throw new RangeError(
      `${name}.position ${describe(options.position)} is on no road. Add the road first, with addRoad.`,
    );
  const s = alongOf(road, x, z);
  const halfWidth = readNumber(options.width ?? WIDTH, `${name}.width`, 1, 100, 'metres') / 2;
  const seconds = {
    drive: readNumber(options.drive ?? DRIVE, `${name}.drive`, 1, 3600, 'seconds'),
    amber: AMBER,
    walk: readNumber(options.walk ?? WALK, `${name}.walk`, 1, 3600, 'seconds'),
    clear: (2 * road.halfWidth) / SLOW_WALKER,
  };
  const times = { phase: 'drive', since: director.now, seconds, claimedUntil: 0, driversUntil: 0 } as const;
  const crossing = director.add(crossings, options, 'addCrossing', {
    road: road.id,
    type,
    s,
    halfWidth,
    zone: 0,
    ...times,
  });
  try {
    crossing.zone = markArea(director.crowd, road, 'crossing', s - halfWidth, s + halfWidth);
  } catch (error) {
    director.forget(crossing);
    throw error;
  }
  return director.handle(crossing, crowd);
}
