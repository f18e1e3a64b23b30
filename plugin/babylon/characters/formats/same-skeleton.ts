// Matches the joints of two files by name, and says whether one's clips can be copied to the other as they are.
import type { AssetContainer } from '@babylonjs/core/assetContainer.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { DEGREE, sum } from '../maths.ts';
import { takesOf } from './contents.ts';
import { readTree, type NodeTree } from './node-tree.ts';
import type { Take, Track } from './tracks.ts';

/** The share by which two lengths may differ and still be the same. */
const TOLERANCE = 0.02;
/** The share of a skeleton's length that may disagree: a few helper bones that were left elsewhere. */
const STRAY_LENGTH = 0.05;
/** No pose twists so much of a skeleton's length so far. Its bones were given another roll. */
const ROLL = { angle: 75 * DEGREE, length: 0.2 };

/** Exporters put a prefix such as `mixamorig1:` before a bone's name, and it differs from file to file. */
const bareName = (name: string) => name.replace(/^(.*[:|]|mixamorig\d*_?)/i, '').toLowerCase();

/** For each joint of `other`, that of `tree` with its name, or -1. */
export function matchJoints(tree: NodeTree, other: NodeTree): number[] {
  const bare = tree.names.map(bareName);
  return other.names.map((name) =>
    tree.names.includes(name) ? tree.names.indexOf(name) : bare.indexOf(bareName(name)),
  );
}

export const fitsByName = ({ tracks }: Take, other: NodeTree, matches: readonly number[]) =>
  tracks.filter(({ target }) => matches[other.joints.get(target)!] >= 0).length > tracks.length / 2;

/** For each joint, whether a track moves it or one above it. */
export function findMoved({ joints, parents }: NodeTree, tracks: readonly Track[]): boolean[] {
  const moved = parents.map(() => false);
  for (const { target } of tracks) moved[joints.get(target)!] = true;
  parents.forEach((parent, joint) => (moved[joint] ||= parent >= 0 && moved[parent]));
  return moved;
}

function isSameSpace(tree: NodeTree, joint: number, other: NodeTree, theirs: number): boolean {
  return [Vector3.Right(), Vector3.Up(), Vector3.Forward()].every((axis) => {
    const a = joint < 0 ? axis : Vector3.TransformNormal(axis, tree.rest[joint]);
    const b = theirs < 0 ? axis : Vector3.TransformNormal(axis, other.rest[theirs]);
    return Vector3.Distance(a, b) <= TOLERANCE * a.length();
  });
}

function slides(track: Track | undefined, length: number): boolean {
  if (!track) return false;
  const { values, interpolation } = track.keys();
  const [first, stride] = interpolation === 'CUBICSPLINE' ? [3, 9] : [0, 3];
  const start = Vector3.FromArray(values, first);
  for (let at = first; at < values.length; at += stride) {
    if (Vector3.Distance(start, Vector3.FromArray(values, at)) > 5 * TOLERANCE * length) return true;
  }
  return false;
}

function isSame(tree: NodeTree, other: NodeTree, matches: readonly number[], tracks: readonly Track[]): boolean {
  const moved = findMoved(other, tracks);
  const bones = [];
  for (const [theirs, joint] of matches.entries()) {
    if (joint < 0 || !moved[theirs]) continue;
    const [parent, theirParent] = [tree.parents[joint], other.parents[theirs]];
    if (theirParent < 0 || !moved[theirParent]) {
      if (!isSameSpace(tree, parent, other, theirParent)) return false;
      continue;
    }
    if (matches[theirParent] !== parent) return false;
    const [offset, theirOffset] = [tree.locals[joint].translation, other.locals[theirs].translation];
    const length = Math.max(offset.length(), theirOffset.length());
    const differs = Vector3.Distance(offset, theirOffset) > TOLERANCE * length;
    // A joint that slides, as the hips do, rests wherever the pose left it.
    const isSlide = (track: Track) => track.path === 'translation' && other.joints.get(track.target) === theirs;
    if (differs && slides(tracks.find(isSlide), length)) continue;
    const turn = tree.locals[parent].rotation.conjugate().multiply(other.locals[theirParent].rotation);
    const twist =
      2 * Math.atan2(Math.abs(offset.normalizeToNew().dot(new Vector3(turn.x, turn.y, turn.z))), Math.abs(turn.w));
    bones.push({ length, differs, rolled: twist > ROLL.angle });
  }
  const whole = sum(bones.map(({ length }) => length));
  const differing = sum(bones.map(({ length, differs }) => (differs ? length : 0)));
  const rolled = sum(bones.map((bone) => (bone.rolled ? bone.length : 0)));
  return differing <= STRAY_LENGTH * whole && rolled <= ROLL.length * whole;
}

/** `same`: the other file animates this very skeleton, in whatever pose it rests. `names`: only its names match. */
export function fitOf(model: AssetContainer, container: AssetContainer): 'same' | 'names' | 'none' {
  const takes = takesOf(container);
  const [tree, other] = [readTree(model, takesOf(model)), readTree(container, takes)];
  const matches = matchJoints(tree, other);
  const tracks = takes.filter((take) => fitsByName(take, other, matches)).flatMap((take) => take.tracks);
  if (tracks.length === 0) return 'none';
  return isSame(tree, other, matches, tracks) ? 'same' : 'names';
}
