import type { Bounds } from './convex.ts';

/** How many changes are remembered. A route that has missed more is planned again. */
export const NEWS_KEPT = 2048;
/** x, z, radius, and 1 if ground may have opened there. */
export const NEWS_SIZE = 4;

/** Where the mesh changed of late, so that only the routes it concerns are planned again. */
export class News {
  /** How many changes there have been. */
  count = 0;
  items = new Float64Array(0);

  /** Copies what `source` has had since its count was `since`. */
  copy(source: News, since: number): void {
    this.count += Math.max(0, source.count - since - NEWS_KEPT);
    for (let item = Math.max(since, source.count - NEWS_KEPT); item < source.count; item++) {
      const from = (item % NEWS_KEPT) * NEWS_SIZE,
        to = this.open();
      for (let i = 0; i < NEWS_SIZE; i++) this.items[to + i] = source.items[from + i];
    }
  }

  add({ minX, minZ, maxX, maxZ }: Bounds, opens: boolean): void {
    const at = this.open();
    const radius = Math.sqrt((maxX - minX) * (maxX - minX) + (maxZ - minZ) * (maxZ - minZ)) / 2;
    this.items.set([(minX + maxX) / 2, (minZ + maxZ) / 2, radius, Number(opens)], at);
  }

  private open(): number {
    if (!this.items.length) this.items = new Float64Array(NEWS_KEPT * NEWS_SIZE);
    return (this.count++ % NEWS_KEPT) * NEWS_SIZE;
  }
}
