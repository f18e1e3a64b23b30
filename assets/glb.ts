// Writes one person as a binary glTF: one skinned mesh, a material for each part that varies, and the clips.
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Document, NodeIO, type GLTF, type Node, type TypedArray } from '@gltf-transform/core';
import { makeFigure } from './body/figure.ts';
import type { Paint, Vertex } from './body/mesh.ts';
import { makeSkeleton, type Skeleton } from './body/skeleton.ts';
import { Quaternion } from './maths.ts';
import { makeClips } from './motion/clips.ts';
import { Pose, type Clip } from './motion/pose.ts';
import { people } from './people.ts';
import { scaleOf, type Person } from './person.ts';
import { partOf, partsOf, type Part } from './wardrobe.ts';

const store = (document: Document, type: GLTF.AccessorType, array: TypedArray) =>
  document.createAccessor().setType(type).setArray(array).setBuffer(document.getRoot().listBuffers()[0]);

const linear = (hex: string) => Color3.FromHexString(hex).toLinearSpace(true).clampToRef(0, 1, new Color3()).asArray();

function writeMaterial(document: Document, part: Part | undefined) {
  const material = document
    .createMaterial(part?.name ?? 'other')
    .setMetallicFactor(0)
    .setRoughnessFactor(0.9);
  if (!part) return material;
  return material
    .setBaseColorFactor([...linear(part.palette[0]), 1])
    .setExtras({ footfall: { palette: part.palette } });
}

/** The triangles of one part. Its vertex colours only shade the material's colour; with no part, they are the colour. */
function writePrimitive(document: Document, corners: Vertex[], part: Part | undefined, bones: string[], scale: number) {
  const vertices = [...new Set(corners)];
  const joints = new Uint8Array(vertices.length * 4);
  const weights = new Uint8Array(vertices.length * 4);
  vertices.forEach(({ skin }, vertex) => {
    const shares = Object.entries(typeof skin === 'string' ? { [skin]: 1 } : skin).filter(([, share]) => share > 0.01);
    let left = 255;
    shares.forEach(([bone, share], slot) => {
      joints[vertex * 4 + slot] = bones.indexOf(bone);
      left -= weights[vertex * 4 + slot] = slot === shares.length - 1 ? left : Math.round(share * 255);
    });
  });
  const colourOf = (paint: Paint) =>
    typeof paint === 'number' ? [paint, paint, paint] : part ? [1, 1, 1] : linear(paint);
  const floats = (read: (vertex: Vertex) => number[]) =>
    store(document, 'VEC3', new Float32Array(vertices.flatMap(read)));
  return document
    .createPrimitive()
    .setAttribute(
      'POSITION',
      floats(({ position }) => position.scale(scale).asArray()),
    )
    .setAttribute(
      'NORMAL',
      floats(({ normal }) => normal.asArray()),
    )
    .setAttribute(
      'COLOR_0',
      floats(({ paint }) => colourOf(paint)),
    )
    .setAttribute('JOINTS_0', store(document, 'VEC4', joints))
    .setAttribute('WEIGHTS_0', store(document, 'VEC4', weights).setNormalized(true))
    .setIndices(store(document, 'SCALAR', new Uint16Array(corners.map((corner) => vertices.indexOf(corner)))))
    .setMaterial(writeMaterial(document, part));
}

function writeMesh(document: Document, person: Person, skeleton: Skeleton) {
  const { vertices, indices } = makeFigure(person, skeleton);
  const parts = partsOf(person, people.indexOf(person));
  const mesh = document.createMesh(person.name);
  for (const part of [...parts, undefined]) {
    const corners = indices.map((index) => vertices[index]).filter(({ paint }) => partOf(paint, parts) === part);
    mesh.addPrimitive(writePrimitive(document, corners, part, [...skeleton.keys()], scaleOf(person)));
  }
  return mesh;
}

function writeClip(document: Document, clip: Clip, nodes: Map<string, Node>, scale: number): void {
  // Bodies of different sizes move alike when time goes as the root of length (equal Froude number).
  const tempo = Math.sqrt(scale);
  const { direction, frames } = clip;
  const animation = document
    .createAnimation(clip.name)
    .setExtras({ speed: clip.speed * tempo, direction, turnRate: clip.turnRate / tempo });
  const phases = Array.from({ length: frames + 1 }, (_, frame) => frame / frames);
  const poses = phases.map((phase) => clip.poseAt(phase));
  const times = store(document, 'SCALAR', new Float32Array(phases.map((phase) => phase * clip.duration * tempo)));
  const addChannel = (node: Node, path: 'rotation' | 'translation', values: TypedArray) => {
    const output = store(document, path === 'rotation' ? 'VEC4' : 'VEC3', values).setNormalized(path === 'rotation');
    const sampler = document.createAnimationSampler().setInput(times).setOutput(output);
    const channel = document.createAnimationChannel().setTargetNode(node).setTargetPath(path).setSampler(sampler);
    animation.addSampler(sampler).addChannel(channel);
  };
  for (const [bone, node] of nodes) {
    if (bone === 'Hips') {
      const values = poses.flatMap((pose) => pose.localPosition(bone).scale(scale).asArray());
      addChannel(node, 'translation', new Float32Array(values));
    }
    if (bone === 'Root') continue;
    let last = Quaternion.Identity();
    const values = poses.flatMap((pose) => {
      const rotation = pose.localRotation(bone).normalizeToNew();
      last = Quaternion.Dot(last, rotation) < 0 ? rotation.scale(-1) : rotation;
      return last.asArray().map((value) => Math.round(value * 32767));
    });
    addChannel(node, 'rotation', new Int16Array(values));
  }
}

export function makeGlb(person: Person): Promise<Uint8Array> {
  const document = new Document();
  document.createBuffer();
  const scale = scaleOf(person);
  const skeleton = makeSkeleton(person);
  const rest = new Pose(skeleton);
  const skin = document.createSkin(person.name);
  const nodes = new Map<string, Node>();
  const inverseBinds: number[] = [];
  for (const [bone, { parent, at }] of skeleton) {
    const node = document.createNode(bone).setTranslation(rest.localPosition(bone).scale(scale).asArray());
    nodes.set(bone, node);
    if (parent) nodes.get(parent)!.addChild(node);
    skin.addJoint(node);
    inverseBinds.push(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, ...at.scale(-scale).asArray(), 1);
  }
  skin.setSkeleton(nodes.get('Root')!).setInverseBindMatrices(store(document, 'MAT4', new Float32Array(inverseBinds)));

  const mesh = writeMesh(document, person, skeleton);
  const figure = document.createNode(person.name).setMesh(mesh).setSkin(skin);
  document.getRoot().setDefaultScene(document.createScene().addChild(nodes.get('Root')!).addChild(figure));
  for (const clip of makeClips(person, skeleton)) writeClip(document, clip, nodes, scale);
  return new NodeIO().writeBinary(document);
}
