// The body that the built-in clips are made on: an adult 1.75 m tall in a T pose, with VRM 1's names for its joints.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { DEGREE } from '../maths.ts';
import { SIGNS, type Legs } from './bearing.ts';
import { LEG_LENGTH } from './curves.ts';

export const LEGS: Legs = {
  hip: 0.088,
  length: LEG_LENGTH,
  ankle: 0.08,
  heel: -0.055,
  ball: new Vector3(0, 0.02, 0.13),
  tip: 0.195,
};
export const HIP_HEIGHT = LEGS.ankle + LEGS.length;
export const SIDES = ['left', 'right'];

/** Each finger's root from the wrist, its length, and the degrees at its joints, which grow toward the little one. */
const FINGERS = {
  Index: { root: [0.092, 0, 0.028], length: 0.088, curls: [14, 24, 12] },
  Middle: { root: [0.094, 0, 0.007], length: 0.096, curls: [20, 30, 15] },
  Ring: { root: [0.089, 0, -0.013], length: 0.09, curls: [24, 36, 17] },
  Little: { root: [0.081, 0, -0.031], length: 0.072, curls: [27, 38, 19] },
};

export interface Joint {
  name: string;
  parent: number;
  /** From its parent. */
  offset: Vector3;
  /** In a hand at rest, its yaw, pitch and roll against its parent. */
  curl?: number[];
}

/** Parents come first. */
export function makeSkeleton(): Joint[] {
  const joints: Joint[] = [];
  /** Each link is the left side's offset, and then its curl in degrees if it has one. */
  const chain = (from: string, links: Record<string, number[]>, prefix = '', sign = 1) => {
    let parent = joints.findIndex(({ name }) => name === from);
    for (const [name, [x, y, z, yaw, pitch, roll]] of Object.entries(links)) {
      const curl = yaw === undefined ? undefined : [sign * yaw * DEGREE, pitch * DEGREE, sign * roll * DEGREE];
      parent = joints.push({ name: prefix + name, parent, offset: new Vector3(sign * x, y, z), curl }) - 1;
    }
  };
  chain('', {
    hips: [0, HIP_HEIGHT + 0.06, 0],
    spine: [0, 0.09, 0],
    chest: [0, 0.12, 0],
    upperChest: [0, 0.13, 0],
    neck: [0, 0.17, -0.01],
    head: [0, 0.1, 0.02],
    headEnd: [0, 0.16, 0],
  });
  SIDES.forEach((side, index) => {
    const limb = (from: string, links: Record<string, number[]>) => chain(from, links, side, SIGNS[index]);
    limb('hips', {
      UpperLeg: [LEGS.hip, -0.06, 0],
      LowerLeg: [0, -LEGS.length / 2, 0],
      Foot: [0, -LEGS.length / 2, 0],
      Toes: [0, LEGS.ball.y - LEGS.ankle, LEGS.ball.z],
      ToesEnd: [0, -LEGS.ball.y, LEGS.tip - LEGS.ball.z],
    });
    limb('upperChest', {
      Shoulder: [0.04, 0.12, -0.01],
      UpperArm: [0.14, -0.01, 0],
      LowerArm: [0.29, 0, 0],
      Hand: [0.25, 0, 0],
    });
    limb(`${side}Hand`, {
      ThumbMetacarpal: [0.025, -0.01, 0.022, 8, 14, 0],
      ThumbProximal: [0.03, -0.008, 0.028, 9, 3, -6],
      ThumbDistal: [0.024, -0.006, 0.022, 9, 3, -6],
      ThumbEnd: [0.021, -0.005, 0.019],
    });
    for (const [finger, { root, length, curls }] of Object.entries(FINGERS)) {
      limb(`${side}Hand`, {
        [`${finger}Proximal`]: [...root, 0, 0, -curls[0]],
        [`${finger}Intermediate`]: [0.46 * length, 0, 0, 0, 0, -curls[1]],
        [`${finger}Distal`]: [0.29 * length, 0, 0, 0, 0, -curls[2]],
        [`${finger}End`]: [0.25 * length, 0, 0],
      });
    }
  });
  return joints;
}
