// A body's pose in terms that fit any skeleton: where its hips and feet are, and the angles of its trunk and arms.
import { Quaternion, type Vector3 } from '@babylonjs/core/Maths/math.vector.js';

/** In metres. The foot's points are measured from the ground under the ankle. */
export interface Legs {
  /** From the middle of the hips to each hip joint, and from there to the ankle. */
  hip: number;
  length: number;
  ankle: number;
  heel: number;
  ball: Vector3;
  tip: number;
}

export interface Foot {
  ankle: Vector3;
  yaw: number;
  pitch: number;
  /** The toes' pitch against the ground. */
  toePitch: number;
}

/** A body at one instant, in radians and metres. Pairs are left and then right. */
export interface Bearing {
  /** Midway between the hip joints. */
  hips: Vector3;
  /** Against the ground's axes. */
  pelvis: Quaternion;
  chest: Quaternion;
  head: Quaternion;
  feet: Foot[];
  arms: { swing: number; spread: number; twist: number; elbow: number }[];
}

/** Of x, on the left side and on the right. */
export const SIGNS = [1, -1];

export const turn = (yaw: number, pitch = 0, roll = 0) => Quaternion.RotationYawPitchRoll(yaw, pitch, roll);
