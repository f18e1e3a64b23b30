// Makes bodies of other builds, bind poses and bone axes out of the cast, as changes for `altered`.
import { Matrix, Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';

const worldOf = (node) => Matrix.FromArray(node.getWorldMatrix());
const named = (root, name) => root.listNodes().find((node) => node.getName() === name);
const skinsOf = (root) => root.listNodes().filter((node) => node.getSkin());

/** Makes the way that the nodes now rest the bind pose, moving the vertices with them unless `keepMesh`. */
function rebind(root, keepMesh = false) {
  const [skin] = root.listSkins();
  const inverses = skin.getInverseBindMatrices();
  const moves = skin
    .listJoints()
    .map((joint, index) => Matrix.FromArray(inverses.getArray(), 16 * index).multiply(worldOf(joint)));
  const done = new Set();
  for (const primitive of keepMesh ? [] : skinsOf(root).flatMap((node) => node.getMesh().listPrimitives())) {
    const [positions, joints, weights] = ['POSITION', 'JOINTS_0', 'WEIGHTS_0'].map((kind) =>
      primitive.getAttribute(kind),
    );
    for (let vertex = 0; vertex < positions.getCount() && !done.has(positions); vertex++) {
      const [from, to] = [Vector3.FromArray(positions.getElement(vertex, [])), new Vector3()];
      joints
        .getElement(vertex, [])
        .forEach((joint, slot) =>
          Vector3.TransformCoordinates(from, moves[joint]).scaleAndAddToRef(weights.getElement(vertex, [])[slot], to),
        );
      positions.setElement(vertex, to.asArray());
    }
    done.add(positions);
  }
  inverses.setArray(
    Float32Array.from(skin.listJoints().flatMap((joint) => [...Matrix.Invert(worldOf(joint)).asArray()])),
  );
}

/** Bound with the arms raised sideways by `angle`: a quarter turn is a T pose. */
export const armsRaised = (angle) => (_, root) => {
  for (const [side, sign] of [
    ['Left', 1],
    ['Right', -1],
  ])
    named(root, `${side}Arm`).setRotation(Quaternion.RotationAxis(Vector3.Forward(), sign * angle).asArray());
  rebind(root);
};

/** Each of the named bones is `factor` times as far from its parent. */
export const stretched =
  (factor, ...bones) =>
  (_, root) => {
    for (const bone of bones)
      named(root, bone).setTranslation(
        named(root, bone)
          .getTranslation()
          .map((value) => factor * value),
      );
    rebind(root);
  };

/** Every bone has axes of its own, and the body is as it was. */
export const oddAxes = (_, root) => {
  const joints = root.listSkins()[0].listJoints();
  const worlds = new Map(
    joints.map((joint, index) => [
      joint,
      Matrix.RotationYawPitchRoll(index, 2 * index, 3 * index).multiply(worldOf(joint)),
    ]),
  );
  for (const [joint, world] of worlds) {
    const parent = worlds.get(joint.getParentNode()) ?? Matrix.Identity();
    joint.setMatrix([...world.multiply(Matrix.Invert(parent)).asArray()]);
  }
  rebind(root, true);
};

/** A bone with no skin is put halfway along each of the named bones' parents, as twist bones are. */
export const subdivided =
  (...bones) =>
  (document, root) => {
    for (const bone of bones.map((name) => named(root, name))) {
      const half = bone.getTranslation().map((value) => value / 2);
      const middle = document.createNode(`before ${bones.indexOf(bone.getName())}`).setTranslation(half);
      bone.getParentNode().addChild(middle);
      middle.addChild(bone.setTranslation(half));
    }
  };

/** A file of clips alone, which rests in a frame of its first clip, as many exporters leave one. */
export const bareAndPosed = (_, root) => {
  for (const channel of root.listAnimations()[0].listChannels()) {
    const output = channel.getSampler().getOutput();
    const value = output.getElement(Math.min(5, output.getCount() - 1), []);
    channel.getTargetNode()[channel.getTargetPath() === 'rotation' ? 'setRotation' : 'setTranslation'](value);
  }
  for (const each of [...skinsOf(root), ...root.listSkins(), ...root.listMeshes()]) each.dispose();
};
