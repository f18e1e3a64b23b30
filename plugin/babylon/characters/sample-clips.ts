// Samples a file's clips into postures, without touching the scene.
import type { AssetContainer } from '@babylonjs/core/assetContainer.js';
import { Matrix, Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { breathe, mapInSlices } from './breathe.ts';
import { nameTakes, takesOf } from './formats/contents.ts';
import { compose, readTree, type Local, type NodeTree } from './formats/node-tree.ts';
import { findMoved, fitsByName, matchJoints } from './formats/same-skeleton.ts';
import { readKeys, type Keys, type Take } from './formats/tracks.ts';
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

const [change, scale, rotation] = [new Matrix(), new Vector3(), new Quaternion()];

export function toPosture(worlds: readonly Matrix[], inverseBind: readonly Matrix[]): Posture {
  const posture = new Float32Array(worlds.length * JOINT);
  for (let joint = 0; joint < worlds.length; joint++) {
    inverseBind[joint].multiplyToRef(worlds[joint], change).decompose(scale, rotation);
    rotation.normalize().toArray(posture, joint * JOINT);
    posture[joint * JOINT + SCALE] = Math.cbrt(Math.abs(scale.x * scale.y * scale.z));
    worlds[joint].getTranslationToRef(scale).toArray(posture, joint * JOINT + X);
  }
  return posture;
}

function sampleMorphs(tracks: { names: string[]; keys: Keys }[], times: number[]): Record<string, Float32Array> {
  const curves = tracks.flatMap(({ names, keys }) => {
    const [weights, value] = [names.map(() => new Float32Array(times.length)), new Float64Array(names.length)];
    let key = 0;
    times.forEach((time, step) => {
      key = readKeys(keys, time, key, value);
      for (let target = 0; target < names.length; target++) weights[target][step] = value[target];
    });
    return names.map((name, target) => [name, weights[target]] as const);
  });
  return Object.fromEntries(curves);
}

/** `jointOf` finds a track's joint in `tree`, and `rest` is where the joints stay that have no track. */
async function sampleClip(
  take: Take,
  tree: NodeTree,
  jointOf: (target: unknown) => number,
  rest: readonly Local[],
): Promise<SampledClip> {
  const locals = rest.map((local) => ({
    ...local,
    translation: local.translation.clone(),
    rotation: local.rotation.clone(),
    scale: local.scale.clone(),
  }));
  const tracks = take.tracks.filter(({ target }) => jointOf(target) >= 0);
  const channels = await mapInSlices(tracks, ({ target, path, keys }) => ({
    keys: keys(),
    key: 0,
    value: new Float64Array(path === 'rotation' ? 4 : 3),
    out: locals[jointOf(target)][path],
  }));
  const morphs = await mapInSlices(take.morphs, ({ names, keys }) => ({ names, keys: keys() }));
  const spans = [...channels, ...morphs].map(({ keys }) => keys.times);
  const start = Math.min(...spans.map((span) => span[0]));
  const duration = Math.max(Math.max(...spans.map((span) => span[span.length - 1])) - start, 1 / SAMPLE_RATE);
  const steps = duration < 0.1 ? 1 : clamp(Math.round(duration * SAMPLE_RATE), LEAST_SAMPLES, MOST_SAMPLES);
  const times = range(steps + 1).map((step) => start + (duration * step) / steps);
  const worlds = locals.map(() => new Matrix());
  const pose = (time: number) => {
    for (const channel of channels) {
      const { keys, value, out } = channel;
      channel.key = readKeys(keys, time, channel.key, value, value.length === 4);
      if (value.length === 4) (out as Quaternion).set(value[0], value[1], value[2], value[3]).normalize();
      else (out as Vector3).set(value[0], value[1], value[2]);
    }
    for (let joint = 0; joint < locals.length; joint++) {
      compose(locals[joint], locals[tree.parents[joint]], worlds[joint]);
      if (tree.parents[joint] >= 0) worlds[joint].multiplyToRef(worlds[tree.parents[joint]], worlds[joint]);
    }
    return toPosture(worlds, tree.inverseBind);
  };
  const frames: Posture[] = [];
  for (const time of times) {
    if (frames.length % 8 === 0) await breathe();
    const frame = pose(time);
    frames.push(alignTo(frame, frames.at(-1) ?? frame));
  }
  if (!(duration < Infinity) || frames.some((frame) => frame.includes(NaN))) {
    throw new Error(`The clip "${take.name}" has keys that are not numbers. Export it again, with its curves baked.`);
  }
  return { name: take.name, duration, frames, ...(morphs.length > 0 && { morphs: sampleMorphs(morphs, times) }) };
}

export const sampleOwnClips = (takes: readonly Take[], tree: NodeTree) =>
  mapInSlices(takes, (take) => sampleClip(take, tree, (target) => tree.joints.get(target) ?? -1, tree.locals));

/** The clips of another file, whose joints are matched by name. */
export function sampleOtherClips(container: AssetContainer, file: string, tree: NodeTree): Promise<SampledClip[]> {
  const takes = nameTakes(takesOf(container), file);
  const other = readTree(container, takes);
  const matches = matchJoints(tree, other);
  const fitting = takes.filter((take) => fitsByName(take, other, matches));
  if (fitting.length === 0) {
    throw new Error(
      `"${file}" in clipsFrom has ${takes.length ? 'no clip that fits this skeleton' : 'no clips'}. ` +
        `Its clips must animate bones with the character's names: ${tree.names.slice(1, 9).join(', ')}, …`,
    );
  }
  return mapInSlices(fitting, (take) => {
    // Optimisers drop a track that holds its joint as the file rests, and this file may rest in another pose.
    const moved = findMoved(other, take.tracks);
    const rest = tree.locals.map((local, joint) => {
      const theirs = matches.indexOf(joint);
      return moved[theirs] ? { ...local, rotation: other.locals[theirs].rotation } : local;
    });
    return sampleClip(take, tree, (target) => matches[other.joints.get(target)!], rest);
  });
}
