// Units pack too closely to take turns with their fellows: making way would spread through the whole pack, and stall it.
import { OrderKind } from '../world/components.ts';
import { Lane, type Reads } from './state.ts';

/** Above this promptness, a body packs as a unit does. */
const PACKING = 0.5;

/** Whether the NPC is a unit, and both stand or both are bound the same way. In a single lane, somebody must yield. */
export function packsWith(
  { current, order, mobility, rightOfWay }: Reads<'current' | 'order' | 'mobility' | 'rightOfWay'>,
  entity: number,
  other: number,
): boolean {
  const idle = order.kind[entity] === OrderKind.idle;
  if (mobility.promptness[entity] <= PACKING || idle !== (order.kind[other] === OrderKind.idle)) return false;
  if (idle) return !rightOfWay.pushingBack[other];
  if (rightOfWay.lane[entity] === Lane.single && rightOfWay.lane[other] === Lane.single) return false;
  const x = (order.endX[entity] - current.x[entity]) * (order.endX[other] - current.x[other]);
  const z = (order.endZ[entity] - current.z[entity]) * (order.endZ[other] - current.z[other]);
  return x + z > 0;
}
