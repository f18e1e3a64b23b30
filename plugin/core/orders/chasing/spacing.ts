// The room that a follower needs.
import type { Reads } from '../state.ts';
import { Chase } from './state.ts';

/** Metres between two who stand side by side, and the least between a follower and its target. */
export const ELBOW_ROOM = 0.3;
const TARGET_ROOM = 0.1;

export const widthOf = ({ shape }: Reads<'shape'>, entity: number) => 2 * shape.radius[entity] + ELBOW_ROOM;

/**
 * The distance between centres that its order asks for. That is kept from the follower's forequarters to the
 * hindquarters of whom it follows, and is never so little that they touch.
 */
export function leastDistance(sim: Reads<'shape' | 'order' | 'quarry' | 'chase'>, entity: number): number {
  const { radius, spine } = sim.shape;
  const other = sim.quarry.entity[entity];
  const asked = sim.order.within[entity];
  if (other === 0) return asked + spine[entity];
  const apart = Math.max(asked, radius[entity] + radius[other] + TARGET_ROOM) + spine[entity] + spine[other];
  return sim.chase.stage[entity] === Chase.meeting ? 0.5 * apart : apart;
}
