// Blends some of the joints of two postures, in plain arithmetic: most of the time of loading is spent here.
import { JOINT, SCALE, X, Y, Z, type Posture } from '../posture.ts';

const offset = new Float64Array(3);

/** Turns `offset` by the joint's rotation, or with a `sign` of -1 back by it. */
function rotate(posture: Posture, at: number, sign: number): void {
  const qx = posture[at];
  const qy = posture[at + 1];
  const qz = posture[at + 2];
  const w = sign * posture[at + 3];
  const tx = 2 * (qy * offset[2] - qz * offset[1]);
  const ty = 2 * (qz * offset[0] - qx * offset[2]);
  const tz = 2 * (qx * offset[1] - qy * offset[0]);
  offset[0] += w * tx + qy * tz - qz * ty;
  offset[1] += w * ty + qz * tx - qx * tz;
  offset[2] += w * tz + qx * ty - qy * tx;
}

function readOffset(posture: Posture, at: number, parent: number): void {
  for (let axis = 0; axis < 3; axis++) offset[axis] = posture[at + X + axis] - posture[parent + X + axis];
  rotate(posture, parent, -1);
}

/**
 * A posture in which only the joints of `order` are set. Given `parents`, limbs keep their length, and `order` must list
 * each joint after its parent.
 */
export function blendJoints(
  order: readonly number[],
  from: Posture,
  to: Posture,
  weight: number,
  parents?: readonly number[],
): Posture {
  const out = new Float32Array(from.length);
  const rest = 1 - weight;
  for (const joint of order) {
    const at = joint * JOINT;
    let dot = 0;
    let squared = 0;
    for (let i = at; i < at + X; i++) dot += from[i] * to[i];
    for (let i = at; i < at + X; i++) squared += (out[i] = from[i] * rest + to[i] * (dot < 0 ? -weight : weight)) ** 2;
    for (let i = at; i < at + X; i++) out[i] /= Math.sqrt(squared);
    for (let i = at + X; i <= at + SCALE; i++) out[i] = from[i] * rest + to[i] * weight;
    const parent = parents ? parents[joint] * JOINT : -1;
    if (parent < 0) continue;
    readOffset(from, at, parent);
    const x = offset[0] * rest;
    const y = offset[1] * rest;
    const z = offset[2] * rest;
    readOffset(to, at, parent);
    offset[0] = x + offset[0] * weight;
    offset[1] = y + offset[1] * weight;
    offset[2] = z + offset[2] * weight;
    rotate(out, parent, 1);
    out[at + X] = out[parent + X] + offset[0];
    out[at + Y] = out[parent + Y] + offset[1];
    out[at + Z] = out[parent + Z] + offset[2];
  }
  return out;
}
