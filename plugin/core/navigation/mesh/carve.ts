// Cuts obstacles, areas and the margins of wide bodies out of one patch.
import type { Bounds, Outline } from './convex.ts';
import { boundsOf, divide, inflate, intersect, middleOf, overlaps, TOUCH, unite } from './convex.ts';
import { type Patch, type Patches, traceEdges } from './patches.ts';
import type { Piece } from './polygons.ts';

/** The `area` of a cut that nobody may enter. */
export const SOLID = -1;

/** A convex prism. It applies to ground whose height lies between `low` and `high`. */
export interface Cut extends Bounds {
  outline: Outline;
  low: number;
  high: number;
  area: number;
}

export function cutOf(outline: Outline, low: number, high: number, area: number): Cut {
  const { minX, minZ, maxX, maxZ } = boundsOf(outline);
  return { minX, minZ, maxX, maxZ, outline, low, high, area };
}

/** The strips along a patch's walls that a body wider by `margin` must keep out of. */
export function wallMargins(patch: Patch, patches: Patches, margin: number): Cut[] {
  const cuts: Cut[] = [];
  traceEdges(patch.outline, patch.neighbours, (ax, az, bx, bz, across) => {
    if (across) return;
    const heights = [patch.ground.heightAt(ax, az), patch.ground.heightAt(bx, bz)];
    const storey = patches.headroom / 2;
    const strip = inflate([ax, az, bx, bz], margin);
    cuts.push(cutOf(strip, Math.min(...heights) - storey, Math.max(...heights) + storey, SOLID));
  });
  return cuts;
}

/** What is left of `patch` after `cuts`, taken in order. */
export function carve(patch: Patch, cuts: readonly Cut[]): Piece[] {
  let pieces: Piece[] = [pieceOf(patch, patch.outline, patch.area)];
  for (const cut of cuts) {
    if (!overlaps(cut, patch)) continue;
    const kept: Piece[] = [],
      made: Piece[] = [];
    for (const piece of pieces) {
      if (piece.area === cut.area || !touches(cut, piece)) {
        kept.push(piece);
        continue;
      }
      const { outside, inside } = divide(piece.outline, cut.outline);
      for (const outline of outside) made.push(pieceOf(patch, outline, piece.area));
      if (cut.area !== SOLID && inside.length) made.push(pieceOf(patch, inside, cut.area));
    }
    for (const piece of made) absorb(kept, piece);
    pieces = kept;
  }
  return pieces;
}

function pieceOf(patch: Patch, outline: Outline, area: number): Piece {
  return { outline, bounds: boundsOf(outline), area, patch, slot: 0 };
}

function touches(cut: Cut, { outline, bounds, patch }: Piece): boolean {
  if (!overlaps(cut, bounds)) return false;
  const shared = intersect(outline, cut.outline);
  if (!shared.length) return false;
  let low = patch.ground.heightAt(...middleOf(shared)),
    high = low;
  for (let i = 0; i < shared.length; i += 2) {
    const y = patch.ground.heightAt(shared[i], shared[i + 1]);
    low = Math.min(low, y);
    high = Math.max(high, y);
  }
  return low < cut.high && high > cut.low;
}

/** Adds `piece` to `pieces`, as one with any that it makes a convex whole with. */
function absorb(pieces: Piece[], piece: Piece): void {
  for (let i = 0; i < pieces.length; i++) {
    if (pieces[i].area !== piece.area || !overlaps(pieces[i].bounds, piece.bounds, TOUCH)) continue;
    if (sharedVertices(pieces[i].outline, piece.outline) < 2) continue;
    const outline = unite(pieces[i].outline, piece.outline);
    if (!outline) continue;
    pieces.splice(i, 1);
    return absorb(pieces, pieceOf(piece.patch, outline, piece.area));
  }
  pieces.push(piece);
}

function sharedVertices(a: Outline, b: Outline): number {
  let count = 0;
  for (let i = 0; i < a.length; i += 2) {
    for (let j = 0; j < b.length; j += 2) if (Math.abs(a[i] - b[j]) + Math.abs(a[i + 1] - b[j + 1]) < 1e-8) count++;
  }
  return count;
}
