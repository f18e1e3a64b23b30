// Turns a bearing into a posture of the reference skeleton.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { DEGREE } from '../maths.ts';
import { getPosition, getRotation, JOINT, SCALE, X, type Posture } from '../posture.ts';
import { SIGNS, turn, type Bearing, type Foot } from './bearing.ts';
import { HIP_HEIGHT, LEGS, SIDES, type Joint } from './skeleton.ts';

/** Each joint's share of the way from the pelvis to the chest. */
const SPINE = { hips: 0, spine: 0.4, chest: 0.8, upperChest: 1 };

/** What a mirror across x negates in a joint: its turns about y and z, and its x. */
const MIRRORED = [1, 2, X];

type Rotations = Record<string, Quaternion>;

function poseLeg(hip: Vector3, { ankle, yaw, pitch, toePitch }: Foot): Rotations {
  const up = hip.subtract(ankle);
  const bend = Math.acos(Math.min(1, up.length() / LEGS.length));
  // A knee points less far out than its foot.
  const ahead = new Vector3(Math.cos(0.5 * yaw), 0, -Math.sin(0.5 * yaw)).cross(up.normalize()).normalize();
  const line = Quaternion.RotationQuaternionFromAxis(up.cross(ahead), up, ahead);
  return {
    UpperLeg: line.multiply(turn(0, -bend)),
    LowerLeg: line.multiply(turn(0, bend)),
    Foot: turn(yaw, pitch),
    Toes: turn(yaw, toePitch),
  };
}

function poseArm(chest: Quaternion, { swing, spread, twist, elbow }: Bearing['arms'][number], sign: number): Rotations {
  const lowered = turn(0, 0, -sign * 90 * DEGREE);
  const upper = chest.multiply(turn(0, -swing, sign * spread)).multiply(turn(sign * twist));
  const forearm = upper.multiply(turn(0, -elbow));
  // Whatever the twist of the arm, the palm faces the thigh and a little to the back.
  const palm = -sign * (12 * DEGREE + Math.max(0, twist));
  const hand = forearm.multiply(turn(palm, 0.1 * elbow, -sign * 4 * DEGREE)).multiply(lowered);
  return {
    Shoulder: chest.multiply(turn(-sign * 0.15 * swing, 0, -sign * 5 * DEGREE)),
    UpperArm: upper.multiply(lowered),
    LowerArm: forearm.multiply(lowered),
    Hand: hand,
  };
}

function rotationsOf({ hips, pelvis, chest, head, feet, arms }: Bearing): Map<string, Quaternion> {
  const rotations = new Map(Object.entries({ neck: Quaternion.Slerp(chest, head, 0.5), head }));
  for (const [joint, share] of Object.entries(SPINE)) rotations.set(joint, Quaternion.Slerp(pelvis, chest, share));
  SIGNS.forEach((sign, side) => {
    const hip = new Vector3(sign * LEGS.hip, 0, 0).applyRotationQuaternion(pelvis).add(hips);
    for (const limb of [poseLeg(hip, feet[side]), poseArm(chest, arms[side], sign)])
      for (const joint in limb) rotations.set(SIDES[side] + joint, limb[joint]);
  });
  return rotations;
}

/** With no bearing, the bind pose. A left-handed scene has the body's left at -x. */
export function poseSkeleton(joints: readonly Joint[], rightHanded: boolean, bearing?: Bearing): Posture {
  const posture = new Float32Array(joints.length * JOINT);
  const named = bearing && rotationsOf(bearing);
  // Elbows are bent far only in a run, which also closes the hands.
  const grip = bearing ? 1 + Math.max(0, (bearing.arms[0].elbow + bearing.arms[1].elbow) / 2 - 0.6) : 0;
  const [rotation, curled, place, origin] = [new Quaternion(), new Quaternion(), new Vector3(), new Vector3()];
  joints.forEach(({ name, parent, offset, curl }, joint) => {
    if (parent >= 0) {
      offset.applyRotationQuaternionToRef(getRotation(posture, parent, rotation), place);
      place.addInPlace(getPosition(posture, parent, origin));
    } else if (bearing) {
      place
        .set(0, offset.y - HIP_HEIGHT, 0)
        .applyRotationQuaternionInPlace(bearing.pelvis)
        .addInPlace(bearing.hips);
    } else place.copyFrom(offset);
    if (curl) {
      Quaternion.RotationYawPitchRollToRef(grip * curl[0], curl[1] * Math.min(1, grip), grip * curl[2], curled);
      rotation.multiplyInPlace(curled);
    }
    (named?.get(name) ?? rotation).toArray(posture, joint * JOINT);
    place.toArray(posture, joint * JOINT + X);
    posture[joint * JOINT + SCALE] = 1;
  });
  if (!rightHanded)
    for (let at = 0; at < posture.length; at += JOINT) for (const axis of MIRRORED) posture[at + axis] *= -1;
  return posture;
}
