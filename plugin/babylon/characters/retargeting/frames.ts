// Rotations that say which way a bone lies.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';

/** The rotation that takes z to `along`, and x as near to `across` as it can be. */
export function frameOf(along: Vector3, across: Vector3): Quaternion {
  const z = along.normalizeToNew();
  const y = z.cross(across).normalize();
  return Quaternion.RotationQuaternionFromAxis(y.cross(z), y, z).normalize();
}

/** The rotation that takes the frame `from` to the frame `to`. */
export const turnBetween = (from: Quaternion, to: Quaternion) => to.multiply(from.conjugate());

export const shortestTurn = (from: Vector3, to: Vector3) =>
  Quaternion.FromUnitVectorsToRef(from.normalizeToNew(), to.normalizeToNew(), new Quaternion());
