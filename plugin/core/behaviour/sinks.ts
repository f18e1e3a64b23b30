// Sinks: where people leave the crowd.
import type { AnyCrowd } from '../api/crowd.ts';
import { checkBoolean, checkChoice } from '../support/checks.ts';
import { OrderKind } from '../world/components.ts';
import { entityOf } from '../world/entities.ts';
import type { Npc, Point } from '../world/types.ts';
import { pick } from './chance.ts';
import { readOptions, readWeight } from './checks.ts';
import { type ActivityHandler, type Director, directorOf, type System } from './director.ts';
import { groundIn, requireGround } from './ground.ts';
import { wakeUsers } from './places.ts';
import { apart, distanceTo, reachOf, readZone, REGION_KEYS, STOREY_GAP, type Zone } from './regions.ts';
import { halt, setStage } from './routines/progress.ts';
import type { ActivityOf, Progress, Routine } from './routines/types.ts';
import type { PartHandle, PartState } from './state.ts';
import type { PartOptions, Region } from './types.ts';

export interface SinkOptions extends PartOptions, Region {
  /** Whom it removes: those who are heading for it, which is the default, or everyone who steps in. */
  takes?: 'bound' | 'everyone';
  /** How often it is picked among sinks. With 0 it is used only when asked for by name. */
  weight?: number;
}

export interface Sink extends PartHandle<'sink'> {
  /** A closed sink takes nobody, and those heading for it pick another. */
  open: boolean;
  /** How many it has removed. */
  readonly taken: number;
}

export interface SinkState extends PartState {
  zone: Zone;
  /** The ground nearest its centre. */
  ground: Point;
  takes: 'bound' | 'everyone';
  weight: number;
  open: boolean;
  taken: number;
}

/** Each sink looks for people once in this many ticks. */
const LOOK_PERIOD = 2;
/** Someone who can get no nearer than this many metres has reached a sink: a door may lie in a wall. */
export const DOORSTEP = 1.5;
/** A sink within this many metres of where someone entered is the way they came. */
const SAME_DOOR = 2;
/** Seconds before someone with no way out looks again. */
const RETRY_AFTER = 2;

/** The NPCs who stand in a zone. */
export function findInside(director: Director, zone: Zone): Npc[] {
  const near = director.findNear(zone, reachOf(zone) + STOREY_GAP);
  return near.filter((npc) => distanceTo(zone, director.crowd.getPosition(npc)) <= 0);
}

function isBound(director: Director, npc: Npc, sink: SinkState): boolean {
  const { sim } = director;
  const leader = director.leaderOf(npc);
  const routine = director.state.routines.get(leader);
  if (routine && !routine.suspended) return routine.progress?.part === sink.id;
  const { order } = sim;
  const entity = entityOf(sim, leader);
  const ordered = order.kind[entity] === OrderKind.walk ? !order.passing[entity] : order.settled[entity] === 1;
  const target = { x: order.targetX[entity], y: order.targetY[entity], z: order.targetZ[entity] };
  return ordered && distanceTo(sink.zone, target) <= 0;
}

function take(director: Director, sink: SinkState, npc: Npc): void {
  sink.taken++;
  director.dismiss({ npc, name: sink.name });
}

function chooseSink(director: Director, routine: Routine, name: string | undefined, shunned: number) {
  const { crowd } = director;
  const { npc, origin, dice } = routine;
  const here = crowd.getPosition(npc);
  const { radius, areaCosts } = crowd.getSettings(npc);
  const weightOf = (sink: SinkState) => (name === undefined ? sink.weight : sink.weight || 1);
  let open = director
    .all<SinkState>('sink')
    .filter((sink) => sink.open && sink.id !== shunned && (name === undefined || sink.name === name));
  const isOrigin = (sink: SinkState) => !!origin && distanceTo(sink.zone, origin) < SAME_DOOR;
  // The rest of a group goes through the door that its leader took, and whoever has come to a sink uses it.
  const begun =
    open.find((sink) => sink.id === routine.exit) ??
    open.find((sink) => weightOf(sink) > 0 && !isOrigin(sink) && distanceTo(sink.zone, here) < DOORSTEP / 2);
  while (open.length > 0) {
    const others = open.filter((sink) => !isOrigin(sink));
    const sink = (open.includes(begun!) && begun) || pick(dice, others, weightOf) || pick(dice, open, weightOf);
    if (!sink) break;
    const point = groundIn(director, sink.zone, dice, director.filterOf(npc));
    if (point && crowd.navigation.hasRoute(here, point, { radius, areaCosts })) return { sink, point };
    open = open.filter((other) => other !== sink);
  }
  return undefined;
}

function headOut(director: Director, routine: Routine, progress: Progress, name: string | undefined): boolean {
  const way = chooseSink(director, routine, name, progress.part);
  routine.exit = progress.part = way?.sink.id ?? 0;
  progress.name = way?.sink.name ?? name;
  progress.point = way?.point;
  if (way) director.walk(routine.npc, way.point);
  else {
    halt(director, routine.npc);
    routine.wakeAt = director.now + RETRY_AFTER;
  }
  return !!way;
}

const leave: ActivityHandler<ActivityOf<'leave'>> = {
  start(director, routine, progress, { sink: name }) {
    if (director.all('sink').length === 0) return false;
    if (!headOut(director, routine, progress, name)) progress.stage = 'waiting';
    return true;
  },
  step(director, routine, progress, { sink: name }) {
    const sink = director.get<SinkState>(progress.part);
    if (sink?.open) {
      if (!progress.outcome) return false;
      if (apart(director.crowd.getPosition(routine.npc), progress.point!) < DOORSTEP) {
        take(director, sink, routine.npc);
        return false;
      }
      // Held up at the only way out, it keeps trying.
      if (progress.outcome === 'blocked' && !chooseSink(director, routine, name, sink.id)) return false;
      if (progress.outcome === 'arrived') progress.part = 0;
    }
    setStage(director, routine, headOut(director, routine, progress, name) ? 'going' : 'waiting');
    return false;
  },
};

export const sinks: System<SinkState> = {
  kind: 'sink',
  order: 20,
  activities: { leave },
  close: wakeUsers,
  tick(director) {
    for (const sink of director.all<SinkState>('sink')) {
      if (!sink.open || (director.state.tick + sink.id) % LOOK_PERIOD !== 0) continue;
      const leaving = findInside(director, sink.zone).filter(
        (npc) => sink.takes === 'everyone' || isBound(director, npc, sink),
      );
      for (const npc of leaving) if (director.crowd.has(npc) && director.isOpen(sink)) take(director, sink, npc);
    }
  },
  expose: (director, sink) => ({
    get open() {
      return sink.open;
    },
    set open(open: boolean) {
      checkBoolean(open, 'sink.open');
      sink.open = open;
      if (!open) wakeUsers(director, sink);
    },
    get taken() {
      return sink.taken;
    },
  }),
};

/** Adds a region in which people are removed. Routines find it with `leave`. */
export function addSink(crowd: AnyCrowd, options: SinkOptions): Sink {
  const director = directorOf(crowd, 'addSink');
  const name = 'addSink: options';
  options = readOptions(crowd, options, name, [...REGION_KEYS, 'takes', 'weight']);
  const zone = readZone(options, name);
  const ground = requireGround(director, zone, `${name}.position`, reachOf(zone));
  const { takes = 'bound' } = options;
  checkChoice(takes, `${name}.takes`, ['bound', 'everyone']);
  const weight = readWeight(options.weight, `${name}.weight`);
  const part = director.add(sinks, options, 'addSink', { zone, ground, takes, weight, open: true, taken: 0 });
  return director.handle(part, crowd);
}
