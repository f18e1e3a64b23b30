import { cutFor, type Zone } from './features.ts';
import { type Cut, SOLID } from './mesh/carve.ts';
import { type Bounds, clipped } from './mesh/convex.ts';
import { Grid } from './mesh/grid.ts';

/** A zone with its bounds, and what it takes from each size of body. */
interface Placed extends Bounds {
  zone: Zone;
  cuts: Map<number, Cut>;
}

const CELL_SIZE = 12;
/** A zone's bounds are kept only this far past the mesh, which is further than any body is wide, m. */
const RIM = 50;
/** How far past a body's radius the corner of a cut can reach, as a factor. */
const REACH = 1.5;

/** The obstacles, doors and areas that are in force, by place. */
export class Zones {
  private readonly grid = new Grid<Placed>(CELL_SIZE);
  private readonly placed = new Map<number, Placed>();

  constructor(private readonly bodyHeight: number) {}

  /** Returns where it lies. */
  add(zone: Zone, mesh: Bounds): Bounds {
    const placed = { ...clipped(cutFor(zone, 0, 0), mesh, RIM), zone, cuts: new Map() };
    this.placed.set(zone.id, placed);
    this.grid.add(placed);
    return placed;
  }

  /** Returns where it lay, if it was in force. */
  remove(id: number): Bounds | undefined {
    const placed = this.placed.get(id);
    if (placed) this.grid.remove(placed);
    this.placed.delete(id);
    return placed;
  }

  /** How far from a zone's bounds the mesh of a body can change. */
  static reach(bodyRadius: number): number {
    return REACH * bodyRadius + 0.1;
  }

  /** The cuts that may touch `bounds`: areas first, the newest last, so that the result does not depend on history. */
  cutsNear(bounds: Bounds, bodyRadius: number): Cut[] {
    if (!this.placed.size) return [];
    return this.grid
      .near(bounds, Zones.reach(bodyRadius))
      .sort((a, b) => Number(a.zone.area === SOLID) - Number(b.zone.area === SOLID) || a.zone.id - b.zone.id)
      .map(({ zone, cuts }) => {
        if (!cuts.has(bodyRadius)) cuts.set(bodyRadius, cutFor(zone, bodyRadius, this.bodyHeight));
        return cuts.get(bodyRadius)!;
      });
  }
}
