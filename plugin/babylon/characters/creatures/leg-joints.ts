// Says which joints of a limb are its hip, knee, hock and ankle, adds those that it lacks, and finds its sole.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { branchOf } from '../rigging/limbs.ts';
import { centroid, maxBy, mean, pairsOf, scatter, sum } from '../maths.ts';
import { getPosition, locate, type Marker, type Posture } from '../posture.ts';
import type { ModelFile } from '../read-model.ts';
import type { Leg } from '../rig.ts';
import { poseAll, type Cloud } from './cloud.ts';
import type { Limb } from './find-limbs.ts';
import { addJoint } from '../rigging/stiff-legs.ts';
import { seenFrom } from './skeleton.ts';
import { allSurfaces } from '../formats/surfaces.ts';

/** A joint within this share of the leg from its tip is in the foot. */
const FOOT = 0.29;
/** So is one this near the floor, however long the foot is. */
const FLAT_FOOT = 0.1;
/** A bone over the three of a leg is its shoulder blade, if it comes down by less than this share of its length. */
const BLADE = 0.75;
/** The hip is the first joint that swings the foot this share as far as any does. Above it lie shoulder blades. */
const SWING = 0.2;
/** As shares of the leg from its tip: where an added ankle and knee go, below which the skin follows each, and how far forward the knee is put. */
const ANKLE = { at: 0.08, skin: 0.14 };
const KNEE = { at: 0.55, skin: 0.6, lead: 0.06, unseenLead: 0.18 };
/** A second bend is a hock if straightening it adds this share to the leg's reach. */
const HOCK_GAIN = 0.01;

/** The ways in which a foot's farthest points are sought. */
const CORNERS = [
  [0, -2, -1],
  [0, -1, 0],
  [0, -2, 1],
  [1, -2, 0],
  [-1, -2, 0],
  [0, 0, 1],
  [0, 0, -1],
  [0, 1, 1],
];

export type Joints = Omit<Leg, 'sole'>;

function handOverSkin(file: ModelFile, from: number, to: number, takes: (point: Vector3) => boolean): void {
  const point = new Vector3();
  for (const { positions, joints } of allSurfaces(file)) {
    joints.forEach((joint, slot) => {
      if (joint === from && takes(point.fromArray(positions, 3 * (slot >> 2)))) joints[slot] = to;
    });
  }
}

/** The one or two of `between` at which the leg bends most. */
function chooseBends(postures: readonly Posture[], hip: number, between: number[], ankle: number): number[] {
  const reach = (bends: number[]) => {
    const joints = [hip, ...bends, ankle];
    const bones = joints.slice(1).map((joint, each) => {
      return mean(
        postures.map((posture) => getPosition(posture, joint).subtract(getPosition(posture, joints[each])).length()),
      );
    });
    // Of joints in a straight line, the middle one serves best.
    return sum(bones) + 0.01 * Math.min(...bones);
  };
  const singles = between.map((joint) => [joint]);
  const [one, two] = [maxBy(singles, reach)!, maxBy(pairsOf(between), reach)];
  return two && reach(two) > (1 + HOCK_GAIN) * reach(one) ? two : one;
}

/** `file` faces +z. `postures` gives its present postures, which grow as joints are added. */
export function findJoints(file: ModelFile, { chain, tip }: Limb, postures: () => Posture[]): Joints {
  const place = (joint: number) => getPosition(file.bind, joint);
  const end = locate(file.bind, tip);
  const distance = (joint: number) => Vector3.Distance(place(joint), end);
  const length = Math.max(...chain.map(distance));
  const isLow = (joint: number) => place(joint).y - end.y < FLAT_FOOT * length;
  let ankle = chain.find((joint, depth) => distance(joint) < FOOT * length || (depth > 1 && isLow(joint)));
  const upper = chain.slice(0, ankle === undefined ? undefined : chain.indexOf(ankle));
  const swings = upper.map((joint) => {
    const offset = end.subtract(place(joint));
    const parent = Math.max(0, file.parents[joint]);
    return scatter(postures().map((posture) => seenFrom(posture, parent, locate(posture, { joint, offset }))));
  });
  const top = upper.length > 3 ? place(upper[0]).subtract(place(upper[1])) : undefined;
  const blades = top && top.y < BLADE * top.length() ? 1 : 0;
  const first = swings.findIndex((swing, each) => swing >= SWING * Math.max(...swings) && each >= blades);
  const [hip, ...between] = upper.slice(Math.max(0, Math.min(first, upper.length - 2)));
  const last = upper.at(-1)!;
  const along = (share: number) => Vector3.Lerp(end, place(last), Math.min(0.6, (share * length) / distance(last)));
  const name = file.names[last];
  // A leg of one bone is not bent. It is all foot, and is carried by a knee that is not seen.
  const stump = ankle === undefined && between.length === 0;
  if (ankle === undefined) {
    ankle = addJoint(file, `${name} ankle`, last, along(ANKLE.at));
    handOverSkin(file, last, ankle, ({ y }) => stump || y < along(ANKLE.skin).y);
  }
  if (between.length === 0) {
    const knee = addJoint(
      file,
      `${name} knee`,
      hip,
      along(KNEE.at).addInPlaceFromFloats(0, 0, (stump ? KNEE.unseenLead : KNEE.lead) * length),
    );
    handOverSkin(file, hip, knee, ({ y }) => y < along(KNEE.skin).y);
    file.parents[ankle] = knee;
    between.push(knee);
  }
  const [knee, hock] = chooseBends(postures(), hip, between, ankle);
  const bends = postures().map((posture) => {
    const [middle, foot] = [knee, ankle].map((joint) => seenFrom(posture, hip, getPosition(posture, joint)));
    return middle.subtract(foot.scale(middle.dot(foot) / foot.lengthSquared()));
  });
  const bend = centroid(bends).addInPlaceFromFloats(0, 0, 1e-3 * length);
  return { hip, knee, ...(hock !== undefined && { hock }), ankle, bend: bend.normalize() };
}

/** The thickness of the skin about a hock, which is never more than the height at which it stands. */
export function findHockRoom({ bind }: ModelFile, cloud: Cloud, { hock, ankle }: Joints): number {
  if (hock === undefined) return 0;
  const bone = getPosition(bind, ankle).subtract(getPosition(bind, hock));
  const near = cloud[hock].filter(({ offset }) => offset.dot(bone) < 0.5 * bone.lengthSquared());
  const girths = near.map(({ offset }) => offset.cross(bone).length() / bone.length());
  return Math.min(Math.max(0.15 * bone.length(), ...girths), 0.9 * getPosition(bind, hock).y);
}

/** The points of the foot that touch as it rolls and curls: its back, its middle and its front come first. */
export function findSole({ parents, bind }: ModelFile, cloud: Cloud, ankle: number): Marker[] {
  const own = branchOf(parents, ankle).flatMap((joint) => cloud[joint]);
  const markers = own.length > 0 ? own : [{ joint: ankle, offset: new Vector3() }];
  const points = poseAll(markers, bind);
  const corners = CORNERS.map(([x, y, z]) =>
    maxBy([...points.keys()], (each) => x * points[each].x + y * points[each].y + z * points[each].z)!,
  );
  return corners
    .filter((corner, each) => each < 3 || corners.indexOf(corner) === each)
    .map((corner) => markers[corner]);
}
