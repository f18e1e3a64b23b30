// A clip as keys in typed arrays, whichever format it came from.
import type { Animation } from '@babylonjs/core/Animations/animation.js';
import type { AssetContainer } from '@babylonjs/core/assetContainer.js';
import type { Bone } from '@babylonjs/core/Bones/bone.js';
import type { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { range } from '../maths.ts';

/** Keys a second at which Babylon's own curves are read. */
const CURVE_RATE = 60;

/** What a clip can move. A bone that is linked to a node is always known by the node. */
export type Limb = TransformNode | Bone;

/** Laid out as in glTF. Times are in seconds. */
export interface Keys {
  times: ArrayLike<number>;
  values: ArrayLike<number>;
  interpolation?: string;
}

export interface Track {
  target: Limb;
  path: 'translation' | 'rotation' | 'scale';
  keys: () => Keys;
}

/** The weights of the morph targets in `names`, side by side in each key. */
export interface MorphTrack {
  names: string[];
  keys: () => Keys;
}

/** A clip as its file holds it. */
export interface Take {
  name: string;
  tracks: Track[];
  morphs: MorphTrack[];
}

export const limbOf = (bone: Bone): Limb => bone.getTransformNode?.() ?? bone;

/** Writes the value at `time` to `out`, and returns the key before it. Give that back as `key` for a later time. */
export function readKeys(keys: Keys, time: number, key: number, out: Float64Array, isRotation = false): number {
  const { times, values, interpolation } = keys;
  const size = out.length;
  while (key + 1 < times.length && times[key + 1] <= time) key++;
  const next = Math.min(key + 1, times.length - 1);
  const span = times[next] - times[key];
  const t = span > 0 && interpolation !== 'STEP' ? Math.max(0, (time - times[key]) / span) : 0;
  if (interpolation === 'CUBICSPLINE') {
    const [from, to, ease] = [(3 * key + 1) * size, (3 * next + 1) * size, t * t * (3 - 2 * t)];
    for (let i = 0; i < size; i++) {
      const tangents = span * t * (1 - t) * ((1 - t) * values[from + size + i] - t * values[to - size + i]);
      out[i] = values[from + i] * (1 - ease) + values[to + i] * ease + tangents;
    }
    return key;
  }
  let before = 1 - t;
  let after = t;
  if (isRotation && t > 0) {
    let cosine = 0;
    for (let i = 0; i < 4; i++) cosine += values[key * 4 + i] * values[next * 4 + i];
    if (Math.abs(cosine) < 0.999) {
      const angle = Math.acos(Math.abs(cosine));
      before = Math.sin(before * angle) / Math.sin(angle);
      after = Math.sin(after * angle) / Math.sin(angle);
    }
    if (cosine < 0) after = -after;
  }
  for (let i = 0; i < size; i++) out[i] = values[key * size + i] * before + values[next * size + i] * after;
  return key;
}

function keysOf(animation: Animation): Keys {
  const keys = animation.getKeys();
  const [first, last, rate] = [keys[0].frame, keys.at(-1)!.frame, animation.framePerSecond];
  const isCurved = keys.some((key) => key.outTangent !== undefined || key.interpolation);
  const steps = Math.ceil(((last - first) / rate) * CURVE_RATE) || 1;
  const frames = isCurved ? range(steps + 1).map((step) => first + ((last - first) * step) / steps) : undefined;
  const values: number[] = [];
  const add = (value: number | Vector3 | Quaternion) => {
    if (typeof value === 'number') values.push(value);
    else if (animation.targetProperty === 'rotation') (value as Vector3).toQuaternion().toArray(values, values.length);
    else value.toArray(values, values.length);
  };
  if (frames) for (const frame of frames) add(animation.evaluate(frame));
  else for (const { value } of keys) add(value);
  return { times: (frames ?? keys.map((key) => key.frame)).map((frame) => frame / rate), values };
}

const PATHS: Record<string, Track['path'] | undefined> = {
  position: 'translation',
  rotation: 'rotation',
  rotationQuaternion: 'rotation',
  scaling: 'scale',
};

/** The clips that one of Babylon's loaders made. Its BVH loader makes no group, but leaves the keys on the bones. */
export function takesOfGroups(container: AssetContainer, names: Map<unknown, string>): Take[] {
  const bones = container.skeletons.flatMap((skeleton) => skeleton.bones);
  const loose = bones.flatMap((target) => target.animations.map((animation) => ({ target, animation })));
  const { animationGroups } = container;
  const groups = animationGroups.length > 0 ? animationGroups : [{ name: '', targetedAnimations: loose }];
  return groups.map(({ name, targetedAnimations }) => {
    const take: Take = { name, tracks: [], morphs: [] };
    for (const { target, animation } of targetedAnimations) {
      if (!animation.getKeys()?.length) continue;
      const [path, keys] = [PATHS[animation.targetProperty], () => keysOf(animation)];
      if (names.has(target)) take.morphs.push({ names: [names.get(target)!], keys });
      else if (path && 'rotationQuaternion' in target && 'scaling' in target) {
        take.tracks.push({ target: limbOf(target), path, keys });
      }
    }
    return take;
  });
}
