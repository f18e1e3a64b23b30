// An alarm: everyone drops what they are doing and makes for the exits.
import type { AnyCrowd } from '../api/crowd.ts';
import { OrderKind } from '../world/components.ts';
import { entityOf } from '../world/entities.ts';
import type { Npc } from '../world/types.ts';
import { draw } from './chance.ts';
import { readList, readNumber, readOptions, readSpan } from './checks.ts';
import { type Director, directorOf, type System } from './director.ts';
import { checkFields, type Goal, type GoalSet, readGoal } from './flows/field.ts';
import { flows, readCongestion } from './flows/flows.ts';
import { disc, distanceTo, readRegion } from './regions.ts';
import { calm, halt, hurry } from './routines/progress.ts';
import { assign, createRoutine, drop, run, suspend } from './routines/runner.ts';
import type { Haste, Routine } from './routines/types.ts';
import { findInside, type SinkState } from './sinks.ts';
import type { PartHandle } from './state.ts';
import type { Activity, PartOptions, Region, Span } from './types.ts';

export interface AlarmOptions extends PartOptions {
  /** Where people leave. The default is every sink, for as long as it is open. */
  exits?: readonly Region[];
  /** Seconds before each person reacts. The default is [0.5, 3]. */
  delay?: Span;
  /** The urgency that they leave with, from 0 to 1. The default is 0.5. */
  urgency?: number;
  /** The share of people who go to another exit when that is quicker than a jam. The default is 0.6. */
  congestion?: number;
}

export interface Alarm extends PartHandle<'alarm'> {
  /** How many have yet to leave. */
  readonly remaining: number;
  /** Calls it off. Those who are left go back to what they were doing. */
  dispose(): void;
}

interface AlarmState extends GoalSet {
  /** The sinks that are its exits, when it was given none. */
  sinks?: number[];
  delay: Span;
  urgency: number;
  /** Who has yet to react, and when they will. */
  unaware: Map<Npc, number>;
  /** Who has, with what to give back when it is called off. */
  leaving: Map<Npc, { haste: Haste; routine?: Routine }>;
}

const DELAY = [0.5, 3] as const;
const URGENCY = 0.5;
/** An exit with no ground in it is left by way of the nearest ground, within this many metres. */
const THRESHOLD = 0.5;
/** The most people who react in one tick. */
const MOST_REACTIONS = 100;

/** What an NPC is doing, as a routine to go back to. */
function setAside(director: Director, npc: Npc): Routine | undefined {
  const { sim } = director;
  const routine = director.state.routines.get(npc);
  if (routine && !routine.suspended) {
    suspend(director, routine);
    return routine;
  }
  const entity = entityOf(sim, npc);
  const plan = sim.plans.get(entity);
  const { kind, targetX, targetY, targetZ } = sim.order;
  let todo: Activity[] = [];
  if (plan?.kind === 'route' && plan.loop) todo = [{ do: 'patrol', points: plan.points }];
  else if (plan?.kind === 'route') todo = plan.points.slice(plan.index).map((to) => ({ do: 'goTo', to }));
  else if (kind[entity] === OrderKind.walk)
    todo = [{ do: 'goTo', to: { x: targetX[entity], y: targetY[entity], z: targetZ[entity] } }];
  return todo.length > 0 ? createRoutine(director, npc, todo) : routine;
}

function react(director: Director, alarm: AlarmState, npc: Npc): void {
  alarm.unaware.delete(npc);
  const leads = director.leaderOf(npc) === npc;
  const routine = leads ? setAside(director, npc) : undefined;
  alarm.leaving.set(npc, { haste: hurry(director, npc, alarm.urgency), routine });
  if (leads) assign(director, npc, [{ do: 'flow', flow: alarm.name }], { flow: alarm.id, loop: true });
}

function followSinks(director: Director, alarm: AlarmState): void {
  const open = director.all<SinkState>('sink').filter((sink) => sink.open);
  if (open.length === alarm.sinks!.length && open.every(({ id }, i) => id === alarm.sinks![i])) return;
  alarm.sinks = open.map(({ id }) => id);
  alarm.goals = open.map(({ zone, ground }) => ({ zone, ground }));
  alarm.fields = [];
}

function letOut(director: Director, alarm: AlarmState, { zone, ground }: Goal, exit: number): void {
  const inside = findInside(director, zone);
  if (distanceTo(zone, ground) > -THRESHOLD) inside.push(...findInside(director, disc(ground, THRESHOLD)));
  for (const npc of inside) {
    const routine = director.state.routines.get(director.leaderOf(npc));
    const bound = director.crowd.has(npc) && routine?.flow === alarm.id && !routine.suspended;
    if (bound) director.dismiss({ npc, name: alarm.name, exit });
  }
}

export const alarms: System<AlarmState> = {
  kind: 'alarm',
  order: 10,
  open(director, alarm) {
    director.use(flows);
    checkFields(director, alarm);
  },
  tick(director) {
    const [alarm] = director.all<AlarmState>('alarm');
    if (!alarm) return;
    if (alarm.sinks) followSinks(director, alarm);
    checkFields(director, alarm);
    let reactions = 0;
    for (const [npc, time] of alarm.unaware)
      if (time <= director.now && reactions++ < MOST_REACTIONS) react(director, alarm, npc);
    if (director.state.tick % 2 === 0) alarm.goals.forEach((goal, exit) => letOut(director, alarm, goal, exit));
  },
  spawned(director, npc) {
    const [alarm] = director.all<AlarmState>('alarm');
    alarm?.unaware.set(npc, director.now + draw(alarm.dice, alarm.delay));
  },
  removed(director, npc) {
    const [alarm] = director.all<AlarmState>('alarm');
    if (!alarm) return;
    const routine = alarm.leaving.get(npc)?.routine;
    const successor = director.partyOf(npc)[1];
    if (routine && successor !== undefined) {
      const haste = alarm.leaving.get(successor)?.haste ?? hurry(director, successor, alarm.urgency);
      alarm.unaware.delete(successor);
      alarm.leaving.set(successor, { haste, routine: { ...routine, npc: successor } });
    }
    alarm.unaware.delete(npc);
    alarm.leaving.delete(npc);
  },
  close(director, alarm) {
    for (const [npc, { haste, routine }] of alarm.leaving) {
      calm(director, haste);
      const present = director.state.routines.get(npc);
      // The game has given this one a routine of its own since, or an order.
      if (present?.flow !== alarm.id) continue;
      drop(director, npc);
      if (present.suspended) {
        if (routine) director.state.routines.set(npc, { ...routine, suspended: true, wakeAt: Infinity });
      } else if (routine) run(director, routine);
      else halt(director, npc);
    }
  },
  expose: (director, alarm) => ({
    get remaining() {
      return director.isOpen(alarm) ? alarm.unaware.size + alarm.leaving.size : 0;
    },
  }),
};

/** Sends everyone to the exits, where they are removed. Sources and populations pause until it is disposed. */
export function raiseAlarm(crowd: AnyCrowd, options: AlarmOptions = {}): Alarm {
  const director = directorOf(crowd, 'raiseAlarm');
  const name = 'raiseAlarm: options';
  options = readOptions(crowd, options, name, ['exits', 'delay', 'urgency', 'congestion']);
  if (director.all('alarm').length > 0)
    throw new Error('raiseAlarm: an alarm is sounding already. Dispose that one first.');
  const { exits } = options;
  if (exits === undefined && director.all('sink').length === 0)
    throw new RangeError('raiseAlarm: there is no way out. Give options.exits, or add a sink first.');
  const read = (exit: Region, at: string) => readGoal(director, readRegion(exit, at), at);
  const alarm = director.add(alarms, options, 'raiseAlarm', {
    goals: exits === undefined ? [] : readList(exits, `${name}.exits`, 1, read),
    sinks: exits === undefined ? [] : undefined,
    congestion: readCongestion(options.congestion, `${name}.congestion`),
    fields: [],
    delay: readSpan(options.delay ?? DELAY, `${name}.delay`),
    urgency: readNumber(options.urgency ?? URGENCY, `${name}.urgency`, 0, 1),
    unaware: new Map(),
    leaving: new Map(),
  });
  for (const npc of director.crowd.getNpcs()) alarms.spawned!(director, npc);
  return director.handle(alarm, crowd);
}
