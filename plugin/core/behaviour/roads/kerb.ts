// A line that someone may not pass counts as a wall for that decision, so that no dodge or shove takes them over it.
import type { Decision } from '../../perception/decision.ts';
import { acrossOf, comesBy, isOnRoad, type RoadState } from './state.ts';
import { own } from './walker.ts';

/** Metres of the line, to each side of the NPC, and how near it must be to matter. */
const HALF_LENGTH = 6;
const NEAR = 2;
/** The speed at which someone who is over the line steps back, m/s. */
const STEP_BACK = 0.45;
/** A vehicle faster than this, in m/s, is kept this many metres from, from this many seconds before it comes by. */
const ROLLING = 0.2;
const FLANK_GAP = 0.2;
const FLANK_TIME = 1.2;

/** A line toward each side of the road: the way over it, as a unit vector, and the metres left to it. */
const kerbs = [
  { x: 0.5, z: 0.5, left: Infinity },
  { x: 0.5, z: 0.5, left: Infinity },
];

export function clearStopLines(): void {
  kerbs[0].left = kerbs[1].left = Infinity;
}

/** Notes that the NPC in hand, going toward `side`, may not pass `limit`. The nearest such line counts. */
export function addStopLine(road: RoadState, decision: Decision, side: number, limit: number): void {
  const left = limit - side * acrossOf(road, decision.spot.x, decision.spot.z);
  const kerb = kerbs[side > 0 ? 1 : 0];
  if (left >= kerb.left) return;
  kerb.x = side * road.dirZ;
  kerb.z = -side * road.dirX;
  kerb.left = left;
}

/** Whatever someone is doing, they do not step into the side of a vehicle that is going by, or is about to. */
export function avoidVehicleSides(road: RoadState, decision: Decision): void {
  for (let i = 0; i < road.vehicles.length; i++) {
    const vehicle = road.vehicles[i];
    const apart = Math.abs(vehicle.t - own.t) - vehicle.width / 2;
    if (vehicle.speed < ROLLING || apart <= 0 || apart > NEAR || !isOnRoad(vehicle)) continue;
    if (!comesBy(vehicle, own.s, decision.radius, FLANK_TIME)) continue;
    const side = vehicle.t > own.t ? 1 : -1;
    addStopLine(road, decision, side, side * own.t + apart - decision.radius - FLANK_GAP);
  }
}

function obey(decision: Decision, { x, z, left }: (typeof kerbs)[number]): void {
  if (left > NEAR) return;
  const { walls, spot } = decision;
  const { segments } = walls;
  const ahead = Math.max(0.005, left);
  segments.copyWithin(4, 0, segments.length - 4);
  segments[0] = spot.x + ahead * x + HALF_LENGTH * z;
  segments[1] = spot.z + ahead * z - HALF_LENGTH * x;
  segments[2] = spot.x + ahead * x - HALF_LENGTH * z;
  segments[3] = spot.z + ahead * z + HALF_LENGTH * x;
  walls.centre(spot, Math.min(walls.count + 1, segments.length / 4));
  const over = decision.wishX * x + decision.wishZ * z - (left < -0.05 ? -STEP_BACK : ahead);
  if (over <= 0) return;
  decision.wishX -= over * x;
  decision.wishZ -= over * z;
}

/** Comes after perception, since a kerb hides nobody. */
export function obeyStopLines(decision: Decision): void {
  // Walls are listed nearest first, and each is put in front.
  const nearer = kerbs[0].left < kerbs[1].left ? 0 : 1;
  obey(decision, kerbs[1 - nearer]);
  obey(decision, kerbs[nearer]);
}
