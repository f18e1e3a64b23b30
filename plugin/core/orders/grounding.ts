// When the navmesh changes, everyone whose polygon is gone is given ground to stand on again.
import { isInNext, readSpot, writeSpot } from '../locomotion/spots.ts';
import { Spot } from '../navigation/spot.ts';
import { moveToOpenGround } from '../navigation/open-ground.ts';
import { length } from '../support/maths.ts';
import { Cause, Kind, OrderKind } from '../world/components.ts';
import { isOnItsFeet, wake } from '../world/entities.ts';
import type { Reads, Writes } from './state.ts';
import { beginTraversal } from './traversal.ts';

type GroundingState = Reads<'identity' | 'navigation'> &
  Writes<'current' | 'next' | 'motion' | 'order' | 'choice' | 'rightOfWay' | 'surfaceVersion' | 'traversals'>;

/** Someone this far under an obstacle is pushed aside within the tick, m. Anyone deeper hurries out, m/s. */
const NUDGE = 0.12;
const ESCAPE_SPEED = 2.4;

const spot = new Spot();

export function keepOnNavmesh(sim: GroundingState): void {
  const { surface } = sim.navigation;
  if (sim.surfaceVersion === surface.version) return;
  sim.surfaceVersion = surface.version;
  const { motion, order } = sim;
  for (let entity = 1; entity < sim.capacity; entity++) {
    if (sim.identity.kind[entity] !== Kind.npc || !isOnItsFeet(sim, entity)) continue;
    const filter = motion.filter[entity];
    if (surface.isValid(motion.poly[entity], filter)) continue;
    const frame = isInNext(sim, entity) ? sim.next : sim.current;
    readSpot(sim, frame, entity, spot);
    // With no way out it stands where it is, until the obstacle goes.
    motion.poly[entity] = motion.freeTicks[entity] = 0;
    if (!surface.locate(spot, NUDGE, filter) && !moveToOpenGround(surface, spot, filter)) continue;
    motion.poly[entity] = spot.poly;
    const distance = length(spot.x - frame.x[entity], spot.z - frame.z[entity]);
    if (distance > NUDGE) beginTraversal(sim, entity, spot, ESCAPE_SPEED, 0);
    else if (distance > 1e-6) {
      writeSpot(sim, frame, entity, spot);
      wake(sim, entity);
      if (sim.choice.cause[entity] === Cause.none) sim.choice.cause[entity] = Cause.threat;
      if (order.kind[entity] === OrderKind.idle) [order.endX[entity], order.endZ[entity]] = [spot.x, spot.z];
    }
  }
}
