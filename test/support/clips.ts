// Makes the clips of other libraries out of the cast's: strafes, root motion, loops that do not close, jumps.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';

export const DEGREE = Math.PI / 180;

/** Each track of a clip, as `{ bone, path, values }`, at `keys` even times over `cycles` plays of it. */
function resample(animation, cycles, keys, from) {
  const duration = Math.max(...animation.listSamplers().map((sampler) => sampler.getInput().getMax([])[0]));
  const tracks = animation.listChannels().map((channel) => {
    const times = channel.getSampler().getInput().getArray();
    const output = channel.getSampler().getOutput();
    const values = Array.from({ length: keys }, (_, key) => {
      const time = ((from + (cycles * key) / (keys - 1)) % 1) * duration;
      const next = times.findIndex((each) => each > time);
      if (next < 1) return output.getElement(next < 0 ? times.length - 1 : 0, []);
      const [before, after] = [next - 1, next].map((index) => output.getElement(index, []));
      const share = (time - times[next - 1]) / (times[next] - times[next - 1]);
      return before.map((value, at) => value + share * (after[at] - value));
    });
    return { node: channel.getTargetNode(), path: channel.getTargetPath(), values };
  });
  return { tracks, seconds: cycles * duration };
}

/**
 * Adds a clip made from `source`. The body is turned by `yaw`, to its left, and the head back by `look`. It travels at
 * `speed` along its legs, leans by `lean`, rises by `rise(share of the clip)`, and is played `slowed` times as slowly.
 */
export const withClip = (name, source, options) => (document, root) => {
  const { cycles = 1, keys = 33, from = 0, yaw = 0, look = 0, speed = 0, lean = 0, rise, slowed = 1 } = options;
  const original = root.listAnimations().find((each) => each.getName() === source);
  const { tracks, seconds } = resample(original, cycles, keys, from);
  const change = (bone, path, make) => {
    const node = root.listNodes().find((each) => each.getName() === bone);
    const rest = path === 'rotation' ? node.getRotation() : node.getTranslation();
    let track = tracks.find((each) => each.node === node && each.path === path);
    if (!track) tracks.push((track = { node, path, values: Array(keys).fill(rest) }));
    track.values = track.values.map((value, key) => make(value, key / (keys - 1)).asArray());
  };
  const turn = (axis, angle) => (value) => Quaternion.RotationAxis(axis, angle).multiply(Quaternion.FromArray(value));
  change('Hips', 'rotation', turn(Vector3.Up(), yaw));
  change('Spine', 'rotation', turn(Vector3.Right(), lean));
  change('Head', 'rotation', turn(Vector3.Up(), -look));
  change('Hips', 'translation', (value, share) =>
    Vector3.FromArray(value)
      .addInPlaceFromFloats(0, rise?.(share) ?? 0, speed * seconds * share)
      .applyRotationQuaternion(Quaternion.RotationAxis(Vector3.Up(), yaw)),
  );
  const accessor = (type, values) =>
    document.createAccessor().setType(type).setArray(Float32Array.from(values)).setBuffer(root.listBuffers()[0]);
  const times = accessor(
    'SCALAR',
    Array.from({ length: keys }, (_, key) => (slowed * seconds * key) / (keys - 1)),
  );
  const animation = document.createAnimation(name);
  for (const { node, path, values } of tracks) {
    const output = accessor(path === 'rotation' ? 'VEC4' : 'VEC3', values.flat());
    const sampler = document.createAnimationSampler().setInput(times).setOutput(output);
    const channel = document.createAnimationChannel().setTargetNode(node).setTargetPath(path).setSampler(sampler);
    animation.addSampler(sampler).addChannel(channel);
  }
};

/** More joints, which hang from the head and move nothing. */
export const withHair = (count) => (document, root) => {
  const [skin] = root.listSkins();
  const head = skin.listJoints().findIndex((joint) => joint.getName() === 'Head');
  const matrices = [...skin.getInverseBindMatrices().getArray()];
  for (let strand = 0; strand < count; strand++) {
    const joint = document.createNode(`Hair${strand}`);
    skin.listJoints()[head].addChild(joint);
    skin.addJoint(joint);
    matrices.push(...matrices.slice(16 * head, 16 * head + 16));
  }
  skin.getInverseBindMatrices().setArray(Float32Array.from(matrices));
};
