// A line that someone may not pass counts as a wall for that decision, so that no dodge or shove takes them over it.
import type { Decision } from '../../avoidance/decision.ts';
import { acrossOf, type RoadState } from './state.ts';

/** Metres of the line, to each side of the NPC, and how near it must be to matter. */
const HALF_LENGTH = 6;
const NEAR = 2;
/** The speed at which someone who is over the line steps back, m/s. */
const STEP_BACK = 0.45;

/** The way over the line, as a unit vector, and the metres left to it. */
const kerb = { x: 0.5, z: 0.5, left: Infinity };

export function lowerKerb(): void {
  kerb.left = Infinity;
}

/** Notes that the NPC in hand, going toward `side`, may not pass `limit`. The nearest such line counts. */
export function raiseKerb(road: RoadState, decision: Decision, side: number, limit: number): void {
  const left = limit - side * acrossOf(road, decision.spot.x, decision.spot.z);
  if (left >= kerb.left) return;
  kerb.x = side * road.dirZ;
  kerb.z = -side * road.dirX;
  kerb.left = left;
}

/** Comes after perception, since a kerb hides nobody. */
export function obeyKerb(decision: Decision): void {
  const { x, z, left } = kerb;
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
