// Chooses the level of detail for each NPC of one character: the coarsest whose error is too small to see.
import { Row, type InstanceTable } from '../animation/instance.ts';
import type { CameraView } from './culling.ts';
import { LevelFades } from './level-fades.ts';

/** A coarser level is taken only when its error is this share of what is allowed, so that nobody flickers. */
const HYSTERESIS = 0.88;
const UNSEEN = 255;
/** A slot and a rank share a number that is sorted. */
const SLOTS = 2 ** 24;

export class LevelChoice {
  /** How many are in view, and how many of those are at each level. */
  count = 0;
  readonly counts: Uint32Array;
  /** Their triangles. */
  taken = 0;
  /** The slots in view, finest level first, so that the near hide the far before those are shaded. */
  order = new Uint32Array(0);
  /** How many of the levels can be drawn yet. */
  usable: number;
  readonly fades: LevelFades;
  private readonly errors: readonly number[];
  private readonly triangles: readonly number[];
  private readonly next: Uint32Array;
  /** By slot, as last drawn. */
  private levels = new Uint8Array(0);
  /** For each in view: its slot, the size of a pixel there in the character's own metres, and the level on trial. */
  private slots = new Uint32Array(0);
  private pixels = new Float32Array(0);
  private trial = new Uint8Array(0);
  private keys = new Float64Array(0);

  constructor(errors: readonly number[], triangles: readonly number[]) {
    this.errors = errors;
    this.triangles = triangles;
    this.usable = errors.length;
    this.fades = new LevelFades(triangles);
    this.counts = new Uint32Array(errors.length);
    this.next = new Uint32Array(errors.length);
  }

  add(slot: number): void {
    const { levels } = this;
    if (slot === levels.length) {
      const capacity = 2 * slot + 16;
      (this.levels = new Uint8Array(capacity)).set(levels);
      this.fades.grow(capacity);
      [this.slots, this.order] = [new Uint32Array(capacity), new Uint32Array(capacity)];
      [this.pixels, this.trial] = [new Float32Array(capacity), new Uint8Array(capacity)];
    }
    this.levels[slot] = UNSEEN;
  }

  move(from: number, to: number): void {
    this.levels[to] = this.levels[from];
    this.fades.left[to] = 0;
  }

  /** Finds who is in view. */
  look(table: InstanceTable, view: CameraView): void {
    const { slots, pixels, levels } = this;
    const { rows, npcs } = table;
    const { bounds } = table.character.baked.skin;
    let count = 0;
    for (let slot = 0; slot < npcs.length; slot++) {
      if (view.isVisible(table, slot)) {
        view.measurePixel(rows, slot * Row.size, bounds, pixels, count);
        slots[count++] = slot;
      } else levels[slot] = UNSEEN;
    }
    this.count = count;
  }

  /** The triangles that an error of so many pixels would take. Nothing changes until `settle`. */
  try(tolerance: number): number {
    const { errors, slots, pixels, levels, trial, counts, count } = this;
    const last = this.usable - 1;
    counts.fill(0);
    for (let index = 0; index < count; index++) {
      const allowed = tolerance * pixels[index];
      let level = Math.min(last, levels[slots[index]]);
      while (level > 0 && !(errors[level] <= allowed)) level--;
      while (level < last && errors[level + 1] <= HYSTERESIS * allowed) level++;
      counts[(trial[index] = level)]++;
    }
    this.taken = 0;
    for (let level = 0; level <= last; level++) this.taken += counts[level] * this.triangles[level];
    return this.taken;
  }

  /** The fewest triangles that those in view can be drawn with. */
  get fewest(): number {
    return this.count * this.triangles[this.usable - 1];
  }

  /** Takes the levels that were last tried. What is blended must be drawn `farthestFirst` within a level too. */
  settle(farthestFirst: boolean): void {
    const { slots, levels, trial, counts, count, next, order, fades } = this;
    fades.begin(this.taken);
    for (let level = 0, first = 0; level < counts.length; first += counts[level++]) next[level] = first;
    if (farthestFirst) this.sortByDistance();
    for (let rank = 0; rank < count; rank++) {
      const index = farthestFirst ? this.keys[count - 1 - rank] % SLOTS : rank;
      fades.advance(slots[index], levels[slots[index]], trial[index]);
      levels[slots[index]] = trial[index];
      order[next[trial[index]]++] = slots[index];
    }
  }

  private sortByDistance(): void {
    if (this.keys.length < this.count) this.keys = new Float64Array(this.slots.length);
    const { keys, count, pixels } = this;
    for (let index = 0; index < count; index++) keys[index] = Math.floor(pixels[index] * 2 ** 20) * SLOTS + index;
    keys.subarray(0, count).sort();
  }
}
