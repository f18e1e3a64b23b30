// Turns what Babylon's loaders give into plain data: a tree of joints, surfaces in the bind pose, and sampled clips.
import type { Animation } from '@babylonjs/core/Animations/animation.js';
import type { AssetContainer } from '@babylonjs/core/assetContainer.js';
import type { Material } from '@babylonjs/core/Materials/material.js';
import { Matrix, Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { clamp, range } from './numbers.ts';
import { alignTo, JOINT, SCALE, X, type Posture } from './posture.ts';

/** Postures sampled for each second of a clip. Short clips get more, so that a sprint's brief stance is seen. */
const SAMPLE_RATE = 30;
const LEAST_SAMPLES = 40;
const MOST_SAMPLES = 3600;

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
}

/** A clip as evenly spaced postures, the first at its start and the last at its end. */
export interface Take {
  name: string;
  duration: number;
  frames: Posture[];
}

export interface RigFile {
  names: string[];
  parents: number[];
  bind: Posture;
  surfaces: Surface[];
  takes: Take[];
}

interface Channel {
  joint: number;
  animation: Animation;
}

interface Tree {
  nodes: TransformNode[];
  parents: number[];
  /** World matrices of the bind pose. */
  bind: Matrix[];
}

const CHANNELS = ['position', 'rotationQuaternion', 'scaling'] as const;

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

function readTree(container: AssetContainer): Tree {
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
  return { nodes, parents, bind };
}

/** For each of the mesh's own bone indices, its joint and the matrix from the mesh to the bind pose. */
function bindings(mesh: AbstractMesh, { nodes, bind }: Tree): { joint: number; matrix: Matrix }[] {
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

function readSurface(mesh: AbstractMesh, tree: Tree): Surface {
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

function toPosture(worlds: readonly Matrix[], unbind: readonly Matrix[]): Posture {
  const posture = new Float32Array(worlds.length * JOINT);
  const [change, scale, rotation] = [new Matrix(), new Vector3(), new Quaternion()];
  worlds.forEach((world, joint) => {
    unbind[joint].multiplyToRef(world, change).decompose(scale, rotation);
    rotation.normalize().toArray(posture, joint * JOINT);
    posture[joint * JOINT + SCALE] = Math.cbrt(Math.abs(scale.x * scale.y * scale.z));
    world.getTranslationToRef(scale).toArray(posture, joint * JOINT + X);
  });
  return posture;
}

function sampleTake(name: string, channels: Channel[], tree: Tree): Take {
  const times = channels.flatMap(({ animation }) => {
    const keys = animation.getKeys();
    return [keys[0].frame / animation.framePerSecond, keys.at(-1)!.frame / animation.framePerSecond];
  });
  const start = Math.min(...times);
  const duration = Math.max(Math.max(...times) - start, 1 / SAMPLE_RATE);
  const steps = duration < 0.1 ? 1 : clamp(Math.round(duration * SAMPLE_RATE), LEAST_SAMPLES, MOST_SAMPLES);
  const locals = tree.nodes.map(({ position, rotationQuaternion, rotation, scaling }) => ({
    position,
    rotationQuaternion: rotationQuaternion ?? rotation.toQuaternion(),
    scaling,
  }));
  const unbind = tree.bind.map((matrix) => Matrix.Invert(matrix));
  const worlds = tree.nodes.map(() => new Matrix());
  const frames = range(steps + 1).map((step) => {
    for (const { joint, animation } of channels) {
      const frame = (start + (duration * step) / steps) * animation.framePerSecond;
      locals[joint][animation.targetProperty as (typeof CHANNELS)[number]] = animation.evaluate(frame).clone();
    }
    locals.forEach(({ scaling, rotationQuaternion, position }, joint) => {
      Matrix.ComposeToRef(scaling, rotationQuaternion, position, worlds[joint]);
      if (tree.parents[joint] >= 0) worlds[joint].multiplyToRef(worlds[tree.parents[joint]], worlds[joint]);
    });
    return toPosture(worlds, unbind);
  });
  for (let step = 1; step <= steps; step++) alignTo(frames[step], frames[step - 1]);
  return { name, duration, frames };
}

const isUsable = ({ joint, animation }: Channel) =>
  joint >= 0 && animation.getKeys().length > 0 && CHANNELS.some((channel) => channel === animation.targetProperty);

/** Exporters put a prefix such as `mixamorig1:` before a bone's name, and it differs from file to file. */
const bareName = (name: string) => name.replace(/^.*[:|]/, '').toLowerCase();

/** The clips of another file, whose joints are matched by name. A motion-capture file is one clip. */
function borrowTakes(container: AssetContainer, file: string, tree: Tree): Take[] {
  const names = tree.nodes.map((node) => node.name);
  const find = (name: string) =>
    names.includes(name) ? names.indexOf(name) : names.map(bareName).indexOf(bareName(name));
  const clips = container.animationGroups.map(({ name, targetedAnimations }) => ({
    name,
    channels: targetedAnimations.map(({ target, animation }) => ({ joint: find(target.name ?? ''), animation })),
  }));
  if (clips.length === 0) {
    const bones = container.skeletons.flatMap((skeleton) => skeleton.bones);
    const channels = bones.flatMap((bone) =>
      bone.animations.map((animation) => ({ joint: find(bone.name), animation })),
    );
    if (channels.length > 0) clips.push({ name: file, channels });
  }
  const fitting = clips.filter(({ channels }) => channels.filter(isUsable).length > channels.length / 2);
  if (fitting.length === 0) {
    throw new Error(
      `"${file}" in clipsFrom has ${clips.length ? 'no clip that fits this skeleton' : 'no clips'}. ` +
        `Its clips must animate bones with the character's names: ${names.slice(1, 9).join(', ')}, …`,
    );
  }
  // Mixamo gives every clip the same name, so a lone clip under that name goes by its file's.
  const nameOf = (name: string) => (clips.length === 1 && /mixamo|^animation\d*$|take ?\d/i.test(name) ? file : name);
  return fitting.map(({ name, channels }) => sampleTake(nameOf(name), channels.filter(isUsable), tree));
}

export function readRigFile(
  container: AssetContainer,
  others: readonly { name: string; container: AssetContainer }[],
): RigFile {
  const tree = readTree(container);
  const meshes = container.meshes.filter((mesh) => mesh.getTotalVertices() > 0 && mesh.isEnabled());
  if (tree.nodes.length === 0 || meshes.length === 0) {
    throw new Error(
      `It has ${meshes.length} meshes, ${container.skeletons.length} skeletons and ` +
        `${container.animationGroups.length} clips. A character needs a skinned mesh: export it with its armature.`,
    );
  }
  const takes = container.animationGroups.flatMap(({ name, targetedAnimations }) => {
    const channels = targetedAnimations
      .map(({ target, animation }) => ({ joint: tree.nodes.indexOf(target), animation }))
      .filter(isUsable);
    return channels.length > 0 ? [sampleTake(name, channels, tree)] : [];
  });
  for (const other of others) takes.push(...borrowTakes(other.container, other.name, tree));
  const taken = new Set<string>();
  for (const take of takes) {
    const { name } = take;
    for (let copy = 2; taken.has(take.name); copy++) take.name = `${name} ${copy}`;
    taken.add(take.name);
  }
  return {
    names: tree.nodes.map((node) => node.name),
    parents: tree.parents,
    bind: toPosture(
      tree.bind,
      tree.bind.map((matrix) => Matrix.Invert(matrix)),
    ),
    surfaces: meshes.map((mesh) => readSurface(mesh, tree)),
    takes,
  };
}
