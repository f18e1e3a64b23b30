// Keeps the grid in step with where everyone is.
import type { Point } from '../support/maths.ts';
import { TICK } from '../world/clock.ts';
import { alert } from '../world/entities.ts';
import { CELL } from './grid.ts';
import type { Reads, Writes } from './state.ts';

/** The first pass of a counting sort. Counts sit two cells on, so that placing leaves each cell's start behind. */
function tally(sim: Reads<'current'> & Writes<'grid'>, list: Int32Array, count: number): void {
  const { columns, rows, starts, cellOf } = sim.grid;
  const { x, z } = sim.current;
  for (let i = 0; i < count; i++) {
    const entity = list[i];
    const cell = (Math.floor(z[entity] / CELL) & (rows - 1)) * columns + (Math.floor(x[entity] / CELL) & (columns - 1));
    cellOf[entity] = cell;
    starts[cell + 2]++;
  }
}

function pack(
  sim: Reads<'current' | 'shape' | 'motion' | 'choice'> & Writes<'grid'>,
  list: Int32Array,
  count: number,
): void {
  const { starts, cellOf, entries, entities, entryOf } = sim.grid;
  const { x, y, z } = sim.current;
  const { vx, vz } = sim.motion;
  const { vx: chosenX, vz: chosenZ } = sim.choice;
  const { radius, spine } = sim.shape;
  let largest = sim.grid.largestRadius;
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
    if (spine[entity] === 0) continue;
    largest = Math.max(largest, radius[entity] + spine[entity]);
    sim.grid.longestSpine = Math.max(sim.grid.longestSpine, spine[entity]);
  }
  sim.grid.largestRadius = largest;
}

export function fillGrid(sim: Reads<'current' | 'shape' | 'motion' | 'choice' | 'active'> & Writes<'grid'>): void {
  const { grid, active } = sim;
  grid.reset(active.npcCount + active.bodyCount, sim.capacity);
  tally(sim, active.npcs, active.npcCount);
  tally(sim, active.bodies, active.bodyCount);
  const { starts } = grid;
  for (let cell = 2, sum = 0; cell < starts.length; cell++) starts[cell] = sum += starts[cell];
  pack(sim, active.npcs, active.npcCount);
  pack(sim, active.bodies, active.bodyCount);
  // The game places a body in drawn time, which is a tick behind the NPCs' own.
  for (let i = 0; i < active.bodyCount; i++) {
    const at = 8 * (grid.entryOf[active.bodies[i]] - 1);
    grid.entries[at] += grid.entries[at + 4] * TICK;
    grid.entries[at + 1] += grid.entries[at + 5] * TICK;
  }
}

/** Puts an entity somewhere at once, with nothing to interpolate from. */
export function place(
  sim: Writes<'previous' | 'current' | 'next' | 'motion' | 'grid'>,
  entity: number,
  at: Point,
): void {
  for (const frame of [sim.previous, sim.current, sim.next]) {
    frame.x[entity] = at.x;
    frame.y[entity] = at.y;
    frame.z[entity] = at.z;
  }
  sim.grid.forget(entity);
  alert(sim, entity);
  for (const extension of sim.extensions) extension.placed?.(entity);
}
