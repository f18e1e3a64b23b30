// What the game reads. Positions, facings and phases are drawn between two ticks, so motion is smooth at any frame rate.
import { RouteStatus } from '../navigation/router.ts';
import { type PathState, readPath } from '../orders/driving/review.ts';
import type { Reads } from '../simulation/state.ts';
import { length } from '../support/maths.ts';
import { SLICES, TICK } from '../world/clock.ts';
import { Kind, Mode, OrderKind } from '../world/components.ts';
import { handleOf } from '../world/entities.ts';
import type { Npc, Point } from '../world/types.ts';
import type { NpcState, Pose } from './types.ts';

/** Seconds without progress after which an NPC counts as waiting. */
const WAITING_AFTER = 0.75;
/** Someone who presses on faster than this, in m/s, does not. */
const SHUFFLING = 0.2;

/** People swing wide of corners: this many metres more for each radian. */
const CORNER_SWING = 0.12;

/** How far the picture is from `previous` to `current`. */
function blend({ clock }: Reads<'clock'>): number {
  return clock.slice / SLICES + clock.blend;
}

export function readPosition<T extends Point>(
  sim: Reads<'previous' | 'current' | 'identity' | 'kinematic'>,
  entity: number,
  out: T,
): T {
  const kinematic = sim.identity.kind[entity] === Kind.body;
  const from = kinematic ? sim.kinematic : sim.previous;
  const to = kinematic ? sim.kinematic : sim.current;
  const t = blend(sim);
  out.x = from.x[entity] + t * (to.x[entity] - from.x[entity]);
  out.y = from.y[entity] + t * (to.y[entity] - from.y[entity]);
  out.z = from.z[entity] + t * (to.z[entity] - from.z[entity]);
  return out;
}

export function readVelocity<T extends Point>(sim: Reads<'previous' | 'current'>, entity: number, out: T): T {
  const { previous, current } = sim;
  out.x = (current.x[entity] - previous.x[entity]) / TICK;
  out.y = (current.y[entity] - previous.y[entity]) / TICK;
  out.z = (current.z[entity] - previous.z[entity]) / TICK;
  return out;
}

export function readFacing(sim: Reads<'previous' | 'current'>, entity: number): number {
  const { previous, current } = sim;
  const t = blend(sim);
  return Math.atan2(
    previous.facingX[entity] + t * (current.facingX[entity] - previous.facingX[entity]),
    previous.facingZ[entity] + t * (current.facingZ[entity] - previous.facingZ[entity]),
  );
}

export function readPose(
  sim: Reads<'previous' | 'current' | 'identity' | 'choice' | 'gait' | 'kinematic'>,
  entity: number,
  out: Pose,
): Pose {
  const { previous, current } = sim;
  readPosition(sim, entity, out);
  out.facing = readFacing(sim, entity);
  out.turnRate =
    (current.facingX[entity] * previous.facingZ[entity] - current.facingZ[entity] * previous.facingX[entity]) / TICK;
  out.vx = (current.x[entity] - previous.x[entity]) / TICK;
  out.vz = (current.z[entity] - previous.z[entity]) / TICK;
  const advance = current.phase[entity] - previous.phase[entity];
  const forward = advance < 0 ? advance + 1 : advance;
  const phase = previous.phase[entity] + blend(sim) * forward;
  out.phase = phase >= 1 ? phase - 1 : phase;
  out.cadence = forward > 0 ? (2 * forward) / TICK : sim.gait.cadence[entity];
  out.squeeze = sim.gait.squeeze[entity];
  const avoided = sim.choice.avoiding[entity];
  out.avoiding = sim.identity.kind[avoided] === Kind.none ? 0 : handleOf(sim, avoided);
  return out;
}

export function readState(
  sim: Reads<'motion' | 'order' | 'choice' | 'rightOfWay' | 'progress' | 'traversals'>,
  entity: number,
): NpcState {
  const { order, choice } = sim;
  if (sim.motion.mode[entity] === Mode.suspended) return 'suspended';
  if (sim.motion.mode[entity] === Mode.offMesh) return sim.traversals.get(entity)?.link === 0 ? 'walking' : 'crossing';
  if (order.kind[entity] === OrderKind.idle) return 'idle';
  // Shuffling on is not waiting.
  const shuffled =
    sim.progress.pressing[entity] === 1 && length(sim.motion.vx[entity], sim.motion.vz[entity]) > SHUFFLING;
  if (sim.rightOfWay.heldFor[entity] > WAITING_AFTER && !shuffled) return 'waiting';
  if (choice.wishX[entity] !== 0 || choice.wishZ[entity] !== 0) return 'walking';
  return order.planning[entity] ? 'planning' : 'waiting';
}

/** The corners ahead on the way to the present target. */
export function readRoute(sim: PathState, entity: number): Point[] {
  const kind = sim.order.kind[entity];
  if (kind !== OrderKind.walk && kind !== OrderKind.follow) return [];
  return readPath(sim, entity) ?? sim.router.corners(entity);
}

/** Along the route to the present target, then straight through any later points. Straight too while no route is known. */
export function readDistanceLeft(
  sim: Reads<'previous' | 'current' | 'identity' | 'kinematic' | 'plans'> & PathState,
  entity: number,
): number {
  const { order } = sim;
  if (order.kind[entity] === OrderKind.idle) return 0;
  if (order.kind[entity] === OrderKind.steer) return Infinity;
  const awaited = sim.router.status(entity) === RouteStatus.pending;
  const points = awaited ? [] : readRoute(sim, entity);
  if (points.length === 0)
    points.push({ x: order.targetX[entity], y: order.targetY[entity], z: order.targetZ[entity] });
  const corners = points.length;
  const plan = sim.plans.get(entity);
  if (plan?.kind === 'route') points.push(...plan.points.slice(plan.index + 1));
  let from: Point = readPosition(sim, entity, { x: 0, y: 0, z: 0 });
  let distance = 0;
  let wayX = 0;
  let wayZ = 0;
  for (const [index, to] of points.entries()) {
    const level = length(to.x - from.x, to.z - from.z);
    distance += length(level, to.y - from.y);
    if (level > 1e-3 && index < corners) {
      const x = (to.x - from.x) / level;
      const z = (to.z - from.z) / level;
      if (wayX !== 0 || wayZ !== 0) distance += CORNER_SWING * length(x - wayX, z - wayZ);
      wayX = x;
      wayZ = z;
    }
    from = to;
  }
  return distance;
}

/** NPCs within a ball, nearest first, by their drawn positions. */
export function findNear(
  sim: Reads<'previous' | 'current' | 'identity' | 'kinematic' | 'active' | 'grid'>,
  centre: Point,
  radius: number,
): Npc[] {
  const { grid } = sim;
  const found: { npc: Npc; distance: number }[] = [];
  const at = { x: 0, y: 0, z: 0 };
  const consider = (entity: number) => {
    if (sim.identity.kind[entity] !== Kind.npc) return;
    readPosition(sim, entity, at);
    const distance = length(length(at.x - centre.x, at.z - centre.z), at.y - centre.y);
    if (distance <= radius) found.push({ npc: handleOf(sim, entity), distance });
  };
  if (grid.incomplete || radius > 1000) for (let entity = 1; entity < sim.capacity; entity++) consider(entity);
  // The grid is up to a tick ahead of the picture.
  else
    grid
      .around(centre.x, centre.z, radius + 2)
      .concat(sim.active.suspended)
      .forEach(consider);
  return found.sort((a, b) => a.distance - b.distance || a.npc - b.npc).map(({ npc }) => npc);
}
