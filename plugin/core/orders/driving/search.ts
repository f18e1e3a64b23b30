// Hybrid A* (Dolgov, Thrun, Montemerlo and Diebel 2008): short legs from pose to pose, of which each cell of place and
// facing keeps one, and a shot at the goal to finish. The route is its estimate, and it ends a horizon further along that.
import { LINK, TURN } from '../../navigation/routing/corners.ts';
import { SAME_STOREY } from '../../navigation/routing/path.ts';
import { copySpot, Spot } from '../../navigation/spot.ts';
import { atan2, cos, length, type Point, sin, TAU, wrap } from '../../support/maths.ts';
import { OrderKind } from '../../world/components.ts';
import type { Reads } from '../state.ts';
import { aimShot, shot } from './shots.ts';
import { type Aim, type Drive, type Leg, Pose, type Search } from './state.ts';
import { car, sweep } from './sweep.ts';

/** The estimate counts this many times the cost so far, which finds a good path far sooner than the best. */
const GREED = 1.4;
/** A path reaches this many turning circles and seconds along the route, and far enough to brake before its end. */
const HORIZON_CIRCLES = 6;
const HORIZON_TIME = 3;
/** Corners are passed this many metres off, plus half the spine, or in the middle of a narrower gap. */
const CLEARANCE = 0.4;
/** However small its circle, a body lines up with a far corner over this many metres. */
const LINING_STEP = 1;
/** A pose that has come another way may rejoin the route up to this many corners on. */
const CORNERS_SKIPPED = 4;
/** A swerve tries lanes at these shares of the room to each side, which counts up to a metre plus this many radii. */
const LANES = [0.92, -0.92, 0.65, -0.65, 0.35, -0.35];
const WIDEST_LANE = 2;
/** What a metre in reverse costs a follower. */
const CHASING_BACK = 8;
/** The share of the arrival radius that a path may use, and the radians by which it may miss a facing. */
const NEAR_ENOUGH = 0.7;
export const FACING_SLACK = 0.08;

/** What the order in hand asks at its goal: how near, which facing or NaN, and where it goes next. */
export const goal = { within: 0.5, facing: 0.5, next: undefined as Point | undefined, horizon: 0.5 };

const [spot, out, trial] = [new Spot(), new Spot(), new Pose()];
const leg = { bend: 0.5, run: 0.5 };
const key = new Float64Array(1);

export const apart = (a: Point, b: Point) => length(a.x - b.x, a.z - b.z);

export function loadGoal(
  { order, plans, traits }: Reads<'traits' | 'order' | 'plans'>,
  entity: number,
  drive: Drive,
): void {
  const plan = plans.get(entity);
  const [x, z] = [order.restX[entity], order.restZ[entity]];
  goal.next =
    order.passing[entity] && !drive.link && plan?.kind === 'route'
      ? plan.points[(plan.index + 1) % plan.points.length]
      : undefined;
  goal.facing = (x || z) && !order.passing[entity] && !drive.bearing && !drive.link ? atan2(x, z) : NaN;
  goal.within =
    drive.link || drive.bearing
      ? 0.1
      : order.within[entity] * (order.kind[entity] === OrderKind.walk ? NEAR_ENOUGH : 0.5);
  if (order.kind[entity] === OrderKind.steer)
    car.pace = Math.max(car.pace, length(order.targetX[entity], order.targetZ[entity]));
  // A target that moves would get away from one who backs after it.
  if (order.kind[entity] === OrderKind.follow && car.back) car.back = CHASING_BACK;
  goal.horizon =
    (HORIZON_CIRCLES * car.circle + HORIZON_TIME * car.pace + (3 * car.pace * car.pace) / traits.acceleration[entity]) *
    (drive.bearing ? 0.5 : 1);
}

/** The route's corners as far as its end or its first link. */
export function listAims({ router }: Reads<'router'>, entity: number, drive: Drive, start: Point): Aim[] {
  drive.link = false;
  if (drive.bearing) return [{ ...drive.goal, rest: 0 }];
  const { integers } = router.routes.corners;
  const points = router.corners(entity);
  const aims: Aim[] = [];
  for (let i = 0, corner = 0; (corner = router.readNext(entity, corner, spot)); i++) {
    const turn = integers[corner + TURN];
    if (turn && car.surface.locate(spot, CLEARANCE, car.filter)) {
      const [before, after] = [points[i - 1] ?? start, points[i + 1]];
      const [into, onward] = [apart(before, spot) + 1e-6, apart(spot, after) + 1e-6];
      const x = (spot.x - before.x) / into + (after.x - spot.x) / onward;
      const z = (spot.z - before.z) / into + (after.z - spot.z) / onward;
      const away = (turn * (2 * CLEARANCE + car.spine)) / (length(x, z) + 1e-6);
      out.x = spot.x + away * z;
      out.z = spot.z - away * x;
      car.surface.slide(spot, out, car.filter);
    }
    aims.push({ x: (points[i].x + spot.x) / 2, y: points[i].y, z: (points[i].z + spot.z) / 2, rest: 0 });
    if ((drive.link = integers[corner + LINK] !== 0)) break;
  }
  for (let i = aims.length - 1; i-- > 0;) aims[i].rest = aims[i + 1].rest + apart(aims[i], aims[i + 1]);
  return aims;
}

const bearingOf = (pose: Pose, aim: Point) => wrap(atan2(aim.x - pose.x, aim.z - pose.z) - pose.angle);

function sees(pose: Pose, aim: Point): boolean {
  out.x = aim.x;
  out.z = aim.z;
  return car.surface.sees(pose, out, car.filter) && Math.abs(out.y - aim.y) < SAME_STOREY;
}

/** Moves the pose's corner on, and estimates what is left. */
function estimate({ aims }: Search, pose: Pose): void {
  let aim = aims[pose.corner];
  for (let i = pose.corner + 1; i < aims.length && i <= pose.corner + CORNERS_SKIPPED; i++) {
    const near = i === pose.corner + 1 && apart(pose, aim) < 2 * car.circle + 1;
    if ((near || apart(pose, aims[i]) < aim.rest - aims[i].rest) && sees(pose, aims[i])) aim = aims[(pose.corner = i)];
  }
  const distance = apart(pose, aim);
  const turn = Math.abs(bearingOf(pose, aim));
  pose.left = distance + aim.rest + car.circle * (turn - sin(turn));
  if (aim.rest === 0) pose.left = aimShot(pose, aim, goal.facing);
}

/** Whether there is room to drive on from a pose: a quarter turn to either side, or as far straight on. */
const hasWayOut = (pose: Pose) =>
  [-1, 0, 1].some((side) =>
    sweep(Object.assign(trial, pose), { bend: side / car.circle, run: (TAU / 4) * car.circle }),
  );

/** Whether the body can have braked to a halt within so many metres. */
const hasStopped = (driven: number) => driven > car.stopping - 0.1;

const cellOf = ({ step }: Search, { x, y, z, angle, driven }: Pose) =>
  ((Math.floor(x / step) & 511) << 21) |
  ((Math.floor(z / step) & 511) << 12) |
  (+hasStopped(driven) << 11) |
  ((Math.floor(y / 2) & 7) << 8) |
  (Math.round((wrap(angle) * car.circle) / step) & 255);

/** Adds the pose at the end of a leg, and returns it; or 0 when a wall is in the way. */
function extend(search: Search, parent: number, next: Leg): number {
  const from = search.poses[parent];
  // It cannot change gear before it has stopped.
  if (from.run * next.run < -1e-4 && !hasStopped(from.driven)) return 0;
  const pose = Object.assign(new Pose(), from);
  pose.parent = parent;
  return sweep(pose, next) ? search.poses.push(pose) - 1 : 0;
}

/** Puts a pose in the open list. */
function offer(search: Search, index: number, arrived = false): void {
  const { poses, aims } = search;
  const pose = poses[index];
  const end = aims.at(-1)!;
  estimate(search, pose);
  const there = apart(pose, end) < goal.within && !(Math.abs(wrap(pose.angle - goal.facing)) > FACING_SLACK);
  if (
    (arrived || there) &&
    pose.corner === aims.length - 1 &&
    Math.abs(pose.y - end.y) < SAME_STOREY + apart(pose, end)
  ) {
    pose.corner = aims.length;
    pose.left = apart(pose, end);
    if (goal.next) pose.left += aimShot(pose, goal.next, NaN) - apart(pose, goal.next);
    if ((!car.back || goal.next) && Number.isNaN(goal.facing) && !hasWayOut(pose)) pose.left += TAU * car.circle;
  }
  pose.done = pose.corner === aims.length || pose.left < poses[0].left - goal.horizon;
  const price = (of: Pose) => of.cost + GREED * of.left;
  if (pose.done && (!search.found || price(pose) < price(poses[search.found]))) search.found = index;
  key[0] = price(pose);
  search.open.push(index, key, 0);
}

/** Tries the way that would be best with no walls. A nose that meets a wall at the goal has arrived. */
function shoot(search: Search, from: number, facing: number): void {
  const { poses, found } = search;
  aimShot(poses[from], search.aims.at(-1)!, facing);
  const index = extend(search, from, shot[0]);
  if (!index) return;
  const { bend, run } = shot[1];
  const far = Math.abs(run) > 2 * goal.horizon;
  const spare = far || !Number.isNaN(facing) ? 0 : goal.within + car.spine;
  for (let cut = 0, end = 0; !end && cut <= (spare ? 3 : 0); cut++) {
    leg.bend = bend;
    leg.run = Math.sign(run) * (far ? 1.1 * goal.horizon : Math.max(0, Math.abs(run) - (cut * spare) / 3));
    end = extend(search, index, leg);
    if (!end && Math.abs(run) > goal.horizon) return;
    if (end && !far) end = extend(search, end, shot[2]);
    if (end) offer(search, end, !far);
  }
  // An arrival that is bad for what comes after it is tried at a slant.
  const { angle, left } = poses[search.found];
  if (spare && search.found !== found && left > 1)
    for (const eighths of [-1, 1, -2, 2]) shoot(search, from, angle + (eighths * TAU) / 8);
}

export function beginSearch(search: Search, start: Pose, aims: Aim[], step: number): void {
  const root = Object.assign(new Pose(), start);
  Object.assign(search, { aims, step, poses: [root], closed: new Set(), found: 0, nearest: 0 });
  search.open.size = root.corner = root.cost = key[0] = 0;
  estimate(search, root);
  search.open.push(0, key, 0);
  // The soonest change of gear. With whole steps only, one who keeps planning again would put it off for ever.
  const halt =
    car.back && !hasStopped(root.driven) && extend(search, 0, { bend: 0, run: Math.sign(root.run) * car.stopping });
  if (halt) offer(search, halt);
}

/** Adds gentle changes of lane within so many metres, which are finer than the steps of a search. */
export function changeLanes(search: Search, within: number, past: number): void {
  const [root] = search.poses;
  for (const lane of LANES) {
    const widest = Math.sign(lane) * (WIDEST_LANE * car.radius + 1);
    out.x = root.x + widest * cos(root.angle);
    out.z = root.z - widest * sin(root.angle);
    copySpot(root, spot);
    car.surface.slide(spot, out, car.filter);
    const offset = lane * (apart(root, spot) + 1e-3);
    leg.run = Math.max(Math.sqrt(car.circle * Math.abs(offset)), within / 2);
    leg.bend = offset / (leg.run * leg.run);
    let index = extend(search, 0, leg);
    leg.bend = -leg.bend;
    index &&= extend(search, index, leg);
    index &&= extend(search, index, { bend: 0, run: past });
    if (!index) continue;
    offer(search, index);
    if (search.aims.length === 1 && !search.poses[index].done) shoot(search, index, goal.facing);
  }
}

/** Searches until the car has done so much work. True when there is no more to do. */
export function runSearch(search: Search, work: number): boolean {
  const { poses, open, closed, aims, step } = search;
  while (open.size > 0) {
    if (car.work >= work) return false;
    const index = open.pop();
    const pose = poses[index];
    if (pose.done) break;
    const cell = cellOf(search, pose);
    if (closed.has(cell)) continue;
    closed.add(cell);
    // Polygons do not outlast a change of the mesh, or a save.
    copySpot(pose, spot);
    if (!car.surface.locate(spot, 0.01, car.filter)) continue;
    pose.poly = spot.poly;
    const aim = aims[pose.corner];
    const nearer = pose.left + 0.1 * pose.cost <= poses[search.nearest].left + 0.1 * poses[search.nearest].cost;
    if (nearer) search.nearest = index;
    if (aim.rest === 0 && (nearer || apart(pose, aim) < 4 * car.circle)) shoot(search, index, goal.facing);
    // Hard over to each side, straight on, and the arc that ends in line with the corner; then the first three in reverse.
    for (let move = 0; move < (car.back ? 7 : 4); move++) {
      leg.bend = ((move % 4) - 1) / car.circle;
      leg.run = (move > 3 ? -step : step) * (leg.bend === 0 ? 1.5 : 1);
      if (move === 3) {
        const bearing = bearingOf(pose, aim);
        leg.run = Math.max(step, Math.min(LINING_STEP, apart(pose, aim) / 3));
        leg.bend = bearing / leg.run;
        if (Math.abs(leg.bend) * car.circle > 1 || Math.abs(bearing) > 1) continue;
      }
      const next = extend(search, index, leg);
      if (!next) continue;
      if (closed.has(cellOf(search, poses[next]))) poses.pop();
      else offer(search, next);
    }
  }
  return true;
}

/** The legs from the start of a search to one of its poses. */
export function legsTo({ poses }: Search, index: number): Leg[] {
  const legs: Leg[] = [];
  for (; index > 0; index = poses[index].parent) {
    const { bend, run, driven, parent } = poses[index];
    if (driven > poses[parent].driven) legs.unshift({ bend, run });
  }
  return legs;
}
