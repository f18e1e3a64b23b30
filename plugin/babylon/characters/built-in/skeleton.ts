// The body that the built-in clips are made on: an adult 1.75 m tall in a T pose, with VRM 1's names for its joints.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { LEG_LENGTH } from './curves.ts';
import { SIGNS, type Legs } from './stride.ts';

export const LEGS: Legs = {
  hip: 0.088,
  length: LEG_LENGTH,
  ankle: 0.08,
  heel: -0.055,
  ball: new Vector3(0, 0.02, 0.13),
  tip: 0.195,
};
const HIP_HEIGHT = LEGS.ankle + LEGS.length;
export const SIDES = ['left', 'right'];

/** Each finger's root from the wrist, outward and ahead, and its length. */
const FINGERS = {
  Index: [0.092, 0.028, 0.088],
  Middle: [0.094, 0.007, 0.096],
  Ring: [0.089, -0.013, 0.09],
  Little: [0.081, -0.031, 0.072],
};

export interface Joint {
  name: string;
  parent: number;
  /** From its parent. */
  offset: Vector3;
}

/** Parents come first. */
export function makeSkeleton(): Joint[] {
  const joints: Joint[] = [];
  const chain = (from: string, links: Record<string, number[]>, prefix = '', sign = 1) => {
    let parent = joints.findIndex(({ name }) => name === from);
    for (const [name, [x, y, z]] of Object.entries(links))
      parent = joints.push({ name: prefix + name, parent, offset: new Vector3(sign * x, y, z) }) - 1;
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
      ThumbMetacarpal: [0.025, -0.01, 0.022],
      ThumbProximal: [0.03, -0.008, 0.028],
      ThumbDistal: [0.024, -0.006, 0.022],
      ThumbEnd: [0.021, -0.005, 0.019],
    });
    for (const [finger, [out, ahead, length]] of Object.entries(FINGERS)) {
      limb(`${side}Hand`, {
        [`${finger}Proximal`]: [out, 0, ahead],
        [`${finger}Intermediate`]: [0.46 * length, 0, 0],
        [`${finger}Distal`]: [0.29 * length, 0, 0],
        [`${finger}End`]: [0.25 * length, 0, 0],
      });
    }
  });
  return joints;
}
