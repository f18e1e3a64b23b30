// The way between stopped vehicles.
import { isOnRoad, type RoadState, STOPPED, type VehicleState } from './state.ts';

/** Metres from a bumper at which people pass it, and from a vehicle's side at which they walk along it. */
const BUMPER_GAP = 0.9;
const FLANK_GAP = 0.25;
/** Metres to spare in the narrowest gap that is taken. */
const SQUEEZE = 0.2;
/** Within this many metres of the line through a gap, people turn into it. */
const LINED_UP = 0.45;

/** Where the walker is heading. `findPassage` moves it if a stopped vehicle is in the way. */
export const passage = { s: 0.5, u: 0.5 };

const isParked = (vehicle: VehicleState) => vehicle.speed < STOPPED && isOnRoad(vehicle);

/** The `s` of the first gap that is wide enough, going one way along the row that a vehicle is in. */
function gapBeyond(road: RoadState, first: VehicleState, way: number, radius: number): number {
  for (let vehicle = first; ;) {
    const end = vehicle.s + (way * vehicle.length) / 2;
    let next: VehicleState | undefined;
    let room = 2 * BUMPER_GAP;
    for (let i = 0; i < road.vehicles.length; i++) {
      const other = road.vehicles[i];
      const between = way * (other.s - end) - other.length / 2;
      const inRow = isParked(other) && Math.abs(other.t - vehicle.t) < (other.width + vehicle.width) / 2;
      if (!inRow || way * (other.s - vehicle.s) <= 0 || between >= room) continue;
      next = other;
      room = between;
    }
    if (!next || room > 2 * radius + SQUEEZE) return end + (way * room) / 2;
    vehicle = next;
  }
}

/** True if the walker at (s, u) must go round the next row of stopped vehicles, or is between two of them. */
export function findPassage(road: RoadState, s: number, u: number, side: number, radius: number): boolean {
  let nearest: VehicleState | undefined;
  for (let i = 0; i < road.vehicles.length; i++) {
    const vehicle = road.vehicles[i];
    const centre = side * vehicle.t;
    if (!isParked(vehicle) || centre + vehicle.width / 2 < u || centre - vehicle.width / 2 > passage.u) continue;
    if (Math.abs(s - vehicle.s) > vehicle.length / 2 + BUMPER_GAP + LINED_UP) continue;
    if (!nearest || centre < side * nearest.t - 0.5) nearest = vehicle;
  }
  if (!nearest) return false;
  const back = gapBeyond(road, nearest, -1, radius);
  const forth = gapBeyond(road, nearest, 1, radius);
  const flank = side * nearest.t - nearest.width / 2 - radius - FLANK_GAP;
  passage.s = s - back < forth - s ? back : forth;
  const linedUp = Math.abs(passage.s - s) < LINED_UP || (u > flank + FLANK_GAP + radius && Math.abs(passage.s - s) < 1);
  passage.u = linedUp ? Math.max(u + 1.5, flank) : Math.max(u, flank + FLANK_GAP);
  return true;
}
