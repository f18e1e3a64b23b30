// When a path is searched for, and for how long. A short search answers within the decision. If it fails, the driver
// asks for a long one, which runs over several frames from a place a little way ahead, one driver at a time.
import { pointOf } from '../../support/maths.ts';
import { Cause } from '../../world/components.ts';
import type { Reads, Writes } from '../state.ts';
import { apart, beginSearch, changeLanes, goal, legsTo, listAims, loadGoal, runSearch } from './search.ts';
import { type Drive, type Leg, Pose, Search } from './state.ts';
import { car, loadCar, sweep } from './sweep.ts';
import { traffic, type TrafficState, watchTraffic } from './traffic.ts';

/** Work, in pieces of a leg: for each kind of search in one slice, for one short search, and for a long one. */
const SLICE_WORK = 1200;
const SHORT_WORK = 800;
const LONG_WORK = { least: 20_000, shared: 200_000 };
/** A search steps this many radians round the turning circle. A short one steps no more than this many metres. */
const STEP = 0.4;
const SHORT_STEP = 1.2;
/** A long search that runs out of poses starts again with steps half as long, down to this many radians. */
const FINEST_STEP = 0.09;
/** An unfinished path is trusted up to this many turning circles from its end. */
const DOUBTED = 3;
/** A swerve must save this much cost, and add no more than this length, m. */
const WORTH = 0.2;
const LONGEST_SWERVE = 3;
/** Seconds for which a body with no drivable way pivots before it asks again: enough to turn about. */
const LOST_TIME = 5;

export type PlanningState = TrafficState & Reads<'order' | 'router'> & Writes<'driving' | 'choice'>;

const short = /* @__PURE__ */ new Search();
const start = new Pose();

const lengthOf = (path: Leg[]) => path.reduce((sum, { run }) => sum + Math.abs(run), 0);

/** Metres of route beyond the end of a path. */
export const distanceBeyond = ({ beyond }: Drive, end: Pose) =>
  beyond[0] ? apart(end, beyond[0]) + beyond[0].rest : 0;

function cutPath(path: Leg[], metres: number): Leg[] {
  return path.flatMap(({ bend, run }) => {
    const kept = Math.min(metres, Math.abs(run));
    metres -= kept;
    return kept > 0 ? { bend, run: Math.sign(run) * kept } : [];
  });
}

function adopt(drive: Drive, search: Search, index: number, before: Leg[]): void {
  drive.path = [...before, ...legsTo(search, index)];
  drive.beyond = search.aims.slice(search.poses[index].corner);
  drive.askedAt = drive.lostFor = 0;
  drive.end = pointOf(search.poses[index]);
  drive.deadEnd = drive.stale = false;
}

/** Whether a search got anywhere, though not far enough. */
const gained = ({ poses, nearest }: Search) => poses[nearest].left < poses[0].left - 0.2 * car.circle;

/** Looks for a path from the car's own pose, and takes it if, with the route beyond, it beats a cost and a length. */
function searchShort(
  sim: PlanningState,
  entity: number,
  drive: Drive,
  from: Pose,
  toBeat: number,
  longest: number,
): boolean {
  const aims = listAims(sim, entity, drive, from);
  loadGoal(sim, entity, drive);
  beginSearch(short, from, aims, Math.min(SHORT_STEP, STEP * car.circle));
  const { clear, firm } = traffic;
  if (clear < traffic.look && from.run >= 0)
    changeLanes(short, 0.8 * clear, 0.2 * clear + 4 * (car.spine + car.radius));
  runSearch(short, SHORT_WORK);
  sim.driving.credit -= car.work;
  // Those of the path that it has, in case it keeps that.
  Object.assign(traffic, { clear, firm });
  const index = short.found || (drive.bearing && gained(short) ? short.nearest : 0);
  const { cost, left, corner, driven } = short.poses[index];
  if (drive.lostFor > 0 && driven < car.circle) return false;
  const rest = corner < aims.length ? left : 0;
  if (!index || cost + rest >= toBeat || driven + rest > longest) return false;
  adopt(drive, short, index, []);
  return true;
}

/** After a short search has failed: drives on as far as is safe, and asks for a long one from there. */
function askLong(sim: Reads<'clock'>, drive: Drive, held: boolean): void {
  const hopeful = drive.stale ? legsTo(short, short.nearest) : drive.path;
  const trusted = held ? 0 : lengthOf(hopeful) - DOUBTED * car.circle;
  drive.path = trusted > car.stopping ? cutPath(hopeful, trusted) : cutPath(drive.path, 2 * car.stopping);
  drive.beyond = short.aims;
  drive.askedAt = sim.clock.tick + 1;
  drive.stale = true;
}

/** Gives the searches their work for one slice. */
export function planDrives(sim: PlanningState & Reads<'clock'>): void {
  const { driving } = sim;
  const { drives, search } = driving;
  driving.credit = SLICE_WORK;
  let entity = 0;
  let asking = 0;
  for (const [other, { askedAt }] of drives) {
    if (!sim.identity.kind[other] || !sim.mobility.turnRadius[other]) drives.delete(other);
    else if (askedAt && sim.mobility.onPath[other] && (!asking++ || askedAt < drives.get(entity)!.askedAt))
      entity = other;
  }
  const drive = drives.get(entity);
  if (!drive) return;
  loadCar(sim, entity, start);
  loadGoal(sim, entity, drive);
  watchTraffic(sim, entity, start);
  if (search.entity !== entity || search.askedAt !== drive.askedAt) {
    const aims = listAims(sim, entity, drive, start);
    if (aims.length === 0) return void (drive.askedAt = 0);
    for (const leg of drive.path) sweep(start, leg);
    beginSearch(search, start, aims, STEP * car.circle);
    Object.assign(search, { entity, askedAt: drive.askedAt, work: 0 });
  }
  car.stopping = 0;
  const over = runSearch(search, SLICE_WORK);
  search.work += car.work;
  const most = search.found || drive.bearing ? 0 : LONG_WORK.shared / asking;
  if (!over && search.work < Math.max(LONG_WORK.least, most)) return;
  if (over && !search.found && search.step > 2 * FINEST_STEP * car.circle)
    return beginSearch(search, search.poses[0], search.aims, search.step / 2);

  adopt(drive, search, search.found || (gained(search) ? search.nearest : 0), drive.path);
  drive.deadEnd = !search.found;
  sim.choice.cause[entity] ||= Cause.threat;
  search.entity = search.poses.length = 0;
  search.closed.clear();
}

/** Keeps the path of the car in hand good for its goal. `end` is where it has just been swept to, through the traffic. */
export function replan(
  sim: PlanningState & Reads<'clock'>,
  entity: number,
  drive: Drive,
  from: Pose,
  end: Pose,
  held: boolean,
): void {
  const ahead = lengthOf(drive.path);
  if (drive.askedAt) return;
  if ((drive.deadEnd || (drive.link && drive.beyond.length === 0)) && !drive.stale) {
    if (ahead > 0) return;
    drive.deadEnd = false;
    drive.lostFor = LOST_TIME;
  }
  const stale = drive.stale || (drive.beyond.length > 0 && ahead < goal.horizon / 2);
  // Swerves leave half of the work to those who have no path at all.
  if (sim.driving.credit <= (stale ? 0 : SLICE_WORK / 2)) {
    if (stale) sim.choice.cause[entity] = Cause.threat;
    return;
  }
  if (!stale && traffic.paid < WORTH) return;
  const rest = stale ? Infinity : distanceBeyond(drive, end);
  // Whoever is in the way will have gone before it is back from a long way round.
  const detour = drive.heldFor > 0 ? Infinity : LONGEST_SWERVE;
  if (searchShort(sim, entity, drive, from, end.cost + rest - WORTH, ahead + rest + detour)) return;
  if ((stale || held) && drive.lostFor === 0) askLong(sim, drive, held);
}
