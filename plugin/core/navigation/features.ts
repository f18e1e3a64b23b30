// What a game adds to a navigation, as plain data.
import { cos, sin } from '../support/maths.ts';
import type { Point } from '../world/types.ts';
import { FURTHEST, numberIn, objectOf, pointOf } from './arguments.ts';
import { type Cut, cutOf, SOLID } from './mesh/carve.ts';
import { areaOf, hullOf, inflate, type Outline } from './mesh/convex.ts';
import type { PatchData } from './mesh/patches.ts';

/**
 * An upright box, cylinder or prism. `position` is its centre and `size` its whole extent. `rotation` is in radians
 * about y, and turns its own z axis to (sin, 0, cos), as Babylon's `rotation.y` does. A prism's `outline` counts from
 * `position`, and its convex hull is used.
 */
export type Volume =
  | { position: Point; size: Point; rotation?: number }
  | { position: Point; radius: number; height: number }
  | { position: Point; outline: readonly { x: number; z: number }[]; height: number; rotation?: number };

export interface Shape {
  position: Point;
  rotation: number;
  /** Before it is turned and moved. Empty for a cylinder. */
  outline: Outline;
  radius: number;
  height: number;
}

export interface Zone extends Shape {
  kind: 'obstacle' | 'door' | 'area';
  id: number;
  /** Whether it is cut into the mesh now. A door is active while it is shut. */
  active: boolean;
  area: number;
  /** It stands for a physics body at rest, and is made anew after a restore. */
  loose?: boolean;
}

export interface Link {
  kind: 'link';
  id: number;
  active: boolean;
  from: Point;
  to: Point;
  oneWay: boolean;
  cost: number;
  area: number;
}

export type Feature = Zone | Link;

/** One change to a navigation. It survives structured cloning, so a copy in a worker can repeat it. */
export type Change =
  { put: Feature } | { remove: number } | { areaName: string } | { tile: number; patches: PatchData[] };

/** A flat obstacle or a thin door counts as this thick, m. */
const THINNEST = 0.02;
/** An area marks ground that lies this far above or below it, so that a flat one will do, m. */
const AREA_SLACK = 0.3;

export function shapeOf(volume: Volume): Shape {
  const position = pointOf('position', objectOf('The volume', volume).position);
  const rotation = rotationOf(('rotation' in volume ? volume.rotation : 0) ?? 0);
  const length = (name: string, value: unknown) => Math.max(THINNEST, numberIn(name, value, 0, FURTHEST));
  if ('size' in volume && volume.size !== undefined) {
    const size = objectOf('size', volume.size, 'a point with x, y and z');
    const x = length('size.x', size.x) / 2,
      z = length('size.z', size.z) / 2;
    return { position, rotation, outline: [-x, -z, x, -z, x, z, -x, z], radius: 0, height: length('size.y', size.y) };
  }
  if ('radius' in volume && volume.radius !== undefined) {
    const radius = length('radius', volume.radius);
    return { position, rotation, outline: [], radius, height: length('height', volume.height) };
  }
  if (!('outline' in volume) || !Array.isArray(volume.outline)) {
    throw new TypeError(
      'A volume needs a size (a box), a radius and a height (a cylinder), or an outline and a height (a prism).',
    );
  }
  const points = volume.outline.map((point, i) => pointOf(`outline[${i}]`, { x: point?.x, y: 0, z: point?.z }));
  const outline = points.length < 3 ? [] : hullOf(points.flatMap(({ x, z }) => [x, z]));
  if (!(areaOf(outline) > 1e-6)) throw new RangeError('An outline needs three points that are not in one line.');
  return { position, rotation, outline, radius: 0, height: length('height', volume.height) };
}

export const rotationOf = (value: unknown): number => numberIn('rotation', value, -1e9, 1e9, 'radians');

/** What a zone takes out of the mesh of bodies with this radius and height. */
export function cutFor(zone: Shape & { area: number }, bodyRadius: number, bodyHeight: number): Cut {
  const { position, height, area } = zone;
  const margin = area === SOLID ? bodyRadius : 0;
  let local = zone.outline;
  if (zone.radius) local = polygonAround(zone.radius + margin);
  else if (margin) local = inflate(local, margin);
  const s = zone.radius ? 0 : sin(zone.rotation),
    c = zone.radius ? 1 : cos(zone.rotation);
  const outline = local.map((v, i) =>
    i % 2 ? position.z + c * v - s * local[i - 1] : position.x + c * v + s * local[i + 1],
  );
  const bottom = position.y - height / 2,
    top = position.y + height / 2;
  if (area !== SOLID) return cutOf(outline, bottom - AREA_SLACK, top + AREA_SLACK, area);
  // A tall obstacle that ends just at the next floor up leaves that floor alone. A flat one still blocks its own.
  return cutOf(outline, bottom - bodyHeight, height > bodyHeight / 2 ? top - AREA_SLACK : top + THINNEST, area);
}

/** A regular polygon whose sides touch a circle. */
function polygonAround(radius: number): Outline {
  const sides = radius < 0.8 ? 8 : radius < 3 ? 12 : 24;
  const reach = radius / cos(Math.PI / sides);
  const angles = Array.from({ length: sides }, (_, i) => ((2 * i + 1) * Math.PI) / sides);
  return angles.flatMap((angle) => [reach * cos(angle), reach * sin(angle)]);
}
