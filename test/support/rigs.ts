// Makes unfamiliar rigs out of those that we have, as other tools would export them.
import { readFileSync } from 'node:fs';
import { Document, NodeIO } from '@gltf-transform/core';
import { Matrix, Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { PNG } from 'pngjs';

export const castFile = (name) =>
  new Uint8Array(readFileSync(new URL(`../../assets/cast/${name}.glb`, import.meta.url)));

export async function altered(bytes, ...changes) {
  const document = await new NodeIO().readBinary(bytes);
  for (const change of changes) change(document, document.getRoot());
  return new NodeIO().writeBinary(document);
}

const nodeNamed = (root, name) => root.listNodes().find((node) => node.getName() === name);
const accessor = (document, type, array) =>
  document.createAccessor().setType(type).setArray(array).setBuffer(document.getRoot().listBuffers()[0]);

function setChannel(document, animation, node, path, times, values) {
  for (const channel of animation.listChannels())
    if (channel.getTargetNode() === node && channel.getTargetPath() === path) channel.dispose();
  const sampler = document
    .createAnimationSampler()
    .setInput(accessor(document, 'SCALAR', Float32Array.from(times)))
    .setOutput(accessor(document, path === 'rotation' ? 'VEC4' : 'VEC3', Float32Array.from(values.flat())));
  animation
    .addSampler(sampler)
    .addChannel(document.createAnimationChannel().setTargetNode(node).setTargetPath(path).setSampler(sampler));
}

const timesOf = (animation) => [
  ...animation
    .listSamplers()
    .map((sampler) => sampler.getInput().getArray())
    .sort((a, b) => b.length - a.length)[0],
];

function wrap(document, name) {
  const [scene] = document.getRoot().listScenes();
  const parent = document.createNode(name);
  for (const child of scene.listChildren()) parent.addChild(child);
  scene.addChild(parent);
  return parent;
}

/** Under an armature that is turned about y, scaled and moved. */
export const placed =
  ({ yaw = 0, scale = 1, at = [0, 0, 0] }) =>
  (document) =>
    wrap(document, 'Armature')
      .setRotation(Quaternion.RotationAxis(Vector3.Up(), yaw).asArray())
      .setScale([scale, scale, scale])
      .setTranslation(at);

/** As from Mixamo by way of Blender: prefixed bones in centimetres, under an armature of scale 0.01. */
export const mixamoLike = (document, root) => {
  const outputs = new Set(
    root
      .listAnimations()
      .flatMap((each) => each.listChannels())
      .filter((each) => each.getTargetPath() === 'translation')
      .map((each) => each.getSampler().getOutput()),
  );
  for (const output of outputs) output.setArray(output.getArray().map((value) => 100 * value));
  for (const skin of root.listSkins()) {
    for (const joint of skin.listJoints())
      joint.setName(`mixamorig:${joint.getName()}`).setTranslation(joint.getTranslation().map((value) => 100 * value));
    const matrices = skin.getInverseBindMatrices();
    matrices.setArray(matrices.getArray().map((value, at) => (at % 4 === 3 ? value : 100 * value)));
  }
  placed({ scale: 0.01 })(document);
};

/** Bound lying on its back, with z up; only the clips stand it up. */
export const boundLying = (document, root) => {
  const armature = wrap(document, 'Armature').setRotation(
    Quaternion.RotationAxis(Vector3.Right(), Math.PI / 2).asArray(),
  );
  for (const animation of root.listAnimations())
    setChannel(document, animation, armature, 'rotation', [0], [[0, 0, 0, 1]]);
};

export const nameless = (_, root) => {
  root.listNodes().forEach((node, index) => node.setName(`n${index}`));
  root.listAnimations().forEach((animation, index) => animation.setName(`Take ${index}`));
};

export const withClips =
  (...names) =>
  (_, root) => {
    for (const animation of root.listAnimations()) if (!names.includes(animation.getName())) animation.dispose();
  };

/** The named clips travel along +z at the speeds given. */
export const withRootMotion = (speeds) => (document, root) => {
  const carrier = wrap(document, 'Motion');
  for (const animation of root.listAnimations().filter((each) => each.getName() in speeds)) {
    const end = timesOf(animation).at(-1);
    setChannel(
      document,
      animation,
      carrier,
      'translation',
      [0, end],
      [
        [0, 0, 0],
        [0, 0, speeds[animation.getName()] * end],
      ],
    );
  }
};

/** As rigs made for IK are: the feet hang from the root. The clips must key every bone at the same times. */
export const withLooseFeet =
  (...names) =>
  (document, root) => {
    const feet = names.map((name) => nodeNamed(root, name));
    const worldOf = (node) => [node.getWorldTranslation(), node.getWorldRotation()];
    const rest = root.listNodes().map((node) => [node, node.getTranslation(), node.getRotation()]);
    for (const animation of root.listAnimations()) {
      const times = timesOf(animation);
      const keys = times.map((_, key) => {
        for (const channel of animation.listChannels()) {
          const output = channel.getSampler().getOutput();
          const value = output.getElement(Math.min(key, output.getCount() - 1), []);
          channel.getTargetNode()[channel.getTargetPath() === 'rotation' ? 'setRotation' : 'setTranslation'](value);
        }
        return feet.map(worldOf);
      });
      for (const [node, translation, rotation] of rest) node.setTranslation(translation).setRotation(rotation);
      feet.forEach((foot, side) =>
        ['translation', 'rotation'].forEach((path, part) =>
          setChannel(
            document,
            animation,
            foot,
            path,
            times,
            keys.map((key) => key[side][part]),
          ),
        ),
      );
    }
    const top = root.listSkins()[0].listJoints()[0];
    for (const foot of feet) top.addChild(foot.setTranslation(foot.getWorldTranslation()));
  };

/** A figure of boxes on the skeleton of a BVH file, with no clips of its own. */
export function mannequinFor(bvh) {
  const document = new Document();
  document.createBuffer();
  const scene = document.createScene();
  const skin = document.createSkin();
  const [positions, joints, indices, inverses, open] = [[], [], [], [], []];
  const addBox = (from, to, width) => {
    const along = to.subtract(from).normalize();
    const across = Vector3.Cross(along, Math.abs(along.x) > 0.8 ? Vector3.Up() : Vector3.Right())
      .normalize()
      .scale(width);
    const other = Vector3.Cross(along, across);
    const first = positions.length / 3;
    for (const end of [from, to])
      for (const [u, v] of [
        [1, 1],
        [1, -1],
        [-1, -1],
        [-1, 1],
      ])
        positions.push(...end.add(across.scale(u)).add(other.scale(v)).asArray());
    for (let corner = 0; corner < 8; corner++) joints.push(skin.listJoints().indexOf(open.at(-2)), 0, 0, 0);
    const faces = [
      [0, 1, 2, 3],
      [7, 6, 5, 4],
      [0, 4, 5, 1],
      [1, 5, 6, 2],
      [2, 6, 7, 3],
      [3, 7, 4, 0],
    ];
    for (const [a, b, c, d] of faces) indices.push(...[a, b, c, a, c, d].map((corner) => first + corner));
  };
  for (const [word, ...rest] of bvh
    .split('MOTION')[0]
    .split('\n')
    .map((line) => line.trim().split(/\s+/))) {
    if (word === '}') open.pop();
    else if (['ROOT', 'JOINT', 'End'].includes(word)) {
      const node = document.createNode(word === 'End' ? `${open.at(-1).getName()}End` : rest[0]);
      (open.at(-1) ?? scene).addChild(node);
      open.push(node);
      skin.addJoint(node);
    } else if (word === 'OFFSET') {
      const [parent, node] = [open.at(-2), open.at(-1).setTranslation(rest.map(Number))];
      inverses.push(...Matrix.Invert(Matrix.FromArray(node.getWorldMatrix())).asArray());
      if (!parent || Math.hypot(...node.getTranslation()) === 0) continue;
      const width = /Spine|Back|Head/.test(parent.getName()) ? 1.5 : /Leg/.test(parent.getName()) ? 0.8 : 0.45;
      addBox(Vector3.FromArray(parent.getWorldTranslation()), Vector3.FromArray(node.getWorldTranslation()), width);
    }
  }
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', accessor(document, 'VEC3', Float32Array.from(positions)))
    .setAttribute('JOINTS_0', accessor(document, 'VEC4', Uint8Array.from(joints)))
    .setAttribute(
      'WEIGHTS_0',
      accessor(
        document,
        'VEC4',
        Float32Array.from(joints, (_, at) => Number(at % 4 === 0)),
      ),
    )
    .setIndices(accessor(document, 'SCALAR', Uint16Array.from(indices)));
  skin.setInverseBindMatrices(accessor(document, 'MAT4', Float32Array.from(inverses)));
  scene.addChild(document.createNode('Body').setMesh(document.createMesh().addPrimitive(primitive)).setSkin(skin));
  return new NodeIO().writeBinary(document);
}

/** A BVH file of a stick figure that swings its straight legs to and fro, with or without knees and ankles. */
export function scissoring(jointed) {
  const end = (y, z = 0) => `End Site\n{\nOFFSET 0 ${y} ${z}\n}`;
  const joint = (name, x, y, inside) =>
    `JOINT ${name}\n{\nOFFSET ${x} ${y} 0\nCHANNELS 3 Zrotation Yrotation Xrotation\n${inside}\n}`;
  const lower = (side) => joint(`Knee${side}`, 0, -7, joint(`Foot${side}`, 0, -7, end(-0.5, 2)));
  const leg = (side, x) => joint(`Leg${side}`, x, 0, jointed ? lower(side) : end(-15));
  const root = 'CHANNELS 6 Xposition Yposition Zposition Zrotation Yrotation Xrotation';
  const frames = Array.from({ length: 31 }, (_, frame) => {
    const swing = (sign) => `0 0 ${sign * 40 * Math.sin((frame * Math.PI) / 15)}${jointed ? ' 0 0 0 0 0 0' : ''}`;
    return `0 15 0 0 0 0 ${swing(1)} ${swing(-1)} 0 0 0`;
  });
  const body = [leg('A', 2), leg('B', -2), joint('Spine', 0, 1, end(13))];
  const motion = ['MOTION', `Frames: ${frames.length}`, 'Frame Time: 0.0333', ...frames];
  return ['HIERARCHY', 'ROOT Hips', '{', 'OFFSET 0 15 0', root, ...body, '}', ...motion].join('\n');
}

/** The named material gets a texture of red and blue squares. */
export const checkered = (name) => (document, root) => {
  const png = new PNG({ width: 2, height: 2 });
  png.data.set([255, 0, 0, 255, 0, 0, 255, 255, 0, 0, 255, 255, 255, 0, 0, 255]);
  const material = root.listMaterials().find((each) => each.getName() === name);
  material.setBaseColorTexture(document.createTexture().setMimeType('image/png').setImage(PNG.sync.write(png)));
  material.getBaseColorTextureInfo().setMagFilter(9728);
  for (const primitive of root.listMeshes().flatMap((mesh) => mesh.listPrimitives())) {
    const places = primitive
      .getAttribute('POSITION')
      .getArray()
      .filter((_, at) => at % 3 < 2);
    primitive.setAttribute(
      'TEXCOORD_0',
      accessor(
        document,
        'VEC2',
        places.map((value) => 3 * value),
      ),
    );
  }
};
