// A whole body on top of its footwork. The left foot lands at phase 0, and the right at 0.5.
import { sides, staffHands, type Skeleton } from '../body/skeleton.ts';
import { clamp, cosine, sine, turn, vec } from '../maths.ts';
import type { Person } from '../person.ts';
import { cycleOf, footAt, tipAt, type Footwork } from './footwork.ts';
import { holdStaff, poseBack, poseHead, poseLeg, staffHome, swingArm, TOE_OUT } from './limbs.ts';
import { Pose, type Clip } from './pose.ts';

export interface Gait extends Footwork {
  /** The arms' swing to each side of hanging, and the elbows' least bend, radians. */
  swing: number;
  elbow: number;
  /** Forward lean, radians. */
  lean: number;
}

const FRAMES = 32;
/** The share of its length to which a planted leg straightens. */
const EXTENSION = 0.994;
const MOST_WALKING_BOB = 0.024;
const RUNNING_BOB = 0.026;

export function gaitClip(name: string, gait: Gait, person: Person, skeleton: Skeleton): Clip {
  const running = gait.duty < 0.5;
  const hipX = skeleton.get('LeftUpLeg')!.at.x;
  const legLength = skeleton.get('LeftUpLeg')!.at.y - skeleton.get('LeftFoot')!.at.y;
  const ahead = Math.cos(gait.direction);
  const twist = clamp(gait.speed * ahead * 0.075, -0.12, 0.13);
  const sway = person.hipSway ?? 1;

  const foot = (sign: number, phase: number, offset: number) =>
    footAt(gait, vec(sign * hipX * gait.width, 0, offset), sign * TOE_OUT, phase + (sign > 0 ? 0 : 0.5));

  const pelvis = (phase: number, rise: number) => {
    const pose = new Pose(skeleton);
    pose.shift('Hips', vec((running ? 0.008 : 0.03 - 0.008 * gait.speed) * sine(phase - 0.04), rise, 0));
    const stoop = (person.stoop ?? 0) * 0.3;
    pose.bend('Hips', turn(-twist * cosine(phase), gait.lean * 0.7 + stoop, 0.05 * sway * sine(phase + 0.08)));
    return pose;
  };

  /** How far the hips may rise at each frame before a planted foot is out of reach. */
  const headroom = (offset: number) =>
    Array.from({ length: FRAMES }, (_, frame) => {
      const pose = pelvis(frame / FRAMES, 0);
      const limits = sides.map(([side, sign]) => {
        const { ankle, planted } = foot(sign, frame / FRAMES, offset);
        const leg = pose.position(`${side}UpLeg`).subtract(ankle);
        const upright = Math.sqrt(Math.max(0, (legLength * EXTENSION) ** 2 - leg.x ** 2 - leg.z ** 2));
        return planted ? upright - leg.y : Infinity;
      });
      return Math.min(...limits);
    });

  // The stance is centred where it lets the hips ride highest, which is what keeps a walk from looking crouched.
  const offsets = Array.from({ length: 21 }, (_, index) => -0.01 * index);
  const lowest = offsets.map((offset) => Math.min(...headroom(offset)));
  const offset = gait.speed * ahead > 0.1 ? offsets[lowest.indexOf(Math.max(...lowest))] : -0.02;
  const room = headroom(offset);

  // A walker vaults over the planted leg, and a runner sinks into it.
  const top = running ? gait.duty / 2 + 0.25 : gait.duty / 2;
  const range = room[Math.round(top * FRAMES)] - Math.min(...room);
  const bob = running ? RUNNING_BOB : clamp(range / 2, 0.004, MOST_WALKING_BOB);
  const wave = (phase: number) => bob * cosine(2 * (phase - top));
  const level = Math.min(...room.map((limit, frame) => limit - wave(frame / FRAMES))) - (person.stoop ?? 0) * 0.05;

  const poseAt = (phase: number) => {
    const pose = pelvis(phase, level + wave(phase));
    const nod = cosine(2 * (phase - 0.1)) * 0.012 * Math.min(gait.speed, 2);
    const look = clamp(gait.turnRate * 0.25 + Math.sin(gait.direction) * 0.35, -0.5, 0.5);
    const counter = twist * (running ? 1.5 : 0.8) * cosine(phase - 0.03);
    poseBack(pose, person, counter + look * 0.3, gait.lean + nod, -0.022 * sine(phase + 0.02));
    poseHead(pose, person, look + counter * 0.15, gait.lean * 0.3 - nod * 0.5);
    for (const [side, sign] of sides) {
      poseLeg(pose, side, foot(sign, phase, offset));
      // An arm, and a stick in it, goes with the opposite foot.
      const armPhase = phase + (sign > 0 ? 0.5 : 0);
      if (staffHands(person).includes(side)) {
        holdStaff(pose, side, tipAt(gait, staffHome(side).add(vec(0, 0, -0.06)), armPhase));
      } else {
        const swing = gait.swing * (person.armSwing ?? 1);
        const forward = swing * (cosine(armPhase + (running ? 0.06 : -0.01)) - (running ? 0.35 : 0.3));
        const flex = Math.abs(swing) * (running ? 0.25 : 0.6) * (1 + cosine(armPhase - 0.07));
        swingArm(pose, person, side, forward, gait.elbow + flex);
      }
    }
    return pose;
  };
  const { speed, direction, turnRate } = gait;
  return { name, duration: cycleOf(gait), frames: FRAMES, speed, direction, turnRate, poseAt };
}
