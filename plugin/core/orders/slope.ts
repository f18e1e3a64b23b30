// Stairs and steep ramps are taken more slowly than the flat, so that a step spans one tread and not two.
import type { Decision } from '../avoidance/decision.ts';
import { Spot } from '../navigation/spot.ts';
import type { Simulation } from '../simulation.ts';
import { given } from '../tuning.ts';

/** The grade is judged over this many metres ahead. */
const LOOK = 1;

const ahead = new Spot();

export function mindSlope(sim: Simulation, decision: Decision): void {
  const { spot } = decision;
  ahead.x = spot.x + LOOK * decision.headingX;
  ahead.z = spot.z + LOOK * decision.headingZ;
  if (!sim.navigation.surface.sees(spot, ahead, sim.motion.filter[decision.entity])) return;
  const steepness = Math.abs(ahead.y - spot.y) / LOOK - given.easyGrade;
  if (steepness > 0) decision.pace /= 1 + given.slopeSlowing * steepness;
}
