// Which NPCs get colliders: those nearest to the action, as many as there may be.
import { Capsule } from '../../core/api/capsule.ts';
import { pictureGridOf, type PictureState } from '../../core/api/picture-grid.ts';
import type { Point } from '../../core/api/types.ts';
import { clamp } from '../../core/support/maths.ts';

/** Whoever has a collider counts as this much nearer, so that it does not come and go at the edge, m. */
const HYSTERESIS = 0.5;

/** Somewhere that needs colliders: all within `reach` of the line from a point along `way`. In metres. */
export class Focus {
  readonly from: Point = { x: 0.5, y: 0.5, z: 0.5 };
  readonly way: Point = { x: 0.5, y: 0.5, z: 0.5 };
  reach = 0.5;
  /** An NPC's rank is its distance from the line and this. The lowest ranks are served first. */
  rank = 0.5;
}

export class Selection {
  /** The entities chosen, once `finish` has run. */
  chosen = new Int32Array(0);
  count = 0;
  /** For each entity, its rank, or Infinity if it is not chosen. */
  #ranks = new Float32Array(0);
  #sorted = new Float32Array(0);
  readonly #capsule = new Capsule();
  readonly #nearest = { x: 0.5, y: 0.5, z: 0.5 };

  constructor(private readonly holds: (entity: number) => boolean) {}

  has(entity: number): boolean {
    return this.#ranks[entity] < Infinity;
  }

  begin({ capacity }: PictureState): void {
    for (let i = 0; i < this.count; i++) this.#ranks[this.chosen[i]] = Infinity;
    this.count = 0;
    if (this.chosen.length >= capacity) return;
    this.chosen = new Int32Array(capacity);
    this.#ranks = new Float32Array(capacity).fill(Infinity);
    this.#sorted = new Float32Array(capacity);
  }

  add(sim: PictureState, { from, way, reach, rank }: Focus): void {
    const grid = pictureGridOf(sim);
    const capsule = this.#capsule;
    const nearest = this.#nearest;
    grid.minX = from.x + Math.min(0, way.x) - reach - HYSTERESIS;
    grid.maxX = from.x + Math.max(0, way.x) + reach + HYSTERESIS;
    grid.minZ = from.z + Math.min(0, way.z) - reach - HYSTERESIS;
    grid.maxZ = from.z + Math.max(0, way.z) + reach + HYSTERESIS;
    const squared = way.x * way.x + way.y * way.y + way.z * way.z || 1;
    for (let i = 0, count = grid.select(sim); i < count; i++) {
      const entity = grid.found[i];
      capsule.load(sim, entity);
      const along = (capsule.x - from.x) * way.x + (capsule.y - from.y) * way.y + (capsule.z - from.z) * way.z;
      const share = clamp(along / squared, 0, 1);
      nearest.x = from.x + share * way.x;
      nearest.y = from.y + share * way.y;
      nearest.z = from.z + share * way.z;
      capsule.measure(nearest);
      // A line may pass nearer to the end of a long or tall body than to its middle.
      const ends =
        share > 0 ? sim.shape.spine[entity] + (sim.shape.height[entity] * Math.abs(way.y)) / Math.sqrt(4 * squared) : 0;
      const gap = capsule.gap - ends - (this.holds(entity) ? HYSTERESIS : 0);
      if (!(gap <= reach)) continue;
      if (!this.has(entity)) this.chosen[this.count++] = entity;
      this.#ranks[entity] = Math.min(this.#ranks[entity], gap + rank);
    }
  }

  /** Keeps the `most` of lowest rank. */
  finish(most: number): void {
    const { chosen, count } = this;
    if (count <= most) return;
    const ranks = this.#ranks;
    for (let i = 0; i < count; i++) this.#sorted[i] = ranks[chosen[i]];
    const sorted = this.#sorted.subarray(0, count).sort();
    const last = sorted[most - 1];
    let ties = most - sorted.indexOf(last);
    this.count = 0;
    for (let i = 0; i < count; i++) {
      const entity = chosen[i];
      if (ranks[entity] < last || (ranks[entity] === last && ties-- > 0)) chosen[this.count++] = entity;
      else ranks[entity] = Infinity;
    }
  }
}
