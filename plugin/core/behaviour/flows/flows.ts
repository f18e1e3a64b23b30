// Flow fields, after Sakuma, Mukai and Kuriyama (2005): one way-finding for a whole stream of people.
import type { AnyCrowd } from '../../api/crowd.ts';
import { checkBoolean, checkKeys } from '../../support/checks.ts';
import { length } from '../../support/maths.ts';
import { toMetres } from '../../support/vectors.ts';
import type { Npc, Point } from '../../world/types.ts';
import { pick } from '../chance.ts';
import { readList, readNumber, readOptions, readPoint } from '../checks.ts';
import { type ActivityHandler, type Director, directorOf, type System } from '../director.ts';
import { requireGround } from '../ground.ts';
import { wakeUsers } from '../places.ts';
import { readRegion } from '../regions.ts';
import { after } from '../routines/progress.ts';
import { assign } from '../routines/runner.ts';
import type { ActivityOf } from '../routines/types.ts';
import type { PartHandle } from '../state.ts';
import type { PartOptions, Region } from '../types.ts';
import { checkFields, fieldFor, type GoalSet, readGoal, trace } from './field.ts';
import { enter, followField } from './following.ts';
import { joinLane, type Lane, laneDirection } from './lanes.ts';

export interface GoalFlowOptions extends PartOptions {
  /** Everyone heads for whichever of these is the least walk away. */
  goals: readonly Region[];
  /** The share of people who go another way when that is quicker than a jam. The default is 0.6. */
  congestion?: number;
}

export interface LaneFlowOptions extends PartOptions {
  /** The middle of the lane, in the order that it is walked. */
  lane: readonly Point[];
  /** The default is 2 m. */
  width?: number;
  loop?: boolean;
}

export type FlowOptions = GoalFlowOptions | LaneFlowOptions;

export interface Flow extends PartHandle<'flow'> {
  /** Has an NPC follow it, in place of any routine. */
  send(npc: Npc): void;
  /** The way that it leads at a point, as a unit vector; undefined at a goal, and where none can be reached. */
  getDirection(point: Point): Point | undefined;
}

interface FlowState extends GoalSet {
  lane?: Lane;
}

const CONGESTION = 0.6;
const LANE_WIDTH = 2;
/** Metres of the way over which its direction is taken. */
const DIRECTION_SPAN = 2;

export const readCongestion = (share: unknown, name: string) => readNumber(share ?? CONGESTION, name, 0, 1);

const flow: ActivityHandler<ActivityOf<'flow'>> = {
  start(director, routine, progress, { flow: name, seconds }) {
    const named = () => pick(routine.dice, director.named<FlowState>('flow', name), () => 1);
    const part = routine.flow === undefined ? named() : director.get<FlowState>(routine.flow);
    if (!part) return false;
    progress.part = part.id;
    routine.wakeAt = progress.until = after(director, routine, seconds);
    if (!part.lane) return !followField(director, routine, progress, part);
    joinLane(director, routine, part.lane);
    return true;
  },
  step(director, routine, progress) {
    const part = director.get<FlowState>(progress.part);
    if (!part || director.now >= progress.until) return true;
    if (!part.lane) return followField(director, routine, progress, part);
    routine.wakeAt = progress.until;
    return progress.outcome === 'arrived' || progress.outcome === 'unreachable';
  },
};

function directionAt(director: Director, part: FlowState, point: Point): Point | undefined {
  if (part.lane) return laneDirection(part.lane, point);
  const field = fieldFor(director, part);
  const start = enter(director, field, field.free, point);
  if (start < 0 || field.free.cost[start] === 0) return undefined;
  const end = trace(field, field.free, start, DIRECTION_SPAN).path.at(-1)!;
  const size = length(end.x - point.x, end.z - point.z) || 1;
  return { x: (end.x - point.x) / size, y: 0, z: (end.z - point.z) / size };
}

export const flows: System<FlowState> = {
  kind: 'flow',
  order: 70,
  activities: { flow },
  open: checkFields,
  close: wakeUsers,
  tick(director) {
    for (const part of director.all<FlowState>('flow')) checkFields(director, part);
  },
  expose: (director, part, units) => ({
    send(npc: Npc) {
      director.requireOpen(part, 'send');
      director.requireNpc(npc, 'send: npc');
      assign(director, npc, [{ do: 'flow', flow: part.name }], { flow: part.id });
    },
    getDirection(point: Point) {
      director.requireOpen(part, 'getDirection');
      return directionAt(director, part, readPoint(toMetres(point, units), 'getDirection: point'));
    },
  }),
};

function readLane(director: Director, options: LaneFlowOptions, name: string): Lane {
  checkKeys(options, name, ['name', 'lane', 'width', 'loop']);
  const { loop = false } = options;
  checkBoolean(loop, `${name}.loop`);
  const given = readList(options.lane, `${name}.lane`, 2, (point, at) =>
    requireGround(director, readPoint(point, at), at),
  );
  const isRepeat = (point: Point, i: number) => {
    const next = given[i + 1] ?? (loop ? given[0] : undefined);
    return next && length(next.x - point.x, next.z - point.z) < 0.01;
  };
  const points = given.filter((point, i) => !isRepeat(point, i));
  if (points.length < 2) throw new RangeError(`${name}.lane needs at least two points that lie apart.`);
  return { points, loop, width: readNumber(options.width ?? LANE_WIDTH, `${name}.width`, 0, 100, 'metres') };
}

/** Adds a flow to `goals`, worked out from the navmesh, or along a drawn `lane`. Routines follow it with `flow`. */
export function addFlow(crowd: AnyCrowd, options: FlowOptions): Flow {
  const director = directorOf(crowd, 'addFlow');
  const name = 'addFlow: options';
  options = readOptions(crowd, options, name, ['goals', 'congestion', 'lane', 'width', 'loop']);
  const own: Omit<FlowState, 'id' | 'kind' | 'name' | 'dice'> = { goals: [], congestion: 0, fields: [] };
  if ('lane' in options) own.lane = readLane(director, options, name);
  else {
    checkKeys(options, name, ['name', 'goals', 'congestion']);
    own.goals = readList(options.goals, `${name}.goals`, 1, (goal, at) => readGoal(director, readRegion(goal, at), at));
    own.congestion = readCongestion(options.congestion, `${name}.congestion`);
  }
  return director.handle(director.add(flows, options, 'addFlow', own), crowd);
}
