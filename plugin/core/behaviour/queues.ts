// Queues: people join at the tail, shuffle up, and are served in the order in which they joined.
import type { AnyCrowd } from '../api/crowd.ts';
import { Spot } from '../navigation/spot.ts';
import { describe } from '../support/checks.ts';
import { cos, length, pointOf, sin } from '../support/maths.ts';
import type { Npc, Point } from '../world/types.ts';
import { draw } from './chance.ts';
import { readCount, readList, readNumber, readOptions, readPoint, readSpan } from './checks.ts';
import { type ActivityHandler, type Director, directorOf, type System } from './director.ts';
import { requireGround, spotNear } from './ground.ts';
import { AT_SLOT, readSlots, wakeUsers, walkToSlot } from './places.ts';
import { apart, facingOf } from './regions.ts';
import { after, setStage } from './routines/progress.ts';
import type { ActivityOf, Progress, Routine } from './routines/types.ts';
import type { PartHandle, PartState } from './state.ts';
import type { PartOptions, Slot, Span } from './types.ts';

export interface QueueOptions extends PartOptions {
  /** Two or more points, head first. A longer queue carries on past the last, and bends at walls. */
  line: readonly Point[];
  /** Metres from one person to the next. The default is 0.7. */
  spacing?: number;
  /** Where people are served. The default is the head of the line. */
  counters?: readonly Slot[];
  /** Seconds at a counter, or `manual` to stay until `finish`. The default is [3, 6]. */
  service?: Span | 'manual';
  /** The most who wait; others pass it by. The default is 100. */
  most?: number;
}

export interface Queue extends PartHandle<'queue'> {
  /** Who is in line, head first. */
  readonly waiting: Npc[];
  /** Who is being served at a counter. */
  readonly serving: Npc[];
  /** How many have been served. */
  readonly served: number;
  /** Ends the service of one of `serving`, by default the first. False if nobody is being served. */
  finish(npc?: Npc): boolean;
}

interface QueueState extends PartState {
  /** Where the waiting stand. */
  slots: Slot[];
  counters: Slot[];
  service: Span | 'manual';
  /** Who is on the way to the tail, who is in line, and who has each counter. */
  coming: Npc[];
  waiting: Npc[];
  called: Npc[];
  served: number;
}

const SPACING = 0.7;
const SERVICE = [3, 6] as const;
const MOST_WAITING = 100;
/** Metres from the tail at which someone has joined. */
const JOINING_DISTANCE = 2;
/** Seconds that someone takes to notice that the one ahead has moved up. */
const REACTION = [0.25, 0.6] as const;
/** Seconds between looks at the tail, or at one's own place. */
const LOOK_PERIOD = 0.5;
/** Someone called who cannot get to the counter in this many seconds, beyond the walk, is served where they stand. */
const CALL_PATIENCE = 8;
/** Radians by which a line that has met a wall tries bending. */
const BENDS = [0, 0.5, -0.5, 1, -1, 1.57, -1.57];

/** Places along the line at even steps, each facing the one before. */
function layOut(director: Director, line: Point[], spacing: number, count: number): Slot[] {
  const { surface } = director.crowd.navigation;
  let from = spotNear(director, line[0], Infinity)!;
  let facing = facingOf(line[0].x - line[1].x, line[0].z - line[1].z);
  const slots: Slot[] = [{ position: pointOf(from), facing }];
  for (let next = 1; slots.length < count;) {
    while (next < line.length && length(line[next].x - from.x, line[next].z - from.z) < spacing) next++;
    const wanted = next < line.length ? facingOf(from.x - line[next].x, from.z - line[next].z) : facing;
    const to = new Spot();
    const bend = BENDS.find((turn) => {
      to.x = from.x - spacing * sin(wanted + turn);
      to.z = from.z - spacing * cos(wanted + turn);
      return surface.sees(from, to, 0) && slots.every(({ position }) => apart(position, to) > 0.9 * spacing);
    });
    if (bend === undefined) break;
    facing = wanted + bend;
    slots.push({ position: pointOf(to), facing });
    from = to;
  }
  return slots;
}

const tailOf = (queue: QueueState) => queue.slots[Math.min(queue.waiting.length, queue.slots.length - 1)];
const isFull = (queue: QueueState) => queue.waiting.length >= queue.slots.length;

/** `progress.point` is the slot last walked to. */
function head(director: Director, npc: Npc, progress: Progress, slot: Slot): void {
  progress.point = slot.position;
  walkToSlot(director, npc, slot);
}

function approach(director: Director, routine: Routine, progress: Progress, queue: QueueState): boolean {
  const { npc } = routine;
  const tail = tailOf(queue);
  const left = Math.max(
    director.crowd.getDistanceLeft(npc) - apart(progress.point!, tail.position),
    apart(director.crowd.getPosition(npc), tail.position),
  );
  if (left < JOINING_DISTANCE) {
    if (isFull(queue)) return true;
    queue.coming = queue.coming.filter((other) => other !== npc);
    queue.waiting.push(npc);
    setStage(director, routine, 'waiting');
    head(director, npc, progress, tail);
  } else if (progress.outcome === 'unreachable' || progress.outcome === 'blocked') return true;
  else if (progress.outcome || apart(progress.point!, tail.position) > 0.1 * left) head(director, npc, progress, tail);
  return false;
}

function keepPlace(director: Director, routine: Routine, progress: Progress, queue: QueueState): void {
  const { crowd } = director;
  const { npc } = routine;
  const index = queue.waiting.indexOf(npc);
  const slot = queue.slots[index];
  if (apart(progress.point!, slot.position) < 0.01) {
    if (progress.outcome && apart(crowd.getPosition(npc), slot.position) > AT_SLOT) head(director, npc, progress, slot);
    return;
  }
  // Moving up runs down the line as a wave: each waits for the one ahead to go.
  const ahead = director.state.routines.get(queue.waiting[index - 1])?.progress?.point;
  if (ahead && apart(ahead, slot.position) < 0.01) return;
  if (progress.until === Infinity) progress.until = after(director, routine, REACTION);
  routine.wakeAt = progress.until;
  if (director.now < progress.until) return;
  progress.until = Infinity;
  head(director, npc, progress, slot);
  const behind = director.state.routines.get(queue.waiting[index + 1]);
  if (behind) behind.wakeAt = 0;
}

function beServed(director: Director, routine: Routine, progress: Progress, queue: QueueState): boolean {
  const { npc } = routine;
  const counter = queue.counters[queue.called.indexOf(npc)];
  if (progress.stage === 'dwelling') {
    routine.wakeAt = progress.until;
    if (director.now < progress.until) return false;
    queue.served++;
    return true;
  }
  const there = !!progress.outcome && apart(director.crowd.getPosition(npc), counter.position) < AT_SLOT;
  if (there || director.now >= progress.until) {
    progress.until = queue.service === 'manual' ? Infinity : director.now + draw(queue.dice, queue.service);
    routine.wakeAt = progress.until;
    setStage(director, routine, 'dwelling');
  } else if (progress.outcome) head(director, npc, progress, counter);
  return false;
}

const joinQueue: ActivityHandler<ActivityOf<'queue'>> = {
  start(director, routine, progress, { queue: name }) {
    const here = director.crowd.getPosition(routine.npc);
    // Each person ahead is worth a few metres of walking.
    const cost = (queue: QueueState) =>
      apart(here, tailOf(queue).position) +
      (5 * (queue.waiting.length + queue.coming.length + queue.called.filter(Boolean).length)) / queue.counters.length;
    const [queue] = director
      .named<QueueState>('queue', name)
      .filter((each) => each.waiting.length + each.coming.length < each.slots.length)
      .sort((a, b) => cost(a) - cost(b));
    if (!queue) return false;
    progress.part = queue.id;
    queue.coming.push(routine.npc);
    head(director, routine.npc, progress, tailOf(queue));
    routine.wakeAt = director.now;
    return true;
  },
  step(director, routine, progress) {
    const queue = director.get<QueueState>(progress.part);
    if (!queue) return true;
    routine.wakeAt = director.now + LOOK_PERIOD;
    if (progress.stage === 'going') return approach(director, routine, progress, queue);
    if (queue.called.includes(routine.npc)) return beServed(director, routine, progress, queue);
    keepPlace(director, routine, progress, queue);
    return false;
  },
  end(director, { npc }, progress) {
    const queue = director.get<QueueState>(progress.part);
    if (!queue) return;
    queue.coming = queue.coming.filter((other) => other !== npc);
    queue.waiting = queue.waiting.filter((other) => other !== npc);
    queue.called = queue.called.map((other) => (other === npc ? 0 : other));
  },
};

function callNext(director: Director, queue: QueueState): void {
  const free = queue.called.indexOf(0);
  if (free < 0 || queue.waiting.length === 0) return;
  const npc = (queue.called[free] = queue.waiting.shift()!);
  const progress = director.state.routines.get(npc)!.progress!;
  const counter = queue.counters[free];
  progress.until = director.now + CALL_PATIENCE + 2 * apart(director.crowd.getPosition(npc), counter.position);
  head(director, npc, progress, counter);
}

export const queues: System<QueueState> = {
  kind: 'queue',
  order: 60,
  activities: { queue: joinQueue },
  close: wakeUsers,
  tick(director) {
    for (const queue of director.all<QueueState>('queue')) callNext(director, queue);
  },
  expose(director, queue) {
    const { routines } = director.state;
    const serving = () =>
      queue.called.filter((npc) => {
        const progress = routines.get(npc)?.progress;
        return progress?.stage === 'dwelling' && progress.part === queue.id && progress.until > director.now;
      });
    return {
      get waiting() {
        return [...queue.waiting];
      },
      get serving() {
        return serving();
      },
      get served() {
        return queue.served;
      },
      finish(npc: Npc | undefined = serving()[0]) {
        director.requireOpen(queue, 'finish');
        if (npc === undefined) return false;
        if (!serving().includes(npc))
          throw new RangeError(`finish: ${describe(npc)} is not being served here. Give one of queue.serving.`);
        const routine = routines.get(npc)!;
        routine.wakeAt = routine.progress!.until = 0;
        return true;
      },
    };
  },
};

/** Adds a queue that routines can join with `queue`. */
export function addQueue(crowd: AnyCrowd, options: QueueOptions): Queue {
  const director = directorOf(crowd, 'addQueue');
  const name = 'addQueue: options';
  options = readOptions(crowd, options, name, ['line', 'spacing', 'counters', 'service', 'most']);
  const line = readList(options.line, `${name}.line`, 2, (point, at) =>
    requireGround(director, readPoint(point, at), at),
  );
  const spacing = readNumber(options.spacing ?? SPACING, `${name}.spacing`, 0.3, 20, 'metres');
  const most = readCount(options.most ?? MOST_WAITING, `${name}.most`, 1, 2000);
  const service = options.service === 'manual' ? 'manual' : readSpan(options.service ?? SERVICE, `${name}.service`);
  const given = options.counters && readSlots(director, options.counters, `${name}.counters`);
  const slots = layOut(director, line, spacing, given ? most : most + 1);
  const counters = given ?? slots.splice(0, 1);
  if (slots.length === 0) throw new RangeError(`${name}.line has no room behind its head. Draw it over open ground.`);
  const called = counters.map(() => 0);
  const part = director.add(queues, options, 'addQueue', {
    slots,
    counters,
    service,
    coming: [],
    waiting: [],
    called,
    served: 0,
  });
  return director.handle(part, crowd);
}
