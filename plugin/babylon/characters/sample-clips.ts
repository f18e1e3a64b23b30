// Samples a file's clips into postures, without touching the scene.
import type { Animation } from '@babylonjs/core/Animations/animation.js';
import type { AssetContainer } from '@babylonjs/core/assetContainer.js';
import { Matrix, Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { clamp, range } from './maths.ts';
import { alignTo, JOINT, SCALE, X, type Posture } from './posture.ts';

/** Postures sampled for each second of a clip. Short clips get more, so that a sprint's brief stance is seen. */
const SAMPLE_RATE = 30;
const LEAST_SAMPLES = 40;
const MOST_SAMPLES = 3600;

/** A clip as evenly spaced postures, the first at its start and the last at its end. */
export interface SampledClip {
  name: string;
  duration: number;
  frames: Posture[];
  /** For each morph target that it moves, by name, weights evenly spaced from its start to its end. */
  morphs?: Record<string, Float32Array>;
}

interface Channel {
  joint: number;
  animation: Animation;
}

export interface NodeTree {
  nodes: TransformNode[];
  parents: number[];
  /** World matrices of the bind pose. */
  bind: Matrix[];
  inverseBind: Matrix[];
}

const CHANNELS = ['position', 'rotationQuaternion', 'scaling'] as const;

export function toPosture(worlds: readonly Matrix[], inverseBind: readonly Matrix[]): Posture {
  const posture = new Float32Array(worlds.length * JOINT);
  const [change, scale, rotation] = [new Matrix(), new Vector3(), new Quaternion()];
  worlds.forEach((world, joint) => {
    inverseBind[joint].multiplyToRef(world, change).decompose(scale, rotation);
    rotation.normalize().toArray(posture, joint * JOINT);
    posture[joint * JOINT + SCALE] = Math.cbrt(Math.abs(scale.x * scale.y * scale.z));
    world.getTranslationToRef(scale).toArray(posture, joint * JOINT + X);
  });
  return posture;
}

function sampleClip(name: string, channels: Channel[], tree: NodeTree): SampledClip {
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
    return toPosture(worlds, tree.inverseBind);
  });
  for (let step = 1; step <= steps; step++) alignTo(frames[step], frames[step - 1]);
  return { name, duration, frames };
}

const isUsable = ({ joint, animation }: Channel) =>
  joint >= 0 && animation.getKeys().length > 0 && CHANNELS.some((channel) => channel === animation.targetProperty);

function readGroups(container: AssetContainer, jointOf: (target: TransformNode) => number) {
  return container.animationGroups.map(({ name, targetedAnimations }) => ({
    name,
    channels: targetedAnimations.map(({ target, animation }) => ({ joint: jointOf(target), animation })),
  }));
}

export function sampleOwnClips(container: AssetContainer, tree: NodeTree): SampledClip[] {
  const clips = readGroups(container, (target) => tree.nodes.indexOf(target))
    .map(({ name, channels }) => ({ name, channels: channels.filter(isUsable) }))
    .filter(({ channels }) => channels.length > 0);
  // Old exporters write one clip as an animation for each bone.
  const isOneBone = (channels: Channel[]) => channels.every(({ joint }) => joint === channels[0].joint);
  if (clips.length > 4 && clips.every(({ channels }) => isOneBone(channels))) {
    const merged = clips.flatMap(({ channels }) => channels);
    return [sampleClip(clips[0].name, merged, tree)];
  }
  return clips.map(({ name, channels }) => sampleClip(name, channels, tree));
}

/** Exporters put a prefix such as `mixamorig1:` before a bone's name, and it differs from file to file. */
const bareName = (name: string) => name.replace(/^.*[:|]/, '').toLowerCase();

/** The clips of another file, whose joints are matched by name. A motion-capture file is one clip. */
export function sampleOtherClips(container: AssetContainer, file: string, tree: NodeTree): SampledClip[] {
  const names = tree.nodes.map((node) => node.name);
  const find = (name: string) =>
    names.includes(name) ? names.indexOf(name) : names.map(bareName).indexOf(bareName(name));
  const clips = readGroups(container, (target) => find(target.name ?? ''));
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
  return fitting.map(({ name, channels }) => sampleClip(nameOf(name), channels.filter(isUsable), tree));
}
