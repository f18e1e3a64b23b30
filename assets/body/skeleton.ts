import { vec, type Vector3 } from '../maths.ts';
import { CHIN_HEIGHT, type Person } from '../person.ts';

/** A joint at rest, in the figure's space. No joint is rotated at rest, and the limbs hang straight down. */
export interface Joint {
  parent?: string;
  at: Vector3;
}

/** Parents come before their children. */
export type Skeleton = Map<string, Joint>;

/** Each side's name and the sign of its x. */
export const sides = [
  ['Left', 1],
  ['Right', -1],
] as const;
export type SideName = (typeof sides)[number][0];

/** Points of the shoe, measured from the ground under the ankle. */
export const FOOT = { ankle: vec(0, 0.085, 0), heel: vec(0, 0, -0.06), ball: vec(0, 0.02, 0.125), toeLength: 0.075 };
/** From the wrist to the middle of the fist. */
export const GRIP = vec(0, -0.06, 0);
/** From the grip of a stick or a crutch to its tip. */
export const STAFF_LENGTH = 0.87;
export const CHAIR = { wheelRadius: 0.3, rimRadius: 0.26, track: 0.28, axleZ: -0.08, seatHeight: 0.48 };

/** The hands that hold a stick or a crutch. */
export function staffHands({ aid }: Person): SideName[] {
  if (aid === 'crutches') return ['Left', 'Right'];
  return aid === 'stick' ? ['Right'] : [];
}

export function makeSkeleton(person: Person): Skeleton {
  const skeleton: Skeleton = new Map();
  const add = (name: string, parent: string | undefined, at: Vector3) => skeleton.set(name, { parent, at });
  add('Root', undefined, vec(0, 0, 0));
  add('Hips', 'Root', vec(0, 0.94, 0));
  add('Spine', 'Hips', vec(0, 1.03, 0));
  add('Chest', 'Spine', vec(0, 1.19, 0));
  add('Neck', 'Chest', vec(0, 1.42, 0));
  add('Head', 'Neck', vec(0, CHIN_HEIGHT + 0.03, 0));
  for (const [side, sign] of sides) {
    const shoulder = sign * 0.19 * person.build.shoulders;
    add(`${side}Arm`, 'Chest', vec(shoulder, 1.35, 0));
    add(`${side}ForeArm`, `${side}Arm`, vec(shoulder, 1.09, 0));
    add(`${side}Hand`, `${side}ForeArm`, vec(shoulder, 0.85, 0));
    const hip = sign * 0.088 * person.build.hips;
    add(`${side}UpLeg`, 'Hips', vec(hip, 0.89, 0));
    add(`${side}Leg`, `${side}UpLeg`, vec(hip, 0.485, 0));
    add(`${side}Foot`, `${side}Leg`, FOOT.ankle.add(vec(hip, 0, 0)));
    add(`${side}Toe`, `${side}Foot`, FOOT.ball.add(vec(hip, 0, 0)));
    if (staffHands(person).includes(side)) add(`${side}Staff`, `${side}Hand`, vec(shoulder, 0.85, 0).add(GRIP));
    if (person.aid === 'wheelchair')
      add(`${side}Wheel`, 'Root', vec(sign * CHAIR.track, CHAIR.wheelRadius, CHAIR.axleZ));
  }
  return skeleton;
}
