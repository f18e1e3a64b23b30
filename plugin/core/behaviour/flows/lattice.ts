// The ground as a lattice: a node for each separate piece of walkable ground in each square cell, on every storey.
import { SLOT_MASK } from '../../navigation/mesh/polygons.ts';
import type { Navigation } from '../../navigation/navigation.ts';
import { Spot, spotOf } from '../../navigation/spot.ts';
import { length } from '../../support/maths.ts';
import type { Point } from '../../world/types.ts';
import { apart, STOREY_GAP } from '../regions.ts';

/** Cells are this many metres wide, or wider where that would make more than so many. */
const LEAST_CELL = 0.75;
const MOST_CELLS = 8000;
/** Besides the eight neighbours, knight's moves: they bring the error in a distance under 3%. */
const MOVES = [1, 0, 0, 1, 1, 1, 1, -1, 2, 1, 2, -1, 1, 2, 1, -2];
/** Columns of cells in the key of a cell. */
const COLUMNS = 2 ** 26;

/** Plain data with no polygon ids in it, so it stays usable while the navmesh changes. */
export interface Lattice {
  cell: number;
  x: Float64Array;
  y: Float32Array;
  z: Float64Array;
  /** The steps that end at node n are from `first[n]` up to `first[n + 1]`: where each starts, and its cost. */
  first: Int32Array;
  from: Int32Array;
  cost: Float32Array;
  /** True once the navmesh has changed. */
  stale: boolean;
}

const keyOf = (column: number, row: number) => row * COLUMNS + column;

/** Sutherland and Hodgman's clipping of x, z pairs to one side of a line of the lattice. */
function clip(outline: number[], axis: number, at: number, sign: number): number[] {
  const kept: number[] = [];
  for (let i = 0, j = outline.length - 2; i < outline.length; j = i, i += 2) {
    const a = sign * (outline[j + axis] - at);
    const b = sign * (outline[i + axis] - at);
    const t = a / (a - b);
    if (a * b < 0)
      kept.push(outline[j] + t * (outline[i] - outline[j]), outline[j + 1] + t * (outline[i + 1] - outline[j + 1]));
    if (b >= 0) kept.push(outline[i], outline[i + 1]);
  }
  return kept;
}

function areaOf(outline: number[]): number {
  let twice = 0;
  for (let i = 4; i < outline.length; i += 2) {
    twice +=
      (outline[i - 2] - outline[0]) * (outline[i + 1] - outline[1]) -
      (outline[i] - outline[0]) * (outline[i - 1] - outline[1]);
  }
  return Math.abs(twice) / 2;
}

/** Calls `visit` with each strip of a convex outline that one row or column of cells holds. */
function slice(outline: number[], axis: number, cell: number, visit: (index: number, strip: number[]) => void): void {
  const values = outline.filter((_, i) => i % 2 === axis);
  for (let index = Math.floor(Math.min(...values) / cell); index * cell < Math.max(...values); index++) {
    const strip = clip(clip(outline, axis, index * cell, 1), axis, (index + 1) * cell, -1);
    if (strip.length >= 6) visit(index, strip);
  }
}

class Builder {
  readonly nodes: Spot[] = [];
  /** For each node, the cost of a step to it from each neighbour. */
  readonly steps: Map<number, number>[] = [];
  readonly inCell = new Map<number, number[]>();
  readonly inPolygon = new Map<number, number[]>();
  private readonly probe = new Spot();
  private readonly navigation: Navigation;
  private readonly filter: number;

  constructor(navigation: Navigation, filter: number) {
    this.navigation = navigation;
    this.filter = filter;
  }

  sees(from: Spot, to: Point): boolean {
    const { probe } = this;
    probe.x = to.x;
    probe.z = to.z;
    return this.navigation.surface.sees(from, probe, this.filter) && Math.abs(probe.y - to.y) < STOREY_GAP / 2;
  }

  costAt({ poly }: Spot): number {
    const { polygons, filters } = this.navigation.surface;
    return filters[this.filter].costs[polygons.area[poly & SLOT_MASK]];
  }

  join(a: number, b: number, cost?: number): void {
    if (a === b || this.steps[b].has(a)) return;
    cost ??= (apart(this.nodes[a], this.nodes[b]) * (this.costAt(this.nodes[a]) + this.costAt(this.nodes[b]))) / 2;
    this.steps[a].set(b, cost);
    this.steps[b].set(a, cost);
  }

  /** Gives each cell of a polygon a node, unless one in that cell is in plain sight already. */
  cover(slot: number, outline: number[], cell: number): void {
    const { surface } = this.navigation;
    const own = new Map<number, number>();
    slice(outline, 1, cell, (row, strip) =>
      slice(strip, 0, cell, (column, piece) => {
        const spot = new Spot();
        for (let i = 0; i < piece.length; i += 2) {
          spot.x += (2 * piece[i]) / piece.length;
          spot.z += (2 * piece[i + 1]) / piece.length;
        }
        spot.poly = surface.polygons.ids[slot];
        surface.settle(spot, slot);
        const key = keyOf(column, row);
        const others = this.inCell.get(key) ?? [];
        let node = others.find(
          (n) => this.costAt(this.nodes[n]) === this.costAt(spot) && this.sees(spot, this.nodes[n]),
        );
        if (node === undefined) {
          this.inCell.set(key, [...others, (node = this.nodes.push(spot) - 1)]);
          this.steps.push(new Map());
        }
        own.set(key, node);
        for (const before of [key - 1, key - COLUMNS]) if (own.has(before)) this.join(own.get(before)!, node);
      }),
    );
    this.inPolygon.set(slot, [...own.values()]);
  }

  nearestIn(slot: number, x: number, z: number): number | undefined {
    const away = (node: number) => length(this.nodes[node].x - x, this.nodes[node].z - z);
    const nodes = this.inPolygon.get(slot);
    return nodes?.length ? nodes.reduce((best, node) => (away(node) < away(best) ? node : best)) : undefined;
  }

  /** Joins across every edge between polygons, so that the lattice gets through whatever the navmesh does. */
  joinPolygons(): void {
    const { edges, across, firstEdge, endEdge } = this.navigation.surface.polygons;
    for (const slot of this.inPolygon.keys()) {
      for (let edge = firstEdge[slot]; edge < endEdge[slot]; edge++) {
        if (across[edge] < slot) continue;
        const [x, z] = [(edges[4 * edge] + edges[4 * edge + 2]) / 2, (edges[4 * edge + 1] + edges[4 * edge + 3]) / 2];
        const [a, b] = [this.nearestIn(slot, x, z), this.nearestIn(across[edge], x, z)];
        if (a !== undefined && b !== undefined) this.join(a, b);
      }
    }
  }

  joinBySight(): void {
    const { surface } = this.navigation;
    for (const [key, nodes] of this.inCell) {
      for (let move = 0; move < MOVES.length; move += 2) {
        for (const b of this.inCell.get(key + keyOf(MOVES[move], MOVES[move + 1])) ?? []) {
          for (const a of nodes)
            if (!this.steps[a].has(b) && this.sees(this.nodes[a], this.nodes[b])) this.join(a, b, surface.sightCost);
        }
      }
    }
  }

  joinLinks(): void {
    const { mesh, surface } = this.navigation;
    const { open, costs } = surface.filters[this.filter];
    for (const link of mesh.features.values()) {
      if (link.kind !== 'link' || !link.active || !open[link.area]) continue;
      const [a, b] = [link.from, link.to].map((end) => {
        const spot = spotOf(end);
        return surface.locate(spot, STOREY_GAP, this.filter)
          ? this.nearestIn(spot.poly & SLOT_MASK, spot.x, spot.z)
          : undefined;
      });
      if (a === undefined || b === undefined || a === b) continue;
      const cost = apart(this.nodes[a], this.nodes[b]) * Math.max(0.01, link.cost) * costs[link.area];
      this.steps[b].set(a, cost);
      if (!link.oneWay) this.steps[a].set(b, cost);
    }
  }
}

export function buildLattice(navigation: Navigation, filter: number): Lattice {
  navigation.settled();
  const { polygons, filters } = navigation.surface;
  const { layer, open } = filters[filter];
  const outlines = layer.pieces
    .flat()
    .filter(({ area }) => open[area])
    .map(({ slot }) => {
      const outline: number[] = [];
      for (let edge = polygons.firstEdge[slot]; edge < polygons.endEdge[slot]; edge++)
        outline.push(polygons.edges[4 * edge], polygons.edges[4 * edge + 1]);
      return { slot, outline, area: areaOf(outline) };
    })
    // Large polygons first, so that nodes lie in the open. Ties go by place, since slots differ between navigations.
    .sort((a, b) => b.area - a.area || a.outline[0] - b.outline[0] || a.outline[1] - b.outline[1]);
  const cell = Math.max(LEAST_CELL, Math.sqrt(outlines.reduce((sum, { area }) => sum + area, 0) / MOST_CELLS));
  const builder = new Builder(navigation, filter);
  for (const { slot, outline } of outlines) builder.cover(slot, outline, cell);
  builder.joinBySight();
  builder.joinPolygons();
  builder.joinLinks();

  const { nodes, steps } = builder;
  const first = new Int32Array(nodes.length + 1);
  steps.forEach(({ size }, node) => (first[node + 1] = first[node] + size));
  const [from, cost] = [new Int32Array(first[nodes.length]), new Float32Array(first[nodes.length])];
  steps.forEach((own, node) => {
    [...own.keys()]
      .sort((a, b) => a - b)
      .forEach((other, i) => {
        from[first[node] + i] = other;
        cost[first[node] + i] = own.get(other)!;
      });
  });
  const [x, z] = [Float64Array.from(nodes, (node) => node.x), Float64Array.from(nodes, (node) => node.z)];
  return { cell, x, y: Float32Array.from(nodes, (node) => node.y), z, first, from, cost, stale: false };
}

const cellIndices = new WeakMap<Lattice, Map<number, number[]>>();

/** The nodes on a point's storey, in its cell and up to `rings` cells round it. */
export function nodesNear(lattice: Lattice, point: Point, rings: number): number[] {
  const { cell, x, y, z } = lattice;
  let index = cellIndices.get(lattice);
  if (!index) {
    cellIndices.set(lattice, (index = new Map()));
    for (let node = 0; node < x.length; node++) {
      const key = keyOf(Math.floor(x[node] / cell), Math.floor(z[node] / cell));
      index.set(key, [...(index.get(key) ?? []), node]);
    }
  }
  const centre = keyOf(Math.floor(point.x / cell), Math.floor(point.z / cell));
  const found: number[] = [];
  for (let row = -rings; row <= rings; row++) {
    for (let column = -rings; column <= rings; column++) {
      const nodes = index.get(centre + keyOf(column, row));
      if (nodes) for (const node of nodes) if (Math.abs(y[node] - point.y) < STOREY_GAP) found.push(node);
    }
  }
  return found;
}

export const pointOfNode = ({ x, y, z }: Lattice, node: number): Point => ({ x: x[node], y: y[node], z: z[node] });
