// Making people, alone or in parties, for sources and populations.
import {
  checkSettings,
  mergeSettings,
  type NpcSettings,
  resolveSettings,
  SETTING_KEYS,
} from '../simulation/settings.ts';
import { checkKeys } from '../support/checks.ts';
import { cos, sin, TAU } from '../support/maths.ts';
import { entityOf } from '../world/entities.ts';
import type { Npc, Point } from '../world/types.ts';
import { byWeight, pick, roll } from './chance.ts';
import { checkSomeWeight, optional, readList, readName, readPoint, readWeight } from './checks.ts';
import type { Director } from './director.ts';
import { spotNear, walkTo } from './ground.ts';
import { formGroup, LARGEST_GROUP } from './groups/groups.ts';
import { apart } from './regions.ts';
import { isInTraffic, type RoadState } from './roads/state.ts';
import { findUnknownName, readRoutine } from './routines/read.ts';
import { assign } from './routines/runner.ts';
import type { PartState } from './state.ts';
import type { Activity, Arrivals } from './types.ts';

export const ARRIVAL_KEYS = ['people', 'groups', 'routine', 'destinations'];
/** Metres left between a newcomer's body and anyone else's. */
const CLEARANCE = 0.15;
/** The radius assumed for those who are there already, m. */
const USUAL_RADIUS = 0.25;
/** Directions in which a place is sought for each companion. */
const COMPANION_PLACES = 8;

interface Person {
  settings: NpcSettings;
  weight: number;
  tag?: string;
}

/** A part that makes people. */
export interface Spawner extends PartState {
  people: Person[];
  groups: number[];
  routine: Activity[];
  loop: boolean;
  /** Those it made who are still here. */
  present: Set<Npc>;
  /** The party that is waiting for room, so that large ones are not passed over. */
  party?: Person[];
  namesChecked: boolean;
}

/** Reads who arrives. Their destinations become the last step of their routine. */
export function readArrivals(director: Director, options: Arrivals, name: string) {
  const people = readList(options.people ?? [{}], `${name}.people`, 1, (kind, at): Person => {
    checkKeys(kind, at, [...SETTING_KEYS, 'weight', 'tag']);
    checkSettings(kind, at);
    const settings = structuredClone(mergeSettings({}, kind));
    bodyOf(director, settings);
    return {
      settings,
      weight: readWeight(kind.weight, `${at}.weight`),
      tag: optional(kind.tag, `${at}.tag`, readName),
    };
  });
  checkSomeWeight(people.map(byWeight), `${name}.people`);
  const groups = readList(options.groups ?? [1], `${name}.groups`, 1, readWeight);
  if (groups.length > LARGEST_GROUP)
    throw new RangeError(`${name}.groups has the weights of parties of 1 to ${LARGEST_GROUP}, and no more.`);
  checkSomeWeight(groups, `${name}.groups`);

  const routine = readRoutine(options.routine ?? [], `${name}.routine`);
  if (options.destinations !== undefined) {
    const among = readList(options.destinations, `${name}.destinations`, 1, (destination, at) => {
      checkKeys(destination, at, ['to', 'weight']);
      const { to } = destination;
      const last: Activity =
        typeof to === 'string'
          ? { do: 'leave', sink: readName(to, `${at}.to`) }
          : { do: 'goTo', to: readPoint(to, `${at}.to`) };
      return { weight: readWeight(destination.weight, `${at}.weight`), routine: [last] };
    });
    checkSomeWeight(among.map(byWeight), `${name}.destinations`);
    routine.push({ do: 'choose', among });
  }
  return { people, groups, routine, present: new Set<Npc>(), namesChecked: false };
}

export function bodyOf({ sim, crowd }: Director, settings: NpcSettings) {
  const asked = mergeSettings(sim.defaults, settings);
  const { radius, length, areaCosts } = resolveSettings({ asked, speedDraw: 0, heightDraw: 0 });
  // Whichever way it faces, it is all within `reach` of its position.
  return {
    radius,
    reach: Math.max(radius, length / 2),
    areaCosts,
    filter: crowd.navigation.filterFor(radius, areaCosts),
  };
}

/** Who comes next: no more than `most` of them. */
export function nextParty(spawner: Spawner, most: number): Person[] {
  const { dice, groups, people } = spawner;
  if (!spawner.party) {
    const size = 1 + pick(dice, [...groups.keys()], (i) => groups[i])!;
    spawner.party = Array.from({ length: size }, () => pick(dice, people, byWeight)!);
  }
  return spawner.party.slice(0, most);
}

/** Room for each of a party, with its first member at `point`; undefined if others or traffic are in the way. */
function findRoom(director: Director, spawner: Spawner, party: Person[], point: Point): Point[] | undefined {
  const { crowd, sim } = director;
  const bodies = party.map(({ settings }) => bodyOf(director, settings));
  const first = spotNear(director, point, 1, bodies[0].filter);
  if (!first) return undefined;
  const step = 2 * Math.max(...bodies.map(({ reach }) => reach)) + 2 * CLEARANCE;
  const others = director.findNear(first, 2 * step + USUAL_RADIUS + sim.grid.longestSpine).map((npc) => {
    return { position: crowd.getPosition(npc), spine: sim.shape.spine[entityOf(sim, npc)] };
  });
  const turn = TAU * roll(spawner.dice);
  const places: Point[] = [];
  for (let i = -1; i < COMPANION_PLACES && places.length < party.length; i++) {
    const { reach } = bodies[places.length];
    const [angle, away] = [turn + (TAU * i) / COMPANION_PLACES, i < 0 ? 0 : step];
    const spot = walkTo(director, first, first.x + away * sin(angle), first.z + away * cos(angle), bodies[0].filter);
    const free =
      spot &&
      !director.all<RoadState>('road').some((road) => isInTraffic(road, spot, reach + CLEARANCE)) &&
      others.every(({ position, spine }) => apart(position, spot) - spine >= reach + USUAL_RADIUS + CLEARANCE) &&
      places.every((place) => apart(place, spot) >= step - 2 * CLEARANCE);
    if (free) places.push(spot);
    else if (i < 0) return undefined;
  }
  if (places.length === party.length) return places;
  // Where walls leave no room for them all, a smaller party comes.
  if (others.length === 0) spawner.party = party.slice(0, places.length);
  return undefined;
}

/** Spawns the party at a point, if there is room, and sets it going. Returns how many came. */
export function admit(director: Director, spawner: Spawner, party: Person[], point: Point, facing?: number): number {
  const { crowd } = director;
  const places = findRoom(director, spawner, party, point);
  if (!places) return 0;
  spawner.party = undefined;
  if (!spawner.namesChecked) {
    // Only now, so that parts may be added in any order.
    spawner.namesChecked = true;
    const error = findUnknownName(spawner.routine, director.state.names, `The ${spawner.kind} "${spawner.name}"`);
    if (error) director.errors.push(error);
  }
  const born = party.map(({ settings }, i) => crowd.spawn({ ...settings, position: places[i], facing }));
  // A handler of `spawned` may have removed some, or given them orders of its own.
  const members = born.filter((npc) => crowd.has(npc));
  for (const npc of members) spawner.present.add(npc);
  const free = members.filter((npc) => crowd.getState(npc) === 'idle' && !director.state.routines.has(npc));
  if (free.length > 1) formGroup(director, free);
  if (free.length > 0) assign(director, free[0], spawner.routine, { loop: spawner.loop, origin: point });
  born.forEach((npc, i) => crowd.has(npc) && director.emit('entered', { npc, name: spawner.name, tag: party[i].tag }));
  return born.length;
}
