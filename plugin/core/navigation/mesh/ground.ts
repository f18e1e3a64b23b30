import type { Point } from '../../world/types.ts';
import { boundsOf, type Outline } from './convex.ts';

/** The true ground under one polygon, as plain data. Horizontal coordinates count from the polygon's first vertex. */
export interface GroundData {
  /** The height at the first vertex, and its rise for each metre of x and z. */
  plane: [y: number, riseX: number, riseZ: number];
  /** Nine numbers a triangle, with heights counted from the plane's `y`. Empty where the plane is the ground. */
  triangles: Float32Array;
}

const TRIANGLES_PER_CELL = 4;
const MOST_CELLS_ACROSS = 128;

/** Answers the ground's height from the level's own triangles, so that it does not depend on the cell size. */
export class Ground {
  /** The height of level ground, or NaN. */
  readonly level: number;
  private readonly x: number;
  private readonly z: number;
  private minX = 0;
  private minZ = 0;
  private cellsPerMetre = 0;
  private across = 0;
  /** A grid over the triangles, made when first needed: where each cell's list starts, then the lists. */
  private cells: Int32Array | undefined;

  constructor(
    readonly data: GroundData,
    outline: Outline,
  ) {
    const [y, riseX, riseZ] = data.plane;
    this.x = outline[0];
    this.z = outline[1];
    this.level = riseX === 0 && riseZ === 0 && !data.triangles.length ? y : NaN;
    if (!data.triangles.length) return;
    const { minX, minZ, maxX, maxZ } = boundsOf(outline);
    this.minX = minX - this.x;
    this.minZ = minZ - this.z;
    this.across = Math.min(MOST_CELLS_ACROSS, Math.ceil(Math.sqrt(data.triangles.length / 9 / TRIANGLES_PER_CELL)));
    this.cellsPerMetre = this.across / Math.max(maxX - this.x - this.minX, maxZ - this.z - this.minZ);
  }

  /** Sets `point.y`: the highest triangle there, or over a crack the nearest. */
  setHeight(point: Point): void {
    const { plane, triangles: t } = this.data;
    const x = point.x - this.x,
      z = point.z - this.z;
    let height = plane[1] * x + plane[2] * z;
    if (t.length) {
      const cells = (this.cells ??= this.index());
      const last = this.across - 1;
      const column = Math.max(0, Math.min(last, Math.floor((x - this.minX) * this.cellsPerMetre)));
      const row = Math.max(0, Math.min(last, Math.floor((z - this.minZ) * this.cellsPerMetre)));
      const cell = row * this.across + column;
      let leastOutside = Infinity;
      for (let k = cells[cell]; k < cells[cell + 1]; k++) {
        const i = cells[k];
        const ux = t[i + 3] - t[i],
          uz = t[i + 5] - t[i + 2],
          vx = t[i + 6] - t[i],
          vz = t[i + 8] - t[i + 2];
        const px = x - t[i],
          pz = z - t[i + 2],
          area = ux * vz - uz * vx;
        const rawU = (px * vz - pz * vx) / area,
          rawV = (ux * pz - uz * px) / area;
        const sum = Math.max(rawU, 0) + Math.max(rawV, 0) + Math.max(1 - rawU - rawV, 0);
        const u = Math.max(rawU, 0) / sum,
          v = Math.max(rawV, 0) / sum;
        const offX = u * ux + v * vx - px,
          offZ = u * uz + v * vz - pz;
        const outside = Math.max(offX * offX + offZ * offZ, 1e-8);
        const y = t[i + 1] + u * (t[i + 4] - t[i + 1]) + v * (t[i + 7] - t[i + 1]);
        if (outside < leastOutside || (outside === leastOutside && y > height)) {
          leastOutside = outside;
          height = y;
        }
      }
    }
    point.y = plane[0] + height;
  }

  /** As `setHeight`, for code outside the frame. */
  heightAt(x: number, z: number): number {
    if (!Number.isNaN(this.level)) return this.level;
    const point = { x, y: 0, z };
    this.setHeight(point);
    return point.y;
  }

  private index(): Int32Array {
    const { across } = this;
    const t = this.data.triangles;
    const lists = Array.from({ length: across * across }, (): number[] => []);
    const span = (i: number, min: number) =>
      [Math.min(t[i], t[i + 3], t[i + 6]), Math.max(t[i], t[i + 3], t[i + 6])].map((v) =>
        Math.max(0, Math.min(across - 1, Math.floor((v - min) * this.cellsPerMetre))),
      );
    for (let i = 0; i < t.length; i += 9) {
      const [x0, x1] = span(i, this.minX),
        [z0, z1] = span(i + 2, this.minZ);
      for (let z = z0; z <= z1; z++) for (let x = x0; x <= x1; x++) lists[z * across + x].push(i);
    }
    const starts = [lists.length + 1];
    for (const list of lists) starts.push(starts.at(-1)! + list.length);
    return Int32Array.from(starts.concat(lists.flat()));
  }
}
