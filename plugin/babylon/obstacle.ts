// Obstacles that follow nodes.
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Navigation, Volume } from '../core/navigation/index.ts';
import { meshesUnder, worldMatricesOf } from './geometry.ts';

/** A node that NPCs walk round. */
export interface Obstacle {
  readonly node: TransformNode;
  /** False lets NPCs through, as an open door does. So does disabling the node. */
  enabled: boolean;
  dispose(): void;
}

/** The navmesh is cut again once some corner has moved this far, m. */
const TOLERANCE = 0.03;
/** A flat or hair-thin mesh still blocks this much, m. */
const LEAST_SIZE = 0.04;
/** A mesh is stood for by its farthest vertices in this many directions round, at each of three tilts. */
const DIRECTIONS = 24;
const UNIT_CUBE = /* @__PURE__ */ [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [
  (i & 1) - 0.5,
  ((i >> 1) & 1) - 0.5,
  (i >> 2) - 0.5,
]);

/** A few vertices whose hull is close to that of all, so that following a detailed mesh stays cheap. */
export function extremesOf(positions: ArrayLike<number>, { x, y, z }: Vector3): Vector3[] {
  const chosen = new Set<number>();
  for (let i = 0; i < 3 * DIRECTIONS; i++) {
    const angle = ((i + 0.5) * 2 * Math.PI) / DIRECTIONS;
    const tilt = [-2, 0, 2][Math.floor(i / DIRECTIONS)];
    // Measured against the mesh's own size, so that a long thin one keeps all of its corners.
    const [dx, dy, dz] = [Math.sin(angle) / (x || 1), tilt / (y || 1), Math.cos(angle) / (z || 1)];
    let [best, farthest] = [0, -Infinity];
    for (let v = 0; v < positions.length; v += 3) {
      const reach = positions[v] * dx + positions[v + 1] * dy + positions[v + 2] * dz;
      if (reach > farthest) [best, farthest] = [v, reach];
    }
    chosen.add(best);
  }
  return [...chosen].map((v) => Vector3.FromArray(positions, v));
}

/** The upright prism round some points. */
export function volumeRound(points: Vector3[]): Volume {
  const heights = points.map(({ y }) => y);
  const [bottom, top] = [Math.min(...heights), Math.max(...heights)];
  const { x, z } = points[0];
  const pad = LEAST_SIZE / 2;
  const outline = points.flatMap((point) =>
    [-pad, pad].flatMap((dx) => [-pad, pad].map((dz) => ({ x: point.x - x + dx, z: point.z - z + dz }))),
  );
  return { position: { x, y: (bottom + top) / 2, z }, outline, height: Math.max(top - bottom, LEAST_SIZE) };
}

/** One mesh of an obstacle, and what was last cut for it. */
interface Part {
  node: TransformNode;
  corners: Vector3[];
  seen: Matrix;
  cut: Vector3[][];
  ids: number[];
}

export class NodeObstacle implements Obstacle {
  readonly node: TransformNode;
  enabled = true;
  private readonly navigation: Navigation;
  private readonly unitsPerMetre: number;
  private readonly followed: Set<NodeObstacle>;
  private readonly parts: Part[];

  /** A node without meshes counts as a cube of one scene unit, scaled and turned with it. */
  constructor(node: TransformNode, navigation: Navigation, unitsPerMetre: number, followed: Set<NodeObstacle>) {
    this.node = node;
    this.navigation = navigation;
    this.unitsPerMetre = unitsPerMetre;
    this.followed = followed;
    const part = (of: TransformNode, corners: Vector3[]) => ({
      node: of,
      corners,
      seen: new Matrix(),
      cut: [],
      ids: [],
    });
    this.parts = meshesUnder([node]).map((mesh) =>
      part(mesh, extremesOf(mesh.getVerticesData('position') ?? [], mesh.getRawBoundingInfo().boundingBox.extendSize)),
    );
    if (this.parts.length === 0)
      this.parts.push(
        part(
          node,
          UNIT_CUBE.map((corner) => Vector3.FromArray(corner)),
        ),
      );
    try {
      for (const each of this.parts) this.refresh(each, true);
    } catch (error) {
      this.dispose();
      throw error;
    }
    followed.add(this);
  }

  follow(): void {
    if (this.node.isDisposed()) return this.dispose();
    for (const part of this.parts) this.refresh(part, false);
  }

  dispose(): void {
    this.followed.delete(this);
    for (const part of this.parts) this.clear(part);
  }

  private refresh(part: Part, force: boolean): void {
    const { node } = part;
    if (!this.enabled || node.isDisposed() || !node.isEnabled()) return this.clear(part);
    // Within one frame Babylon hands back its cached matrix, though the game may have moved the node since.
    const world = node.computeWorldMatrix(force || !node.isSynchronized());
    if (part.ids.length > 0 && world.equals(part.seen)) return;
    part.seen.copyFrom(world);
    const copies = worldMatricesOf(node as AbstractMesh).map((matrix) =>
      part.corners.map((corner) => Vector3.TransformCoordinates(corner, matrix).scaleInPlace(1 / this.unitsPerMetre)),
    );
    const isNear = (points: Vector3[], i: number) =>
      points.every((point, j) => point.equalsWithEpsilon(part.cut[i][j], TOLERANCE));
    if (copies.length === part.cut.length && copies.every(isNear)) return;
    this.clear(part);
    for (const points of copies) part.ids.push(this.navigation.addObstacle(volumeRound(points)));
    part.cut = copies;
  }

  private clear(part: Part): void {
    if (part.ids.length === 0) return;
    for (const id of part.ids) if (!this.navigation.disposed) this.navigation.removeObstacle(id);
    part.ids = [];
    part.cut = [];
  }
}
