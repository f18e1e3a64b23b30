// When the navmesh changes, everyone whose polygon is gone is given ground to stand on again.
import { Cause, Kind, Mode } from '../components.ts';
import { place, wake } from '../entities.ts';
import { Spot } from '../navigation/spot.ts';
import type { Simulation } from '../simulation.ts';

const spot = new Spot();

export function keepFooting(sim: Simulation): void {
  const { surface } = sim.navigation;
  if (sim.surfaceVersion === surface.version) return;
  sim.surfaceVersion = surface.version;
  const { motion, current } = sim;
  for (let entity = 1; entity < sim.capacity; entity++) {
    if (sim.identity.kind[entity] !== Kind.npc || motion.mode[entity] === Mode.carried) continue;
    if (surface.isValid(motion.poly[entity], motion.filter[entity])) continue;
    spot.x = current.x[entity];
    spot.y = current.y[entity];
    spot.z = current.z[entity];
    if (!surface.locate(spot, 10, motion.filter[entity])) continue;
    motion.poly[entity] = spot.poly;
    place(sim, entity, spot);
    wake(sim, entity);
    sim.choice.cause[entity] = Cause.threat;
  }
}
