// Following a field. The field picks a point some way ahead, and the NPC's own route and avoidance take it there.
import type { Spot } from '../../navigation/spot.ts';
import { clamp, length, pointOf } from '../../support/maths.ts';
import type { Point } from '../../world/types.ts';
import { draw, roll } from '../chance.ts';
import type { Director } from '../director.ts';
import { isPlain, spotNear, walkTo } from '../ground.ts';
import { apart, distanceTo } from '../regions.ts';
import { halt, setStage } from '../routines/progress.ts';
import type { Progress, Routine } from '../routines/types.ts';
import { bestNode, type Field, fieldFor, filterOfField, type Goal, type GoalSet, trace, type Tree } from './field.ts';

/** Metres, and at least this many seconds of walking, by which the point leads the NPC. */
const LEAD = 10;
const LEAD_TIME = 4;
/** Seconds between looks at the field, and metres that the point must have moved for a new order. */
const LOOK_PERIOD = [0.9, 1.3] as const;
const WORTH_AN_ORDER = 2;
/** The chance at each look of turning to another way, the load at which nobody can, and the seconds for which they stick to it. */
const SWITCH_CHANCE = 0.08;
const HEMMED_IN = 5;
const COMMIT_TIME = 10;
/** Metres from its middle within which a goal counts as small. */
const SMALL_GOAL = 2.5;
/** Ground between walls no more than this many metres apart is a street, and people spread across it. */
const WIDEST_STREET = 16;
const PROBE_STEP = 0.5;
/** The most metres sideways for each metre ahead, and the cost that each metre sideways may add. */
const DRIFT = 0.3;
const DETOUR = 0.3;

/** Metres of plain ground from a spot in one direction. */
function roomFrom(director: Director, spot: Spot, x: number, z: number, filter: number): number {
  for (let room = 0, from = spot; room < WIDEST_STREET; room += PROBE_STEP) {
    const to = walkTo(director, from, from.x + PROBE_STEP * x, from.z + PROBE_STEP * z, filter);
    if (!to || !isPlain(director, to, filter)) return room;
    from = to;
  }
  return Infinity;
}

/** Moves the end of a path toward the walker's own line of the street, as far as that is no real detour. */
function spread(director: Director, field: Field, path: Point[], node: number, side: number): Point {
  const filter = filterOfField(director, field);
  const [start, end] = [path[Math.max(0, path.length - 5)], path.at(-1)!];
  const size = length(end.x - start.x, end.z - start.z);
  const spot = spotNear(director, end, 1, filter);
  if (!spot || size < 1e-6) return end;
  const [x, z] = [(end.z - start.z) / size, (start.x - end.x) / size];
  const left = roomFrom(director, spot, -x, -z, filter);
  const right = left < Infinity ? roomFrom(director, spot, x, z, filter) : Infinity;
  if (left + right > WIDEST_STREET) return end;
  const { cost } = field.free;
  // The drift is reckoned from the line that the walker is on now, not from the one that the field would take.
  const own = (path[0].x - end.x) * x + (path[0].z - end.z) * z;
  const straight = apart(path[0], end) > 0.9 * LEAD ? clamp(own, -left, right) : 0;
  let offset = clamp(side * (left + right) - left, straight - DRIFT * LEAD, straight + DRIFT * LEAD);
  for (let tries = 0; tries < 3; tries++, offset /= 2) {
    const to = walkTo(director, spot, spot.x + offset * x, spot.z + offset * z, filter);
    if (!to) continue;
    const near = bestNode(director, field, to, () => 0);
    if (near >= 0 && cost[near] - cost[node] < DETOUR * Math.abs(offset) + field.lattice.cell) return pointOf(to);
  }
  return end;
}

/** A small goal is walked to the middle of, so that people go straight through a door before it; a large one is entered. */
function pointAtGoal({ zone, ground }: Goal, entry: Point): Point {
  return apart(entry, ground) < SMALL_GOAL || distanceTo(zone, entry) > 0 ? ground : entry;
}

/** The node from which to set out, or -1 where no goal can be reached. */
export function enter(director: Director, field: Field, tree: Tree, point: Point): number {
  const spot = spotNear(director, point, 1, filterOfField(director, field));
  const node = spot ? bestNode(director, field, spot, (each) => tree.cost[each]) : -1;
  return node >= 0 && tree.cost[node] < Infinity ? node : -1;
}

/** One look at the field. True at a goal. `progress.count` is 1 on the last stretch. */
export function followField(director: Director, routine: Routine, progress: Progress, goalSet: GoalSet): boolean {
  const { crowd } = director;
  const { npc, habits } = routine;
  routine.wakeAt = Math.min(progress.until, director.now + draw(routine.dice, LOOK_PERIOD));
  if (crowd.getState(npc) === 'crossing') return false;
  const here = crowd.getPosition(npc);
  if (progress.count === 1 && progress.outcome === 'arrived') return true;
  if (routine.todo.length > 0 && goalSet.goals.some(({ zone }) => distanceTo(zone, here) <= 0)) return true;

  const field = fieldFor(director, goalSet, npc);
  const tree = (habits[1] < goalSet.congestion && field.busy) || field.free;
  const start = enter(director, field, tree, here);
  setStage(director, routine, start < 0 ? 'waiting' : 'going');
  if (start < 0) {
    progress.point = undefined;
    halt(director, npc);
    return false;
  }
  const { x, z } = crowd.getVelocity(npc);
  const { path, node, goal, arrives } = trace(field, tree, start, Math.max(LEAD, LEAD_TIME * length(x, z)));
  const target = arrives
    ? pointAtGoal(goalSet.goals[goal], path.at(-1)!)
    : spread(director, field, path, node, habits[0]);
  const last = arrives ? 1 : 0;
  const { point, outcome } = progress;
  if (point && outcome !== 'arrived' && outcome !== 'unreachable') {
    if (last === progress.count && apart(point, target) < WORTH_AN_ORDER) return false;
    const turnsAway = (point.x - here.x) * (target.x - here.x) + (point.z - here.z) * (target.z - here.z) < 0;
    const hasWayLeft = progress.count === 1 || crowd.getDistanceLeft(npc) > 2 * WORTH_AN_ORDER;
    // A jam comes and goes with those who avoid it. Were all to change their minds at once, they would swing to and fro.
    if (tree === field.busy && hasWayLeft && (turnsAway || progress.goal !== goal) && outcome !== 'blocked') {
      if (field.load[start] > HEMMED_IN || roll(routine.dice) > SWITCH_CHANCE) return false;
      routine.wakeAt = Math.min(progress.until, director.now + Math.min(COMMIT_TIME, apart(here, target) / 2));
    }
  }
  progress.count = last;
  progress.goal = goal;
  director.walk(npc, (progress.point = target));
  return false;
}
