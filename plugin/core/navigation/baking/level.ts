// Checks a level's triangles, copies them, and marks which are ground.
import { FURTHEST, objectOf } from '../arguments.ts';
import { NavigationError } from '../errors.ts';
import type { Bounds } from '../mesh/convex.ts';
import { areaNumber } from '../mesh/filter.ts';
import type { BakeSettings } from './settings.ts';

/** Triangles in metres, with y up. A triangle a, b, c faces up when (b - a) × (c - a) does. */
export interface Geometry {
  /** x, y, z of each vertex. */
  positions: ArrayLike<number>;
  /** Three vertices a triangle. */
  indices: ArrayLike<number>;
  /** For each named area, the numbers of its triangles. */
  areas?: Readonly<Record<string, ArrayLike<number>>>;
}

export interface Level {
  positions: Float32Array | Float64Array;
  indices: Uint32Array;
  /** Each triangle's area, or `UNWALKABLE`. */
  areas: Uint8Array;
  /** The names of areas 1 and up. */
  areaNames: string[];
  walkable: Bounds;
  /** Of the walkable triangles as seen from above, m². */
  groundArea: number;
  /** The share of the level's gently sloped surface that faces down. */
  facingDown: number;
}

export const UNWALKABLE = 255;
const MOST_TRIANGLES = 10_000_000;

export function levelOf(geometry: Geometry, settings: BakeSettings): Level {
  objectOf('The geometry', geometry, 'an object with positions and indices');
  const vertexCount = countOf('positions', geometry.positions, 'x, y and z of each vertex');
  const count = countOf('indices', geometry.indices, 'three vertices for each triangle');
  if (count > MOST_TRIANGLES || vertexCount > 3 * MOST_TRIANGLES) {
    throw new NavigationError(
      'too-large',
      `The level has ${count} triangles and ${vertexCount} vertices, and the limit is ${MOST_TRIANGLES} triangles. Bake its collision meshes instead.`,
    );
  }
  const p =
    geometry.positions instanceof Float32Array ? new Float32Array(3 * vertexCount) : new Float64Array(3 * vertexCount);
  for (let i = 0; i < p.length; i++) {
    const value = geometry.positions[i];
    if (typeof value !== 'number' || !(Math.abs(value) <= FURTHEST)) {
      throw new RangeError(
        `positions[${i}] is ${String(value)}. Every coordinate must be a finite number within ${FURTHEST} m of the origin; check the units.`,
      );
    }
    p[i] = value;
  }
  const indices = wholeNumbers('indices', geometry.indices, vertexCount, 'vertices');
  const areas = new Uint8Array(count),
    areaNames: string[] = [];
  for (const [name, triangles] of Object.entries(objectOf('areas', geometry.areas ?? {}))) {
    const area = areaNumber(areaNames, name);
    areaNames.push(name);
    const list = objectOf(`areas.${name}`, triangles, 'a list');
    for (const triangle of wholeNumbers(`areas.${name}`, list, count, 'triangles')) areas[triangle] = area;
  }

  let [minX, minZ, maxX, maxZ, up, down] = [Infinity, Infinity, -Infinity, -Infinity, 0, 0];
  for (let triangle = 0; triangle < count; triangle++) {
    const a = 3 * indices[3 * triangle],
      b = 3 * indices[3 * triangle + 1],
      c = 3 * indices[3 * triangle + 2];
    const ux = p[b] - p[a],
      uy = p[b + 1] - p[a + 1],
      uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a],
      vy = p[c + 1] - p[a + 1],
      vz = p[c + 2] - p[a + 2];
    const nx = uy * vz - uz * vy,
      ny = uz * vx - ux * vz,
      nz = ux * vy - uy * vx;
    const normalY = ny / Math.sqrt(nx * nx + ny * ny + nz * nz);
    if (-normalY >= settings.leastNormalY) down -= ny / 2;
    if (!(normalY >= settings.leastNormalY)) {
      areas[triangle] = UNWALKABLE;
      continue;
    }
    up += ny / 2;
    minX = Math.min(minX, p[a], p[b], p[c]);
    maxX = Math.max(maxX, p[a], p[b], p[c]);
    minZ = Math.min(minZ, p[a + 2], p[b + 2], p[c + 2]);
    maxZ = Math.max(maxZ, p[a + 2], p[b + 2], p[c + 2]);
  }
  const walkable = { minX, minZ, maxX, maxZ };
  return { positions: p, indices, areas, areaNames, walkable, groundArea: up, facingDown: down / (up + down) };
}

function countOf(name: string, list: ArrayLike<number>, what: string): number {
  if (typeof list !== 'object' || !Number.isInteger(list?.length)) {
    throw new TypeError(`The geometry's ${name} must be an array or a typed array that holds ${what}.`);
  }
  if (list.length % 3)
    throw new RangeError(`${name} must hold ${what}, but its length ${list.length} is no multiple of 3.`);
  return list.length / 3;
}

function wholeNumbers(name: string, list: ArrayLike<number>, below: number, things: string): Uint32Array {
  const copy = new Uint32Array(list.length);
  for (let i = 0; i < copy.length; i++) {
    if (!Number.isInteger(list[i]) || list[i] < 0 || list[i] >= below) {
      throw new RangeError(`${name}[${i}] is ${String(list[i])}, but there are ${below} ${things}, counted from 0.`);
    }
    copy[i] = list[i];
  }
  return copy;
}

export function cornersOf({ positions: p, indices }: Level, triangle: number): number[] {
  const a = 3 * indices[3 * triangle],
    b = 3 * indices[3 * triangle + 1],
    c = 3 * indices[3 * triangle + 2];
  return [p[a], p[a + 1], p[a + 2], p[b], p[b + 1], p[b + 2], p[c], p[c + 1], p[c + 2]];
}
