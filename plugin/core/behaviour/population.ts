// A steady number of people round the player, who appear and leave out of sight.
import type { AnyCrowd } from '../api/crowd.ts';
import { describe } from '../support/checks.ts';
import { cos, length } from '../support/maths.ts';
import { fromMetres, toMetres } from '../support/vectors.ts';
import { MOST_ENTITIES } from '../world/entities.ts';
import type { Npc, Point } from '../world/types.ts';
import { admit, ARRIVAL_KEYS, bodyOf, nextParty, readArrivals, type Spawner } from './arrivals.ts';
import { pick, roll } from './chance.ts';
import { optional, readCount, readList, readNumber, readOptions, readPoint } from './checks.ts';
import { type Director, directorOf, type System } from './director.ts';
import { groundIn, isPlain, requireGround, spotNear } from './ground.ts';
import { apart, distanceTo, reachOf, readRegion, type Zone } from './regions.ts';
import { assign } from './routines/runner.ts';
import { DOORSTEP } from './sinks.ts';
import type { PartHandle } from './state.ts';
import type { Arrivals, PartOptions, Region } from './types.ts';

export interface PopulationOptions extends PartOptions, Arrivals {
  count: number;
  /** The middle of the populated ground. Left out, it moves with the viewer, and starts at the origin. */
  centre?: Point;
  /** Metres from the centre within which people are kept. The default is 60. */
  radius?: number;
  /** Metres beyond which the viewer notices nobody come or go. The default is 40. */
  sight?: number;
  /** The angle that the viewer sees, side to side. The default is 2.1 radians. */
  fieldOfView?: number;
  /** Where people may appear and leave in plain view. */
  doors?: readonly Region[];
}

export interface Population extends PartHandle<'population'> {
  /** How many there should be. */
  count: number;
  readonly present: number;
  /** Says where the player or camera is. Without a direction it sees all round. */
  setViewer(position: Point, direction?: Point): void;
  /** The game's own test of whether a point is hidden, by buildings, say. It adds to the others, and is not saved. */
  setOcclusion(isHidden: ((point: Point) => boolean) | null): void;
}

interface PopulationState extends Spawner {
  count: number;
  centre?: Point;
  radius: number;
  sight: number;
  /** The cosine of half the field of view. */
  edgeOfView: number;
  doors: Zone[];
  viewer?: { position: Point; direction?: Point };
  /** Ticks left in which people may appear anywhere, as a level opens. */
  opening: number;
  /** Those who were sent to a door because there are too many. */
  leaving: Set<Npc>;
}

const RADIUS = 60;
const SIGHT = 40;
const FIELD_OF_VIEW = 2.1;
/** Within this many metres the viewer would notice someone appear even behind it. */
const NOTICE_RANGE = 8;
/** People go when they are this many times the radius away, so that nobody flickers at the border. */
const FAR_ENOUGH = 1.15;
/** Places tried in one tick, as the level opens and later. */
const OPENING_TRIES = 150;
const TRIES = 4;
const OPENING_TICKS = 100;
/** Ticks between reviews of who should go. */
const REVIEW_PERIOD = 10;
/** The share of newcomers who come by a door, where there are doors and a viewer. */
const DOOR_SHARE = 0.7;

const occlusions = new WeakMap<PopulationState, (point: Point) => boolean>();
const centreOf = ({ centre, viewer }: PopulationState) => centre ?? viewer?.position ?? { x: 0, y: 0, z: 0 };

function isHidden(population: PopulationState, point: Point): boolean {
  const { viewer } = population;
  // With no viewer, doors are the only way in and out, if there are any.
  if (!viewer) return population.doors.length === 0;
  const { position, direction } = viewer;
  const distance = apart(position, point);
  if (distance > population.sight || occlusions.get(population)?.({ x: point.x, y: point.y, z: point.z })) return true;
  if (!direction || distance < NOTICE_RANGE) return false;
  const ahead =
    (point.x - position.x) * direction.x + (point.y - position.y) * direction.y + (point.z - position.z) * direction.z;
  return ahead < population.edgeOfView * distance;
}

function findEntry(director: Director, population: PopulationState, body: ReturnType<typeof bodyOf>) {
  const { dice, radius: within, viewer, opening } = population;
  const { radius, areaCosts, filter } = body;
  const centre = centreOf(population);
  const doors = population.doors.filter((door) => apart(door, centre) < within);
  if (opening === 0 && doors.length > 0 && (!viewer || roll(dice) < DOOR_SHARE))
    return groundIn(director, pick(dice, doors, reachOf)!, dice, filter);
  // A door is surely on the streets, whereas the ground nearest a camera may be a roof.
  const from = spotNear(director, centre, Infinity, filter);
  const { navigation } = director.crowd;
  const street = doors.length > 0 && spotNear(director, doors[0], Infinity, filter);
  const stranded = from && street && !navigation.hasRoute(from, street, { radius, areaCosts });
  const random = () => roll(dice);
  const point = from && navigation.findRandomPoint(stranded ? street : from, { random, within, radius, areaCosts });
  const spot = point && spotNear(director, point, 1, filter);
  const fits = spot && isPlain(director, spot, filter) && length(spot.x - centre.x, spot.z - centre.z) <= within;
  return fits && (opening > 0 || isHidden(population, spot)) ? point : undefined;
}

function replenish(director: Director, population: PopulationState): void {
  const { present } = population;
  const tries = population.opening > 0 ? OPENING_TRIES : TRIES;
  for (let i = 0; i < tries && present.size < population.count && director.isOpen(population); i++) {
    const party = nextParty(population, population.count - present.size);
    const point = findEntry(director, population, bodyOf(director, party[0].settings));
    if (point) admit(director, population, party, point);
  }
  population.opening = present.size < population.count ? Math.max(0, population.opening - 1) : 0;
}

function sendHome(director: Director, population: PopulationState, leader: Npc): void {
  const here = director.crowd.getPosition(leader);
  const door = population.doors.reduce((best, other) => (apart(other, here) < apart(best, here) ? other : best));
  const to = groundIn(director, door, population.dice, director.filterOf(leader));
  if (!to) return;
  for (const npc of director.partyOf(leader)) population.leaving.add(npc);
  assign(director, leader, [{ do: 'goTo', to }]);
}

/** Removes those who are too far off or too many, where nobody sees it. Anyone whom the game has taken over stays. */
function review(director: Director, population: PopulationState): void {
  const { crowd } = director;
  const { present, leaving, doors, name } = population;
  const centre = centreOf(population);
  for (const npc of present) {
    const routine = director.state.routines.get(npc);
    if (director.leaderOf(npc) !== npc || routine?.suspended) continue;
    const party = director.partyOf(npc);
    if (party.some((member) => director.isSuspended(member))) continue;
    const here = crowd.getPosition(npc);
    const surplus = !leaving.has(npc) && present.size - leaving.size > population.count;
    const far = length(here.x - centre.x, here.z - centre.z) > FAR_ENOUGH * population.radius;
    const done = !routine || leaving.has(npc);
    if (!surplus && !far && !done) continue;
    if (leaving.has(npc) && doors.some((door) => distanceTo(door, here) < (routine ? 0 : DOORSTEP))) {
      director.dismiss({ npc, name });
    } else if (party.every((member) => isHidden(population, crowd.getPosition(member)))) {
      for (const member of party.toReversed()) if (crowd.has(member)) director.dismiss({ npc: member, name });
    } else if ((surplus || !routine) && doors.length > 0) sendHome(director, population, npc);
  }
}

export const populations: System<PopulationState> = {
  kind: 'population',
  order: 40,
  tick(director) {
    if (director.all('alarm').length > 0) return;
    for (const population of director.all<PopulationState>('population')) {
      if (director.state.tick % REVIEW_PERIOD === 0) review(director, population);
      replenish(director, population);
    }
  },
  removed(director, npc) {
    for (const { present, leaving } of director.all<PopulationState>('population')) {
      present.delete(npc);
      leaving.delete(npc);
    }
  },
  expose: (director, population, units) => ({
    get count() {
      return population.count;
    },
    set count(count: number) {
      population.count = readCount(count, 'population.count', 0, MOST_ENTITIES);
    },
    get present() {
      return population.present.size;
    },
    setViewer(position: Point, direction?: Point) {
      director.requireOpen(population, 'setViewer');
      const way = optional(direction, 'setViewer: direction', readPoint);
      const size = way ? length(length(way.x, way.z), way.y) : 0;
      population.viewer = {
        position: readPoint(toMetres(position, units), 'setViewer: position'),
        direction: way && size > 0 ? { x: way.x / size, y: way.y / size, z: way.z / size } : undefined,
      };
    },
    setOcclusion(test: ((point: Point) => boolean) | null) {
      if (test === null) occlusions.delete(population);
      else if (typeof test === 'function') occlusions.set(population, (point) => test(fromMetres(point, units)));
      else throw new TypeError(`setOcclusion: give a function or null, not ${describe(test)}.`);
    },
  }),
};

/** Keeps a number of people about. They repeat their routine, or wander; those who leave are replaced. */
export function addPopulation(crowd: AnyCrowd, options: PopulationOptions): Population {
  const director = directorOf(crowd, 'addPopulation');
  const name = 'addPopulation: options';
  options = readOptions(crowd, options, name, [
    ...ARRIVAL_KEYS,
    'count',
    'centre',
    'radius',
    'sight',
    'fieldOfView',
    'doors',
  ]);
  const radius = readNumber(options.radius ?? RADIUS, `${name}.radius`, 1, 1e5, 'metres');
  const fieldOfView = readNumber(options.fieldOfView ?? FIELD_OF_VIEW, `${name}.fieldOfView`, 0, 6.3, 'radians');
  const arrivals = readArrivals(director, options, name);
  if (arrivals.routine.length === 0) arrivals.routine.push({ do: 'wander', radius: radius / 2, seconds: [40, 80] });
  const doors = readList(options.doors ?? [], `${name}.doors`, 0, (region, at) => {
    const zone = readRegion(region, at);
    requireGround(director, zone, `${at}.position`, reachOf(zone));
    return zone;
  });
  const part = director.add(populations, options, 'addPopulation', {
    ...arrivals,
    loop: options.destinations === undefined,
    count: readCount(options.count, `${name}.count`, 0, MOST_ENTITIES),
    centre: optional(options.centre, `${name}.centre`, readPoint),
    radius,
    sight: readNumber(options.sight ?? SIGHT, `${name}.sight`, 0, 1e5, 'metres'),
    edgeOfView: cos(fieldOfView / 2),
    doors,
    opening: OPENING_TICKS,
    leaving: new Set(),
  });
  return director.handle(part, crowd);
}
