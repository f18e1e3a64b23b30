// Discs and rectangles of ground.
import { checkKeys } from '../support/checks.ts';
import { cos, length, sin } from '../support/maths.ts';
import type { Point } from '../world/types.ts';
import { type Dice, roll } from './chance.ts';
import { readAngle, readNumber, readPoint } from './checks.ts';
import type { Region } from './types.ts';

/** Metres above or below a region at which another storey begins. */
export const STOREY_GAP = 1.6;
export const REGION_KEYS = ['position', 'radius', 'size', 'rotation'];

/** A rectangle with rounded corners, which covers both shapes. Its own x axis runs along (cos, -sin). */
export interface Zone extends Point {
  halfX: number;
  halfZ: number;
  radius: number;
  sin: number;
  cos: number;
}

/** Reads the region among a part's options, whose keys the caller has checked. */
export function readZone({ position, radius, size, rotation = 0 }: Region, name: string): Zone {
  const angle = readAngle(rotation, `${name}.rotation`);
  const zone = { ...readPoint(position, `${name}.position`), halfX: 0, halfZ: 0, sin: sin(angle), cos: cos(angle) };
  if (size === undefined) return { ...zone, radius: readNumber(radius ?? 1, `${name}.radius`, 0.05, 1e4, 'metres') };
  if (radius !== undefined) throw new TypeError(`${name} has both a radius and a size. Give one of them.`);
  const half = (axis: 'x' | 'z') => readNumber(size?.[axis], `${name}.size.${axis}`, 0.05, 1e4, 'metres') / 2;
  return { ...zone, halfX: half('x'), halfZ: half('z'), radius: 0 };
}

export function readRegion(region: Region, name: string): Zone {
  checkKeys(region, name, REGION_KEYS);
  return readZone(region, name);
}

export function disc({ x, y, z }: Point, radius: number): Zone {
  return { x, y, z, halfX: 0, halfZ: 0, radius, sin: 0, cos: 1 };
}

/** The radius of the circle round a zone. */
export const reachOf = (zone: Zone): number => zone.radius + length(zone.halfX, zone.halfZ);

/** Metres from a point to a zone: 0 or less inside it, and `Infinity` on another storey. */
export function distanceTo(zone: Zone, point: Point): number {
  if (Math.abs(point.y - zone.y) > STOREY_GAP) return Infinity;
  const x = point.x - zone.x;
  const z = point.z - zone.z;
  const outX = Math.max(0, Math.abs(x * zone.cos - z * zone.sin) - zone.halfX);
  const outZ = Math.max(0, Math.abs(x * zone.sin + z * zone.cos) - zone.halfZ);
  return length(outX, outZ) - zone.radius;
}

export function randomPointIn(zone: Zone, dice: Dice): Point {
  let u: number, v: number;
  do {
    u = 2 * roll(dice) - 1;
    v = 2 * roll(dice) - 1;
  } while (zone.radius > 0 && u * u + v * v > 1);
  u *= zone.halfX + zone.radius;
  v *= zone.halfZ + zone.radius;
  return { x: zone.x + u * zone.cos + v * zone.sin, y: zone.y, z: zone.z - u * zone.sin + v * zone.cos };
}

export const apart = (a: Point, b: Point): number => length(length(a.x - b.x, a.z - b.z), a.y - b.y);

/** The facing that looks along (x, z). Newton's method on the exact sine, since engines round Math.atan2 differently. */
export function facingOf(x: number, z: number): number {
  const size = length(x, z);
  if (size === 0) return 0;
  let angle = Math.abs(x) > Math.abs(z) ? (Math.sign(x) * Math.PI) / 2 : z > 0 ? 0 : Math.PI;
  for (let i = 0; i < 3; i++) angle += (x * cos(angle) - z * sin(angle)) / size;
  return angle > Math.PI ? angle - 2 * Math.PI : angle;
}
