// Handing an NPC to the game, and taking it back. Someone suspended is left out of `active`, and so out of every system
// and the grid. Their order stays in its row, with no route.
import { setCadence } from '../locomotion/gait.ts';
import { setVelocity } from '../locomotion/integration.ts';
import { relocate } from '../orders/orders.ts';
import { place } from '../perception/indexing.ts';
import { positionOf } from '../perception/nearby.ts';
import { length } from '../support/maths.ts';
import { SLICES } from '../world/clock.ts';
import { Mode } from '../world/components.ts';
import { isSuspended, turnTo } from '../world/entities.ts';
import type { Point } from '../world/types.ts';
import { snap } from './spawning.ts';
import type { Simulation } from './state.ts';

/** Holds an NPC still where it is drawn, which is up to two ticks behind where it has got to. */
function freeze(sim: Simulation, entity: number): void {
  const { previous, current, next, clock } = sim;
  const share = Math.min(1, clock.slice / SLICES + clock.blend);
  const drawn = (column: keyof typeof current) =>
    previous[column][entity] + share * (current[column][entity] - previous[column][entity]);
  const size = length(drawn('facingX'), drawn('facingZ'));
  if (size > 0) turnTo(sim, entity, drawn('facingX') / size, drawn('facingZ') / size);
  place(sim, entity, { x: drawn('x'), y: drawn('y'), z: drawn('z') });
  previous.phase[entity] = next.phase[entity] = current.phase[entity];
  setVelocity(sim, entity, 0, 0);
  sim.motion.turnRate[entity] = sim.gait.cadence[entity] = sim.gait.squeeze[entity] = 0;
}

export function suspend(sim: Simulation, entity: number): void {
  if (isSuspended(sim, entity)) return;
  const { choice, order } = sim;
  freeze(sim, entity);
  sim.motion.mode[entity] = Mode.suspended;
  sim.active.stale = true;
  sim.traversals.delete(entity);
  sim.router.cancel(entity);
  order.reached[entity] = order.closing[entity] = 0;
  choice.wishX[entity] = choice.wishZ[entity] = choice.avoiding[entity] = 0;
}

export function resume(sim: Simulation, entity: number, position: Point = positionOf(sim, entity)): void {
  if (!isSuspended(sim, entity)) return;
  const spot = snap(sim, position, sim.motion.filter[entity], 'resume');
  sim.motion.mode[entity] = Mode.awake;
  sim.active.stale = true;
  sim.stride.entity = entity;
  sim.stride.speed = 0;
  setCadence(sim, sim.stride);
  relocate(sim, entity, spot);
}
