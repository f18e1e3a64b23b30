// Describes a biped in the terms that all of them share, whatever pose it was bound in and however its bones are cut.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Biped } from '../rigging/biped-rig.ts';
import { branchOf, pathTo, samplePostures, type Shape } from '../rigging/limbs.ts';
import { centroid, clamp, DEGREE, maxBy, median, quantile, sum } from '../maths.ts';
import { getPosition, getRotation, locate, UP, type Marker, type Posture } from '../posture.ts';
import { centreOf, type Leg, type Rig } from '../rig.ts';
import type { Arm } from '../rigging/trunk.ts';
import { findHand, type Hand } from './fingers.ts';
import { frameOf, shortestTurn } from './frames.ts';

/** A joint that is bent by less than this, as a sine, does not show which way it hinges. */
const STRAIGHT = 0.2;
/** The weight of the rule that a limb's front faces forward in the bind pose, against the bend that is seen. */
const RULE_OF_THUMB = 0.02;
/** A hanging arm is held out by at least and at most this much. */
const SPREAD = { least: 8 * DEGREE, most: 45 * DEGREE };

/** What reaches further from the wrist than this many heights is being held. */
const LONGEST_HAND = 0.15;
/** A person's foot, in a large shoe, is up to this share of the leg. */
const LONGEST_FOOT = 0.45;
/** How steeply a foot that stands flat slopes, from the ankle to the ball. */
export const INSTEP = { least: 5 * DEGREE, usual: 29 * DEGREE, most: 42 * DEGREE };

/** Two bones and a hinge. Each `frame` is along its bone and across the hinge, in the bind pose. */
export interface Limb {
  joints: (number | undefined)[];
  frames: Quaternion[];
}

export interface HumanLeg extends Limb, Leg {
  toes?: number;
  length: number;
  /** The share of a person's pitch of the foot that it can take: a foot as long as its leg would fold the knee. */
  roll: number;
  /** The frame of the foot when it stands flat: toward the toes, and level. */
  flat: Quaternion;
}

export interface HumanArm extends Limb, Arm {
  /** The joints between the chest and the shoulder. */
  collar: number[];
  digits?: Hand;
  /** The far ends of what it holds, such as a staff, if that is long. */
  held: Marker[];
}

/** The joints of a chain, and how far along it, from 0 to 1, each one's bone lies. */
export interface Chain {
  joints: number[];
  places: number[];
}

export interface Humanoid {
  rig: Rig;
  /** From the pelvis to the chest, and from there to the head. */
  back: Chain;
  neck: Chain;
  /** At -x, then +x. */
  legs: HumanLeg[];
  arms: HumanArm[];
  /** The angle at which an arm hangs clear of the body. */
  spread: number;
  /** The ankles' height when it stands flat, in its clips. */
  standsAt: number;
}

const between = (posture: Posture, from: number, to: number) =>
  getPosition(posture, to).subtractInPlace(getPosition(posture, from));

/** `bends` is the way in which the lower bone swings, if the limb is bound as most are. */
export function measureLimb(
  shape: Pick<Shape, 'bind' | 'parents' | 'vertices' | 'clips'>,
  joints: Limb['joints'],
  bends: Vector3,
): Limb {
  const { bind, parents, vertices } = shape;
  const [top, middle, end] = joints as [number, number | undefined, number | undefined];
  const toSkin = (joint: number) => {
    const skin = branchOf(parents, joint).flatMap((each) => vertices[each]);
    return skin.length > 0 ? centroid(skin).subtract(getPosition(bind, joint)) : between(bind, parents[joint], joint);
  };
  const upper = (middle === undefined ? toSkin(top) : between(bind, top, middle)).normalize();
  const lower = (
    middle === undefined ? upper : end === undefined ? toSkin(middle) : between(bind, middle, end)
  ).normalize();
  const hinge = upper.cross(bends).scale(RULE_OF_THUMB);
  for (const postures of middle === undefined ? [] : [[bind], samplePostures(shape)]) {
    for (const posture of postures) {
      const relative = getRotation(posture, top).conjugate().multiply(getRotation(posture, middle!));
      const seen = upper.cross(lower.applyRotationQuaternion(relative));
      hinge.addInPlace(seen.scale(Math.max(0, seen.length() - STRAIGHT) / postures.length));
    }
  }
  if (hinge.length() < 1e-3) hinge.set(1, 0, 0);
  const frame = frameOf(upper, hinge);
  return { joints, frames: [frame, shortestTurn(upper, lower).multiply(frame)] };
}

/** For each clip in which it stands, the postures in which this ankle is at its lowest. */
function stancesOf({ clips }: Shape, rig: Rig, { hip, ankle }: Leg): Posture[][] {
  const height = (posture: Posture) => getPosition(posture, ankle).y;
  const length = between(rig.bind, ankle, hip).length();
  const stands = (posture: Posture) =>
    between(posture, ankle, hip).y > 0.5 * length &&
    between(posture, hip, rig.head).normalize().y > 0.5 &&
    rig.legs.every((leg) => getPosition(posture, leg.ankle).y > height(posture) - 0.03 * length);
  return clips
    .map(({ frames }) => frames.filter((_, index) => index % Math.ceil(frames.length / 120) === 0).filter(stands))
    .filter((postures) => postures.length > 0)
    .map((postures) => {
      const low = quantile(postures.map(height), 0.4);
      return postures.filter((posture) => height(posture) <= low);
    });
}

/** What is up for a foot, as it rests: what was up as it stood in the clips, unless it stood on tiptoe in them. */
function findFootUp(ankle: number, instep: Vector3, stances: readonly Posture[]): Vector3 {
  const ups = stances.map((posture) => UP.applyRotationQuaternion(getRotation(posture, ankle).conjugate()));
  const [x, y, z] = (['x', 'y', 'z'] as const).map((axis) => median(ups.map((up) => up[axis])));
  const seen = ups.length > 0 ? new Vector3(x, y, z).normalize() : UP;
  const slope = Math.asin(-instep.dot(seen));
  if (instep.length() === 0 || (slope > INSTEP.least && slope < INSTEP.most)) return seen;
  const square = UP.subtract(instep.scale(instep.y)).normalize();
  return square.scale(Math.cos(INSTEP.usual)).subtract(instep.scale(Math.sin(INSTEP.usual)));
}

function measureLeg(shape: Shape, leg: Leg, stances: Posture[]): HumanLeg {
  const { bind, parents, vertices, surfaces } = shape;
  const { hip, knee, ankle } = leg;
  const foot = branchOf(parents, ankle).filter((joint) => joint !== ankle && vertices[joint].length > 0);
  const tip = maxBy(foot, (joint) => between(bind, ankle, joint).length());
  const reach = tip === undefined ? Vector3.Zero() : between(bind, ankle, tip);
  const toes = pathTo(parents, tip ?? -1).find(
    (joint) => foot.includes(joint) && between(bind, ankle, joint).length() > 0.4 * reach.length(),
  );
  // A mesh is bound standing flat. A bare skeleton may rest in any pose.
  const up = surfaces.length > 0 ? UP : findFootUp(ankle, between(bind, ankle, toes ?? ankle).normalize(), stances);
  const ahead = reach.z > 0.5 * reach.length() ? reach.clone() : new Vector3(0, 0, 1);
  ahead.subtractInPlace(up.scale(ahead.dot(up))).normalize();
  const length = between(bind, hip, knee).length() + between(bind, knee, ankle).length();
  return {
    ...leg,
    ...measureLimb(shape, [hip, knee, ankle], ahead.negate()),
    toes,
    length,
    roll: Math.min(1, (LONGEST_FOOT * length) / Vector3.Distance(locate(bind, leg.sole[0]), locate(bind, leg.sole[2]))),
    flat: frameOf(ahead, up.cross(ahead)),
  };
}

function findHeld({ parents, bind, vertices, height }: Shape, wrist: number): Marker[] {
  const origin = getPosition(bind, wrist);
  const ends = branchOf(parents, wrist).flatMap((joint) =>
    (['x', 'y', 'z'] as const).flatMap((axis) =>
      [-1, 1].map((sign) => ({ joint, end: maxBy(vertices[joint], (vertex) => sign * vertex[axis]) })),
    ),
  );
  return ends
    .filter(({ end }) => end && Vector3.Distance(end, origin) > LONGEST_HAND * height)
    .map(({ joint, end }) => ({ joint, offset: end!.subtract(getPosition(bind, joint)) }));
}

function measureArm(shape: Shape, arm: Arm): HumanArm {
  const { root, shoulder, elbow, wrist } = arm;
  const path = pathTo(shape.parents, shoulder);
  return {
    ...arm,
    ...measureLimb(shape, [shoulder, elbow, wrist], new Vector3(0, 0, 1)),
    collar: path.slice(path.indexOf(root), -1),
    held: wrist === undefined ? [] : findHeld(shape, wrist),
    digits: wrist === undefined ? undefined : findHand(shape, wrist),
  };
}

/** A bone counts as lying at its middle. The first joint and the last are the chain's two ends. */
function measureChain({ bind }: Rig, joints: number[], start: Vector3): Chain {
  const points = [start, ...joints.slice(1).map((joint) => getPosition(bind, joint))];
  const lengths = points.slice(1).map((point, index) => Vector3.Distance(point, points[index]) + 1e-6);
  const last = lengths.at(-1) ?? 1;
  const middles = joints.map((_, index) => sum(lengths.slice(0, index)) + (lengths[index] ?? last) / 2);
  return { joints, places: middles.map((middle) => (middle - middles[0]) / (middles.at(-1)! - middles[0] || 1)) };
}

/** The angle from the vertical at which the arm passes outside the belly and the hips. */
function measureSpread(shape: Shape, rig: Rig, back: readonly number[], arm: HumanArm | undefined): number {
  if (arm?.wrist === undefined || arm.elbow === undefined || shape.surfaces.length === 0) return SPREAD.least;
  const [shoulder, elbow, wrist] = [arm.shoulder, arm.elbow, arm.wrist].map((joint) => getPosition(shape.bind, joint));
  const length = Vector3.Distance(shoulder, elbow) + Vector3.Distance(elbow, wrist);
  const axis = wrist.subtract(elbow).normalize();
  const forearm = pathTo(shape.parents, arm.wrist).slice(pathTo(shape.parents, arm.elbow).length - 1, -1);
  const thickness = median(
    forearm.flatMap((joint) => shape.vertices[joint]).map((vertex) => vertex.subtract(elbow).cross(axis).length()),
  );
  const angles = [...back, ...rig.legs.map((leg) => leg.hip)]
    .flatMap((joint) => shape.vertices[joint])
    .filter(({ x, y }) => x * shoulder.x > 0 && shoulder.y - y > 0.5 * length && shoulder.y - y < 1.1 * length)
    .map(({ x, y }) => Math.atan2(Math.abs(x) + thickness - Math.abs(shoulder.x), shoulder.y - y));
  return clamp(quantile(angles, 0.97), SPREAD.least, SPREAD.most);
}

export function describeHumanoid({ rig, shape, arms: found }: Biped): Humanoid {
  const sorted = rig.legs.toSorted((a, b) => between(rig.bind, b.hip, a.hip).x);
  const stances = sorted.map((leg) => stancesOf(shape, rig, leg));
  const heights = sorted.flatMap(({ ankle }, side) =>
    stances[side].map((postures) => median(postures.map((posture) => getPosition(posture, ankle).y))),
  );
  const toHead = pathTo(rig.parents, rig.head);
  const spine = Math.max(0, toHead.indexOf(rig.spine));
  const chest = Math.max(spine, toHead.indexOf(rig.chest));
  // The pelvis is what the thighs hang from, which is not always what the spine does.
  const toHip = pathTo(rig.parents, sorted[0].hip);
  const pelvis = toHip.findLast((joint) => rig.branches[joint].includes(sorted[1].hip)) ?? toHead[0];
  const isHigh = getPosition(rig.bind, pelvis).y > 0.5 * rig.legLength;
  const back = [...new Set([isHigh ? pelvis : toHead[spine], ...toHead.slice(spine, chest + 1)])];
  const arms = found.map((arm) => measureArm(shape, arm));
  return {
    rig,
    back: measureChain(rig, back, centreOf(rig, rig.bind)),
    neck: measureChain(rig, toHead.slice(chest), getPosition(rig.bind, toHead[chest])),
    legs: sorted.map((leg, side) => measureLeg(shape, leg, stances[side].flat())),
    arms,
    spread: measureSpread(shape, rig, back, arms[0]),
    standsAt: heights.length > 0 ? quantile(heights, 0.3) : getPosition(rig.bind, sorted[0].ankle).y,
  };
}
