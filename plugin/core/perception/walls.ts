// The edges of the navmesh round one NPC. The mesh is already eroded by a body's radius, so here the NPC is a point.

const MOST_WALLS = 16;

export class Walls {
  count = 0;
  /** As the navmesh gives them: ax, az, bx, bz, nearest first. */
  readonly segments = new Float64Array(4 * MOST_WALLS);
  /** The start of each wall relative to the NPC, its direction and length. Its normal (-dirZ, dirX) faces the NPC. */
  readonly x = new Float64Array(MOST_WALLS);
  readonly z = new Float64Array(MOST_WALLS);
  readonly dirX = new Float64Array(MOST_WALLS);
  readonly dirZ = new Float64Array(MOST_WALLS);
  readonly length = new Float64Array(MOST_WALLS);
  /** The NPC's distance from each wall's line. */
  readonly height = new Float64Array(MOST_WALLS);

  /** For `cast`, a unit direction; for `hides` and `measure`, a point relative to the NPC. */
  probeX = 0.5;
  probeZ = 0.5;
  /** For `cast`, metres by which the wall that is hit is moved back; for `hides`, the least depth of a real wall. */
  margin = 0.5;
  /** The result of `cast` or `measure`, in metres. */
  distance = 0.5;
  /** The wall that `cast` hit, or -1. */
  hit = -1;
  /** From the point given to `measure` to the nearest point of the wall. */
  offsetX = 0.5;
  offsetZ = 0.5;

  /** Puts `count` segments into the frame of the NPC at `spot`. */
  centre(spot: { x: number; z: number }, count: number): void {
    const { segments } = this;
    this.count = count;
    for (let i = 0; i < count; i++) {
      const dx = segments[4 * i + 2] - segments[4 * i];
      const dz = segments[4 * i + 3] - segments[4 * i + 1];
      const length = Math.sqrt(dx * dx + dz * dz) + 1e-9;
      this.x[i] = segments[4 * i] - spot.x;
      this.z[i] = segments[4 * i + 1] - spot.z;
      this.dirX[i] = dx / length;
      this.dirZ[i] = dz / length;
      this.length[i] = length;
      this.height[i] = Math.max(0, (this.x[i] * dz - this.z[i] * dx) / length);
    }
  }

  /** How far a walk in the probe's direction gets. */
  cast(): void {
    const { probeX, probeZ } = this;
    let nearest = Infinity;
    let distance = Infinity;
    this.hit = -1;
    for (let i = 0; i < this.count; i++) {
      const closing = probeX * this.dirZ[i] - probeZ * this.dirX[i];
      if (closing <= 1e-6 || this.height[i] >= nearest * closing) continue;
      const t = this.height[i] / closing;
      const along = (t * probeX - this.x[i]) * this.dirX[i] + (t * probeZ - this.z[i]) * this.dirZ[i];
      if (along < -1e-4 || along > this.length[i] + 1e-4) continue;
      nearest = t;
      this.hit = i;
      distance = t + this.margin / closing;
    }
    this.distance = distance;
  }

  /** Whether the probe is out of sight. Someone just round an eroded corner is not, since no real wall is there. */
  hides(): boolean {
    const { probeX, probeZ } = this;
    for (let i = 0; i < this.count; i++) {
      const closing = probeX * this.dirZ[i] - probeZ * this.dirX[i];
      if (closing <= this.height[i] + this.margin) continue;
      const t = this.height[i] / closing;
      const along = (t * probeX - this.x[i]) * this.dirX[i] + (t * probeZ - this.z[i]) * this.dirZ[i];
      if (along >= 0 && along <= this.length[i]) return true;
    }
    return false;
  }

  /** The way from the probe to one wall. */
  measure(wall: number): void {
    const x = this.x[wall] - this.probeX;
    const z = this.z[wall] - this.probeZ;
    const along = Math.max(0, Math.min(this.length[wall], -(x * this.dirX[wall] + z * this.dirZ[wall])));
    this.offsetX = x + along * this.dirX[wall];
    this.offsetZ = z + along * this.dirZ[wall];
    this.distance = Math.sqrt(this.offsetX * this.offsetX + this.offsetZ * this.offsetZ);
  }
}
