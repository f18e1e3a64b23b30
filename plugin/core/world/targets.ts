// What one NPC can tell about where another's order ends.
import { spines } from './spines.ts';
import type { Reads } from './state.ts';

/** Whether `settled` ended an order at the target that `walker` has. */
export function shareTarget({ order, shape }: Reads<'shape' | 'order'>, settled: number, walker: number): boolean {
  const x = order.targetX[settled] - order.targetX[walker];
  const z = order.targetZ[settled] - order.targetZ[walker];
  const contact = shape.radius[settled] + shape.radius[walker];
  return order.settled[settled] === 1 && x * x + z * z < contact * contact;
}

/** Whether `walker`, at the end of its route, would touch `other`. */
export function touchesEnd(sim: Reads<'current' | 'shape' | 'order'>, walker: number, other: number): boolean {
  const { order, shape, current } = sim;
  const x = current.x[other] - order.endX[walker];
  const z = current.z[other] - order.endZ[walker];
  const contact = shape.radius[other] + shape.radius[walker];
  if (shape.spine[other] === 0 && shape.spine[walker] === 0) return x * x + z * z < contact * contact;
  spines.load(sim, current, walker, other);
  spines.centreX = x;
  spines.centreZ = z;
  spines.measure();
  return spines.distance < contact;
}

/** Whether `walker` is on the last stretch of a walk that ends before it would touch `other`. */
export function stopsShort(sim: Reads<'current' | 'shape' | 'order'>, walker: number, other: number): boolean {
  const { order, current } = sim;
  if (!order.closing[walker] || order.passing[walker]) return false;
  const x = current.x[other] - order.endX[walker];
  const z = current.z[other] - order.endZ[walker];
  const beyond = x * (order.endX[walker] - current.x[walker]) + z * (order.endZ[walker] - current.z[walker]);
  return beyond > 0 && !touchesEnd(sim, walker, other);
}
