// When the navmesh changes, everyone whose polygon is gone is given ground to stand on again.
import { Cause, Kind, Mode, OrderKind } from '../world/components.ts';
import { wake } from '../world/entities.ts';
import { length } from '../support/maths.ts';
import { Spot } from '../navigation/spot.ts';
import { moveToOpenGround } from '../navigation/open-ground.ts';
import type { Simulation } from '../simulation/simulation.ts';
import { pickUp } from './traversal.ts';

/** Someone this far under an obstacle is pushed aside within the tick, m. Anyone deeper hurries out, m/s. */
const NUDGE = 0.12;
const ESCAPE_SPEED = 2.4;

const spot = new Spot();

export function keepFooting(sim: Simulation): void {
  const { surface } = sim.navigation;
  if (sim.surfaceVersion === surface.version) return;
  sim.surfaceVersion = surface.version;
  const { motion, order } = sim;
  for (let entity = 1; entity < sim.capacity; entity++) {
    if (sim.identity.kind[entity] !== Kind.npc || motion.mode[entity] === Mode.carried) continue;
    const filter = motion.filter[entity];
    if (surface.isValid(motion.poly[entity], filter)) continue;
    // The polygon goes with the newest position.
    const frame = motion.movedAt[entity] > sim.clock.tick ? sim.next : sim.current;
    spot.x = frame.x[entity];
    spot.y = frame.y[entity];
    spot.z = frame.z[entity];
    // With no way out it stands where it is, until the obstacle goes.
    motion.poly[entity] = motion.roams[entity] = 0;
    if (!surface.locate(spot, NUDGE, filter) && !moveToOpenGround(surface, spot, filter)) continue;
    motion.poly[entity] = spot.poly;
    const distance = length(spot.x - frame.x[entity], spot.z - frame.z[entity]);
    if (distance > NUDGE) pickUp(sim, entity, spot, ESCAPE_SPEED, 0);
    else if (distance > 1e-6) {
      frame.x[entity] = spot.x;
      frame.y[entity] = spot.y;
      frame.z[entity] = spot.z;
      wake(sim, entity);
      if (sim.choice.cause[entity] === Cause.none) sim.choice.cause[entity] = Cause.threat;
      if (order.kind[entity] === OrderKind.idle) [order.endX[entity], order.endZ[entity]] = [spot.x, spot.z];
    }
  }
}
