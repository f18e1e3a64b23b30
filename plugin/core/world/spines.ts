// A long body is a capsule round its spine. Between two bodies, the nearest points of their spines stand in for their
// centres, so that all that is known about discs holds for them too. A round body's spine is a point.
import { clamp, length, type Point } from '../support/maths.ts';
import type { ReadonlyFrame } from './components.ts';
import type { Reads } from './state.ts';

/** Spines that cross are reported as this far apart, along the shortest way out, m. */
const CROSSED = 2e-3;

/** Two spines, reused for the next two. Each runs from its centre to that plus and minus its vector. */
export class SpinePair {
  ownX = 0.5;
  ownZ = 0.5;
  otherX = 0.5;
  otherZ = 0.5;
  /** From the own centre to the other's. */
  centreX = 0.5;
  centreZ = 0.5;
  /** The results of `measure`: from the own nearest point to the other's, and how far that is. */
  x = 0.5;
  z = 0.5;
  distance = 0.5;
  /** Where those points are on each spine, from -1 at the tail to 1 at the nose. */
  own = 0.5;
  other = 0.5;

  /** Takes both spines as they lie in `frame`. */
  load({ shape }: Reads<'shape'>, frame: ReadonlyFrame, entity: number, other: number): void {
    this.ownX = shape.spine[entity] * frame.facingX[entity];
    this.ownZ = shape.spine[entity] * frame.facingZ[entity];
    this.otherX = shape.spine[other] * frame.facingX[other];
    this.otherZ = shape.spine[other] * frame.facingZ[other];
    this.centreX = frame.x[other] - frame.x[entity];
    this.centreZ = frame.z[other] - frame.z[entity];
  }

  /** The closest points of two segments (Ericson, Real-Time Collision Detection, 5.1.9). */
  measure(): void {
    const { ownX, ownZ, otherX, otherZ, centreX, centreZ } = this;
    const ownSquared = ownX * ownX + ownZ * ownZ + 1e-12;
    const otherSquared = otherX * otherX + otherZ * otherZ + 1e-12;
    const both = ownX * otherX + ownZ * otherZ;
    const alongOwn = centreX * ownX + centreZ * ownZ;
    const alongOther = centreX * otherX + centreZ * otherZ;
    const cross = ownX * otherZ - ownZ * otherX;
    const slanted = Math.abs(cross) > 1e-6;
    const meets = slanted ? (centreX * otherZ - centreZ * otherX) / cross : alongOwn / (2 * ownSquared);
    this.other = Math.max(-1, Math.min(1, (both * Math.max(-1, Math.min(1, meets)) - alongOther) / otherSquared));
    this.own = Math.max(-1, Math.min(1, (both * this.other + alongOwn) / ownSquared));
    this.x = centreX + this.other * otherX - this.own * ownX;
    this.z = centreZ + this.other * otherZ - this.own * ownZ;
    this.distance = Math.sqrt(this.x * this.x + this.z * this.z);
    if (this.distance < CROSSED) this.uncross();
  }

  /** The shortest way out is square to one of the two spines. */
  private uncross(): void {
    const { ownX, ownZ, otherX, otherZ, centreX, centreZ } = this;
    const ownSize = Math.sqrt(ownX * ownX + ownZ * ownZ);
    const otherSize = Math.sqrt(otherX * otherX + otherZ * otherZ);
    const cross = Math.abs(ownX * otherZ - ownZ * otherX);
    const besideOwn = centreX * ownZ - centreZ * ownX;
    const besideOther = centreX * otherZ - centreZ * otherX;
    const byOwn =
      otherSize === 0 ||
      (ownSize > 0 && (cross - Math.abs(besideOwn)) * otherSize < (cross - Math.abs(besideOther)) * ownSize);
    // With nothing to choose between the sides, the result is zero, as for two centres on one spot.
    const scale = byOwn ? Math.sign(besideOwn) / (ownSize + 1e-9) : Math.sign(besideOther) / otherSize;
    this.x = CROSSED * scale * (byOwn ? ownZ : otherZ);
    this.z = -CROSSED * scale * (byOwn ? ownX : otherX);
    this.distance = scale === 0 ? 0 : CROSSED;
  }
}

export const spines = new SpinePair();

/** How far a point is from a body's spine, seen from above. */
export function distanceToSpine({ current, shape }: Reads<'current' | 'shape'>, entity: number, point: Point): number {
  const x = point.x - current.x[entity];
  const z = point.z - current.z[entity];
  const spine = shape.spine[entity];
  const along = clamp(x * current.facingX[entity] + z * current.facingZ[entity], -spine, spine);
  return length(x - along * current.facingX[entity], z - along * current.facingZ[entity]);
}
