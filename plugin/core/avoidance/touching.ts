// Finds who touches whom, for a crowd in which the contact guard does not watch everyone.
import { CELL } from '../perception/grid.ts';
import { SOFT_DEPTH } from './overlap.ts';
import type { Reads, Writes } from './state.ts';

/**
 * Marks every two who overlap, in one pass through the grid's memory. Each looks only at the entries after its own,
 * and into the next cells only from near their border.
 */
export function findTouching({ grid, contact }: Reads<'grid'> & Writes<'contact'>): void {
  const { entries, entities, starts, columns, rows } = grid;
  const { touching } = contact;
  const reach = 2 * grid.largestRadius;
  const anyLong = grid.longestSpine > 0;
  for (let entry = 0; entry < grid.count; entry++) {
    const x = entries[8 * entry];
    const z = entries[8 * entry + 1];
    const column = Math.floor(x / CELL);
    const row = Math.floor(z / CELL);
    const right = Math.floor((x + reach) / CELL);
    const top = Math.floor((z + reach) / CELL);
    const left = top > row ? Math.floor((x - reach) / CELL) : column;
    for (let r = row; r <= top; r++) {
      for (let c = r === row ? column : left; c <= right; c++) {
        const cell = (r & (rows - 1)) * columns + (c & (columns - 1));
        for (let other = r === row && c === column ? entry + 1 : starts[cell]; other < starts[cell + 1]; other++) {
          const dx = entries[8 * other] - x;
          const dz = entries[8 * other + 1] - z;
          const near = anyLong ? reach : entries[8 * entry + 3] + entries[8 * other + 3] - SOFT_DEPTH;
          if (dx * dx + dz * dz < near * near) touching[entities[entry]] = touching[entities[other]] = 1;
        }
      }
    }
  }
}
