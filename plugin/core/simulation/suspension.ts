// Handing an NPC to the game, and taking it back. Someone suspended is not among the active NPCs, and so is in no
// system and not in the grid. Their order stays in its row, with no route.
import { setCadence } from '../locomotion/gait.ts';
import { setVelocity, stay } from '../locomotion/integration.ts';
import { beginLinkTraversal } from '../orders/link-crossing.ts';
import { relocate } from '../orders/orders.ts';
import { place } from '../perception/indexing.ts';
import { positionOf } from '../perception/nearby.ts';
import { cos, length, sin } from '../support/maths.ts';
import { SLICES } from '../world/clock.ts';
import { clearRow, type Frame, Mode, OrderKind } from '../world/components.ts';
import { isSuspended, turnTo } from '../world/entities.ts';
import type { Point } from '../world/types.ts';
import { snap } from './spawning.ts';
import type { Reads, Simulation, Writes } from './state.ts';

/** Stands an NPC still where it is drawn, which is up to two ticks behind where it has got to. */
function freeze(sim: Simulation, entity: number): void {
  const { previous, current, clock, stride } = sim;
  const share = Math.min(1, clock.slice / SLICES + clock.blend);
  const drawn = (column: keyof Frame) =>
    previous[column][entity] + share * (current[column][entity] - previous[column][entity]);
  const size = length(drawn('facingX'), drawn('facingZ'));
  if (size > 0) turnTo(sim, entity, drawn('facingX') / size, drawn('facingZ') / size);
  place(sim, entity, { x: drawn('x'), y: drawn('y'), z: drawn('z') });
  setVelocity(sim, entity, 0, 0);
  sim.motion.turnRate[entity] = sim.gait.squeeze[entity] = stride.speed = 0;
  stride.entity = entity;
  setCadence(sim, stride);
}

export function suspend(sim: Simulation, entity: number): void {
  if (isSuspended(sim, entity)) return;
  const { choice, order, motion } = sim;
  freeze(sim, entity);
  const crossing = motion.mode[entity] === Mode.offMesh ? sim.traversals.get(entity) : undefined;
  if (crossing?.link) sim.leftOnLinks.set(entity, { link: crossing.link, end: crossing.end });
  else sim.leftOnLinks.delete(entity);
  sim.traversals.delete(entity);
  motion.mode[entity] = Mode.suspended;
  sim.active.stale = true;
  sim.router.cancel(entity);
  order.reached[entity] = order.closing[entity] = 0;
  choice.wishX[entity] = choice.wishZ[entity] = choice.avoiding[entity] = 0;
  clearRow(sim.rightOfWay, entity, sim.capacity);
}

/** Puts someone suspended anywhere at all. An order keeps the facing that it is to end with. */
export function carry(sim: Simulation, entity: number, position: Point, facing?: number): void {
  const { order } = sim;
  place(sim, entity, position);
  sim.leftOnLinks.delete(entity);
  if (facing === undefined) return;
  turnTo(sim, entity, sin(facing), cos(facing));
  sim.motion.snapTicks[entity] = 0;
  if (order.kind[entity] === OrderKind.idle) order.restX[entity] = order.restZ[entity] = 0;
}

export function resume(sim: Simulation, entity: number, position?: Point): void {
  if (!isSuspended(sim, entity)) return;
  const here = positionOf(sim, entity);
  const left = position ? undefined : sim.leftOnLinks.get(entity);
  if (left) {
    place(sim, entity, here);
    beginLinkTraversal(sim, entity, left.link, left.end);
  } else {
    const spot = snap(sim, position ?? here, sim.motion.filter[entity], 'resume');
    sim.motion.mode[entity] = Mode.awake;
    relocate(sim, entity, spot);
  }
  sim.leftOnLinks.delete(entity);
  sim.active.stale = true;
}

/** The gait phase runs on for them, as for anyone who stands, so that a foot in the air comes down. */
export function holdSuspended(sim: Reads<'current' | 'gait' | 'active'> & Writes<'next'>): void {
  const { suspended } = sim.active;
  for (let i = 0; i < suspended.length; i++) stay(sim, suspended[i]);
}
