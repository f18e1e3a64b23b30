// Which NPCs get colliders: those nearest to the action, as many as there may be.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { pictureGridOf, type PictureState } from '../../core/api/picture-grid.ts';
import { readPosition } from '../../core/api/reading.ts';
import { clamp } from '../../core/support/maths.ts';

/** Whoever has a collider counts as this much nearer, so that it does not come and go at the edge, m. */
const HYSTERESIS = 0.5;

/** Somewhere that needs colliders: all within `reach` of a box, as it goes from `centre` along `way`. In metres. */
export class Focus {
  readonly centre = new Vector3();
  readonly way = new Vector3();
  /** From the centre to the middles of three faces. A point has none. */
  sides: Vector3[] = [];
  reach = 0.5;
  /** An NPC's rank is its distance from the box and this. The lowest ranks are served first. */
  rank = 0.5;
}

const offset = { x: 0.5, y: 0.5, z: 0.5 };

/** Takes as much of `offset` away as lies along a vector, between `least` times it and once it. */
function reduce({ x, y, z }: Vector3, least: number): void {
  const share = clamp((offset.x * x + offset.y * y + offset.z * z) / (x * x + y * y + z * z || 1), least, 1);
  offset.x -= share * x;
  offset.y -= share * y;
  offset.z -= share * z;
}

export class Selection {
  /** The entities chosen, once `finish` has run. */
  chosen = new Int32Array(0);
  count = 0;
  /** The rank of the last who was chosen, or Infinity if there was room for all. */
  cutoff = Infinity;
  /** For each entity, its rank, or Infinity if it is not chosen. */
  #ranks = new Float32Array(0);
  #sorted = new Float32Array(0);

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

  add(sim: PictureState, { centre, way, sides, reach, rank }: Focus): void {
    const { radius, spine, height } = sim.shape;
    const grid = pictureGridOf(sim);
    let margin = reach + HYSTERESIS;
    for (const side of sides) margin += Math.max(Math.abs(side.x), Math.abs(side.z));
    grid.minX = centre.x + Math.min(0, way.x) - margin;
    grid.maxX = centre.x + Math.max(0, way.x) + margin;
    grid.minZ = centre.z + Math.min(0, way.z) - margin;
    grid.maxZ = centre.z + Math.max(0, way.z) + margin;
    for (let i = 0, count = grid.select(sim); i < count; i++) {
      const entity = grid.found[i];
      readPosition(sim, entity, offset);
      offset.x -= centre.x;
      offset.y -= centre.y - height[entity] / 2;
      offset.z -= centre.z;
      if (sides.length > 0) reduce(way, 0);
      for (const side of sides) reduce(side, -1);
      // To the ball round the NPC.
      const size = spine[entity] + Math.max(radius[entity], height[entity] / 2);
      const distance = Math.sqrt(offset.x * offset.x + offset.y * offset.y + offset.z * offset.z);
      const gap = distance - size - (this.holds(entity) ? HYSTERESIS : 0);
      if (!(gap <= reach)) continue;
      if (!this.has(entity)) this.chosen[this.count++] = entity;
      this.#ranks[entity] = Math.min(this.#ranks[entity], gap + rank);
    }
  }

  /** Keeps the `most` of lowest rank. */
  finish(most: number): void {
    const { chosen, count } = this;
    this.cutoff = Infinity;
    if (count < most) return;
    const ranks = this.#ranks;
    for (let i = 0; i < count; i++) this.#sorted[i] = ranks[chosen[i]];
    const sorted = this.#sorted.subarray(0, count).sort();
    const last = (this.cutoff = sorted[most - 1]);
    let ties = most - sorted.indexOf(last);
    this.count = 0;
    for (let i = 0; i < count; i++) {
      const entity = chosen[i];
      if (ranks[entity] < last || (ranks[entity] === last && ties-- > 0)) chosen[this.count++] = entity;
      else ranks[entity] = Infinity;
    }
  }
}
