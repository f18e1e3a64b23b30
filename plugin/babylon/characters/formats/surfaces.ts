// Reads a mesh into surfaces in the bind pose: one for each material, with only the vertices that it uses.
import type { MultiMaterial } from '@babylonjs/core/Materials/multiMaterial.js';
import type { Material } from '@babylonjs/core/Materials/material.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Node } from '@babylonjs/core/node.js';
import { breathe, forInSlices, mapInSlices } from '../breathe.ts';
import type { Target } from './contents.ts';
import { inverseBindOf, type NodeTree } from './node-tree.ts';
import { limbOf } from './tracks.ts';
import { addNormals, forTriangles, trianglesOf, unitise } from './triangles.ts';

/** A target that moves a vertex by less than this share of its longest move leaves it alone. */
const LEAST_MOVE = 1e-3;

/** One mesh in the bind pose, with four joints and weights for each vertex. */
export interface Surface {
  name: string;
  material: Material | null;
  sideOrientation: number;
  positions: Float32Array;
  normals: Float32Array;
  uvs: ArrayLike<number> | null;
  colors: ArrayLike<number> | null;
  joints: Uint16Array;
  weights: Float32Array;
  indices: number[];
  morphs?: Morph[];
}

/** The surfaces of every level of detail. */
export const allSurfaces = ({ surfaces, coarser = [] }: { surfaces: Surface[]; coarser?: Surface[][] }) => [
  ...surfaces,
  ...coarser.flat(),
];

/** A morph target, as differences from its surface. The surface has the default `weight` applied already. */
export interface Morph {
  name: string;
  weight: number;
  /** The vertices that it moves, in rising order. `positions` and `normals` hold three numbers for each of these. */
  vertices: Uint32Array;
  positions: Float32Array;
  normals?: Float32Array;
}

/** For each of the mesh's own bone indices, its joint and the matrix from the mesh to the bind pose. */
function bindings(mesh: AbstractMesh, { joints, bind, rest }: NodeTree): { joint: number; matrix: Matrix }[] {
  const found = [];
  if (mesh.skeleton && mesh.isVerticesDataPresent('matricesIndices')) {
    const toSkin = mesh.skeleton.needInitialSkinMatrix ? Matrix.Invert(mesh.getPoseMatrix()) : Matrix.Identity();
    for (const bone of mesh.skeleton.bones) {
      const joint = joints.get(limbOf(bone));
      if (joint === undefined || bone.getIndex() < 0) continue;
      found[bone.getIndex()] = { joint, matrix: toSkin.multiply(inverseBindOf(bone)).multiply(bind[joint]) };
    }
    if (found.length > 0) return found;
  }
  let carrier: Node | null = mesh;
  while (carrier && !joints.has(carrier)) carrier = carrier.parent;
  const joint = joints.get(carrier) ?? 0;
  const carried = Matrix.Invert(carrier?.computeWorldMatrix(true) ?? rest[joint]);
  return [{ joint, matrix: mesh.computeWorldMatrix(true).multiply(carried).multiply(bind[joint]) }];
}

/** Keeps the four heaviest of each vertex's weights, and gives the 3 by 4 matrix that they blend. */
async function readWeights(surface: Surface, used: number[], skin: Skin, bound: ReturnType<typeof bindings>) {
  const { joints, weights } = surface;
  const [fallback, blended] = [bound.findIndex(Boolean), new Float32Array(used.length * 12)];
  await forInSlices(used.length, (vertex) => {
    const at = vertex * 4;
    for (const { bones, shares } of skin) {
      for (let from = used[vertex] * 4; from < used[vertex] * 4 + 4; from++) {
        let lightest = at;
        for (let slot = at + 1; slot < at + 4; slot++) if (weights[slot] < weights[lightest]) lightest = slot;
        if (!(shares[from] > weights[lightest]) || !bound[bones[from]]) continue;
        weights[lightest] = shares[from];
        joints[lightest] = bones[from];
      }
    }
    if (weights[at] === 0) [weights[at], joints[at]] = [1, fallback];
    const total = weights[at] + weights[at + 1] + weights[at + 2] + weights[at + 3];
    for (let slot = at; slot < at + 4 && weights[slot] > 0; slot++) {
      const { joint, matrix } = bound[joints[slot]];
      const { m } = matrix;
      weights[slot] /= total;
      joints[slot] = joint;
      for (let i = 0; i < 12; i++) blended[vertex * 12 + i] += weights[slot] * m[i + ((i / 3) | 0)];
    }
  });
  return blended;
}

/** Adds to `out` the direction at `from` in `values`, turned by the matrix of `vertex`. */
function addTurned(
  m: Float32Array,
  vertex: number,
  values: ArrayLike<number>,
  from: number,
  out: Float32Array,
  to: number,
) {
  for (let axis = 0, at = vertex * 12; axis < 3; axis++, at++) {
    out[to * 3 + axis] +=
      values[from * 3] * m[at] + values[from * 3 + 1] * m[at + 3] + values[from * 3 + 2] * m[at + 6];
  }
}

function readMorph({ name, weight, read }: Target, used: number[], matrices: Float32Array): Morph | undefined {
  const moves = read('position');
  if (!moves) return undefined;
  const size = (from: number) =>
    Math.abs(moves[from * 3]) + Math.abs(moves[from * 3 + 1]) + Math.abs(moves[from * 3 + 2]);
  let longest = 0;
  for (const from of used) longest = Math.max(longest, size(from));
  if (!(longest > 0)) return undefined;
  const moved = [];
  for (let vertex = 0; vertex < used.length; vertex++)
    if (size(used[vertex]) > LEAST_MOVE * longest) moved.push(vertex);
  const vertices = Uint32Array.from(moved);
  const turn = (values: ArrayLike<number>) => {
    const out = new Float32Array(vertices.length * 3);
    vertices.forEach((vertex, to) => addTurned(matrices, vertex, values, used[vertex], out, to));
    return out;
  };
  const turns = read('normal');
  return { name, weight, vertices, positions: turn(moves), ...(turns && { normals: turn(turns) }) };
}

/** Moves the surface by `weight` of the target. */
export function applyMorph(
  { positions, normals }: Pick<Surface, 'positions' | 'normals'>,
  morph: Morph,
  weight: number,
) {
  if (weight === 0) return;
  morph.vertices.forEach((vertex, entry) => {
    for (let axis = 0; axis < 3; axis++) {
      positions[vertex * 3 + axis] += weight * morph.positions[entry * 3 + axis];
      if (morph.normals) normals[vertex * 3 + axis] += weight * morph.normals[entry * 3 + axis];
    }
  });
}

type Skin = { bones: ArrayLike<number>; shares: ArrayLike<number> }[];

export async function readSurfaces(mesh: AbstractMesh, targets: readonly Target[], tree: NodeTree): Promise<Surface[]> {
  const bound = bindings(mesh, tree);
  const kinds = ['position', 'normal', 'uv', 'color'];
  const [positions, normals, uvs, colors] = await mapInSlices(kinds, (kind) => mesh.getVerticesData(kind));
  const sets = await mapInSlices(mesh.skeleton ? ['', 'Extra'] : [], (set) => ({
    bones: mesh.getVerticesData(`matricesIndices${set}`),
    shares: mesh.getVerticesData(`matricesWeights${set}`),
  }));
  const skin = sets.filter(({ bones, shares }) => bones && shares) as Skin;
  const total = mesh.getTotalVertices();
  const isMulti = mesh.material?.getClassName() === 'MultiMaterial';
  const materials = isMulti ? (mesh.material as MultiMaterial).subMaterials : [mesh.material];
  const surfaces = await mapInSlices(materials, async (material, slot) => {
    const { used, indices } = await trianglesOf(mesh, isMulti ? slot : undefined);
    const count = used.length;
    const pick = (values: ArrayLike<number> | null) => {
      if (!values) return null;
      const size = values.length / total;
      const out = new Float32Array(count * size);
      for (let vertex = 0; vertex < count; vertex++)
        for (let i = 0; i < size; i++) out[vertex * size + i] = values[used[vertex] * size + i];
      return out;
    };
    const surface: Surface = {
      name: isMulti ? `${mesh.name}_primitive${slot}` : mesh.name,
      material: forTriangles(material),
      sideOrientation: ((mesh as { sourceMesh?: Mesh }).sourceMesh ?? (mesh as Mesh)).sideOrientation,
      positions: new Float32Array(count * 3),
      normals: new Float32Array(count * 3),
      uvs: pick(uvs),
      colors: pick(colors),
      joints: new Uint16Array(count * 4),
      weights: new Float32Array(count * 4),
      indices,
    };
    const matrices = await readWeights(surface, used, skin, bound);
    await forInSlices(count, (vertex) => {
      for (let axis = 0; axis < 3; axis++) surface.positions[vertex * 3 + axis] = matrices[vertex * 12 + 9 + axis];
      addTurned(matrices, vertex, positions!, used[vertex], surface.positions, vertex);
      if (normals) addTurned(matrices, vertex, normals, used[vertex], surface.normals, vertex);
    });
    const morphs = (await mapInSlices(targets, (target) => readMorph(target, used, matrices))).filter((each) => !!each);
    for (const morph of morphs) applyMorph(surface, morph, morph.weight);
    if (morphs.length > 0) surface.morphs = morphs;
    // Babylon turns a mirrored mesh's faces over as it draws. Here the mirror is baked in, so they are turned now.
    if (bound.find(Boolean)!.matrix.determinant() < 0) indices.reverse();
    if (!normals) await addNormals(surface);
    await breathe();
    unitise(surface);
    if (surface.positions.includes(NaN)) {
      throw new Error(`The mesh "${mesh.name}" has vertices or bones that are not numbers. Export it again.`);
    }
    return surface;
  });
  return surfaces.filter(({ indices }) => indices.length > 0);
}
