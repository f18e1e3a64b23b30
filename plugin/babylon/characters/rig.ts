// A character's skeleton in model space (metres, standing on the origin, facing +z), with its parts named.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { driveWheels, type LegJoints, type Wheel } from './rigging/limbs.ts';
import type { Arm } from './rigging/trunk.ts';
import { centroid, quantile } from './maths.ts';
import type { Axis, BodyKind } from './options.ts';
import { getPosition, locate, type Marker, type Posture } from './posture.ts';

export interface Leg extends LegJoints {
  /** The heel, the ball and the tip of the toes. A paw, which may curl right over, has more points after them. */
  sole: Marker[];
  /** A second bend, between the knee and the ankle, as in a dog's hind leg. */
  hock?: number;
  /** The least height of the hock over the sole, m, at which its skin is clear of the ground. */
  hockRoom?: number;
  /** The way that the knee points in the bind pose. Left out, it is forward. */
  bend?: Vector3;
}

/** What is known of a body that is not a person's. Lengths are in metres. */
export interface Creature {
  /** Nose to tail, and from its spine to its side. */
  length: number;
  halfWidth: number;
  hovers: boolean;
  /** Whether anything of it lands on the ground as it goes. */
  footsteps: boolean;
  /** The fastest that its legs can carry it, m/s, once its gaits are known. */
  topSpeed?: number;
  /** For a body without legs: its middle, and some points of its skin. */
  centre?: Marker;
  skin: Marker[];
}

export interface Rig {
  kind: BodyKind;
  names: string[];
  parents: number[];
  /** Every joint, parents first. */
  order: number[];
  /** For each joint, itself and all that hangs from it. */
  branches: number[][];
  bind: Posture;
  height: number;
  /** The hips' height when standing, m: the measure of all lengths that depend on the body. */
  legLength: number;
  /** The sign of x on the body's left. */
  left: number;
  /** In pairs from the back, the left before the right. Someone on wheels has none. */
  legs: Leg[];
  /** Whether its knees and ankles were added here. */
  stiff: boolean;
  wheels: Wheel[];
  creature?: Creature;
  spine: number;
  chest: number;
  head: number;
  /** Left, then right, where they were found. */
  hands: number[];
  /** A biped's: at -x, then +x, or none. */
  arms?: Arm[];
  /** What was found of the file: metres in one of its units, and the way it faces. */
  scale: number;
  forward: Axis;
}

const point = new Vector3();

/** The height of the lowest point of a sole. */
export function soleHeight(posture: Posture, leg: Leg): number {
  let lowest = Infinity;
  for (const marker of leg.sole) lowest = Math.min(lowest, locate(posture, marker, point).y);
  return lowest;
}

export const lowestSole = (rig: Rig, posture: Posture) => Math.min(...rig.legs.map((leg) => soleHeight(posture, leg)));

/** The height of a clip's floor, taken as that which the soles dip under in `share` of its frames. */
export function floorHeight(rig: Rig, frames: readonly Posture[], share: number): number {
  const heights = frames.map((frame) => lowestSole(rig, frame));
  return quantile(heights, share);
}

/** The point midway between the hips, or between the wheels. */
export function centreOf(body: { legs: LegJoints[]; wheels: Wheel[]; creature?: Creature }, posture: Posture): Vector3 {
  const { legs, wheels, creature } = body;
  if (creature?.centre) return locate(posture, creature.centre);
  const joints = [...legs.map((leg) => leg.hip), ...driveWheels(wheels).map((wheel) => wheel.joint)];
  return centroid(joints.map((joint) => getPosition(posture, joint)));
}

export const listBones = (names: readonly string[]) => `The bones are: ${names.slice(1).join(', ')}.`;

export function findJoint(names: readonly string[], name: string): number {
  const joint = names.indexOf(name);
  if (joint < 0) throw new Error(`There is no bone named "${name}". ${listBones(names)}`);
  return joint;
}
