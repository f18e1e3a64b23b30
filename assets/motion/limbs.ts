// Parts of a pose that all clips share.
import type { Foot } from '../../plugin/babylon/characters/built-in/bearing.ts';
import { GRIP, STAFF_LENGTH, type SideName } from '../body/skeleton.ts';
import { hang, turn, vec, type Vector3 } from '../maths.ts';
import type { Person } from '../person.ts';
import type { Pose } from './pose.ts';

/** Radians by which the feet point outward. */
export const TOE_OUT = 0.09;

export const signOf = (side: SideName) => (side === 'Left' ? 1 : -1);

/** Bends the back from the hips up, to a chest with this yaw, lean and roll. */
export function poseBack(pose: Pose, person: Person, yaw: number, lean: number, roll: number): void {
  const stoop = person.stoop ?? 0;
  pose.aim('Spine', turn(yaw * 0.2, lean + stoop * 0.6, roll * 0.6));
  pose.aim('Chest', turn(yaw, lean * 0.9 + stoop * 1.25, roll));
}

/** People hold their gaze steady, whatever the body under it does. */
export function poseHead(pose: Pose, person: Person, yaw: number, pitch: number, roll = 0): void {
  const stoop = person.stoop ?? 0;
  pose.aim('Neck', turn(yaw / 2, pitch + 0.08 + stoop));
  pose.aim('Head', turn(yaw, pitch + stoop * 0.2, roll));
}

export function poseLeg(pose: Pose, side: SideName, foot: Foot): void {
  pose.placeFoot(side, foot.ankle, vec(Math.sin(foot.yaw), 0.15, Math.cos(foot.yaw)));
  pose.aim(`${side}Foot`, turn(foot.yaw, foot.pitch));
  pose.bend(`${side}Toe`, turn(0, foot.toePitch - foot.pitch));
}

/** A free arm, `forward` radians from hanging, with the elbow bent by `elbow`. */
export function swingArm(pose: Pose, person: Person, side: SideName, forward: number, elbow: number): void {
  const { hips, waist, shoulders } = person.build;
  const sign = signOf(side);
  const spread = 0.11 + 0.4 * Math.max(0, Math.max(hips, waist * 0.95) - shoulders);
  const load = side === 'Left' && person.bag?.style === 'briefcase' ? 0.4 : 1;
  const upright = (person.stoop ?? 0) * 0.9;
  pose.bend(`${side}Arm`, turn(-sign * 0.2 * elbow * load, -forward * load - upright, sign * spread));
  pose.bend(`${side}ForeArm`, turn(0, -elbow * load));
  pose.bend(`${side}Hand`, load < 1 ? turn(0, elbow * load * 0.8, -sign * spread * 0.6) : turn(0, -0.1, -sign * 0.12));
}

/** Where the tip of a stick rests beside someone who stands. */
export const staffHome = (side: SideName) => vec(signOf(side) * 0.33, 0, 0.24);

/** Holds a stick or a crutch whose tip is at `tip`. The hand goes part of the way with it. */
export function holdStaff(pose: Pose, side: SideName, tip: Vector3): void {
  const sign = signOf(side);
  const wished = vec(sign * 0.25, STAFF_LENGTH, 0.16 + 0.35 * tip.z);
  const shaft = tip.subtract(wished).normalize();
  const rotation = hang(shaft, vec(1, 0, 0));
  const hand = rotation.multiply(turn(0, -0.45));
  const grip = tip.subtract(shaft.scale(STAFF_LENGTH));
  pose.placeHand(side, grip.subtract(GRIP.applyRotationQuaternion(hand)), vec(sign * 0.35, 0, -1));
  pose.aim(`${side}Hand`, hand);
  pose.aim(`${side}Staff`, rotation);
}
