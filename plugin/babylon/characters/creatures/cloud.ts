// A body as a few thousand points of its skin, each tied to the joint that moves it most.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { breathe } from '../breathe.ts';
import { maxBy } from '../maths.ts';
import { getPosition, locate, type Marker, type Posture } from '../posture.ts';
import type { ModelFile } from '../read-model.ts';

/** Points that are kept for a joint, besides those at its extremes. */
const POINTS = 40;
/** The ways in which a joint's farthest point is kept: each axis, and the edges of a sole. */
const EXTREMES = [
  [1, 0, 0],
  [-1, 0, 0],
  [0, 1, 0],
  [0, -1, 0],
  [0, 0, 1],
  [0, 0, -1],
  [1, -2, 0],
  [-1, -2, 0],
  [0, -2, 1],
  [0, -2, -1],
];

/** By joint. */
export type Cloud = Marker[][];

export async function sampleSkin({ names, bind, surfaces }: ModelFile): Promise<Cloud> {
  const owned = names.map((): number[] => []);
  for (const { positions, joints, weights } of surfaces) {
    for (let vertex = 0; vertex < positions.length / 3; vertex++) {
      if (vertex % 20000 === 0) await breathe();
      let most = 4 * vertex;
      for (let slot = most + 1; slot < 4 * vertex + 4; slot++) if (weights[slot] > weights[most]) most = slot;
      owned[joints[most]].push(positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]);
    }
  }
  const cloud: Cloud = [];
  for (const [joint, values] of owned.entries()) {
    await breathe();
    const kept = new Set<number>();
    for (let at = 0; at < values.length; at += 3 * Math.ceil(values.length / 3 / POINTS)) kept.add(at);
    for (const [x, y, z] of values.length > 0 ? EXTREMES : []) {
      const along = (at: number) => x * values[at] + y * values[at + 1] + z * values[at + 2];
      let farthest = 0;
      for (let at = 3; at < values.length; at += 3) if (along(at) > along(farthest)) farthest = at;
      kept.add(farthest);
    }
    const origin = getPosition(bind, joint);
    cloud.push([...kept].map((at) => ({ joint, offset: Vector3.FromArray(values, at).subtractInPlace(origin) })));
  }
  return cloud;
}

export const poseAll = (markers: readonly Marker[], posture: Posture) =>
  markers.map((marker) => locate(posture, marker));

export function boundsOf(points: readonly Vector3[]) {
  const [least, most] = [new Vector3().setAll(Infinity), new Vector3().setAll(-Infinity)];
  for (const point of points) {
    least.minimizeInPlace(point);
    most.maximizeInPlace(point);
  }
  return { least, most, size: most.subtract(least), centre: Vector3.Center(least, most) };
}

const point = new Vector3();

export const lowestOf = (markers: readonly Marker[], posture: Posture) =>
  markers.reduce((lowest, marker) => Math.min(lowest, locate(posture, marker, point).y), Infinity);

/** The joint that carries the bulk of the body. */
export function findBulk(cloud: Cloud): number {
  const volumes = cloud.map((markers) => {
    const { x, y, z } = boundsOf(markers.map(({ offset }) => offset)).size;
    return markers.length > 0 ? x * y * z : -1;
  });
  return maxBy([...volumes.keys()], (joint) => volumes[joint])!;
}
