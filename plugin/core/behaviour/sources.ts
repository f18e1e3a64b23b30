// Sources: where people enter, at random times or in bursts.
import type { AnyCrowd } from '../api/crowd.ts';
import { TICK } from '../world/clock.ts';
import { admit, ARRIVAL_KEYS, bodyOf, nextParty, readArrivals, type Spawner } from './arrivals.ts';
import { roll } from './chance.ts';
import { optional, readAngle, readCount, readNumber, readOptions } from './checks.ts';
import { type Director, directorOf, type System } from './director.ts';
import { groundIn, requireGround } from './ground.ts';
import { reachOf, readZone, REGION_KEYS, type Zone } from './regions.ts';
import type { PartHandle } from './state.ts';
import type { Arrivals, PartOptions, Region } from './types.ts';

export interface SourceOptions extends PartOptions, Region, Arrivals {
  /** People a second, on average. The default is 0.2. */
  rate?: number;
  /** How many it makes in all. */
  limit?: number;
  /** How many of its people may be here at once. */
  most?: number;
  facing?: number;
}

export interface Source extends PartHandle<'source'> {
  /** People a second. */
  rate: number;
  /** How many it has made, and how many of those are still here. */
  readonly entered: number;
  readonly present: number;
  /** Lets `count` more in, as fast as there is room: a train has arrived. */
  burst(count: number): void;
}

interface SourceState extends Spawner {
  zone: Zone;
  facing?: number;
  rate: number;
  limit: number;
  most: number;
  entered: number;
  /** Parties that are due by the rate, and people who are due by bursts. */
  due: number;
  owed: number;
}

const RATE = 0.2;
/** Seconds' worth of arrivals that wait while a source is crowded. Any more do not come. */
const BACKLOG = 5;
/** In one tick: the most parties that enter, and the most places found taken. */
const MOST_PARTIES = 50;
const MOST_MISSES = 3;

const readRate = (rate: unknown, name: string) => readNumber(rate, name, 0, 1000, 'people a second');

function tickSource(director: Director, source: SourceState): void {
  const { groups, dice } = source;
  let weights = 0;
  let people = 0;
  for (let i = 0; i < groups.length; i++) {
    weights += groups[i];
    people += (i + 1) * groups[i];
  }
  const parties = (source.rate * weights) / people;
  source.due = Math.min(source.due + Math.floor(parties * TICK + roll(dice)), Math.ceil(parties * BACKLOG));
  for (let made = 0, misses = 0; made < MOST_PARTIES && misses < MOST_MISSES && director.isOpen(source);) {
    const wanted = source.owed > 0 ? source.owed : source.due > 0 ? Infinity : 0;
    const room = Math.min(wanted, source.limit - source.entered, source.most - source.present.size);
    if (room <= 0) return;
    const party = nextParty(source, room);
    const point = groundIn(director, source.zone, dice, bodyOf(director, party[0].settings).filter);
    const bursting = source.owed > 0;
    const count = point ? admit(director, source, party, point, source.facing) : 0;
    source.entered += count;
    if (count === 0) misses++;
    else if (bursting) source.owed -= count;
    else source.due--;
    made++;
  }
}

export const sources: System<SourceState> = {
  kind: 'source',
  order: 30,
  tick(director) {
    if (director.all('alarm').length > 0) return;
    for (const source of director.all<SourceState>('source')) tickSource(director, source);
  },
  removed(director, npc) {
    for (const source of director.all<SourceState>('source')) source.present.delete(npc);
  },
  expose: (director, source) => ({
    get rate() {
      return source.rate;
    },
    set rate(rate: number) {
      source.rate = readRate(rate, 'source.rate');
    },
    get entered() {
      return source.entered;
    },
    get present() {
      return source.present.size;
    },
    burst(count: number) {
      director.requireOpen(source, 'burst');
      source.owed += readCount(count, 'burst: count');
    },
  }),
};

/** Adds a region in which people appear. After any routine they go to a destination, by default any other sink. */
export function addSource(crowd: AnyCrowd, options: SourceOptions): Source {
  const director = directorOf(crowd, 'addSource');
  const name = 'addSource: options';
  options = readOptions(crowd, options, name, [...REGION_KEYS, ...ARRIVAL_KEYS, 'rate', 'limit', 'most', 'facing']);
  const zone = readZone(options, name);
  requireGround(director, zone, `${name}.position`, reachOf(zone));
  const arrivals = readArrivals(director, options, name);
  // With no sink to leave by, they stroll about rather than stand in the doorway.
  if (options.destinations === undefined) arrivals.routine.push({ do: 'leave' }, { do: 'wander' });
  const part = director.add(sources, options, 'addSource', {
    ...arrivals,
    loop: false,
    zone,
    facing: optional(options.facing, `${name}.facing`, readAngle),
    rate: readRate(options.rate ?? RATE, `${name}.rate`),
    limit: optional(options.limit, `${name}.limit`, readCount) ?? Infinity,
    most: optional(options.most, `${name}.most`, readCount) ?? Infinity,
    entered: 0,
    due: 0,
    owed: 0,
  });
  return director.handle(part, crowd);
}
