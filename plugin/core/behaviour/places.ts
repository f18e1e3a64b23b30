// Places with slots, such as a stall or a bench.
import type { AnyCrowd } from '../api/crowd.ts';
import type { Npc } from '../world/types.ts';
import { pick } from './chance.ts';
import { readList, readOptions, readSlot, readSpan, readWeight } from './checks.ts';
import { type ActivityHandler, type Director, directorOf, type System } from './director.ts';
import { requireGround } from './ground.ts';
import { apart } from './regions.ts';
import { after, announce, setStage } from './routines/progress.ts';
import type { ActivityOf, Progress } from './routines/types.ts';
import type { PartHandle, PartState } from './state.ts';
import type { PartOptions, Slot, Span } from './types.ts';

export interface PlaceOptions extends PartOptions {
  slots: readonly Slot[];
  /** Seconds that a visitor stays. The default is [5, 15]. */
  dwell?: Span;
  /** How often it is picked among places of the same name. */
  weight?: number;
}

export interface Place extends PartHandle<'place'> {
  /** For each slot, who has it or is on the way to it, or 0. */
  readonly visitors: Npc[];
}

interface PlaceState extends PartState {
  slots: Slot[];
  holders: Npc[];
  dwell: Span;
  weight: number;
}

const DWELL = [5, 15] as const;
/** Metres from a slot within which an order ends, and within which someone counts as being at it. */
export const SLOT_SLACK = 0.12;
export const AT_SLOT = 0.45;
/** A place this many metres off is half as tempting as one at hand. */
const HALF_PULL = 30;
/** Times that a visitor tries again when someone stands on their slot, and the seconds between tries. */
const ATTEMPTS = 4;
const ATTEMPT_PERIOD = 1;
/** Seconds between looks at whether companions have taken their slots. */
const COMPANY_PERIOD = 0.25;

const freeSlots = ({ holders }: PlaceState) => holders.flatMap((holder, i) => (holder === 0 ? [i] : []));

export function walkToSlot(director: Director, npc: Npc, { position, facing }: Slot): void {
  director.walk(npc, position, { within: SLOT_SLACK, facing });
}

function seatCompanions(director: Director, progress: Progress): void {
  const { crowd } = director;
  for (const post of progress.posts!) {
    if (post.there || !crowd.has(post.npc) || crowd.getState(post.npc) !== 'idle') continue;
    post.there = apart(crowd.getPosition(post.npc), post.slot.position) < AT_SLOT;
    if (post.there) announce(director, post.npc, progress, 'dwelling');
  }
}

const visit: ActivityHandler<ActivityOf<'visit'>> = {
  start(director, routine, progress, { place: name }) {
    const party = director.partyOf(routine.npc);
    const here = director.crowd.getPosition(routine.npc);
    const place = pick(routine.dice, director.named<PlaceState>('place', name), (each) => {
      const share = Math.min(1, freeSlots(each).length / party.length);
      return (each.weight * share * share) / (1 + apart(here, each.slots[0].position) / HALF_PULL);
    });
    if (!place) return false;
    const { slots, holders } = place;
    const own = slots[pick(routine.dice, freeSlots(place), () => 1)!];
    const nearest = freeSlots(place).sort(
      (a, b) => apart(slots[a].position, own.position) - apart(slots[b].position, own.position),
    );
    const taken = nearest.slice(0, party.length);
    taken.forEach((slot, i) => (holders[slot] = party[i]));
    progress.part = place.id;
    progress.posts = taken.slice(1).map((slot) => ({ npc: holders[slot], slot: slots[slot], there: false }));
    walkToSlot(director, routine.npc, slots[taken[0]]);
    return true;
  },
  step(director, routine, progress, { seconds }) {
    const place = director.get<PlaceState>(progress.part);
    if (!place) return true;
    if (progress.stage === 'going') {
      const { outcome } = progress;
      const slot = place.slots[place.holders.indexOf(routine.npc)];
      if (outcome === 'blocked' || outcome === 'unreachable') return true;
      if (!outcome) {
        walkToSlot(director, routine.npc, slot);
        return false;
      }
      if (apart(director.crowd.getPosition(routine.npc), slot.position) > AT_SLOT) {
        progress.outcome = undefined;
        routine.wakeAt = director.now + ATTEMPT_PERIOD;
        return ++progress.count > ATTEMPTS;
      }
      progress.until = after(director, routine, seconds ?? place.dwell);
      setStage(director, routine, 'dwelling');
    }
    seatCompanions(director, progress);
    const settling = progress.posts!.some(({ there }) => !there);
    routine.wakeAt = settling ? director.now + COMPANY_PERIOD : progress.until;
    return director.now >= progress.until;
  },
  end(director, { npc }, progress) {
    const party = [npc, ...progress.posts!.map((post) => post.npc)];
    const place = director.get<PlaceState>(progress.part);
    if (place) place.holders = place.holders.map((holder) => (party.includes(holder) ? 0 : holder));
    for (const post of progress.posts!) if (post.there) announce(director, post.npc, progress, 'done');
  },
};

/** Has everyone who is using a part look at it again, when it has gone or changed. */
export function wakeUsers(director: Director, part: PartState): void {
  for (const routine of director.state.routines.values()) if (routine.progress?.part === part.id) routine.wakeAt = 0;
}

export const places: System<PlaceState> = {
  kind: 'place',
  order: 50,
  activities: { visit },
  close: wakeUsers,
  expose: (director, place) => ({
    get visitors() {
      return place.holders.map((holder) => (director.crowd.has(holder) ? holder : 0));
    },
  }),
};

/** Reads slots, and puts each on the nearest ground: a seat is often just off the navmesh. */
export function readSlots(director: Director, slots: readonly Slot[], name: string): Slot[] {
  return readList(slots, name, 1, (given, at) => {
    const { position, facing } = readSlot(given, at);
    return { position: requireGround(director, position, at), facing };
  });
}

/** Adds a place that routines can `visit`. Each slot holds one person. */
export function addPlace(crowd: AnyCrowd, options: PlaceOptions): Place {
  const director = directorOf(crowd, 'addPlace');
  options = readOptions(crowd, options, 'addPlace: options', ['slots', 'dwell', 'weight']);
  const slots = readSlots(director, options.slots, 'addPlace: options.slots');
  const part = director.add(places, options, 'addPlace', {
    slots,
    holders: slots.map(() => 0),
    dwell: readSpan(options.dwell ?? DWELL, 'addPlace: options.dwell'),
    weight: readWeight(options.weight, 'addPlace: options.weight'),
  });
  return director.handle(part, crowd);
}
