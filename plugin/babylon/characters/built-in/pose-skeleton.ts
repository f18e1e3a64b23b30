// Turns a bearing into a posture of the reference skeleton.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { DEGREE } from '../maths.ts';
import { JOINT, SCALE, X, type Posture } from '../posture.ts';
import { LEGS, SIDES, type Joint } from './skeleton.ts';
import { SIGNS, turn, type Bearing, type Foot } from './stride.ts';

/** Degrees at each joint of a hand at rest, whose fingers curl more toward the little one. */
const CURLS = { Index: [14, 24, 12], Middle: [20, 30, 15], Ring: [24, 36, 17], Little: [27, 38, 19] };
const FINGER_JOINTS = ['Proximal', 'Intermediate', 'Distal'];
/** Each joint's share of the way from the pelvis to the chest. */
const SPINE = { hips: 0, spine: 0.4, chest: 0.8, upperChest: 1 };

type Rotations = Record<string, Quaternion>;

function poseLeg(hip: Vector3, { ankle, yaw, pitch, toePitch }: Foot): Rotations {
  const up = hip.subtract(ankle);
  const bend = Math.acos(Math.min(1, up.length() / LEGS.length));
  // A knee points a little less far out than its foot.
  const ahead = new Vector3(Math.cos(0.7 * yaw), 0, -Math.sin(0.7 * yaw)).cross(up.normalize()).normalize();
  const line = Quaternion.RotationQuaternionFromAxis(up.cross(ahead), up, ahead);
  return {
    UpperLeg: line.multiply(turn(0, -bend)),
    LowerLeg: line.multiply(turn(0, bend)),
    Foot: turn(yaw, pitch),
    Toes: turn(yaw, toePitch),
  };
}

function poseArm(chest: Quaternion, { swing, spread, twist, elbow }: Bearing['arms'][number], sign: number): Rotations {
  // An elbow is bent far only in a run, which also closes the hand.
  const grip = 1 + 1.3 * Math.max(0, elbow - 0.8);
  const lowered = turn(0, 0, -sign * 90 * DEGREE);
  const upper = chest.multiply(turn(0, -swing, sign * spread)).multiply(turn(sign * twist));
  const forearm = upper.multiply(turn(0, -elbow));
  // Whatever the twist of the arm, the palm faces the thigh and a little to the back.
  const palm = -sign * (12 * DEGREE + Math.max(0, twist));
  const hand = forearm.multiply(turn(palm, 0.1 * elbow, -sign * 4 * DEGREE)).multiply(lowered);
  const rotations: Rotations = {
    Shoulder: chest.multiply(turn(-sign * 0.15 * swing, 0, -sign * 5 * DEGREE)),
    UpperArm: upper.multiply(lowered),
    LowerArm: forearm.multiply(lowered),
    Hand: hand,
  };
  for (const [finger, curls] of Object.entries(CURLS)) {
    let curl = 0;
    FINGER_JOINTS.forEach((joint, at) => {
      curl += curls[at] * grip * DEGREE;
      rotations[finger + joint] = hand.multiply(turn(0, 0, -sign * curl));
    });
  }
  ['Metacarpal', 'Proximal', 'Distal'].forEach((joint, at) => {
    rotations[`Thumb${joint}`] = hand.multiply(
      turn(sign * (8 + 9 * at * grip) * DEGREE, (14 + 3 * at) * DEGREE, -sign * 6 * at * DEGREE),
    );
  });
  return rotations;
}

function rotationsOf({ hips, pelvis, chest, head, feet, arms }: Bearing): Rotations {
  const rotations: Rotations = { neck: Quaternion.Slerp(chest, head, 0.5), head };
  for (const [joint, share] of Object.entries(SPINE)) rotations[joint] = Quaternion.Slerp(pelvis, chest, share);
  SIGNS.forEach((sign, side) => {
    const hip = new Vector3(sign * LEGS.hip, 0, 0).applyRotationQuaternion(pelvis).add(hips);
    const limbs = { ...poseLeg(hip, feet[side]), ...poseArm(chest, arms[side], sign) };
    for (const joint in limbs) rotations[SIDES[side] + joint] = limbs[joint];
  });
  return rotations;
}

/** With no bearing, the bind pose. A left-handed scene has the body's left at -x. */
export function poseSkeleton(joints: readonly Joint[], rightHanded: boolean, bearing?: Bearing): Posture {
  const posture = new Float32Array(joints.length * JOINT);
  const named = bearing ? rotationsOf(bearing) : {};
  const [rotations, places]: [Quaternion[], Vector3[]] = [[], []];
  const mirror = rightHanded ? 1 : -1;
  joints.forEach(({ name, parent, offset }, joint) => {
    const { x, y, z, w } = (rotations[joint] = named[name] ?? rotations[parent] ?? Quaternion.Identity());
    if (parent >= 0) places[joint] = offset.applyRotationQuaternion(rotations[parent]).addInPlace(places[parent]);
    else if (!bearing) places[joint] = offset;
    else
      places[joint] = new Vector3(0, offset.y - LEGS.ankle - LEGS.length, 0)
        .applyRotationQuaternion(bearing.pelvis)
        .add(bearing.hips);
    posture.set([x, mirror * y, mirror * z, w], joint * JOINT);
    posture.set([mirror * places[joint].x, places[joint].y, places[joint].z], joint * JOINT + X);
    posture[joint * JOINT + SCALE] = 1;
  });
  return posture;
}
