// Between an NPC's row and a `Spot`, which is how the navmesh takes a place.
import type { Spot } from '../navigation/spot.ts';
import type { Frame, ReadonlyFrame } from '../world/components.ts';
import type { Reads, Writes } from './state.ts';

/** The polygon goes with the newest position, which is in `next` once the NPC's slice has run. */
export const isInNext = ({ motion, clock }: Reads<'motion'>, entity: number) => motion.movedAt[entity] > clock.tick;

export function readSpot({ motion }: Reads<'motion'>, frame: ReadonlyFrame, entity: number, spot: Spot): void {
  spot.poly = motion.poly[entity];
  spot.x = frame.x[entity];
  spot.y = frame.y[entity];
  spot.z = frame.z[entity];
}

export function writeSpot({ motion }: Writes<'motion'>, frame: Frame, entity: number, spot: Spot): void {
  motion.poly[entity] = spot.poly;
  frame.x[entity] = spot.x;
  frame.y[entity] = spot.y;
  frame.z[entity] = spot.z;
}
