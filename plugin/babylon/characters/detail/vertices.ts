// The vertices and triangles that are drawn, as plain data.
import type { Material } from '@babylonjs/core/Materials/material.js';

/** The attributes of a vertex, and the floats in each. They share one buffer, since WebGPU binds only eight. */
export const VERTEX_LAYOUT = {
  position: 3,
  normal: 3,
  uv: 2,
  color: 4,
  matricesIndices: 4,
  matricesWeights: 4,
  footfallMorphs: 1,
};
/** Where each value lies in a vertex. */
export const Vertex = {
  normal: 3,
  uv: 6,
  color: 8,
  /** Where its part's colour lies in the pose texture, or -1. It rides in the colour's alpha. */
  column: 11,
  joints: 12,
  weights: 16,
  /** The first of its entries in `Morphs`, or 0. */
  morphs: 20,
} as const;
export const VERTEX_SIZE = 21;

export interface Triangles {
  vertices: Float32Array;
  indices: Uint32Array;
}

/** One draw call at each level of detail. All levels share the vertices, of which each uses some. */
export interface MergedMesh extends Triangles {
  material: Material | null;
  sideOrientation: number;
  /** The indices of each level after the whole mesh. A level that leaves this mesh out has none. */
  coarser: Uint32Array[];
  /** Whether a morph target moves it. */
  morphed: boolean;
}

export const indicesAt = (mesh: MergedMesh, level: number) => (level === 0 ? mesh.indices : mesh.coarser[level - 1]);

export const isTextured = (material: Material | null) =>
  material?.getActiveTextures().some((texture) => texture !== Reflect.get(material, 'reflectionTexture')) ?? false;

/** Writes the cross product of the sides of the triangle that starts at `at`, and returns its area. */
export function faceNormal({ vertices, indices }: Triangles, at: number, out: Float64Array): number {
  const a = indices[at] * VERTEX_SIZE;
  const b = indices[at + 1] * VERTEX_SIZE;
  const c = indices[at + 2] * VERTEX_SIZE;
  for (let axis = 0; axis < 3; axis++) {
    const u = (axis + 1) % 3;
    const v = (axis + 2) % 3;
    out[axis] =
      (vertices[b + u] - vertices[a + u]) * (vertices[c + v] - vertices[a + v]) -
      (vertices[b + v] - vertices[a + v]) * (vertices[c + u] - vertices[a + u]);
  }
  return Math.sqrt(out[0] * out[0] + out[1] * out[1] + out[2] * out[2]) / 2;
}

export function areaOf(mesh: Triangles): number {
  const normal = new Float64Array(3);
  let area = 0;
  for (let at = 0; at < mesh.indices.length; at += 3) area += faceNormal(mesh, at, normal);
  return area;
}

export function joinIndices(lists: readonly ArrayLike<number>[]): Uint32Array {
  const joined = new Uint32Array(lists.reduce((total, list) => total + list.length, 0));
  lists.reduce((at, list) => (joined.set(list, at), at + list.length), 0);
  return joined;
}

/** Adds altered copies of a mesh's vertices after its own. */
export class VertexCopies {
  vertices: Float32Array;
  /** Lowering it takes back the last copies. */
  count: number;

  constructor(vertices: Float32Array) {
    this.vertices = vertices;
    this.count = vertices.length / VERTEX_SIZE;
  }

  /** Returns the copy's index. `vertices` may be another array afterwards. */
  copy(vertex: number): number {
    const { vertices } = this;
    if (this.count * VERTEX_SIZE === vertices.length) {
      (this.vertices = new Float32Array(Math.ceil(1.25 * this.count) * VERTEX_SIZE)).set(vertices);
    }
    this.vertices.copyWithin(this.count * VERTEX_SIZE, vertex * VERTEX_SIZE, (vertex + 1) * VERTEX_SIZE);
    return this.count++;
  }

  finish(): Float32Array {
    const length = this.count * VERTEX_SIZE;
    return length === this.vertices.length ? this.vertices : this.vertices.slice(0, length);
  }
}
