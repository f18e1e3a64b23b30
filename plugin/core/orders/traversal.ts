// Moving an NPC where there is no navmesh: across a link, or out from under an obstacle.
import { setCadence } from '../locomotion/gait.ts';
import { Spot } from '../navigation/spot.ts';
import { length } from '../support/maths.ts';
import { TICK } from '../world/clock.ts';
import { Cause, Mode, OrderKind } from '../world/components.ts';
import type { Point } from '../world/types.ts';
import { becomeIdle, requestRoute } from './orders.ts';
import type { Reads, Traversal, Writes } from './state.ts';

export type TraversingState = Reads<'next' | 'curves' | 'navigation'> &
  Writes<
    | 'current'
    | 'motion'
    | 'order'
    | 'choice'
    | 'gait'
    | 'boundary'
    | 'counters'
    | 'plans'
    | 'router'
    | 'stride'
    | 'surfaceVersion'
    | 'traversals'
  >;

/** The share of the way that the facing turns toward the travel in one tick. */
const TURN_SHARE = 0.3;
const spot = new Spot();

export function beginTraversal(
  sim: Writes<'motion' | 'rightOfWay' | 'traversals'>,
  entity: number,
  to: Point,
  speed: number,
  link: number,
): Traversal {
  const traversal = {
    to: { x: to.x, y: to.y, z: to.z },
    end: { x: to.x, y: to.y, z: to.z },
    speed,
    link,
    takenOver: false,
    delayed: 0,
  };
  sim.traversals.set(entity, traversal);
  sim.motion.mode[entity] = Mode.offMesh;
  sim.rightOfWay.heldFor[entity] = sim.rightOfWay.impatience[entity] = sim.rightOfWay.yieldsTo[entity] = 0;
  return traversal;
}

/** Gives an NPC its own feet back where it is now. Its order goes on from there. */
export function endTraversal(sim: TraversingState, entity: number): void {
  const { current, motion, order } = sim;
  sim.traversals.delete(entity);
  spot.x = current.x[entity];
  spot.y = current.y[entity];
  spot.z = current.z[entity];
  const grounded = sim.navigation.surface.locate(spot, 1e-3, motion.filter[entity]);
  motion.poly[entity] = grounded ? spot.poly : 0;
  // Something has landed there meanwhile.
  if (!grounded) sim.surfaceVersion = -1;
  motion.mode[entity] = Mode.awake;
  order.reached[entity] = sim.boundary.wallCount[entity] = 0;
  sim.choice.cause[entity] = Cause.order;
  if (order.kind[entity] === OrderKind.idle) becomeIdle(sim, entity);
  else if (order.kind[entity] !== OrderKind.steer) {
    sim.router.cancel(entity);
    requestRoute(sim, entity);
  }
}

export function setVelocity(sim: Writes<'motion' | 'choice'>, entity: number, vx: number, vz: number): void {
  sim.motion.vx[entity] = sim.choice.vx[entity] = vx;
  sim.motion.vz[entity] = sim.choice.vz[entity] = vz;
}

function carry(sim: TraversingState, entity: number, { to, speed }: Traversal): void {
  const { current, stride } = sim;
  const dx = to.x - current.x[entity],
    dy = to.y - current.y[entity],
    dz = to.z - current.z[entity];
  const level = length(dx, dz),
    distance = length(level, dy) + 1e-9;
  const share = Math.min(1, (speed * TICK) / distance);
  current.x[entity] += share * dx;
  current.y[entity] += share * dy;
  current.z[entity] += share * dz;
  setVelocity(sim, entity, (speed * dx) / distance, (speed * dz) / distance);
  stride.entity = entity;
  stride.speed = speed;
  setCadence(sim, stride);
  if (level > 0.05) {
    // Turned by the sine of the angle that is left, or flat out while it faces away.
    const fx = current.facingX[entity],
      fz = current.facingZ[entity];
    const sine = (fx * dz - fz * dx) / level;
    const turn = TURN_SHARE * (fx * dx + fz * dz > 0 ? sine : sine < 0 ? -1 : 1);
    const size = length(fx - turn * fz, fz + turn * fx);
    current.facingX[entity] = (fx - turn * fz) / size;
    current.facingZ[entity] = (fz + turn * fx) / size;
  }
  if (share === 1) endTraversal(sim, entity);
}

export function moveTraversals(sim: TraversingState): void {
  if (sim.traversals.size === 0) return;
  for (const [entity, traversal] of sim.traversals) {
    // A teleport puts an NPC back on its feet.
    if (sim.motion.mode[entity] !== Mode.offMesh) sim.traversals.delete(entity);
    else if (!traversal.takenOver) carry(sim, entity, traversal);
  }
}
