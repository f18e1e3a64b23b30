// A mesh's triangles as a plain list, and normals for a mesh that came with none.
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import { forInSlices } from '../breathe.ts';

/** Babylon's numbers for a material's `fillMode`. Those below `strip` and above `point` draw lines and points. */
const FILL = { point: 2, strip: 7, fan: 8 };

interface Shape {
  positions: Float32Array;
  normals: Float32Array;
  indices: number[];
  morphs?: { vertices: Uint32Array; normals?: Float32Array }[];
}

/** The triangles of a mesh, or of one of its materials, as `indices` into `used`, which lists the mesh's vertices. */
export async function trianglesOf(mesh: AbstractMesh, slot?: number): Promise<{ used: number[]; indices: number[] }> {
  const [own, total, mode] = [mesh.getIndices(), mesh.getTotalVertices(), mesh.material?.fillMode ?? 0];
  const whole = [{ indexStart: 0, indexCount: own?.length || total }];
  const runs = slot === undefined ? whole : mesh.subMeshes.filter(({ materialIndex }) => materialIndex === slot);
  const indices: number[] = [];
  const renamed = new Int32Array(total).fill(-1);
  const add = (at: number) => {
    const vertex = own?.length ? own[at] : at;
    if (!(vertex < total)) throw new Error(`The mesh "${mesh.name}" uses vertices that it lacks. Export it again.`);
    renamed[vertex] = 0;
    indices.push(vertex);
  };
  for (const { indexStart: start, indexCount } of mode > FILL.point && mode < FILL.strip ? [] : runs) {
    await forInSlices(mode < FILL.strip ? Math.floor(indexCount / 3) : indexCount - 2, (triangle) => {
      const first = start + (mode < FILL.strip ? 3 * triangle : triangle);
      const swap = mode === FILL.strip ? triangle % 2 : 0;
      add(mode === FILL.fan ? start : first);
      add(first + 1 + swap);
      add(first + 2 - swap);
    });
  }
  const used: number[] = [];
  for (let vertex = 0; vertex < total; vertex++) if (renamed[vertex] === 0) renamed[vertex] = used.push(vertex) - 1;
  if (used.length < total) for (let at = 0; at < indices.length; at++) indices[at] = renamed[indices[at]];
  return { used, indices };
}

/** A material says whether its mesh is a strip or a fan, and a surface is neither. */
export function forTriangles(material: Material | null): Material | null {
  if (!material || material.fillMode < FILL.strip) return material;
  return Object.assign(material.clone(material.name)!, { fillMode: 0 });
}

/** Sums the faces round each vertex, by area. Their corners run anticlockwise, as in glTF. */
export function addNormals({ positions, normals, indices }: Shape): Promise<void> {
  return forInSlices(indices.length / 3, (triangle) => {
    const [a, b, c] = [indices[triangle * 3] * 3, indices[triangle * 3 + 1] * 3, indices[triangle * 3 + 2] * 3];
    for (let axis = 0; axis < 3; axis++) {
      const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
      const area =
        (positions[b + u] - positions[a + u]) * (positions[c + v] - positions[a + v]) -
        (positions[b + v] - positions[a + v]) * (positions[c + u] - positions[a + u]);
      normals[a + axis] += area;
      normals[b + axis] += area;
      normals[c + axis] += area;
    }
  });
}

/** Makes the normals one long, and scales the morph targets' changes to them alike. */
export function unitise({ normals, morphs = [] }: Shape): void {
  const factors = new Float32Array(normals.length / 3);
  for (let vertex = 0, at = 0; at < normals.length; vertex++, at += 3) {
    factors[vertex] = 1 / (Math.sqrt(normals[at] ** 2 + normals[at + 1] ** 2 + normals[at + 2] ** 2) || 1);
    for (let i = at; i < at + 3; i++) normals[i] *= factors[vertex];
  }
  for (const { vertices, normals: turns } of morphs) {
    for (let at = 0; turns && at < turns.length; at++) turns[at] *= factors[vertices[(at / 3) | 0]];
  }
}
