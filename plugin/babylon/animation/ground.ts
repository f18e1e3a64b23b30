// The level's own triangles, for setting feet on them. A navmesh makes a ramp of a staircase; this keeps the treads.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';

/** Metres. */
const CELL = 1;
const TILE_CELLS = 16;
/** A foot looks this far, m, above and below the body for something to stand on. */
const REACH = 0.6;
/** The cosine of the steepest slope that a foot is set on. */
const STEEPEST = 0.6;

/** Triangles in metres, wound either way. */
export interface GroundGeometry {
  positions: ArrayLike<number>;
  indices: ArrayLike<number>;
}

const keyOf = (x: number, z: number) => x * 0x4000 + z;
const [a, b, c] = [new Vector3(), new Vector3(), new Vector3()];

export class Ground {
  /** The upward normal at the last point found. */
  readonly normal = new Vector3(0, 1, 0);
  private readonly geometry: GroundGeometry;
  /** Triangles by cell. A tile of cells is sorted when a foot first comes to it, so a large level costs nothing up front. */
  private readonly tiles = new Map<number, number[][]>();

  constructor(geometry: GroundGeometry) {
    this.geometry = geometry;
  }

  /** The height of the highest ground within reach of `point`, or that of the point where there is none. */
  heightAt(point: Vector3): number {
    const [column, row] = [Math.floor(point.x / CELL), Math.floor(point.z / CELL)];
    const [tileX, tileZ] = [Math.floor(column / TILE_CELLS), Math.floor(row / TILE_CELLS)];
    const cells = this.tiles.get(keyOf(tileX, tileZ)) ?? this.sortTile(tileX, tileZ);
    let top = -Infinity;
    this.normal.set(0, 1, 0);
    for (const triangle of cells[(row - tileZ * TILE_CELLS) * TILE_CELLS + column - tileX * TILE_CELLS]) {
      this.read(triangle);
      b.subtractInPlace(a);
      c.subtractInPlace(a);
      const area = b.x * c.z - b.z * c.x;
      const u = ((point.x - a.x) * c.z - (point.z - a.z) * c.x) / area;
      const v = ((point.z - a.z) * b.x - (point.x - a.x) * b.z) / area;
      const y = a.y + u * b.y + v * c.y;
      if (u < -1e-6 || v < -1e-6 || u + v > 1 + 1e-6 || y <= top || Math.abs(y - point.y) > REACH) continue;
      top = y;
      Vector3.CrossToRef(c, b, this.normal).normalize().scaleInPlace(Math.sign(area));
    }
    return top > -Infinity ? top : point.y;
  }

  private read(triangle: number): void {
    const { indices } = this.geometry;
    const positions = this.geometry.positions as number[];
    a.fromArray(positions, indices[triangle] * 3);
    b.fromArray(positions, indices[triangle + 1] * 3);
    c.fromArray(positions, indices[triangle + 2] * 3);
  }

  private sortTile(tileX: number, tileZ: number): number[][] {
    const cells = Array.from({ length: TILE_CELLS ** 2 }, (): number[] => []);
    const cellOf = (value: number, tile: number) => Math.floor(value / CELL) - tile * TILE_CELLS;
    for (let triangle = 0; triangle < this.geometry.indices.length; triangle += 3) {
      this.read(triangle);
      const left = Math.max(0, cellOf(Math.min(a.x, b.x, c.x), tileX));
      const right = Math.min(TILE_CELLS - 1, cellOf(Math.max(a.x, b.x, c.x), tileX));
      const near = Math.max(0, cellOf(Math.min(a.z, b.z, c.z), tileZ));
      const far = Math.min(TILE_CELLS - 1, cellOf(Math.max(a.z, b.z, c.z), tileZ));
      if (left > right || near > far) continue;
      if (Math.abs(Vector3.Cross(b.subtractInPlace(a), c.subtractInPlace(a)).normalize().y) < STEEPEST) continue;
      for (let row = near; row <= far; row++) {
        for (let column = left; column <= right; column++) cells[row * TILE_CELLS + column].push(triangle);
      }
    }
    this.tiles.set(keyOf(tileX, tileZ), cells);
    return cells;
  }
}
