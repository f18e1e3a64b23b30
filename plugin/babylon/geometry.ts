// Turns a scene's meshes into the triangles that a bake takes.
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { InstancedMesh } from '@babylonjs/core/Meshes/instancedMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Node } from '@babylonjs/core/node.js';

// Babylon's constants, repeated so that its material and mesh classes need not be imported for them.
const CLOCKWISE = 0;
const TRIANGLE_STRIP = 7;

/** One drawn copy of a mesh. */
interface Copy {
  positions: ArrayLike<number>;
  indices: ArrayLike<number>;
  matrix: ArrayLike<number>;
  reversed: boolean;
}

// Told by shape and not by `instanceof`, because the Babylon.js Editor plays scripts against its own copy of Babylon.
function hasSurface(node: Node): node is AbstractMesh {
  return ((node as AbstractMesh).getTotalVertices?.() ?? 0) > 0 && !/Line/.test(node.getClassName());
}

/** The meshes with triangles among `roots` and their descendants, each once. */
export function meshesUnder(roots: readonly Node[]): AbstractMesh[] {
  const seen = new Set<Node>();
  const visit = (node: Node) => {
    if (seen.has(node) || node.isDisposed()) return;
    seen.add(node);
    node.getChildren().forEach(visit);
  };
  roots.forEach(visit);
  return [...seen].filter(hasSurface);
}

/** Whether a mesh looks like part of the level: drawn, and neither a character, a sky nor a billboard. */
export function isScenery(mesh: AbstractMesh): boolean {
  const isSky = mesh.infiniteDistance || /sky\s*_?(box|dome|sphere)/i.test(mesh.name);
  return mesh.isEnabled() && mesh.isVisible && !mesh.skeleton && !mesh.billboardMode && !isSky;
}

function trianglesOf(mesh: Mesh, vertexCount: number): ArrayLike<number> {
  const listed = mesh.getIndices();
  const indices = listed?.length && !mesh.isUnIndexed ? listed : Array.from({ length: vertexCount }, (_, i) => i);
  if (mesh.material?.fillMode !== TRIANGLE_STRIP) return indices;
  const triangles: number[] = [];
  for (let i = 2; i < indices.length; i++)
    triangles.push(indices[i - 2 + (i % 2)], indices[i - 1 - (i % 2)], indices[i]);
  return triangles;
}

/** The world matrix of each copy that a mesh draws: one, or one for each thin instance. */
export function worldMatricesOf(mesh: AbstractMesh): Matrix[] {
  const world = mesh.computeWorldMatrix(true);
  if (!mesh.hasThinInstances) return [world];
  // `thinInstanceGetWorldMatrices` keeps a cache that goes stale when the game writes to the buffer.
  const { matrixData, instancesCount } = (mesh as Mesh)._thinInstanceDataStorage;
  if (!matrixData) return [world];
  return Array.from({ length: instancesCount }, (_, i) => Matrix.FromArray(matrixData, i * 16).multiply(world));
}

function copiesOf(mesh: AbstractMesh): Copy[] {
  const source = (mesh.isAnInstance ? (mesh as InstancedMesh).sourceMesh : mesh) as Mesh;
  const positions = source.getVerticesData('position');
  if (!positions) return [];
  const indices = trianglesOf(source, positions.length / 3);
  // A bake wants glTF's winding. The side that Babylon draws as the front depends on the scene's handedness, on the
  // mesh or its material, and on whether the transform mirrors, as the root of a glTF file does in a left-handed scene.
  const clockwise = (source.material?.sideOrientation ?? source.sideOrientation) === CLOCKWISE;
  const reversedUnmirrored = clockwise === mesh.getScene().useRightHandedSystem;
  return worldMatricesOf(mesh).map((matrix) => {
    return { positions, indices, matrix: matrix.m, reversed: reversedUnmirrored !== matrix.determinant() < 0 };
  });
}

/** The triangles of `meshes` in world space and in metres. Those of the first n meshes end at `ends[n - 1]`. */
export function collectTriangles(meshes: readonly AbstractMesh[], unitsPerMetre: number) {
  const copiesByMesh = meshes.map(copiesOf);
  const copies = copiesByMesh.flat();
  let count = 0;
  const ends = copiesByMesh.map((own) => (count += own.length * Math.floor((own[0]?.indices.length ?? 0) / 3)));
  const positions = new Float64Array(copies.reduce((sum, copy) => sum + copy.positions.length, 0));
  const indices = new Uint32Array(3 * count);
  let p = 0;
  let t = 0;
  for (const { positions: local, indices: corners, matrix: m, reversed } of copies) {
    const first = p / 3;
    for (let i = 0; i + 2 < corners.length; i += 3) {
      indices[t++] = first + corners[i];
      indices[t++] = first + corners[reversed ? i + 2 : i + 1];
      indices[t++] = first + corners[reversed ? i + 1 : i + 2];
    }
    for (let i = 0; i < local.length; i += 3) {
      for (let axis = 0; axis < 3; axis++) {
        const world = local[i] * m[axis] + local[i + 1] * m[4 + axis] + local[i + 2] * m[8 + axis] + m[12 + axis];
        positions[p++] = world / unitsPerMetre;
      }
    }
  }
  return { positions, indices, ends };
}
