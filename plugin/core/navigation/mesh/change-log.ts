import type { Bounds } from './convex.ts';

/** How many changes are remembered. A route that has missed more is planned again. */
export const CHANGES_KEPT = 2048;
/** x, z, radius, and 1 if ground may have opened there. */
export const CHANGE_SIZE = 4;

/** Where the mesh changed recently, so that only the routes it concerns are planned again. */
export class ChangeLog {
  /** How many changes there have been. */
  count = 0;
  items = new Float64Array(0);

  /** Appends what `source` has logged since its count was `since`. */
  copy(source: ChangeLog, since: number): void {
    this.count += Math.max(0, source.count - since - CHANGES_KEPT);
    for (let item = Math.max(since, source.count - CHANGES_KEPT); item < source.count; item++) {
      const from = (item % CHANGES_KEPT) * CHANGE_SIZE,
        to = this.append();
      for (let i = 0; i < CHANGE_SIZE; i++) this.items[to + i] = source.items[from + i];
    }
  }

  add({ minX, minZ, maxX, maxZ }: Bounds, opens: boolean): void {
    const at = this.append();
    const radius = Math.sqrt((maxX - minX) * (maxX - minX) + (maxZ - minZ) * (maxZ - minZ)) / 2;
    this.items.set([(minX + maxX) / 2, (minZ + maxZ) / 2, radius, Number(opens)], at);
  }

  private append(): number {
    if (!this.items.length) this.items = new Float64Array(CHANGES_KEPT * CHANGE_SIZE);
    return (this.count++ % CHANGES_KEPT) * CHANGE_SIZE;
  }
}
