// A road has a frame of its own: `s` metres along its centre line, and `t` across it, toward (dirZ, -dirX).
import type { Body, Npc, Point } from '../../world/types.ts';
import { STOREY_GAP } from '../regions.ts';
import type { PartState } from '../state.ts';
import type { Span } from '../types.ts';

/** Slower than this, in m/s, a vehicle is a plain obstacle. */
export const STOPPED = 0.5;
/** Metres up the road within which people notice any vehicle: Bourgois's vehicle perceptual field. */
export const SIGHT = 100;

export interface VehicleState {
  id: number;
  /** True for one of the road's own traffic. */
  own: boolean;
  /** Its centre. */
  s: number;
  t: number;
  /** +1 or -1: the way it goes along the road. */
  way: number;
  speed: number;
  freeSpeed: number;
  length: number;
  width: number;
  /** The id of the crossing that it is stopping for, or 0. */
  stopsFor: number;
  /** For the game's: where it last put it, and when, and whether that is on this road. */
  placed?: { s: number; time: number; onRoad: boolean; position: Point };
  /** The discs that stand in for it while it is stopped among people. */
  bodies: Body[];
}

export interface Lane {
  t: number;
  way: number;
  /** Vehicles that wait for room to enter. */
  due: number;
}

/** Someone who means to cross. They measure `u = side × t`, which rises as they go. */
export interface Walker {
  side: number;
  /** They may go as far as this `u`. */
  cleared: number;
  /** The id of the crossing they use, or 0. */
  crossing: number;
  /** When they began to wait, or -1, and when it is worth looking again. */
  waitingSince: number;
  lookAt: number;
  /** True once they have stopped behind others who wait. */
  stands: boolean;
}

export interface RoadState extends PartState {
  from: Point;
  dirX: number;
  dirZ: number;
  /** Metres of height gained in each metre along. */
  rise: number;
  length: number;
  halfWidth: number;
  laneWidth: number;
  lanes: Lane[];
  /** Vehicles an hour, and their speed, m/s. */
  flow: number;
  speed: number;
  willingness: Span;
  /** Mixed with an NPC's handle, it gives that NPC's lasting habits at this road. */
  salt: number;
  area: string;
  cost: number;
  /** The navigation's handle of its area. */
  zone: number;
  vehicles: VehicleState[];
  lastVehicle: number;
  walkers: Map<Npc, Walker>;
}

export type CrossingPhase = 'drive' | 'amber' | 'walk' | 'clear';

export interface CrossingState extends PartState {
  road: number;
  type: 'zebra' | 'signal';
  s: number;
  halfWidth: number;
  phase: CrossingPhase;
  /** When the phase began, and how long each lasts at a signal. */
  since: number;
  seconds: Record<CrossingPhase, number>;
  /** Until when someone claims a zebra, and until when its drivers have their turn. */
  claimedUntil: number;
  driversUntil: number;
  zone: number;
}

export const alongOf = (road: RoadState, x: number, z: number) =>
  (x - road.from.x) * road.dirX + (z - road.from.z) * road.dirZ;

export const acrossOf = (road: RoadState, x: number, z: number) =>
  (x - road.from.x) * road.dirZ - (z - road.from.z) * road.dirX;

export const isLevelWith = (road: RoadState, s: number, y: number) =>
  Math.abs(y - road.from.y - road.rise * Math.max(0, Math.min(road.length, s))) < STOREY_GAP;

export function pointOn({ from, dirX, dirZ, rise }: RoadState, s: number, t: number): Point {
  return { x: from.x + s * dirX + t * dirZ, y: from.y + s * rise, z: from.z + s * dirZ - t * dirX };
}

/** False for a vehicle of the game's that has left this road. */
export const isOnRoad = (vehicle: VehicleState) => vehicle.own || vehicle.placed!.onRoad;

/** Whether a vehicle is beside a body at `s`, or will be within some seconds. */
export function comesBy(vehicle: VehicleState, s: number, radius: number, seconds: number): boolean {
  const ahead = (s - vehicle.s) * vehicle.way;
  const reach = vehicle.length / 2 + radius;
  return ahead >= -reach && ahead <= reach + seconds * vehicle.speed;
}

/** Seconds in which someone who appears on a road can walk off it. */
const TIME_TO_CLEAR = 4;

/** Whether a body put down at a point would be on the road, with a vehicle beside it or about to be. */
export function isInTraffic(road: RoadState, { x, y, z }: Point, radius: number): boolean {
  const s = alongOf(road, x, z);
  const beyond = Math.max(-s, s - road.length, Math.abs(acrossOf(road, x, z)) - road.halfWidth);
  if (beyond > radius || !isLevelWith(road, s, y)) return false;
  return road.vehicles.some((vehicle) => isOnRoad(vehicle) && comesBy(vehicle, s, radius, TIME_TO_CLEAR));
}

/** The hardest that a driver brakes for a crossing, m/s². */
const CROSSING_BRAKING = 3.2;

/** Metres from a vehicle's front to the edge of a crossing. */
export const gapToCrossing = (vehicle: VehicleState, crossing: CrossingState) =>
  (crossing.s - vehicle.s) * vehicle.way - vehicle.length / 2 - crossing.halfWidth;

/** Whether one of our cars stops for a crossing that is closed to it: it has begun to, or still can. */
export function willStop(car: VehicleState, crossing: CrossingState): boolean {
  const gap = gapToCrossing(car, crossing);
  return car.stopsFor === crossing.id || car.speed * car.speed < 2 * CROSSING_BRAKING * (gap - 1);
}
