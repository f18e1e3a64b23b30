// Stairs and steep ramps are taken more slowly than the flat, so that a step spans one tread and not two.
import { Spot } from '../navigation/spot.ts';
import type { Decision } from '../perception/decision.ts';
import type { Reads } from './state.ts';

/** Slopes up to this rise over run cost no pace. Each unit beyond it adds `slopeSlowing` times the flat's time. */
const EASY_GRADE = 0.2;
const SLOPE_SLOWING = 1.4;
/** The grade is judged over this many metres ahead. */
const LOOK = 1;

const ahead = new Spot();

export function slowOnSlope(sim: Reads<'motion' | 'navigation'>, decision: Decision): void {
  const { spot } = decision;
  ahead.x = spot.x + LOOK * decision.headingX;
  ahead.z = spot.z + LOOK * decision.headingZ;
  if (!sim.navigation.surface.sees(spot, ahead, sim.motion.filter[decision.entity])) return;
  const steepness = Math.abs(ahead.y - spot.y) / LOOK - EASY_GRADE;
  if (steepness > 0) decision.pace /= 1 + SLOPE_SLOWING * steepness;
}
