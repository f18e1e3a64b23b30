// Finding places to stand on the navmesh.
import { SLOT_MASK } from '../navigation/mesh/polygons.ts';
import { type Spot, spotOf } from '../navigation/spot.ts';
import { SNAP_REACH } from '../orders/tuning.ts';
import { describe } from '../support/checks.ts';
import { length, pointOf } from '../support/maths.ts';
import type { Point } from '../world/types.ts';
import type { Dice } from './chance.ts';
import type { Director } from './director.ts';
import { randomPointIn, reachOf, STOREY_GAP, type Zone } from './regions.ts';

/** Random points tried before a zone counts as having no room. */
export const TRIES = 8;

/** The nearest ground within `reach` metres, for the NPCs of one filter. */
export function spotNear(director: Director, point: Point, reach: number, filter = 0): Spot | undefined {
  const spot = spotOf(point);
  return director.crowd.navigation.surface.locate(spot, reach, filter) ? spot : undefined;
}

/** The ground straight under or over a point, on its storey. */
export function spotAt(director: Director, point: Point, filter = 0): Spot | undefined {
  const spot = spotNear(director, point, STOREY_GAP, filter);
  return spot && length(spot.x - point.x, spot.z - point.z) < 0.05 ? spot : undefined;
}

/** Whether ground is no dearer than usual, and so a place to linger: not a road, say. */
export function isPlain(director: Director, spot: Spot, filter: number): boolean {
  const { polygons, filters } = director.crowd.navigation.surface;
  return filters[filter].costs[polygons.area[spot.poly & SLOT_MASK]] <= 1;
}

/** A random point of the ground in a zone, or the ground nearest to it. */
export function groundIn(director: Director, zone: Zone, dice: Dice, filter = 0): Point | undefined {
  for (let i = 0; i < TRIES; i++) {
    const spot = spotAt(director, randomPointIn(zone, dice), filter);
    if (spot) return pointOf(spot);
  }
  const nearest = spotNear(director, zone, reachOf(zone) + SNAP_REACH, filter);
  return nearest && pointOf(nearest);
}

export function requireGround(director: Director, point: Point, name: string, extent = 0): Point {
  const spot = spotNear(director, point, extent + SNAP_REACH);
  if (spot) return pointOf(spot);
  throw new RangeError(
    `${name}: there is no ground within ${SNAP_REACH} m of ${describe(point)}. Give a point on the navmesh, in metres.`,
  );
}

/** Where a straight walk from a spot to (x, z) ends, if nothing is in its way. */
export function walkTo(director: Director, from: Spot, x: number, z: number, filter: number): Spot | undefined {
  const to = spotOf({ x, y: 0, z });
  return director.crowd.navigation.surface.sees(from, to, filter) ? to : undefined;
}
