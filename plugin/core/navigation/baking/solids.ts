// Recast sees only surfaces, so it finds floor inside a tall crate or a thick wall. This tells such floor from a room's.
import { middleOf } from '../mesh/convex.ts';
import { Ground } from '../mesh/ground.ts';
import type { PatchData } from '../mesh/patches.ts';
import type { Level } from './level.ts';

/** Vertices in the same step of this size are one vertex, m. */
const WELD = 1e-4;

/** 1 for each triangle of a watertight shell: one in which every edge is met by an edge the other way. */
export function closedTriangles({ positions, indices }: Level): Uint8Array {
  const welded = weld(positions);
  const shells = Int32Array.from(welded);
  const shellOf = (vertex: number) => {
    while (shells[vertex] !== vertex) vertex = shells[vertex] = shells[shells[vertex]];
    return vertex;
  };
  const next = (i: number) => (i % 3 === 2 ? i - 2 : i + 1);
  for (let i = 0; i < indices.length; i++) shells[shellOf(indices[i])] = shellOf(indices[next(i)]);
  // An edge adds a hash and its opposite takes the same away, so a closed shell sums to nothing.
  const balance = new Int32Array(welded.length);
  for (let i = 0; i < indices.length; i++) {
    const a = welded[indices[i]],
      b = welded[indices[next(i)]];
    balance[shellOf(a)] += hash(a, b, 0) - hash(b, a, 0);
  }
  return new Uint8Array(indices.length / 3).map((_, triangle) => Number(balance[shellOf(indices[3 * triangle])] === 0));
}

/** Whether a body on the patch is inside a shell. `closed` holds the closed triangles that may lie above it. */
export function isEnclosed(patch: PatchData, level: Level, closed: readonly number[], bodyHeight: number): boolean {
  if (!closed.length) return false;
  // Nudged off the diagonals and seams on which a middle tends to fall.
  const [x, z] = middleOf(patch.outline).map((v, axis) => v + (axis ? 1.3e-4 : 3.1e-4));
  const y = new Ground(patch, patch.outline).heightAt(x, z) + bodyHeight / 2;
  const { positions: p, indices } = level;
  let winding = 0;
  for (const triangle of closed) {
    const a = 3 * indices[3 * triangle],
      b = 3 * indices[3 * triangle + 1],
      c = 3 * indices[3 * triangle + 2];
    const u = (p[c] - x) * (p[b + 2] - z) - (p[c + 2] - z) * (p[b] - x);
    const v = (p[a] - x) * (p[c + 2] - z) - (p[a + 2] - z) * (p[c] - x);
    const w = (p[b] - x) * (p[a + 2] - z) - (p[b + 2] - z) * (p[a] - x);
    if (u * v > 0 && v * w > 0 && (u * p[a + 1] + v * p[b + 1] + w * p[c + 1]) / (u + v + w) > y)
      winding += Math.sign(u);
  }
  return winding > 0;
}

/** For each vertex, the first vertex in the same place. */
function weld(positions: Level['positions']): Int32Array {
  const count = positions.length / 3;
  const step = (i: number) => Math.round(positions[i] / WELD);
  const table = new Int32Array(2 * count + 1).fill(-1);
  return new Int32Array(count).map((_, vertex) => {
    const x = step(3 * vertex),
      y = step(3 * vertex + 1),
      z = step(3 * vertex + 2);
    for (let at = (hash(x, y, z) >>> 0) % table.length; ; at = (at + 1) % table.length) {
      const other = table[at];
      if (other < 0) return (table[at] = vertex);
      if (step(3 * other) === x && step(3 * other + 1) === y && step(3 * other + 2) === z) return other;
    }
  });
}

function hash(a: number, b: number, c: number): number {
  let h = Math.imul(a + 1, 0x9e3779b1);
  h = Math.imul(h ^ (h >>> 15) ^ b, 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13) ^ c, 0xc2b2ae35);
  return h ^ (h >>> 16);
}
