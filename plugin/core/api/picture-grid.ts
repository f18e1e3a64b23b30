// Finds NPCs by where they are drawn. The simulation's own grid cannot: it lacks whoever came or jumped in this tick,
// and a worker's mirror has none. This one is filled at most once a tick or a jump, and only for a crowd that is asked.
import type { Reads } from '../simulation/state.ts';
import { Kind, Mode } from '../world/components.ts';

export type PictureState = Reads<'previous' | 'current' | 'identity' | 'shape' | 'motion' | 'kinematic' | 'grid'>;

/** The width of a cell, m. */
const CELL = 2;
/** An NPC may be nudged this far within a tick, off ground that has gone, m. */
const NUDGE = 0.25;
/** The picture is up to a tick behind `current`, and on a mirror whose worker is late, this many ahead. */
const TICKS_OFF = 2;
/** Whoever reaches farther than this from their cell is always looked at, so that one giant slows no search, m. */
const WIDEST = 3;

/** Whether an entity is an NPC that can be hit. The game answers for someone whom it has suspended. */
export const isTangible = ({ identity, motion }: Reads<'identity' | 'motion'>, entity: number): boolean =>
  identity.kind[entity] === Kind.npc && motion.mode[entity] !== Mode.suspended;

export class PictureGrid {
  /** The box for `select`. */
  minX = 0.5;
  minZ = 0.5;
  maxX = 0.5;
  maxZ = 0.5;
  /** What `select` found. */
  found = new Int32Array(0);
  /** For each cell its first entity, and for each entity the next in its cell. The last cell is for the widest. */
  #first = new Int32Array(0);
  #next = new Int32Array(0);
  /** Cells along each side. They wrap round, so a level of any size fits. */
  #side = 0;
  /** How far a drawn body may lie outside its cell, m. */
  #margin = 0.5;
  #tick = -1;
  #changes = -1;

  /** Lists in `found` everyone who may reach into the box, and others besides. Returns how many there are. */
  select(sim: PictureState): number {
    if (sim.clock.tick !== this.#tick || sim.grid.changes !== this.#changes) this.#fill(sim);
    const side = this.#side;
    const left = Math.floor((this.minX - this.#margin) / CELL);
    const top = Math.floor((this.minZ - this.#margin) / CELL);
    const width = Math.min(side, Math.floor((this.maxX + this.#margin) / CELL) - left + 1);
    const height = Math.min(side, Math.floor((this.maxZ + this.#margin) / CELL) - top + 1);
    let count = this.#list(sim, side * side, 0);
    for (let row = 0; row < height; row++) {
      for (let column = 0; column < width; column++)
        count = this.#list(sim, ((top + row) & (side - 1)) * side + ((left + column) & (side - 1)), count);
    }
    return count;
  }

  #list(sim: PictureState, cell: number, count: number): number {
    for (let entity = this.#first[cell]; entity !== 0; entity = this.#next[entity])
      if (isTangible(sim, entity)) this.found[count++] = entity;
    return count;
  }

  #fill({ previous, current, identity, shape, capacity, clock, grid }: PictureState): void {
    this.#tick = clock.tick;
    this.#changes = grid.changes;
    if (this.#next.length < capacity) {
      this.#side = 1 << ((33 - Math.clz32(capacity)) >> 1);
      this.#first = new Int32Array(this.#side * this.#side + 1);
      this.#next = new Int32Array(capacity);
      this.found = new Int32Array(capacity);
    }
    const side = this.#side;
    const first = this.#first.fill(0);
    let margin = 0;
    for (let entity = 1; entity < capacity; entity++) {
      if (identity.kind[entity] !== Kind.npc) continue;
      const x = current.x[entity];
      const z = current.z[entity];
      const step = Math.max(Math.abs(x - previous.x[entity]), Math.abs(z - previous.z[entity]));
      const reach = shape.radius[entity] + shape.spine[entity] + TICKS_OFF * step;
      let cell = side * side;
      if (reach <= WIDEST) {
        cell = (Math.floor(z / CELL) & (side - 1)) * side + (Math.floor(x / CELL) & (side - 1));
        margin = Math.max(margin, reach);
      }
      this.#next[entity] = first[cell];
      first[cell] = entity;
    }
    this.#margin = margin + NUDGE;
  }
}

const grids = /* @__PURE__ */ new WeakMap<PictureState, PictureGrid>();

export function pictureGridOf(sim: PictureState): PictureGrid {
  if (!grids.has(sim)) grids.set(sim, new PictureGrid());
  return grids.get(sim)!;
}
