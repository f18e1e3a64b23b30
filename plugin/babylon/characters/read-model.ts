// Turns what Babylon's loaders give into plain data: a tree of joints, surfaces in the bind pose, and sampled clips.
import type { AssetContainer } from '@babylonjs/core/assetContainer.js';
import type { Material } from '@babylonjs/core/Materials/material.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { range } from './maths.ts';
import type { Posture } from './posture.ts';
import { sampleOtherClips, sampleOwnClips, toPosture, type NodeTree, type SampledClip } from './sample-clips.ts';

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

/** A morph target, as differences from its surface. The surface has the default `weight` applied already. */
export interface Morph {
  name: string;
  weight: number;
  positions: Float32Array;
  normals?: Float32Array;
}

export interface ModelFile {
  names: string[];
  parents: number[];
  bind: Posture;
  surfaces: Surface[];
  clips: SampledClip[];
  /** The file's own levels of detail after `surfaces`, finest first. */
  coarser?: Surface[][];
  /** The joints that the file itself names, as VRM does, by VRM 1's names for them. */
  humanBones?: Record<string, number>;
}

/** The nodes that can move a vertex: bones, animated nodes, and their ancestors. Parents come first. */
function findJoints(container: AssetContainer): TransformNode[] {
  const nodes = new Set<TransformNode>();
  const add = (node: TransformNode | null | undefined) => {
    if (!node || nodes.has(node) || !('rotationQuaternion' in node)) return;
    add(node.parent as TransformNode | null);
    nodes.add(node);
  };
  for (const skeleton of container.skeletons) for (const bone of skeleton.bones) add(bone.getTransformNode());
  for (const group of container.animationGroups) for (const { target } of group.targetedAnimations) add(target);
  return [...nodes];
}

function readTree(container: AssetContainer): NodeTree {
  const nodes = findJoints(container);
  const parents = nodes.map((node) => nodes.indexOf(node.parent as TransformNode));
  const bind = nodes.map((node) => node.computeWorldMatrix(true).clone());
  // A file may rest in any pose, but its vertices are in the bind pose: stand that where the skin's first bone rests.
  for (const skeleton of container.skeletons.toReversed()) {
    const bones = skeleton.bones.filter((bone) => bone.getIndex() >= 0 && bone.getTransformNode());
    if (bones.length === 0) continue;
    const placement = bones[0].getAbsoluteInverseBindMatrix().multiply(bones[0].getTransformNode()!.getWorldMatrix());
    for (const bone of bones) {
      const world = Matrix.Invert(bone.getAbsoluteInverseBindMatrix()).multiply(placement);
      bind[nodes.indexOf(bone.getTransformNode()!)] = world;
    }
  }
  return { nodes, parents, bind, inverseBind: bind.map((matrix) => Matrix.Invert(matrix)) };
}

/** For each of the mesh's own bone indices, its joint and the matrix from the mesh to the bind pose. */
function bindings(mesh: AbstractMesh, { nodes, bind }: NodeTree): { joint: number; matrix: Matrix }[] {
  const found = [];
  if (mesh.skeleton && mesh.isVerticesDataPresent('matricesIndices')) {
    for (const bone of mesh.skeleton.bones) {
      const joint = nodes.indexOf(bone.getTransformNode()!);
      if (joint < 0 || bone.getIndex() < 0) continue;
      found[bone.getIndex()] = { joint, matrix: bone.getAbsoluteInverseBindMatrix().multiply(bind[joint]) };
    }
    if (found.length > 0) return found;
  }
  let carrier: TransformNode | null = mesh;
  while (carrier && !nodes.includes(carrier)) carrier = carrier.parent as TransformNode | null;
  const joint = carrier ? nodes.indexOf(carrier) : 0;
  const local = mesh.computeWorldMatrix(true).multiply(Matrix.Invert(nodes[joint].getWorldMatrix()));
  return [{ joint, matrix: local.multiply(bind[joint]) }];
}

function readSurface(mesh: AbstractMesh, tree: NodeTree): Surface {
  const bound = bindings(mesh, tree);
  const read = (kind: string) => mesh.getVerticesData(kind);
  const [positions, normals, bones, shares] = ['position', 'normal', 'matricesIndices', 'matricesWeights'].map(read);
  const count = mesh.getTotalVertices();
  const indices = mesh.getIndices()?.length ? Array.from(mesh.getIndices()!) : range(count);
  // Babylon turns a mirrored mesh's faces over as it draws. Here the mirror is baked in, so they are turned now.
  if (bound.find(Boolean)!.matrix.determinant() < 0) indices.reverse();
  const surface: Surface = {
    name: mesh.name,
    material: mesh.material,
    sideOrientation: ((mesh as { sourceMesh?: Mesh }).sourceMesh ?? (mesh as Mesh)).sideOrientation,
    positions: new Float32Array(count * 3),
    normals: new Float32Array(count * 3),
    uvs: read('uv'),
    colors: read('color'),
    joints: new Uint16Array(count * 4),
    weights: new Float32Array(count * 4),
    indices,
  };
  const [position, normal, part] = [new Vector3(), new Vector3(), new Vector3()];
  for (let vertex = 0; vertex < count; vertex++) {
    position.setAll(0);
    normal.setAll(0);
    const own = mesh.skeleton && shares ? shares.slice(vertex * 4, vertex * 4 + 4) : [];
    const total = own[0] + own[1] + own[2] + own[3];
    for (let slot = 0; slot < 4; slot++) {
      const weight = total > 0 ? own[slot] / total : Number(slot === 0);
      if (weight === 0) continue;
      const { joint, matrix } = bound[total > 0 ? bones![vertex * 4 + slot] : 0] ?? bound.find(Boolean);
      surface.joints[vertex * 4 + slot] = joint;
      surface.weights[vertex * 4 + slot] = weight;
      Vector3.TransformCoordinatesToRef(part.fromArray(positions!, vertex * 3), matrix, part);
      part.scaleAndAddToRef(weight, position);
      if (!normals) continue;
      Vector3.TransformNormalToRef(part.fromArray(normals, vertex * 3), matrix, part);
      part.scaleAndAddToRef(weight, normal);
    }
    position.toArray(surface.positions, vertex * 3);
    normal.normalize().toArray(surface.normals, vertex * 3);
  }
  return surface;
}

export async function readModel(
  container: AssetContainer,
  others: readonly { name: string; container: AssetContainer }[],
): Promise<ModelFile> {
  const tree = readTree(container);
  const meshes = container.meshes.filter((mesh) => mesh.getTotalVertices() > 0 && mesh.isEnabled());
  if (tree.nodes.length === 0 || meshes.length === 0) {
    throw new Error(
      `It has ${meshes.length} meshes, ${container.skeletons.length} skeletons and ` +
        `${container.animationGroups.length} clips. A character needs a skinned mesh: export it with its armature.`,
    );
  }
  const clips = sampleOwnClips(container, tree);
  for (const other of others) clips.push(...sampleOtherClips(other.container, other.name, tree));
  const taken = new Set<string>();
  for (const clip of clips) {
    const { name } = clip;
    for (let copy = 2; taken.has(clip.name); copy++) clip.name = `${name} ${copy}`;
    taken.add(clip.name);
  }
  return {
    names: tree.nodes.map((node) => node.name),
    parents: tree.parents,
    bind: toPosture(tree.bind, tree.inverseBind),
    surfaces: meshes.map((mesh) => readSurface(mesh, tree)),
    clips,
  };
}
