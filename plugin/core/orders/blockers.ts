// Who stands in a walker's way, and the route round them.
import { holdsGround } from '../avoidance/separation.ts';
import { type Blockage, planDetour } from '../navigation/routing/detour.ts';
import { Spot, spotOf } from '../navigation/spot.ts';
import { positionOf, STOREY } from '../perception/nearby.ts';
import { length, pointOf } from '../support/maths.ts';
import { Kind, Mode } from '../world/components.ts';
import { distanceToSpine, spines } from '../world/spines.ts';
import type { Point } from '../world/types.ts';
import type { Reads } from './state.ts';

/** Slower than this is standing, m/s. */
const STANDING = 0.15;
/** Room that a detour leaves between bodies, m. */
const DETOUR_ROOM = 0.04;
/** Those who stand within this of someone in the way are planned round with them, m. */
const COMPANY = 3;
/** The most people that one detour goes round, and how often it is planned again for those that it meets. */
const MOST_BLOCKERS = 96,
  MOST_ROUNDS = 5;

/** Someone who holds their ground, and stands. */
export function isImmovable(sim: Reads<'identity' | 'motion' | 'traits' | 'progress'>, entity: number): boolean {
  const { mode, vx, vz } = sim.motion;
  const present = sim.identity.kind[entity] !== Kind.none && mode[entity] <= Mode.asleep;
  return present && holdsGround(sim, entity) && Math.abs(vx[entity]) + Math.abs(vz[entity]) < STANDING;
}

/** The x, z pairs that outline a body's spine: its ends, or the middle of a round one. */
function spineOf({ current, shape }: Reads<'current' | 'shape'>, entity: number): number[] {
  return (shape.spine[entity] > 0 ? [-1, 1] : [0]).flatMap((end) => [
    current.x[entity] + end * shape.spine[entity] * current.facingX[entity],
    current.z[entity] + end * shape.spine[entity] * current.facingZ[entity],
  ]);
}

/** Those of `others` whom a walk along `route` would pass within `room` of, in its first `metres`. Whoever stands on its end is no blocker. */
export function inTheWay(
  sim: Reads<'current' | 'shape'>,
  entity: number,
  route: readonly Point[],
  others: readonly number[],
  metres: number,
  room: number,
): number[] {
  const { current, shape } = sim;
  return others.filter((other) => {
    if (other === entity || isOnGoal(sim, entity, other, route.at(-1)!)) return false;
    let from = positionOf(sim, entity),
      left = metres;
    for (const to of route) {
      const dx = to.x - from.x,
        dz = to.z - from.z,
        px = current.x[other] - from.x,
        pz = current.z[other] - from.z;
      const leg = length(dx, dz) + 1e-9;
      const t = Math.max(0, Math.min(leg, left, (px * dx + pz * dz) / leg)) / leg;
      const level =
        current.y[other] > Math.min(from.y, to.y) - STOREY && current.y[other] < Math.max(from.y, to.y) + STOREY;
      let distance = length(px - t * dx, pz - t * dz);
      if (shape.spine[other] > 0) {
        // This leg is one more segment.
        const half = Math.min(leg, left) / (2 * leg);
        spines.load(sim, current, entity, other);
        [spines.ownX, spines.ownZ] = [half * dx, half * dz];
        [spines.centreX, spines.centreZ] = [px - half * dx, pz - half * dz];
        spines.measure();
        distance = spines.distance;
      }
      if (level && distance < shape.radius[entity] + shape.radius[other] + room) return true;
      if ((left -= leg) <= 0) break;
      from = to;
    }
    return false;
  });
}

function isOnGoal(sim: Reads<'current' | 'shape'>, entity: number, other: number, end: Point): boolean {
  const { current, shape } = sim;
  const reach = 1.1 * (shape.radius[entity] + shape.radius[other] + DETOUR_ROOM);
  return distanceToSpine(sim, other, end) < reach && Math.abs(current.y[other] - end.y) < STOREY;
}

/**
 * Plans round `blockers`, and any other of `immovable` that the new way would meet, so that a walker does not go
 * from one plugged route to another. Returns the corners, which the router can then take, or nothing if there is no way.
 */
export function findDetour(
  sim: Reads<'current' | 'shape' | 'motion' | 'navigation' | 'router'>,
  entity: number,
  end: Point,
  blockers: number[],
  immovable: readonly number[],
): Point[] | undefined {
  const { current, shape, router } = sim;
  const from = Object.assign(new Spot(), positionOf(sim, entity), { poly: sim.motion.poly[entity] });
  const to = spotOf(end),
    corner = new Spot();
  const avoided = new Set<number>();
  for (let round = 0, met = blockers; round < MOST_ROUNDS; round++) {
    for (const other of met) avoided.add(other);
    for (const other of immovable) {
      const close = met.some(
        (one) => length(current.x[other] - current.x[one], current.z[other] - current.z[one]) < COMPANY,
      );
      if (close && other !== entity && avoided.size < MOST_BLOCKERS && !isOnGoal(sim, entity, other, end))
        avoided.add(other);
    }
    const blockages: Blockage[] = Array.from(avoided, (other) => ({
      points: spineOf(sim, other),
      y: current.y[other],
      clearance: shape.radius[entity] + shape.radius[other] + DETOUR_ROOM,
    }));
    if (!planDetour(sim.navigation.mesh, router.immediatePlanner, from, to, sim.motion.filter[entity], blockages))
      return undefined;
    const route = Array.from({ length: router.immediatePlanner.path.count - 1 }, (_, i) => {
      router.immediatePlanner.path.read(i + 1, corner);
      return pointOf(corner);
    });
    const others = immovable.filter((other) => !avoided.has(other));
    met = inTheWay(sim, entity, route, others, Infinity, 0);
    if (met.length === 0 || round === MOST_ROUNDS - 1) return route;
  }
  return undefined;
}
