// The shape that a selection would take on open ground.
import { cos, sin, TAU } from '../../support/maths.ts';
import { crowds, type Disc, middleOf, nearestFirst, SpatialHash } from './discs.ts';

/** `keep` is the shape that the selection has. `box` and `grid` are the same. */
export type Formation = 'keep' | 'line' | 'column' | 'wedge' | 'box' | 'grid' | 'circle';

/** No two places leave less than this between their bodies, m. */
export const LEAST_GAP = 0.15;
/** Someone with more than this many metres between them and the rest is a stray, and no part of the shape. */
const STRAY_GAP = 4;
/** With more than this share of strays, a selection is scattered, and has no shape. */
const MOST_STRAYS = 0.3;

/** A place in spacings: to the side, and forward. */
type Cell = [across: number, along: number];

/** Ranks from the front, each centred on the one before. */
function ranks(count: number, widthOf: (rank: number) => number): Cell[] {
  const cells: Cell[] = [];
  for (let rank = 0; cells.length < count; rank++) {
    const width = Math.min(widthOf(rank), count - cells.length);
    for (let i = 0; i < width; i++) cells.push([i - (width - 1) / 2, -rank]);
  }
  return cells;
}

const box = (count: number) => ranks(count, () => Math.ceil(Math.sqrt(count)));

function circle(count: number): Cell[] {
  const radius = count > 1 ? 0.5 / sin(Math.PI / count) : 0;
  return Array.from({ length: count }, (_, i) => [radius * sin((TAU * i) / count), radius * cos((TAU * i) / count)]);
}

const PATTERNS: Record<Exclude<Formation, 'keep'>, (count: number) => Cell[]> = {
  line: (count) => ranks(count, () => count),
  column: (count) => ranks(count, () => 1),
  wedge: (count) => ranks(count, (rank) => rank + 1),
  box,
  grid: box,
  circle,
};

export const FORMATIONS = ['keep', .../* @__PURE__ */ Object.keys(PATTERNS)];

/** A named formation that faces along a unit vector, about no point in particular. */
export function namedShape(name: keyof typeof PATTERNS, count: number, spacing: number, x: number, z: number) {
  return PATTERNS[name](count).map(([across, along]) => ({
    x: spacing * (along * x + across * z),
    y: 0,
    z: spacing * (along * z - across * x),
  }));
}

/** Those whose places are worth keeping: the main cluster, less whoever stands on top of another. */
export function keptShape<D extends Disc>(bodies: readonly D[], widest: number): D[] {
  const spaced = new SpatialHash<D>(2 * widest + STRAY_GAP);
  const left = new Set<D>();
  for (const body of nearestFirst(bodies, middleOf(bodies))) {
    if (spaced.some(body, (other) => crowds(body, other, LEAST_GAP))) continue;
    spaced.add(body);
    left.add(body);
  }
  const least = (1 - MOST_STRAYS) * left.size;
  for (const first of left) {
    left.delete(first);
    const cluster = [first];
    for (const body of cluster) {
      spaced.some(body, (other) => void (crowds(body, other, STRAY_GAP) && left.delete(other) && cluster.push(other)));
    }
    if (cluster.length >= least) return cluster;
  }
  return [];
}
