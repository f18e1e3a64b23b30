import { Kind } from '../world/components.ts';
import { distanceToSpine } from '../world/spines.ts';
import type { Point } from '../world/types.ts';
import type { Reads } from './state.ts';

/** Those this far above or below are on another storey, m. */
export const STOREY = 1.2;

/** The NPCs and bodies whose outlines come within `reach` of a point on their storey, in order of id. For use in `tick`. */
export function nearby(sim: Reads<'current' | 'identity' | 'shape' | 'grid'>, point: Point, reach: number): number[] {
  const { grid, current } = sim;
  const { x, y, z } = point;
  const found = grid.around(x, z, reach + grid.largestRadius + 0.5).filter((other) => {
    if (sim.identity.kind[other] === Kind.none || Math.abs(current.y[other] - y) > STOREY) return false;
    return distanceToSpine(sim, other, point) < reach + sim.shape.radius[other];
  });
  return found.sort((a, b) => a - b);
}

export const positionOf = ({ current }: Reads<'current'>, entity: number): Point => ({
  x: current.x[entity],
  y: current.y[entity],
  z: current.z[entity],
});
