// Reading and mending a creature's skeleton: loose bones, and a bind pose in which it does not stand.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { breathe } from '../breathe.ts';
import { branchOf, pathTo } from '../rigging/limbs.ts';
import { centroid, maxBy, pickEvenly, range, scatter, sum } from '../maths.ts';
import { getPosition, getRotation, JOINT, locate, SCALE, type Posture } from '../posture.ts';
import type { ModelFile } from '../read-model.ts';
import { poseAll, type Cloud } from './cloud.ts';
import { allSurfaces } from '../formats/surfaces.ts';

/** In body sizes: a joint that strays further from its parent is loose, and one that keeps closer to another is its. */
const LOOSE = 0.02;
const ADOPTED = 0.1;

/** `point` as the joint sees it: in the axes of the bind pose, from the joint. */
export const seenFrom = (posture: Posture, joint: number, point: Vector3) =>
  point
    .subtract(getPosition(posture, joint))
    .applyRotationQuaternionInPlace(getRotation(posture, joint).conjugateInPlace())
    .scaleInPlace(1 / (posture[joint * JOINT + SCALE] || 1));

/** The posture that is most like all the others, wherever each of them stands. */
export function mostTypical(postures: readonly Posture[], joints: readonly number[]): Posture | undefined {
  const shapes = postures.map((posture) => {
    const points = pickEvenly(joints, 24).map((joint) => getPosition(posture, joint));
    const centre = centroid(points);
    return points.map((point) => point.subtractInPlace(centre));
  });
  const gap = (a: Vector3[], b: Vector3[]) => sum(a.map((point, each) => Vector3.Distance(point, b[each])));
  return postures[maxBy(range(shapes.length), (each) => -sum(shapes.map((other) => gap(shapes[each], other)))) ?? 0];
}

/**
 * The parents that the motion implies. A rig made for IK hangs its feet from the root, and some exports hang every bone
 * there. Such a bone is given to the neighbour that it never leaves.
 */
export async function adoptLooseBones(file: ModelFile, cloud: Cloud, postures: readonly Posture[], size: number) {
  const parents = [...file.parents];
  const skin = cloud.map((markers) => poseAll(markers, file.bind));
  const isSkinned = (joint: number) => skin[joint].length > 0;
  const straying = (joint: number, from: number) =>
    scatter(postures.map((posture) => seenFrom(posture, from, getPosition(posture, joint))));
  const place = (joint: number) => getPosition(file.bind, joint);
  for (const joint of range(parents.length).sort((a, b) => place(a).y - place(b).y)) {
    const above = pathTo(file.parents, file.parents[joint]);
    if (!isSkinned(joint) || above.length === 0) continue;
    await breathe();
    // Its own parent may be an IK handle, which is loose in its turn.
    const anchor = above.findLast(isSkinned) ?? above.at(-1)!;
    const siblings = file.parents.filter((parent) => parent === anchor).length;
    const strays = straying(joint, anchor);
    const handle = !above.some(isSkinned) && siblings < 3 && branchOf(parents, above.at(-1)!).length < 6;
    if (strays < LOOSE * size && !handle) continue;
    const own = branchOf(parents, joint);
    const gaps = skin.map((points) => Math.min(...points.map((point) => Vector3.Distance(point, place(joint)))));
    const neighbours = range(parents.length)
      .filter((other) => isSkinned(other) && !own.includes(other))
      .sort((a, b) => gaps[a] - gaps[b]);
    const cost = (other: number) => straying(joint, other) + 0.1 * gaps[other];
    const parent = maxBy(neighbours.slice(0, 6), (other) => -cost(other));
    if (parent !== undefined && cost(parent) < (handle ? ADOPTED * size : Math.min(ADOPTED * size, strays / 2)))
      parents[joint] = parent;
  }
  return parents;
}

/** Makes `posture` the bind pose. */
export async function rebind(file: ModelFile, posture: Posture): Promise<void> {
  const stand = posture.slice();
  const turns = file.names.map((_, joint) => getRotation(stand, joint));
  const [total, offset, origin] = [new Vector3(), new Vector3(), new Vector3()];
  for (const { positions, normals, joints, weights, morphs = [] } of allSurfaces(file)) {
    const skin = (values: Float32Array, at: number, vertex: number, isPlace: boolean) => {
      total.setAll(0);
      for (let slot = 4 * vertex; slot < 4 * vertex + 4; slot++) {
        const joint = joints[slot];
        offset.fromArray(values, at);
        if (isPlace)
          locate(stand, { joint, offset: offset.subtractInPlace(getPosition(file.bind, joint, origin)) }, offset);
        else offset.applyRotationQuaternionInPlace(turns[joint]);
        offset.scaleAndAddToRef(weights[slot], total);
      }
      total.toArray(values, at);
    };
    for (let vertex = 0; vertex < positions.length / 3; vertex++) {
      if (vertex % 2000 === 0) await breathe();
      skin(positions, 3 * vertex, vertex, true);
      skin(normals, 3 * vertex, vertex, false);
    }
    for (const morph of morphs) {
      for (const values of morph.normals ? [morph.positions, morph.normals] : [morph.positions])
        morph.vertices.forEach((vertex, each) => skin(values, 3 * each, vertex, false));
    }
  }
  file.bind = stand.slice();
  const turn = new Quaternion();
  for (const frame of [file.bind, ...file.clips.flatMap((clip) => clip.frames)]) {
    await breathe();
    turns.forEach((bound, joint) => {
      getRotation(frame, joint, turn)
        .multiplyInPlace(bound.conjugate())
        .toArray(frame, joint * JOINT);
      frame[joint * JOINT + SCALE] /= stand[joint * JOINT + SCALE] || 1;
    });
  }
}
