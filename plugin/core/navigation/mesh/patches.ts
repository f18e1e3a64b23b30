// The navmesh as it was baked. Obstacles, areas and wide bodies are cut out of these patches, which never change.
import { type Bounds, boundsOf, type Outline, sharedStretches, TOUCH } from './convex.ts';
import { Grid } from './grid.ts';
import { Ground, type GroundData } from './ground.ts';

/** One baked polygon, as plain data. Area 0 is plain ground. */
export interface PatchData extends GroundData {
  outline: Outline;
  area: number;
}

export interface Patch extends Bounds {
  readonly index: number;
  readonly outline: Outline;
  readonly area: number;
  readonly ground: Ground;
  /** The patches that share an edge with this one, in order of index. */
  neighbours: Patch[];
}

const CELL_SIZE = 6;

export class Patches {
  /** By index, with holes where patches were removed. */
  readonly all: (Patch | undefined)[] = [];
  readonly grid = new Grid<Patch>(CELL_SIZE);
  readonly bounds: Bounds = { minX: Infinity, minZ: Infinity, maxX: -Infinity, maxZ: -Infinity };
  private readonly vacant: number[] = [];

  constructor(
    /** The height of the bodies that the patches were baked for, m. */
    readonly headroom: number,
    private readonly joinHeight: number,
  ) {}

  add(data: PatchData): Patch {
    const { outline, area } = data;
    const { minX, minZ, maxX, maxZ } = boundsOf(outline);
    const index = this.vacant.pop() ?? this.all.length;
    const ground = new Ground(data, outline);
    const patch: Patch = { minX, minZ, maxX, maxZ, index, outline, area, ground, neighbours: [] };
    patch.neighbours = this.near(patch, TOUCH).filter((other) => this.adjoin(patch, other));
    for (const other of patch.neighbours) other.neighbours = [...other.neighbours, patch].sort(byIndex);
    this.all[index] = patch;
    this.grid.add(patch);
    const { bounds } = this;
    bounds.minX = Math.min(bounds.minX, minX);
    bounds.minZ = Math.min(bounds.minZ, minZ);
    bounds.maxX = Math.max(bounds.maxX, maxX);
    bounds.maxZ = Math.max(bounds.maxZ, maxZ);
    return patch;
  }

  /** In order of index, so that a result does not depend on the order of past changes. */
  near(bounds: Bounds, margin = 0): Patch[] {
    return this.grid.near(bounds, margin).sort(byIndex);
  }

  live(): Patch[] {
    return this.all.filter((patch) => patch !== undefined);
  }

  remove(patch: Patch): void {
    for (const other of patch.neighbours) other.neighbours = other.neighbours.filter((n) => n !== patch);
    this.grid.remove(patch);
    this.all[patch.index] = undefined;
    this.vacant.push(patch.index);
  }

  /** Erosion parts whatever cannot be walked between, so edges that meet on one storey are joined. */
  private adjoin(a: Patch, b: Patch): boolean {
    let joined = false;
    for (let edge = 0; edge < a.outline.length && !joined; edge += 2) {
      sharedStretches(a.outline, edge, b.outline, (from, to) => {
        const [x, z] = alongEdge(a.outline, edge, (from + to) / 2);
        joined ||= Math.abs(a.ground.heightAt(x, z) - b.ground.heightAt(x, z)) < this.joinHeight;
      });
    }
    return joined;
  }
}

const byIndex = (a: Patch, b: Patch): number => a.index - b.index;

function alongEdge(outline: Outline, edge: number, distance: number): [x: number, z: number] {
  const next = (edge + 2) % outline.length;
  const dx = outline[next] - outline[edge],
    dz = outline[next + 1] - outline[edge + 1];
  const t = distance / Math.sqrt(dx * dx + dz * dz);
  return [outline[edge] + t * dx, outline[edge + 1] + t * dz];
}

/** Walks round `outline`, and reports each stretch with the one of `others` that lies across it, if any. */
export function traceEdges<T extends { outline: Outline }>(
  outline: Outline,
  others: readonly T[],
  emit: (ax: number, az: number, bx: number, bz: number, across: T | undefined) => void,
): void {
  for (let edge = 0; edge < outline.length; edge += 2) {
    const shared: { from: number; to: number; other: T }[] = [];
    for (const other of others)
      sharedStretches(outline, edge, other.outline, (from, to) => shared.push({ from, to, other }));
    shared.sort((a, b) => a.from - b.from);
    const next = (edge + 2) % outline.length;
    const dx = outline[next] - outline[edge],
      dz = outline[next + 1] - outline[edge + 1];
    const length = Math.sqrt(dx * dx + dz * dz);
    let done = 0,
      x = outline[edge],
      z = outline[edge + 1];
    const advance = (to: number, across: T | undefined) => {
      if (to - done <= TOUCH) return;
      const [bx, bz] = length - to <= TOUCH ? [outline[next], outline[next + 1]] : alongEdge(outline, edge, to);
      emit(x, z, bx, bz, across);
      [done, x, z] = [to, bx, bz];
    };
    for (const { from, to, other } of shared) {
      advance(from, undefined);
      advance(to, other);
    }
    advance(length, undefined);
  }
}
