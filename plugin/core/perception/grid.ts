import type { Simulation } from '../simulation/simulation.ts';
import { TICK } from '../world/clock.ts';

const CELL = 1.5;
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
  largestRadius = 0.5;
  /** The box for `select`. */
  minX = 0.5;
  minZ = 0.5;
  maxX = 0.5;
  maxZ = 0.5;
  /** What `select` found: pairs of a first entry and one past the last. */
  spans = new Int32Array(4 * LEAST_SIDE);
  private cellOf = new Int32Array(0);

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

  forget(entity: number): void {
    this.incomplete = true;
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
    this.largestRadius = 0;
  }

  /** The first pass of a counting sort. Counts sit two cells on, so that placing leaves each cell's start behind. */
  tally(sim: Simulation, list: Int32Array, count: number): void {
    const { columns, rows, starts, cellOf } = this;
    const { x, z } = sim.current;
    for (let i = 0; i < count; i++) {
      const entity = list[i];
      const cell =
        (Math.floor(z[entity] / CELL) & (rows - 1)) * columns + (Math.floor(x[entity] / CELL) & (columns - 1));
      cellOf[entity] = cell;
      starts[cell + 2]++;
    }
  }

  place(sim: Simulation, list: Int32Array, count: number): void {
    const { starts, cellOf, entries, entities, entryOf } = this;
    const { x, y, z } = sim.current;
    const { vx, vz } = sim.motion;
    const { vx: chosenX, vz: chosenZ } = sim.choice;
    const { radius } = sim.shape;
    let largest = this.largestRadius;
    for (let i = 0; i < count; i++) {
      const entity = list[i];
      const entry = starts[cellOf[entity] + 1]++;
      const at = 8 * entry;
      entities[entry] = entity;
      entryOf[entity] = entry + 1;
      entries[at] = x[entity];
      entries[at + 1] = z[entity];
      entries[at + 2] = y[entity];
      entries[at + 3] = radius[entity];
      entries[at + 4] = vx[entity];
      entries[at + 5] = vz[entity];
      entries[at + 6] = chosenX[entity];
      entries[at + 7] = chosenZ[entity];
      if (radius[entity] > largest) largest = radius[entity];
    }
    this.largestRadius = largest;
  }
}

export function fillGrid(sim: Simulation): void {
  const { grid, roster } = sim;
  grid.reset(roster.npcCount + roster.bodyCount, sim.capacity);
  grid.tally(sim, roster.npcs, roster.npcCount);
  grid.tally(sim, roster.bodies, roster.bodyCount);
  const { starts } = grid;
  for (let cell = 2, sum = 0; cell < starts.length; cell++) starts[cell] = sum += starts[cell];
  grid.place(sim, roster.npcs, roster.npcCount);
  grid.place(sim, roster.bodies, roster.bodyCount);
  // The game places a body in drawn time, which is a tick behind the NPCs' own.
  for (let i = 0; i < roster.bodyCount; i++) {
    const at = 8 * (grid.entryOf[roster.bodies[i]] - 1);
    grid.entries[at] += grid.entries[at + 4] * TICK;
    grid.entries[at + 1] += grid.entries[at + 5] * TICK;
  }
}
