// Clips that go nowhere: standing, waving and sitting.
import { FOOT, sides, staffHands, type SideName, type Skeleton } from '../body/skeleton.ts';
import { cosine, sine, turn, vec } from '../maths.ts';
import { scaleOf, type Person } from '../person.ts';
import { holdStaff, poseBack, poseHead, poseLeg, signOf, staffHome, swingArm, TOE_OUT } from './limbs.ts';
import { Pose, type Clip } from './pose.ts';

/** The seat that `Sit` is made for, m: its height, and how far behind the NPC's own place its middle is. */
const SEAT = { height: 0.45, behind: 0.42 };

export function restingClip(name: string, duration: number, poseAt: Clip['poseAt']): Clip {
  return { name, duration, frames: 24, speed: 0, direction: 0, turnRate: 0, poseAt };
}

/** Breathes, and looks to each side once a cycle. */
export function breathe(pose: Pose, person: Person, phase: number, lean = 0): void {
  const look = 0.2 * sine(phase) + 0.05 * sine(3 * phase);
  poseBack(pose, person, look * 0.2, lean + 0.012 * sine(2 * phase), -0.015 * sine(phase));
  poseHead(pose, person, look, 0.02 * cosine(2 * phase));
}

export function wave(pose: Pose, side: SideName, phase: number): void {
  const sign = signOf(side);
  const flap = sine(3 * phase);
  const wrist = vec(sign * (0.21 + 0.09 * flap), 0.31 - 0.025 * flap, 0.13);
  pose.placeHand(side, pose.position(`${side}Arm`).add(wrist), vec(sign, -0.8, 0));
  pose.bend(`${side}Hand`, turn(0, 0.3 * sine(3 * phase - 0.12)));
}

function plantFeet(pose: Pose, height: number, z: number): void {
  for (const [side, sign] of sides) {
    const x = pose.skeleton.get(`${side}UpLeg`)!.at.x * 1.2;
    const ankle = FOOT.ankle.add(vec(x, height, z));
    poseLeg(pose, side, { ankle, yaw: sign * TOE_OUT * 1.6, pitch: 0, toePitch: 0 });
  }
}

function stand(person: Person, skeleton: Skeleton, phase: number): Pose {
  const pose = new Pose(skeleton);
  const stoop = person.stoop ?? 0;
  pose.shift('Hips', vec(0.018 * sine(phase), -0.008 - stoop * 0.06, -stoop * 0.1));
  pose.bend('Hips', turn(0, stoop * 0.3, 0.025 * sine(phase)));
  breathe(pose, person, phase);
  plantFeet(pose, 0, -0.03);
  for (const [side, sign] of sides) {
    if (staffHands(person).includes(side)) holdStaff(pose, side, staffHome(side));
    else swingArm(pose, person, side, -0.04 + 0.02 * sign * cosine(phase), 0.24 + 0.02 * sine(2 * phase));
  }
  return pose;
}

function sit(person: Person, skeleton: Skeleton, phase: number): Pose {
  const pose = new Pose(skeleton);
  const scale = scaleOf(person);
  const seat = SEAT.height / scale;
  const z = -Math.min(SEAT.behind / scale, 0.5);
  pose.shift('Hips', vec(0, seat + 0.12 - skeleton.get('Hips')!.at.y, z));
  pose.bend('Hips', turn(0, -0.15));
  breathe(pose, person, phase, 0.05);
  // Short legs dangle.
  plantFeet(pose, Math.max(0, seat - 0.46), z + 0.44);
  for (const [side, sign] of sides) {
    if (staffHands(person).includes(side)) holdStaff(pose, side, vec(sign * 0.3, 0, -0.62));
    else pose.placeHand(side, vec(sign * 0.13, seat + 0.19, z + 0.2), vec(sign * 0.5, 0, -1));
  }
  return pose;
}

export function restingClips(person: Person, skeleton: Skeleton): Clip[] {
  const clips = [
    restingClip('Idle', 4, (phase) => stand(person, skeleton, phase)),
    restingClip('Sit', 4, (phase) => sit(person, skeleton, phase)),
  ];
  const free = (['Right', 'Left'] as const).find((side) => !staffHands(person).includes(side));
  if (!free) return clips;
  const waving = (phase: number) => {
    const pose = stand(person, skeleton, 0);
    poseHead(pose, person, 0, -0.04, signOf(free) * 0.08);
    wave(pose, free, phase);
    return pose;
  };
  return [...clips, restingClip('Wave', 1.5, waving)];
}
