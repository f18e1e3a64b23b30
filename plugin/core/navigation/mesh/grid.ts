import { type Bounds, overlaps } from './convex.ts';

const NOTHING: never[] = [];

/** Finds things by their bounds. */
export class Grid<T extends Bounds> {
  private readonly cells = new Map<number, T[]>();

  constructor(readonly cellSize: number) {}

  /** Whatever may touch a cell. Cells 32,768 apart share a list, which keeps the key a small integer. */
  at(column: number, row: number): readonly T[] {
    return this.cells.get(keyOf(column, row)) ?? NOTHING;
  }

  add(item: T): void {
    for (const key of this.keysOf(item, 0)) {
      const cell = this.cells.get(key);
      if (cell) cell.push(item);
      else this.cells.set(key, [item]);
    }
  }

  remove(item: T): void {
    for (const key of this.keysOf(item, 0)) {
      const cell = this.cells.get(key)!;
      cell.splice(cell.indexOf(item), 1);
      if (!cell.length) this.cells.delete(key);
    }
  }

  /** Everything within `margin` of `bounds`, once each. */
  near(bounds: Bounds, margin = 0): T[] {
    const found = new Set<T>();
    for (const key of this.keysOf(bounds, margin)) {
      for (const item of this.cells.get(key) ?? NOTHING) if (overlaps(item, bounds, margin)) found.add(item);
    }
    return [...found];
  }

  private keysOf({ minX, minZ, maxX, maxZ }: Bounds, margin: number): number[] {
    const cell = (value: number) => Math.floor(value / this.cellSize);
    const keys: number[] = [];
    for (let row = cell(minZ - margin); row <= cell(maxZ + margin); row++) {
      for (let column = cell(minX - margin); column <= cell(maxX + margin); column++) keys.push(keyOf(column, row));
    }
    return keys;
  }
}

const keyOf = (column: number, row: number) => ((row & 0x7fff) << 15) | (column & 0x7fff);
