export const CELL = 1.5;
const LEAST_SIDE = 32;
const CELLS_PER_ENTRY = 1.6;
/** Where a removed entry is put until the next fill: on no one's storey. */
const NOWHERE = 1e30;

/**
 * Everyone's place and velocity at the current tick, packed in order of cell so that neighbours lie together in
 * memory. The cells wrap round, so a level of any size fits; far entries that share a cell fail the distance test.
 *
 * An entry is 8 floats: x, z, y, radius, vx, vz, and the chosen vx, vz.
 */
export class Grid {
  entries = new Float32Array(0);
  entities = new Int32Array(0);
  /** For each entity, its entry plus one, or 0. */
  entryOf = new Int32Array(0);
  /** For each cell, its first entry. */
  starts = new Int32Array(LEAST_SIDE * LEAST_SIDE + 2);
  columns = LEAST_SIDE;
  rows = LEAST_SIDE;
  count = 0;
  /** Whether anyone has come, gone or jumped since the last fill. */
  incomplete = false;
  /** Rises whenever anyone comes, goes, jumps or changes size. */
  changes = 0;
  /** The farthest that any body reaches from its position, and the longest spine: 0 when all are round. */
  largestRadius = 0.5;
  longestSpine = 0.5;
  /** The box for `select`. */
  minX = 0.5;
  minZ = 0.5;
  maxX = 0.5;
  maxZ = 0.5;
  /** What `select` found: pairs of a first entry and one past the last. */
  spans = new Int32Array(4 * LEAST_SIDE);
  cellOf = new Int32Array(0);

  constructor() {
    this.longestSpine = 0;
  }

  /** Finds the runs of entries that cover the box, and returns how many numbers of `spans` it filled. */
  select(): number {
    const { columns, rows, starts, spans } = this;
    const firstColumn = Math.floor(this.minX / CELL) | 0;
    const firstRow = Math.floor(this.minZ / CELL) | 0;
    const width = Math.min(columns, (Math.floor(this.maxX / CELL) | 0) - firstColumn + 1);
    const height = Math.min(rows, (Math.floor(this.maxZ / CELL) | 0) - firstRow + 1);
    const left = firstColumn & (columns - 1);
    const right = left + width;
    let filled = 0;
    for (let i = 0; i < height; i++) {
      const row = ((firstRow + i) & (rows - 1)) * columns;
      spans[filled++] = starts[row + left];
      spans[filled++] = starts[row + Math.min(right, columns)];
      if (right > columns) {
        spans[filled++] = starts[row];
        spans[filled++] = starts[row + right - columns];
      }
    }
    return filled;
  }

  /** Lists the entities in the cells within `reach` of a point. The hot loops use `select`, which boxes no numbers. */
  around(x: number, z: number, reach: number, found: number[] = []): number[] {
    found.length = 0;
    this.minX = x - reach;
    this.maxX = x + reach;
    this.minZ = z - reach;
    this.maxZ = z + reach;
    for (let span = 0, filled = this.select(); span < filled; span += 2) {
      for (let entry = this.spans[span]; entry < this.spans[span + 1]; entry++) found.push(this.entities[entry]);
    }
    return found;
  }

  forget(entity: number): void {
    this.incomplete = true;
    this.changes++;
    if (entity >= this.entryOf.length || this.entryOf[entity] === 0) return;
    this.entries[8 * (this.entryOf[entity] - 1) + 2] = NOWHERE;
    this.entryOf[entity] = 0;
  }

  /** Makes room for `count` entries out of `capacity` entities, and empties the cells. */
  reset(count: number, capacity: number): void {
    if (this.entryOf.length < capacity) {
      this.entries = new Float32Array(8 * capacity);
      this.entities = new Int32Array(capacity);
      this.entryOf = new Int32Array(capacity);
    }
    if (this.cellOf.length < capacity) this.cellOf = new Int32Array(capacity);
    while (this.columns * this.rows < count * CELLS_PER_ENTRY) {
      if (this.columns > this.rows) this.rows *= 2;
      else this.columns *= 2;
      this.starts = new Int32Array(this.columns * this.rows + 2);
      this.spans = new Int32Array(4 * this.rows);
    }
    this.starts.fill(0);
    this.count = count;
    this.incomplete = false;
    this.largestRadius = this.longestSpine = 0;
  }
}
