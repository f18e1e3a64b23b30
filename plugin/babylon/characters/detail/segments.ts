// Divides a body into the few segments that move as wholes. It knows nothing of anatomy: those joints' skins are joined
// that take up least more room together than apart, over the poses of a walk and a run.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { breathe } from '../breathe.ts';
import type { ClipSet } from '../gait/clip-set.ts';
import { maxBy, pairsOf, range } from '../maths.ts';
import { getPosition, getRotation, JOINT, SCALE, type Posture } from '../posture.ts';
import type { Sample } from './samples.ts';

/** So many joints are weighed against each other. The skin of smaller ones first joins the nearest of them. */
const MOST_CANDIDATES = 40;
const POSES = 7;
/** How much it counts against joining two segments that they move apart, as the legs do. */
const FLEX = 0.6;
/** A segment's room is judged from no more than so many of its points. */
const MOST_POINTS = 48;
/** Nothing counts as thinner than this share of the height. */
const LEAST_THICKNESS = 0.01;

/** For each pose: the weight of the points, and their sums of x, y, z, xx, yy, zz, xy, yz and zx. */
type Moments = Float64Array;
const MOMENTS = 10;
const means = new Float64Array(MOMENTS);

interface Segment {
  samples: Sample[];
  moments: Moments;
  room: number;
}

/** The bind pose, since clips may spread the limbs, and some from all over the gaits. */
function choosePoses({ rig, rows, sideRows, idle }: ClipSet): Posture[] {
  const size = rig.bind.length;
  const gaitRows = Math.min(idle.row, ...sideRows.filter((row) => row > 0));
  const chosen = range(POSES - 1).map((index) => Math.floor(gaitRows * ((0.3 + 0.618 * index) % 1)));
  return [rig.bind, ...chosen.map((row) => rows.subarray(row * size, (row + 1) * size))];
}

function measureMoments(samples: readonly Sample[], poses: readonly Posture[]): Moments {
  const moments = new Float64Array(MOMENTS * poses.length);
  const [point, origin, turn] = [new Vector3(), new Vector3(), new Quaternion()];
  const count = Math.min(samples.length, MOST_POINTS);
  for (let index = 0; index < count; index++) {
    const { values, joint } = samples[Math.floor((index * samples.length) / count)];
    poses.forEach((pose, which) => {
      point.fromArray(values).subtractInPlace(getPosition(poses[0], joint, origin));
      point.applyRotationQuaternionInPlace(getRotation(pose, joint, turn)).scaleInPlace(pose[joint * JOINT + SCALE]);
      const { x, y, z } = point.addInPlace(getPosition(pose, joint, origin));
      const terms = [1, x, y, z, x * x, y * y, z * z, x * y, y * z, z * x];
      for (let i = 0; i < MOMENTS; i++) moments[which * MOMENTS + i] += (terms[i] * samples.length) / count;
    });
  }
  return moments;
}

/** In proportion to the surface of the box that fits the points of `a` and `b`, which is what it covers on screen. */
function measureRoom(a: Moments, b: Moments, floor: number): number {
  let room = 0;
  for (let at = 0; at < a.length; at += MOMENTS) {
    for (let i = 1; i < MOMENTS; i++) means[i] = (a[at + i] + b[at + i]) / (a[at] + b[at]);
    const [x, y, z] = [means[1], means[2], means[3]];
    const [xx, yy, zz] = [means[4] - x * x + floor, means[5] - y * y + floor, means[6] - z * z + floor];
    const [xy, yz, zx] = [means[7] - x * y, means[8] - y * z, means[9] - z * x];
    room += Math.sqrt(Math.max(0, xx * yy + yy * zz + zz * xx - xy * xy - yz * yz - zx * zx));
  }
  return room;
}

/** How much the line between two segments turns and stretches from pose to pose, times their width. */
function measureFlex(a: Moments, b: Moments): number {
  let flex = 0;
  for (let at = 2 * MOMENTS; at < a.length; at += MOMENTS) {
    let moved = 0;
    for (let i = 1; i < 4; i++)
      moved += ((a[at + i] - a[MOMENTS + i]) / a[0] - (b[at + i] - b[MOMENTS + i]) / b[0]) ** 2;
    flex += Math.sqrt(moved);
  }
  return flex * Math.sqrt((Math.min(measureRoom(a, a, 0), measureRoom(b, b, 0)) * MOMENTS) / a.length);
}

function groupByJoint(samples: readonly Sample[], bind: Posture): Sample[][] {
  const byJoint: Sample[][] = [];
  for (const sample of samples) (byJoint[sample.joint] ??= []).push(sample);
  const groups = byJoint.filter(Boolean).sort((a, b) => b.length - a.length);
  const placeOf = (group: Sample[]) => getPosition(bind, group[0].joint);
  for (const small of groups.splice(MOST_CANDIDATES)) {
    maxBy(groups, (group) => -Vector3.DistanceSquared(placeOf(group), placeOf(small)))!.push(...small);
  }
  return groups;
}

export async function findSegments(samples: readonly Sample[], clipSet: ClipSet, most: number): Promise<Sample[][]> {
  const poses = choosePoses(clipSet);
  const floor = (LEAST_THICKNESS * clipSet.rig.height) ** 2;
  let segments: Segment[] = [];
  for (const group of groupByJoint(samples, clipSet.rig.bind)) {
    await breathe();
    const moments = measureMoments(group, poses);
    segments.push({ samples: group, moments, room: measureRoom(moments, moments, floor) });
  }
  const pairOf = (one: Segment, other: Segment) => {
    const room = measureRoom(one.moments, other.moments, floor);
    const cost = room - Math.max(one.room, other.room) + FLEX * measureFlex(one.moments, other.moments);
    return { one, other, room, cost };
  };
  let pairs = pairsOf(segments).map(([one, other]) => pairOf(one, other));
  while (segments.length > most) {
    await breathe();
    const { one, other, room } = maxBy(pairs, ({ cost }) => -cost) ?? pairs[0];
    const moments = one.moments.map((value, at) => value + other.moments[at]);
    const joined = { samples: one.samples.concat(other.samples), moments, room };
    segments = segments.filter((segment) => segment !== one && segment !== other);
    pairs = pairs.filter((pair) => segments.includes(pair.one) && segments.includes(pair.other));
    pairs.push(...segments.map((segment) => pairOf(segment, joined)));
    segments.push(joined);
  }
  return segments.map((segment) => segment.samples);
}
