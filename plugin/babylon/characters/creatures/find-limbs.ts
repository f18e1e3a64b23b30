// Finds the limbs on which a body stands, from its shape alone: like pairs of chains that reach the floor.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { mapInSlices } from '../breathe.ts';
import { branchOf, pathTo } from '../rigging/limbs.ts';
import { centroid, maxBy, mean, pairsOf, range, sum } from '../maths.ts';
import { getPosition, type Marker, type Posture } from '../posture.ts';
import { boundsOf, lowestOf, poseAll, type Cloud } from './cloud.ts';
import { seenFrom } from './skeleton.ts';

/** In heights: feet are within `ON_FLOOR` of one floor, which tails and wings may hang below by up to `HANGING`. */
const ON_FLOOR = 0.07;
const HANGING = 0.25;
/** Ends that are further than this many body sizes from where they part are two limbs. Nearer, they are toes. */
const TOES = 0.16;
/** The bones of a pair differ in length by less than this share of the limb. */
const UNLIKE = 0.3;
/** A leg comes down by at least this share of its reach, and is at least this share of the longest. */
const LEAST_DROP = 0.25;
const SHORTEST = 0.3;

export interface Limb {
  /** From the trunk outward. */
  chain: number[];
  /** Where it meets the floor. */
  tip: Marker;
  /** The joints of the chain, then the tip, as it stands. */
  points: Vector3[];
  length: number;
}

/** A body as it stands. `postures` are those in which a raised foot may come down. */
export interface Stand {
  parents: readonly number[];
  cloud: Cloud;
  posture: Posture;
  postures: readonly Posture[];
}

const lengthsOf = (points: readonly Vector3[]) =>
  points.slice(1).map((point, each) => Vector3.Distance(point, points[each]));

/** A measure that suits a giraffe and a lizard alike. */
export const sizeOf = ({ x, y, z }: Vector3) => Math.sqrt(y * Math.max(x, y, z));

function tipOf({ cloud, posture, parents }: Stand, joint: number): Marker {
  const points = poseAll(
    branchOf(parents, joint).flatMap((each) => cloud[each]),
    posture,
  );
  if (points.length === 0) return { joint, offset: new Vector3() };
  const { least, size } = boundsOf(points);
  const under = centroid(points.filter(({ y }) => y <= least.y + 0.1 * size.y));
  return { joint, offset: seenFrom(posture, joint, under) };
}

/** The limbs that end in `ends`. Each is followed up to where it meets another. */
export function traceLimbs(stand: Stand, ends: readonly number[], toes = 0): Limb[] {
  const { parents, posture } = stand;
  const paths = ends.map((end) => pathTo(parents, end));
  const tips = poseAll(
    ends.map((end) => tipOf(stand, end)),
    posture,
  );
  const limbs = new Map<number, number[]>();
  paths.forEach((path, own) => {
    const isFar = (joint: number, end: number) => Vector3.Distance(getPosition(posture, joint), tips[end]) > toes;
    const fork = path.findLastIndex((joint, depth) =>
      paths.some(
        (other, end) =>
          other[depth] === joint && other[depth + 1] !== path[depth + 1] && isFar(joint, end) && isFar(joint, own),
      ),
    );
    const chain = path.slice(fork + 1);
    // Of a foot with several toes, the chain is what they share.
    if (chain.length > 0) limbs.set(chain[0], limbs.get(chain[0])?.filter((joint) => chain.includes(joint)) ?? chain);
  });
  return [...limbs.values()].map((chain) => {
    const tip = tipOf(stand, chain.at(-1)!);
    const points = [...chain.map((joint) => getPosition(posture, joint)), ...poseAll([tip], posture)];
    return { chain, tip, points, length: sum(lengthsOf(points)) };
  });
}

/** Where one side hangs from a bone of the other's pelvis, that bone is left out. */
function levelled([a, b]: Limb[]): Limb[] {
  const count = Math.max(Math.min(a.chain.length, b.chain.length), a.chain.length - 1, b.chain.length - 1);
  return [a, b].map((limb) => (count > 2 ? shorten(limb, count) : limb));
}

/** Left and right are made alike, and part at one joint. A tail or a trunk has no match. */
function pairLimbs({ parents }: Stand, limbs: readonly Limb[]): Limb[][] {
  const unlikeness = (pair: Limb[]) => {
    const [a, b] = levelled(pair);
    const [own, other] = [a, b].map(({ points }) => lengthsOf(points));
    const bones = own.length === other.length ? sum(own.map((length, each) => Math.abs(length - other[each]))) : 0;
    const whole = Math.abs(a.length - b.length) + Math.abs(a.points[0].y - b.points[0].y);
    const kin =
      (pair[0].chain.length === pair[1].chain.length ? 0 : 0.1) +
      (parents[a.chain[0]] === parents[b.chain[0]] ? 0 : 0.05);
    return (bones + whole) / Math.max(a.length, b.length) + kin;
  };
  // Legs that are all alike pair across the body, which is the shorter way.
  const cost = ([a, b]: Limb[]) => unlikeness([a, b]) + (0.02 * Vector3.Distance(a.points[0], b.points[0])) / a.length;
  const pairs: Limb[][] = [];
  const likely = pairsOf(limbs).filter((pair) => unlikeness(pair) < UNLIKE);
  for (const pair of likely.sort((a, b) => cost(a) - cost(b))) {
    if (!pairs.flat().some((limb) => pair.includes(limb))) pairs.push(pair);
  }
  return pairs.map(levelled);
}

function comesDown({ points }: Limb): boolean {
  const out = points.map((point) => point.subtract(points.at(-1)!));
  return Math.max(...out.map(({ y }) => y)) > LEAST_DROP * Math.max(...out.map((offset) => offset.length()));
}

/** The last `count` joints of a limb. */
function shorten({ chain, tip, points }: Limb, count: number): Limb {
  const kept = points.slice(-count - 1);
  return { chain: chain.slice(-count), tip, points: kept, length: sum(lengthsOf(kept)) };
}

/** The limbs that could be legs: the most that stand on any one floor. */
export async function findLimbs(stand: Stand, within = ON_FLOOR): Promise<Limb[]> {
  const { parents, cloud, posture, postures } = stand;
  const { size } = boundsOf(poseAll(cloud.flat(), posture));
  const lows = cloud.map((markers) => Math.min(...postures.map((each) => lowestOf(markers, each))));
  const branches = range(parents.length).map((joint) => branchOf(parents, joint));
  const found = await mapInSlices(range(within > HANGING ? 1 : 9), (step) => {
    const floor = Math.min(...lows) + (step / 8) * HANGING * size.y;
    const isDown = (joint: number) => lows[joint] < floor + within * size.y;
    const ends = range(parents.length).filter((joint) => isDown(joint) && !branches[joint].slice(1).some(isDown));
    const limbs = traceLimbs(stand, ends, TOES * sizeOf(size)).filter((limb) => {
      const lowest = Math.min(...branches[limb.chain[0]].map((joint) => lows[joint]));
      return lowest >= floor - 1e-3 * size.y && comesDown(limb);
    });
    const pairs = pairLimbs(stand, limbs);
    const lengths = pairs.map((pair) => mean(pair.map(({ length }) => length)));
    return pairs.filter((_, pair) => lengths[pair] > SHORTEST * Math.max(...lengths)).flat();
  });
  return maxBy(found, (limbs) => limbs.length)!;
}
