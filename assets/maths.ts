import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';

export { Quaternion, Vector3 };

// glTF's axes throughout: y is up, a figure looks along +z, and its left hand is at +x.
export const vec = (x: number, y: number, z: number) => new Vector3(x, y, z);

/** Positive yaw turns to the figure's left, positive pitch leans forward, and positive roll lifts its left side. */
export const turn = (yaw: number, pitch = 0, roll = 0) => Quaternion.RotationYawPitchRoll(yaw, pitch, roll);

export const clamp = (value: number, low = 0, high = 1) => Math.min(high, Math.max(low, value));
export const mix = (from: number, to: number, share: number) => from + (to - from) * share;
export const smooth = (share: number) => clamp(share) ** 2 * (3 - 2 * clamp(share));

/** Sine and cosine of a phase, which is counted in whole cycles. */
export const sine = (phase: number) => Math.sin(2 * Math.PI * phase);
export const cosine = (phase: number) => Math.cos(2 * Math.PI * phase);

/** The rotation that points a hanging limb along `direction`, with its x axis as near `hinge` as can be. */
export function hang(direction: Vector3, hinge: Vector3): Quaternion {
  const y = direction.normalizeToNew().negate();
  const z = hinge.cross(y).normalize();
  return Quaternion.RotationQuaternionFromAxis(y.cross(z), y, z);
}
