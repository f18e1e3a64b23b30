import { carve, type Cut, wallMargins } from './carve.ts';
import { overlaps, TOUCH } from './convex.ts';
import type { Patch, Patches } from './patches.ts';
import type { Piece, Polygons } from './polygons.ts';

/** One direction of an off-mesh link, with its ends on a layer's polygons. */
export interface Connection {
  link: number;
  /** x, y, z of the start, then of the end. */
  ends: number[];
  /** The slot at the end. */
  endSlot: number;
  /** Its cost for each metre, and the area whose cost multiplies that. */
  cost: number;
  area: number;
  /** True for the wrong way along a one-way link, which is listed only so that the two ends count as connected. */
  wrongWay: boolean;
}

/** What filters share when they may enter the same polygons. */
export interface Access {
  /** 1 for each area that may be entered. */
  readonly open: Uint8Array;
  /** The walls within `WALL_RANGE` of each polygon, by slot, kept once asked for. */
  readonly walls: (Float64Array | undefined)[];
}

/** How far off a wall is noticed, m. */
export const WALL_RANGE = 4;
/** How far past its margin the cut corner of an inflated outline can reach. */
const CORNER_REACH = 1.1;

/** The whole navmesh for one size of body. */
export class Layer {
  /** By patch index. */
  readonly pieces: Piece[][] = [];
  /** By the slot where they start. */
  readonly connections = new Map<number, Connection[]>();
  readonly accesses = new Map<string, Access>();
  private readonly margins = new WeakMap<Patch[], Cut[]>();

  constructor(
    readonly index: number,
    /** How much wider than the baked radius its bodies are, m. */
    readonly margin: number,
    private readonly patches: Patches,
    private readonly polygons: Polygons,
  ) {}

  /** Cuts a patch afresh. Pieces that come out the same keep their ids. Returns whether any differ; then `join` must follow. */
  cut(patch: Patch, cuts: readonly Cut[]): boolean {
    const before = this.pieces[patch.index] ?? [];
    const after = this.carve(patch, cuts).map((piece) => before.find((old) => same(old, piece)) ?? piece);
    this.pieces[patch.index] = after;
    if (after.length === before.length && after.every((piece, i) => piece === before[i])) return false;
    for (const piece of before) if (!after.includes(piece)) this.polygons.remove(piece);
    for (const piece of after) if (!piece.slot) this.polygons.add(piece, this.index);
    return true;
  }

  carve(patch: Patch, cuts: readonly Cut[]): Piece[] {
    if (!this.margin) return carve(patch, cuts);
    const near = this.patches.near(patch, CORNER_REACH * this.margin);
    return carve(patch, [...near.flatMap((other) => this.marginsOf(other)), ...cuts]);
  }

  clear(patch: Patch): void {
    for (const piece of this.pieces[patch.index] ?? []) this.polygons.remove(piece);
    this.pieces[patch.index] = [];
  }

  /** Joins a patch's pieces to each other and to its neighbours'. Given `toward`, only those that may touch it. */
  join(patch: Patch, toward?: Patch): void {
    const own = this.pieces[patch.index] ?? [];
    const others = own.concat(...patch.neighbours.map(({ index }) => this.pieces[index] ?? []));
    for (const piece of own) {
      if (toward && !overlaps(piece.bounds, toward, TOUCH)) continue;
      const touching = others.filter((other) => other !== piece && overlaps(other.bounds, piece.bounds, TOUCH));
      this.polygons.join(piece, touching);
    }
  }

  joinAround(patch: Patch): void {
    this.join(patch);
    for (const neighbour of patch.neighbours) this.join(neighbour, patch);
  }

  /** Drops the lists of walls that a change to `patch` may have made stale. */
  invalidateWalls(patch: Patch): void {
    for (const { index } of this.patches.grid.near(patch, WALL_RANGE + 2 * TOUCH)) {
      for (const { walls } of this.accesses.values()) {
        for (const { slot } of this.pieces[index] ?? []) if (slot < walls.length) walls[slot] = undefined;
      }
    }
  }

  /** Kept by the list of neighbours, which is replaced whenever a patch's walls change. */
  private marginsOf(patch: Patch): Cut[] {
    let cuts = this.margins.get(patch.neighbours);
    if (!cuts) this.margins.set(patch.neighbours, (cuts = wallMargins(patch, this.patches, this.margin)));
    return cuts;
  }
}

function same(a: Piece, b: Piece): boolean {
  return a.area === b.area && a.outline.length === b.outline.length && a.outline.every((v, i) => v === b.outline[i]);
}
