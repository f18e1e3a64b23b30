// The polygons that are walked on, in typed arrays. Inside this folder a polygon is its slot; outside it is an id.
import { grown } from './arrays.ts';
import type { Bounds, Outline } from './convex.ts';
import { type Patch, traceEdges } from './patches.ts';

/** An id holds the slot below and a generation above, and stays a small integer in every engine. */
const SLOT_BITS = 21;
export const SLOT_MASK = (1 << SLOT_BITS) - 1;
const ID_MASK = (1 << 30) - 1;
/** A freed slot waits until this many others are free, so that its generation takes very many changes to wrap. */
const REUSE_DELAY = 1024;

/** A patch, or a convex part of one. */
export interface Piece {
  readonly outline: Outline;
  readonly bounds: Bounds;
  readonly area: number;
  readonly patch: Patch;
  slot: number;
}

export class Polygons {
  /** One more than the highest slot in use. Slot 0 is nowhere. */
  count = 1;
  /** The id of each slot's polygon; negative while it is free. */
  ids = new Int32Array(256).fill(-1, 0, 1);
  firstEdge = new Int32Array(256);
  endEdge = new Int32Array(256);
  area = new Uint8Array(256);
  layer = new Uint8Array(256);
  /** The height of a level polygon, or NaN. */
  level = new Float64Array(256);
  readonly pieces: (Piece | undefined)[] = [undefined];
  /** ax, az, bx, bz of each edge, with the polygon on its left. Edges are split so that each has one neighbour or none. */
  edges = new Float64Array(4 * 1024);
  /** The slot across each edge, or 0 at a wall. */
  across = new Int32Array(1024);
  private edgeCount = 0;
  private readonly free: number[] = [];

  add(piece: Piece, layer: number): void {
    const reused = this.free.length > REUSE_DELAY;
    if (!reused && this.count > SLOT_MASK) {
      throw new RangeError(
        `The navmesh is past its limit of ${SLOT_MASK} polygons. Use fewer NPC sizes or a larger cellSize.`,
      );
    }
    const slot = reused ? this.free.shift()! : this.count++;
    if (slot === this.ids.length) this.growSlots(2 * slot);
    this.ids[slot] = reused ? (-this.ids[slot] + SLOT_MASK + 1) & ID_MASK : slot;
    this.firstEdge[slot] = this.endEdge[slot] = 0;
    this.area[slot] = piece.area;
    this.layer[slot] = layer;
    this.level[slot] = piece.patch.ground.level;
    this.pieces[slot] = piece;
    piece.slot = slot;
  }

  remove({ slot }: Piece): void {
    this.ids[slot] = -this.ids[slot];
    this.firstEdge[slot] = this.endEdge[slot] = 0;
    this.pieces[slot] = undefined;
    this.free.push(slot);
  }

  /** Writes a piece's edges afresh, against the pieces that may adjoin it. */
  join(piece: Piece, others: readonly Piece[]): void {
    const { slot } = piece;
    this.firstEdge[slot] = this.endEdge[slot] = this.edgeCount;
    traceEdges(piece.outline, others, (ax, az, bx, bz, other) => {
      if (this.edgeCount === this.across.length) this.repack(slot);
      const edge = this.edgeCount++;
      this.edges[4 * edge] = ax;
      this.edges[4 * edge + 1] = az;
      this.edges[4 * edge + 2] = bx;
      this.edges[4 * edge + 3] = bz;
      this.across[edge] = other ? other.slot : 0;
      this.endEdge[slot] = this.edgeCount;
    });
  }

  /** Drops the edges that were replaced, and leaves room. The polygon being written goes last, so that it can go on. */
  private repack(writing: number): void {
    const { firstEdge, endEdge, edges, across } = this;
    let live = 0;
    for (let slot = 1; slot < this.count; slot++) live += endEdge[slot] - firstEdge[slot];
    const capacity = Math.max(across.length, Math.ceil(1.6 * live));
    this.edges = new Float64Array(4 * capacity);
    this.across = new Int32Array(capacity);
    let count = 0;
    const move = (slot: number) => {
      const first = count;
      for (let edge = firstEdge[slot]; edge < endEdge[slot]; edge++, count++) {
        for (let i = 0; i < 4; i++) this.edges[4 * count + i] = edges[4 * edge + i];
        this.across[count] = across[edge];
      }
      firstEdge[slot] = first;
      endEdge[slot] = count;
    };
    for (let slot = 1; slot < this.count; slot++) if (slot !== writing) move(slot);
    move(writing);
    this.edgeCount = count;
  }

  private growSlots(length: number): void {
    this.ids = grown(this.ids, length);
    this.firstEdge = grown(this.firstEdge, length);
    this.endEdge = grown(this.endEdge, length);
    this.area = grown(this.area, length);
    this.layer = grown(this.layer, length);
    this.level = grown(this.level, length);
  }
}
