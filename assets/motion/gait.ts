// One of the package's built-in gaits on a member of the cast, with that person's stoop, sway and sticks.
import type { Gait } from '../../plugin/babylon/characters/built-in/curves.ts';
import { strideOf } from '../../plugin/babylon/characters/built-in/stride.ts';
import { FOOT, sides, staffHands, type Skeleton } from '../body/skeleton.ts';
import { smooth, turn, vec, type Vector3 } from '../maths.ts';
import type { Person } from '../person.ts';
import { holdStaff, poseBack, poseHead, poseLeg, staffHome, swingArm } from './limbs.ts';
import { Pose, type Clip } from './pose.ts';

const FRAMES = 32;
/** Metres by which the tip of a stick is lifted. */
const STAFF_LIFT = 0.06;

/** The tip of a stick, which is planted like a foot, and is at `home` halfway through its stance. */
function tipAt(
  { speed, direction = 0, turnRate = 0, cadence, duty }: Gait,
  home: Vector3,
  cyclePhase: number,
): Vector3 {
  const phase = cyclePhase % 1;
  const swing = Math.max(0, (phase - duty) / (1 - duty));
  const time = ((duty / 2 - phase + smooth(swing)) * 2) / cadence;
  const travel = vec(Math.sin(direction), 0, Math.cos(direction)).scale(speed * time);
  const lift = vec(0, STAFF_LIFT * Math.sin(Math.PI * swing), 0);
  return home
    .applyRotationQuaternion(turn(turnRate * time))
    .add(travel)
    .add(lift);
}

function inStyleOf({ hipSway = 1, armSwing = 1, stoop = 0 }: Person, gait: Gait): Gait {
  const { pelvisRoll, armSwing: arms, knee } = gait.curves;
  const curves = {
    pelvisRoll: pelvisRoll?.map((share) => share * hipSway),
    armSwing: arms?.map((share) => share * armSwing),
    // Someone who stoops never quite straightens a knee.
    knee: knee?.with(0, knee[0] + 30 * stoop),
  };
  return { ...gait, curves: { ...gait.curves, ...curves } };
}

export function gaitClip(name: string, gait: Gait, person: Person, skeleton: Skeleton): Clip {
  const [root, hip] = ['Hips', 'LeftUpLeg'].map((bone) => skeleton.get(bone)!.at);
  const foot = { ankle: FOOT.ankle.y, heel: FOOT.heel.z, ball: FOOT.ball, tip: FOOT.ball.z + FOOT.toeLength };
  const bearingAt = strideOf(inStyleOf(person, gait), { hip: hip.x, length: hip.y - FOOT.ankle.y, ...foot });

  const poseAt = (phase: number) => {
    const { hips, pelvis, chest, head, feet, arms } = bearingAt(phase);
    const pose = new Pose(skeleton);
    const tilted = pelvis.multiply(turn(0, (person.stoop ?? 0) * 0.3));
    pose.shift('Hips', hips.add(vec(0, root.y - hip.y, 0).applyRotationQuaternion(tilted)).subtract(root));
    pose.bend('Hips', tilted);
    const [back, gaze] = [chest.toEulerAngles(), head.toEulerAngles()];
    poseBack(pose, person, back.y, back.x, back.z);
    poseHead(pose, person, gaze.y, gaze.x, gaze.z);
    sides.forEach(([side], index) => {
      poseLeg(pose, side, feet[index]);
      if (!staffHands(person).includes(side)) return swingArm(pose, person, side, arms[index].swing, arms[index].elbow);
      // A stick goes with the opposite foot.
      holdStaff(pose, side, tipAt(gait, staffHome(side).add(vec(0, 0, -0.06)), phase + (1 - index) / 2));
    });
    return pose;
  };
  const { speed, direction = 0, turnRate = 0 } = gait;
  return { name, duration: 2 / gait.cadence, frames: FRAMES, speed, direction, turnRate, poseAt };
}
