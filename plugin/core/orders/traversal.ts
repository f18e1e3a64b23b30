// Moving an NPC where there is no navmesh: across a link, or out from under an obstacle.
import { setCadence } from '../locomotion/gait.ts';
import { setVelocity } from '../locomotion/integration.ts';
import { readSpot } from '../locomotion/spots.ts';
import { Spot } from '../navigation/spot.ts';
import { length, pointOf } from '../support/maths.ts';
import { TICK } from '../world/clock.ts';
import { Mode } from '../world/components.ts';
import type { Point } from '../world/types.ts';
import { type OrderingState, resumeOrder } from './orders.ts';
import type { Reads, Traversal, Writes } from './state.ts';

type TraversingState = OrderingState &
  Reads<'curves' | 'navigation'> &
  Writes<'current' | 'gait' | 'stride' | 'surfaceVersion' | 'traversals'>;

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
  const traversal = { to: pointOf(to), end: pointOf(to), speed, link, takenOver: false, delayed: 0 };
  sim.traversals.set(entity, traversal);
  sim.motion.mode[entity] = Mode.offMesh;
  sim.rightOfWay.heldFor[entity] = sim.rightOfWay.impatience[entity] = sim.rightOfWay.yieldsTo[entity] = 0;
  return traversal;
}

/** Gives an NPC its own feet back where it is now. Its order goes on from there. */
export function endTraversal(
  sim: OrderingState & Reads<'navigation'> & Writes<'surfaceVersion' | 'traversals'>,
  entity: number,
): void {
  const { current, motion } = sim;
  sim.traversals.delete(entity);
  readSpot(sim, current, entity, spot);
  const grounded = sim.navigation.surface.locate(spot, 1e-3, motion.filter[entity]);
  motion.poly[entity] = grounded ? spot.poly : 0;
  // Something has landed there meanwhile.
  if (!grounded) sim.surfaceVersion = -1;
  resumeOrder(sim, entity);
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
