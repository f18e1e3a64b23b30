// Finds a file's joints, with the pose that they rest in and the pose that its skin was bound in.
import type { AssetContainer } from '@babylonjs/core/assetContainer.js';
import type { Bone } from '@babylonjs/core/Bones/bone.js';
import { Matrix, Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { drawnMeshes, notes } from './contents.ts';
import { isAligned, straighten } from './straighten.ts';
import { limbOf, type Limb, type Take } from './tracks.ts';

/** A model of so many rigid parts may be a jointed figure. */
export const LEAST_LIMBS = 4;

/** A joint's place in its parent. */
export interface Local {
  translation: Vector3;
  rotation: Quaternion;
  scale: Vector3;
  /** Its parent's own scale moves it, but does not size it. */
  isUnscaled?: boolean;
}

/** Parents come first. */
export interface NodeTree {
  joints: Map<unknown, number>;
  names: string[];
  parents: number[];
  locals: Local[];
  /** World matrices of the pose in which the file rests. */
  rest: Matrix[];
  /** World matrices of the bind pose. */
  bind: Matrix[];
  inverseBind: Matrix[];
}

const isBone = (limb: Limb): limb is Bone => 'getSkeleton' in limb;

const undo = new Matrix();

export function compose(
  { scale, rotation, translation, isUnscaled }: Local,
  parent: Local | undefined,
  out = new Matrix(),
) {
  Matrix.ComposeToRef(scale, rotation, translation, out);
  if (!isUnscaled || !parent) return out;
  Matrix.ScalingToRef(1 / (parent.scale.x || 1), 1 / (parent.scale.y || 1), 1 / (parent.scale.z || 1), undo);
  return out.multiplyToRef(undo, out).setTranslation(translation);
}

function localOf(limb: Limb): Local {
  const rotation = limb.rotationQuaternion ?? limb.rotation.toQuaternion();
  return { translation: limb.position.clone(), rotation: rotation.clone(), scale: limb.scaling.clone() };
}

/** From the space of its skin to the bone's. Babylon's own copy of this changes once a skeleton has been drawn. */
export function inverseBindOf(bone: Bone): Matrix {
  if (!bone.getSkeleton().needInitialSkinMatrix) return bone.getAbsoluteInverseBindMatrix();
  const matrix = Matrix.Identity();
  for (let each: Bone | null = bone; each; each = each.getParent()) matrix.multiplyToRef(each.getBindMatrix(), matrix);
  return matrix.invert();
}

/** Of a file with a mesh, the nodes that can move a vertex. Of any other, all: its leaves show where the bones end. */
function findJoints(container: AssetContainer, takes: readonly Take[]) {
  const meshes = drawnMeshes(container);
  const { humanBones = {}, unscaled } = notes.get(container) ?? {};
  const joints = new Map<unknown, number>();
  const [names, parents, locals]: [string[], number[], Local[]] = [[], [], []];
  const append = (key: unknown, name: string, parent: number, local: Local) => {
    joints.set(key, names.length);
    parents.push(parent);
    locals.push(local);
    return names.push(name) - 1;
  };
  /** Bones with no nodes move in their mesh's space. With no mesh they get the mirror that a glTF would. */
  const addAbove = (bone: Bone): number => {
    const mesh = meshes.find(({ skeleton }) => skeleton === bone.getSkeleton());
    if (mesh) return add(mesh.skeleton!.needInitialSkinMatrix ? (mesh.parent as TransformNode) : mesh);
    const scale = new Vector3(container.scene.useRightHandedSystem ? 1 : -1, 1, 1);
    const local = { translation: new Vector3(), rotation: new Quaternion(), scale };
    return joints.get(container) ?? append(container, '__root__', -1, local);
  };
  const add = (limb: Limb | null | undefined): number => {
    if (!limb || !('scaling' in limb)) return -1;
    if (joints.has(limb)) return joints.get(limb)!;
    const parent = isBone(limb) && !limb.parent ? addAbove(limb) : add(limb.parent && limbOf(limb.parent as Bone));
    return append(limb, limb.name, parent, { ...localOf(limb), isUnscaled: unscaled?.has(limb.name) });
  };
  for (const skeleton of container.skeletons) for (const bone of skeleton.bones) add(limbOf(bone));
  for (const { tracks } of takes) for (const { target } of tracks) add(target);
  for (const limb of Object.values(humanBones)) add(limb);
  if (meshes.length === 0) for (const node of container.transformNodes) add(node);
  // A figure of boxes has no skin, so with no clip nothing else shows its joints.
  const parts = new Set(
    meshes.map((mesh) => (/_primitive\d+$/.test(mesh.name) ? (mesh.parent as TransformNode) : mesh)),
  );
  if (takes.length + container.skeletons.length === 0 && parts.size >= LEAST_LIMBS) for (const part of parts) add(part);
  if (meshes.length > 0 && names.length === 0) {
    append(container, '__root__', -1, { translation: new Vector3(), rotation: new Quaternion(), scale: Vector3.One() });
  }
  return { joints, names, parents, locals };
}

export function readTree(container: AssetContainer, takes: readonly Take[]): NodeTree {
  const { joints, names, parents, locals } = findJoints(container, takes);
  const bound: Matrix[] = [];
  const worldOf = (joint: number, known: Matrix[]): Matrix => {
    if (joint < 0) return Matrix.Identity();
    return known[joint] ?? compose(locals[joint], locals[parents[joint]]).multiply(worldOf(parents[joint], known));
  };
  const checked = (joint: number, matrix: Matrix) => {
    if (Number.isFinite(matrix.determinant() + matrix.getTranslation().length())) return matrix;
    throw new Error(`The place of the bone "${names[joint]}" is not given in numbers. Export the file again.`);
  };
  const rest: Matrix[] = [];
  for (const joint of names.keys()) rest.push(checked(joint, worldOf(joint, rest)));
  // A file may rest in any pose, but its vertices are in the bind pose: stand that where the skin's first bone rests.
  // A smaller skin, such as that of the hair, hangs from a bone that it shares with a larger.
  const skins = [...new Set(drawnMeshes(container).map((mesh) => mesh.skeleton))]
    .map((skeleton) => (skeleton?.bones ?? []).filter((bone) => bone.getIndex() >= 0))
    .map((bones) => bones.map((bone) => ({ joint: joints.get(limbOf(bone))!, inverse: inverseBindOf(bone) })))
    .map((bones) => bones.filter(({ joint, inverse }) => joint >= 0 && checked(joint, inverse).determinant() !== 0))
    .filter((bones) => bones.length > 0)
    .toSorted((a, b) => b.length - a.length);
  for (const bones of skins) {
    const anchor = bones.find(({ joint }) => bound[joint]) ?? bones[0];
    let placement = anchor.inverse.multiply(worldOf(anchor.joint, bound));
    const isPosed = bones.some(({ joint, inverse }) => !isAligned(inverse.multiply(rest[joint]), placement));
    if (isPosed && !bound[anchor.joint]) {
      placement = straighten(
        placement,
        Matrix.Invert(anchor.inverse).getTranslation(),
        worldOf(parents[anchor.joint], bound),
      );
    }
    for (const { joint, inverse } of bones) bound[joint] ??= Matrix.Invert(inverse).multiply(placement);
  }
  for (const joint of names.keys()) bound[joint] = worldOf(joint, bound);
  return { joints, names, parents, locals, rest, bind: bound, inverseBind: bound.map((each) => Matrix.Invert(each)) };
}
