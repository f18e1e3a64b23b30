// Simple traffic: cars keep their lane, and follow by the intelligent driver model (Treiber, Hennecke and Helbing 2000).
import { handleOf } from '../../world/entities.ts';
import { TICK } from '../../world/clock.ts';
import { draw, roll } from '../chance.ts';
import type { Director } from '../director.ts';
import { SIDE_MARGIN } from './gaps.ts';
import { acrossOf, alongOf, gapToCrossing, isLevelWith, isOnRoad, pointOn, SIGHT, willStop } from './state.ts';
import type { CrossingState, RoadState, VehicleState } from './state.ts';

export const CAR_WIDTH = 1.8;
export const CAR_LENGTH = 4.4;
/** Each car's length and free speed, as shares of the usual. */
const LENGTHS = [0.9, 1.1] as const;
const SPEEDS = [0.96, 1.04] as const;
/** The model's acceleration and comfortable braking, m/s²; its time gap, s; and its gap at rest, m. */
const ACCELERATION = 1.6;
const BRAKING = 2.5;
const TIME_GAP = 1;
const REST_GAP = 2;
/** The hardest braking in an emergency, m/s². */
const EMERGENCY_BRAKING = 8;
/** A vehicle slower than this, in m/s, may be about to stop. */
const QUEUEING = 5;
/** Cars enter this many metres before the road starts, so that people at its ends see them coming. */
const RUN_UP = 1.5 * SIGHT;
/** The most cars that wait to enter one lane. */
const BACKLOG = 5;
/** Seconds by which someone must be clear of a car's path for its driver not to brake. */
const CLEAR_BY = 0.8;
/** A vehicle slower than this, in m/s, with someone within this many metres, is solid. */
const SOLID_UNDER = 1.5;
const SOLID_WITHIN = 3;
/** Seconds after its last move at which a vehicle of the game's stands still. */
export const STALE_AFTER = 0.5;

/** Everyone on or beside the road, as s, t, speed across, and radius. */
const people: number[] = [];
/** The hardest braking asked of the car in hand, as the model's (wanted gap / gap)². */
const need = { most: 0.5 };

function findPeople({ sim }: Director, road: RoadState): void {
  const { active, current, motion } = sim;
  people.length = 0;
  for (let i = -active.bodyCount; i < active.npcCount; i++) {
    const entity = i < 0 ? active.bodies[-1 - i] : active.npcs[i];
    const t = acrossOf(road, current.x[entity], current.z[entity]);
    if (Math.abs(t) > road.halfWidth + 1 || !sim.identity.kind[entity]) continue;
    const s = alongOf(road, current.x[entity], current.z[entity]);
    if (s < 0 || s > road.length || !isLevelWith(road, s, current.y[entity])) continue;
    if (i < 0 && road.vehicles.some(({ bodies }) => bodies.includes(handleOf(sim, entity)))) continue;
    people.push(
      s,
      t,
      motion.vx[entity] * road.dirZ - motion.vz[entity] * road.dirX,
      sim.shape.radius[entity] + sim.shape.spine[entity],
    );
  }
}

function keepBehind(car: VehicleState, gap: number, speedAhead: number): void {
  const { speed } = car;
  const closing = (speed * (speed - speedAhead)) / (2 * Math.sqrt(ACCELERATION * BRAKING));
  const ratio = (REST_GAP + Math.max(0, speed * TIME_GAP + closing)) / Math.max(0.05, gap);
  need.most = Math.max(need.most, ratio * ratio);
}

function brakeForPeople(road: RoadState, car: VehicleState): void {
  for (let i = 0; i < people.length; i += 4) {
    const gap = (people[i] - car.s) * car.way - car.length / 2 - people[i + 3];
    // A driver does not pull away with someone at their door.
    if (gap < (car.speed < SOLID_UNDER ? -car.length : -1) || gap > SIGHT) continue;
    const half = car.width / 2 + people[i + 3] + 0.5 * SIDE_MARGIN;
    const speed = Math.abs(people[i + 2]);
    // How far they are past the middle of the car's path, the way they are going.
    const past = (people[i + 1] - car.t) * (people[i + 2] < 0 ? -1 : 1);
    const arrives = gap / Math.max(car.speed, 2);
    if (past > half || speed * (arrives - CLEAR_BY) > half - past) continue;
    const onPavement = Math.abs(people[i + 1]) > road.halfWidth;
    if (past < -half && (onPavement || speed * (arrives + car.length / Math.max(car.speed, 2)) < -half - past))
      continue;
    keepBehind(car, gap, 0);
  }
}

/** Whether the queue beyond a crossing leaves no room for this car to get clear of it. */
function wouldBlock(road: RoadState, car: VehicleState, crossing: CrossingState): boolean {
  let room = Infinity;
  for (const other of road.vehicles) {
    if ((other.s - car.s) * car.way <= 0 || Math.abs(other.t - car.t) > car.width || !isOnRoad(other)) continue;
    // Where its tail would come to rest, if it braked now.
    const rest = (other.s - crossing.s) * car.way - other.length / 2 + other.speed * (1 + other.speed / (2 * BRAKING));
    if (other.speed < QUEUEING && rest > -crossing.halfWidth - other.length)
      room = Math.min(room, rest - crossing.halfWidth);
  }
  return room < car.length + REST_GAP;
}

function brakeForCrossings(director: Director, road: RoadState, car: VehicleState): void {
  let nearest = Infinity;
  let stopsFor = 0;
  for (const crossing of director.all<CrossingState>('crossing')) {
    if (crossing.road !== road.id || (crossing.phase === 'drive' && !wouldBlock(road, car, crossing))) continue;
    const gap = gapToCrossing(car, crossing);
    if (gap < 0 || gap > nearest || !willStop(car, crossing)) continue;
    nearest = gap;
    stopsFor = crossing.id;
  }
  car.stopsFor = stopsFor;
  if (stopsFor !== 0) keepBehind(car, nearest, 0);
}

function drive(director: Director, road: RoadState, car: VehicleState): void {
  need.most = 0;
  for (const other of road.vehicles) {
    const ahead = (other.s - car.s) * car.way;
    if (ahead <= 0 || Math.abs(other.t - car.t) > (other.width + car.width) / 2 || !isOnRoad(other)) continue;
    keepBehind(car, ahead - (other.length + car.length) / 2, other.speed * other.way * car.way);
  }
  brakeForCrossings(director, road, car);
  brakeForPeople(road, car);
  const share = (car.speed * car.speed) / (car.freeSpeed * car.freeSpeed);
  // The lesser of the two terms, rather than their sum, so that a car far ahead costs no speed.
  const acceleration = Math.max(-EMERGENCY_BRAKING, ACCELERATION * (1 - Math.max(share * share, need.most)));
  car.speed = Math.max(0, car.speed + acceleration * TICK);
  car.s += car.way * car.speed * TICK;
}

function letIn(road: RoadState): void {
  for (const lane of road.lanes) {
    if (roll(road.dice) < (road.flow * TICK) / 3600 / road.lanes.length) lane.due = Math.min(BACKLOG, lane.due + 1);
    if (lane.due === 0) continue;
    const { t, way } = lane;
    const s = way > 0 ? -RUN_UP : road.length + RUN_UP;
    const last = road.vehicles.findLast((other) => other.own && other.t === t);
    const room = last ? (last.s - s) * way - 1.1 * CAR_LENGTH - REST_GAP : Infinity;
    const most = last ? Math.sqrt(last.speed * last.speed + 2 * BRAKING * Math.max(0, room)) : Infinity;
    if (room < TIME_GAP * Math.min(most, road.speed)) continue;
    const freeSpeed = road.speed * draw(road.dice, SPEEDS);
    const length = CAR_LENGTH * draw(road.dice, LENGTHS);
    const width = Math.min(CAR_WIDTH, 0.7 * road.laneWidth);
    const [id, speed] = [++road.lastVehicle, Math.min(freeSpeed, most)];
    road.vehicles.push({ id, own: true, s, t, way, speed, freeSpeed, length, width, stopsFor: 0, bodies: [] });
    lane.due--;
  }
}

export function dropBodies({ crowd }: Director, vehicle: VehicleState): void {
  for (const body of vehicle.bodies.splice(0)) if (crowd.has(body)) crowd.removeBody(body);
}

/** Large bodies widen everyone's search for neighbours, so a vehicle has them only while they are needed. */
function keepSolid(director: Director, road: RoadState, vehicle: VehicleState): void {
  const { s, t, length, width, bodies } = vehicle;
  let needed = false;
  for (let i = 0; i < people.length && !needed && vehicle.speed < SOLID_UNDER; i += 4)
    needed = Math.abs(people[i] - s) < length / 2 + SOLID_WITHIN / 3 && Math.abs(people[i + 1] - t) < SOLID_WITHIN;
  if (!needed || !isOnRoad(vehicle)) return dropBodies(director, vehicle);
  // A row of large discs down the middle, and a small one in each corner.
  const large = Math.min(width, length) / 2;
  const small = large / 3;
  const count = Math.max(2, Math.ceil((1.3 * length) / width));
  for (let i = 0; i < count + 4; i++) {
    const corner = i - count;
    const along =
      corner >= 0 ? (corner & 1 ? 1 : -1) * (length / 2 - small) : (length - 2 * large) * (i / (count - 1) - 0.5);
    const position = pointOn(road, s + along, corner >= 0 ? t + (corner & 2 ? 1 : -1) * (width / 2 - small) : t);
    if (director.crowd.has(bodies[i])) director.crowd.moveBody(bodies[i], position);
    else bodies[i] = director.crowd.addBody({ position, radius: corner >= 0 ? small : large });
  }
}

export function moveTraffic(director: Director, road: RoadState): void {
  letIn(road);
  if (road.vehicles.length === 0) return;
  findPeople(director, road);
  for (let i = 0; i < road.vehicles.length; i++) {
    const vehicle = road.vehicles[i];
    if (vehicle.own) drive(director, road, vehicle);
    else if (director.now - vehicle.placed!.time > STALE_AFTER) vehicle.speed = 0;
    keepSolid(director, road, vehicle);
    const past = vehicle.way > 0 ? vehicle.s - road.length : -vehicle.s;
    if (!vehicle.own || past < vehicle.length / 2) continue;
    dropBodies(director, vehicle);
    road.vehicles.splice(i--, 1);
  }
}
