// An NPC as a solid, where it is drawn: an upright capsule, stretched along its spine. One that is wider than tall has
// a flat top. Each is a prism with rounded edges, so one distance function serves rays and spheres alike.
import { clamp } from '../support/maths.ts';
import type { Point } from '../world/types.ts';
import type { PictureState } from './picture-grid.ts';
import { readFacing, readPosition } from './reading.ts';

/** One NPC's solid, reused for the next. */
export class Capsule {
  /** Its middle. */
  x = 0.5;
  y = 0.5;
  z = 0.5;
  /** The results of `measure`: how far the point is outside the surface, and the way out. */
  gap = 0.5;
  readonly normal: Point = { x: 0.5, y: 0.5, z: 0.5 };
  #facingX = 0.5;
  #facingZ = 0.5;
  #spine = 0.5;
  /** The radius of its edges, and what is left inside them of its radius and of half its height. */
  #rounding = 0.5;
  #across = 0.5;
  #up = 0.5;

  load(sim: PictureState, entity: number): void {
    const { radius, height, spine } = sim.shape;
    readPosition(sim, entity, this);
    this.y += height[entity] / 2;
    this.#rounding = Math.min(radius[entity], height[entity] / 2);
    this.#across = radius[entity] - this.#rounding;
    this.#up = height[entity] / 2 - this.#rounding;
    this.#spine = spine[entity];
    if (spine[entity] === 0) return;
    const facing = readFacing(sim, entity);
    this.#facingX = Math.sin(facing);
    this.#facingZ = Math.cos(facing);
  }

  measure(point: Point): void {
    const { normal } = this;
    let x = point.x - this.x;
    let y = point.y - this.y;
    let z = point.z - this.z;
    const along = clamp(x * this.#facingX + z * this.#facingZ, -this.#spine, this.#spine);
    x -= along * this.#facingX;
    z -= along * this.#facingZ;
    y -= clamp(y, -this.#up, this.#up);
    const level = Math.sqrt(x * x + z * z);
    const outward = Math.max(0, level - this.#across);
    const distance = Math.sqrt(outward * outward + y * y);
    const scale = outward > 0 ? outward / (level * distance) : 0;
    this.gap = distance - this.#rounding;
    normal.x = scale * x;
    normal.y = distance > 0 ? y / distance : 1;
    normal.z = scale * z;
  }
}
