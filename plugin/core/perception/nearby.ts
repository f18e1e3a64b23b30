import { length } from '../support/maths.ts';
import { Kind } from '../world/components.ts';
import type { Point } from '../world/types.ts';
import type { Reads } from './state.ts';

/** Those this far above or below are on another storey, m. */
export const STOREY = 1.2;

/** The NPCs and bodies whose outlines come within `reach` of a point on their storey, in order of id. For use in `tick`. */
export function nearby(
  sim: Reads<'current' | 'identity' | 'shape' | 'grid'>,
  { x, y, z }: Point,
  reach: number,
): number[] {
  const { grid, current } = sim;
  const span = reach + grid.largestRadius + 0.5;
  grid.minX = x - span;
  grid.maxX = x + span;
  grid.minZ = z - span;
  grid.maxZ = z + span;
  const found: number[] = [];
  for (let i = 0, filled = grid.select(); i < filled; i += 2) {
    for (let entry = grid.spans[i]; entry < grid.spans[i + 1]; entry++) {
      const other = grid.entities[entry];
      if (sim.identity.kind[other] === Kind.none || Math.abs(current.y[other] - y) > STOREY) continue;
      if (length(current.x[other] - x, current.z[other] - z) < reach + sim.shape.radius[other]) found.push(other);
    }
  }
  return found.sort((a, b) => a - b);
}

export const positionOf = ({ current }: Reads<'current'>, entity: number): Point => ({
  x: current.x[entity],
  y: current.y[entity],
  z: current.z[entity],
});
