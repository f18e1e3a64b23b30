// Pairs the joints of two humanoids. Each pair has an offset: the turn that lays the target's bone, in its bind pose,
// as the source's lies in its own. So a T pose drives an A pose, and the bones' own axes never matter.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { DEGREE } from '../maths.ts';
import type { Finger, Hand } from './fingers.ts';
import { shortestTurn, turnBetween } from './frames.ts';
import type { Chain, HumanArm, HumanLeg, Humanoid, Limb } from './humanoid.ts';

/** A collar bone rises by about this share of the arm's rise (the scapulohumeral rhythm), and is bound so. */
const COLLAR_SHARE = 0.1;
/** How far the three bones of a finger at rest are bent from the line of the palm. */
const RELAXED = [20 * DEGREE, 50 * DEGREE, 65 * DEGREE];

/** A joint turns as the source's joint `from` does, or by `weight` as `to` does, after its `offset`. */
export interface Link {
  from: number;
  to: number;
  weight: number;
  offset: Quaternion;
}

/** By the target's joint. One with no link goes with its parent. */
export type BoneMap = (Link | undefined)[];

const link = (from: number, offset = Quaternion.Identity()): Link => ({ from, to: from, weight: 0, offset });

/** Spines of different lengths bend alike when each bone takes the turn of its place along the other. */
function mapChain(map: BoneMap, source: Chain, target: Chain): void {
  target.joints.forEach((joint, index) => {
    const place = target.places[index];
    const to = Math.max(
      0,
      source.places.findIndex((each) => each >= place),
    );
    const from = Math.max(0, to - 1);
    const weight = to === from ? 0 : (place - source.places[from]) / (source.places[to] - source.places[from]);
    map[joint] ??= { ...link(source.joints[from]), to: source.joints[to], weight };
  });
}

function mapLimb(map: BoneMap, source: Limb, target: Limb): void {
  for (const bone of [0, 1]) {
    const joint = target.joints[bone];
    const from = source.joints[bone] ?? source.joints[0]!;
    if (joint !== undefined) map[joint] = link(from, turnBetween(target.frames[bone], source.frames[bone]));
  }
}

function mapLeg(map: BoneMap, source: HumanLeg, target: HumanLeg): void {
  mapLimb(map, source, target);
  const offset = turnBetween(target.flat, source.flat);
  map[target.ankle] = link(source.ankle, offset);
  if (target.toes !== undefined)
    map[target.toes] = {
      from: source.ankle,
      to: source.toes ?? source.ankle,
      weight: target.roll / Math.max(target.roll, source.roll),
      offset,
    };
}

function mapFinger(map: BoneMap, source: Finger, target: Finger, inPalm: Quaternion): void {
  let offset = inPalm;
  target.joints.forEach((joint, index) => {
    const bone = Math.min(index, source.joints.length - 1);
    offset = shortestTurn(target.directions[index].applyRotationQuaternion(offset), source.directions[bone]).multiply(
      offset,
    );
    map[joint] = link(source.joints[bone], offset);
  });
}

/** Fingers that the clips do not have are curled a little, since a bind pose holds them stiff and spread. */
function relaxFingers(map: BoneMap, { fingers, frame }: Hand, { from, offset }: Link, side: number): void {
  const bent = RELAXED.map((angle) => new Vector3(0, side * Math.sin(angle), Math.cos(angle)));
  const directions = bent.map((each) => each.applyRotationQuaternion(offset.multiply(frame)));
  for (const finger of fingers) mapFinger(map, { joints: [from, from, from], directions }, finger, offset);
}

function mapArm(map: BoneMap, source: HumanArm, target: HumanArm, chest: number, side: number): void {
  mapLimb(map, source, target);
  const rise = Quaternion.Slerp(Quaternion.Identity(), map[target.shoulder]!.offset, COLLAR_SHARE);
  for (const joint of target.collar) map[joint] = link(source.collar.at(-1) ?? chest, rise);
  if (target.wrist === undefined) return;
  const forearm = map[target.elbow ?? target.shoulder]!;
  // Motion capture often has a thumb and one finger, which hold only noise.
  const [from, to] = [source.digits?.fingers.length === 1 ? undefined : source.digits, target.digits];
  const wrist = link(source.wrist ?? forearm.from, from && to ? turnBetween(to.frame, from.frame) : forearm.offset);
  map[target.wrist] = wrist;
  if (!to) return;
  if (!from) return relaxFingers(map, to, wrist, side);
  mapFinger(map, from.thumb, to.thumb, wrist.offset);
  to.fingers.forEach((finger, index) => {
    const like = Math.round((index * (from.fingers.length - 1)) / Math.max(1, to.fingers.length - 1));
    mapFinger(map, from.fingers[like], finger, wrist.offset);
  });
}

export function mapBones(source: Humanoid, target: Humanoid): BoneMap {
  const map: BoneMap = [];
  mapChain(map, source.back, target.back);
  mapChain(map, source.neck, target.neck);
  target.legs.forEach((leg, side) => mapLeg(map, source.legs[side], leg));
  target.arms.forEach((arm, side) => {
    if (source.arms[side]) mapArm(map, source.arms[side], arm, source.rig.chest, 2 * side - 1);
    else {
      const along = new Vector3(0, 0, 1).applyRotationQuaternion(arm.frames[0]);
      const hanging = new Vector3((2 * side - 1) * Math.tan(source.spread), -1, 0);
      map[arm.shoulder] = link(source.rig.chest, shortestTurn(along, hanging));
    }
  });
  return map;
}
