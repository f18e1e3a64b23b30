// Finds the spine, the head and the arms of a biped that faces +z.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { isNamed, preferNamed } from './bone-names.ts';
import { branchOf, childrenOf, pathTo, type KnownBones, type Shape } from './limbs.ts';
import { centroid, maxBy, median, pairsOf, range } from '../maths.ts';
import { getPosition } from '../posture.ts';

/** An arm is at least this many heights to the side. A collar bone starts nearer to the middle. */
const LEAST_REACH = 0.05;

/** A blocky arm has no `elbow`, and a simple one no `wrist`. */
export interface Arm {
  /** The joint by which it hangs from the chest: a collar bone, or the `shoulder` itself. */
  root: number;
  shoulder: number;
  elbow?: number;
  wrist?: number;
  /** What holds things. */
  hand: number;
}

export interface Trunk {
  spine: number;
  chest: number;
  head: number;
  /** At -x, then +x, or none. */
  arms: Arm[];
}

const at = (shape: Shape, joint: number) => getPosition(shape.bind, joint);
const between = (shape: Shape, a: number, b: number) => Vector3.Distance(at(shape, a), at(shape, b));
const hasSkin = (shape: Shape, joint: number) => shape.vertices[joint].length > 0;

/**
 * Rigs made for animators, such as Rigify's, hang arms and face from controls and not from the spine. Each such
 * branch is given to the bone whose skin is nearest, so that it goes with the trunk whatever moves that.
 */
export function adoptLooseBones(shape: Shape, hips: readonly number[]): void {
  const { parents, vertices, height } = shape;
  const centre = centroid(hips.map((hip) => at(shape, hip)));
  const legs = new Set(hips.flatMap((hip) => [...pathTo(parents, hip), ...branchOf(parents, hip)]));
  const isFirstSkinned = (joint: number) => pathTo(parents, joint).find((each) => hasSkin(shape, each)) === joint;
  const firsts = range(parents.length).filter(isFirstSkinned);
  const top = (joint: number) => Math.max(...branchOf(parents, joint).map((each) => at(shape, each).y));
  const main = maxBy(firsts, (joint) => top(joint) - 2 * Vector3.Distance(at(shape, joint), centre));
  if (main === undefined) return;
  const loose = new Set(firsts.filter((joint) => joint !== main && !legs.has(joint)));
  const nearest = new Map([...loose].map((joint) => [joint, { parent: main, distance: Infinity }]));
  for (let joined: number | undefined = main; joined !== undefined;) {
    for (const joint of loose) {
      const [best, place] = [nearest.get(joint)!, at(shape, joint)];
      for (const parent of branchOf(parents, joined).filter((each) => !legs.has(each) || each === main)) {
        const closest = maxBy(vertices[parent], (vertex) => -Vector3.DistanceSquared(vertex, place));
        const distance = closest ? Vector3.Distance(closest, place) : Infinity;
        if (distance < best.distance) Object.assign(best, { parent, distance });
      }
    }
    joined = maxBy([...loose], (joint) => -nearest.get(joint)!.distance);
    if (joined === undefined || nearest.get(joined)!.distance > 0.1 * height) return;
    loose.delete(joined);
    parents[joined] = nearest.get(joined)!.parent;
  }
}

const countFingers = (parents: readonly number[], joint: number) =>
  childrenOf(parents, joint).filter((child) => parents.includes(child)).length;

function findWrist(shape: Shape, joints: readonly number[]): number | undefined {
  const { names, parents } = shape;
  const deep = joints.filter((joint) => joint !== joints[0] && parents[joint] !== joints[0]);
  const length = (joint: number) => between(shape, joint, parents[joint]);
  return (
    deep.find((joint) => isNamed(names[joint], 'wrist')) ??
    joints.slice(1).findLast((joint) => countFingers(parents, joint) >= 3) ??
    // Failing those, the wrist ends the two longest bones in a row.
    maxBy(deep, (joint) => Math.min(length(joint), length(parents[joint])))
  );
}

function traceArm(shape: Shape, root: number, known: KnownBones, side: string): Arm {
  const { names, parents } = shape;
  const joints = branchOf(parents, root);
  const wrist = known[`${side}Hand`] ?? findWrist(shape, joints);
  const children = wrist === undefined ? [] : childrenOf(parents, wrist);
  const palm = children.length < 3 ? 0 : median(children.map((child) => between(shape, child, wrist!)));
  // Fingers that start half an arm from their joint hang from the forearm, with no wrist between.
  const isForearm = palm > 0 && (parents[wrist!] === root || palm > between(shape, wrist!, root) / 2);
  if (isForearm && known[`${side}Hand`] === undefined && !isNamed(names[wrist!], 'wrist'))
    return { root, shoulder: parents[wrist!], elbow: wrist, hand: wrist! };
  const chain = wrist === undefined ? [] : pathTo(parents, parents[wrist]).filter((joint) => joints.includes(joint));
  while (chain.length > 2 && Math.abs(at(shape, chain[0]).x) < LEAST_REACH * shape.height) chain.shift();
  const along = (from: number, to: number): number =>
    to === from ? 0 : along(from, parents[to]) + between(shape, to, parents[to]);
  const [shoulders, elbows] = [preferNamed(names, chain, 'upperArm'), preferNamed(names, chain, 'elbow')];
  // Twist bones lie in the chain too. The arm is the longest pair of bones of about equal length.
  const pair = maxBy(pairsOf(chain), ([shoulder, elbow]) => {
    const [upper, lower] = [along(shoulder, elbow), along(elbow, wrist!)];
    const named = Number(shoulders.includes(shoulder)) + Number(elbows.includes(elbow));
    return Math.min(upper, lower) - Math.abs(upper - lower) + 0.1 * shape.height * named;
  });
  const hand = known[`${side}Hand`] ?? joints.find((joint) => isNamed(names[joint], 'hand'));
  return {
    root,
    shoulder: known[`${side}UpperArm`] ?? pair?.[0] ?? root,
    elbow: known[`${side}LowerArm`] ?? pair?.[1] ?? joints.slice(1).find((joint) => hasSkin(shape, joint)),
    wrist,
    hand: hand ?? wrist ?? joints.at(-1)!,
  };
}

/** How much a branch of the trunk is like the arm on one side. Skirts hang lower, and wings have no hand. */
function armScore(shape: Shape, root: number, sign: number, hand: number | undefined): number {
  const joints = branchOf(shape.parents, root);
  if (hand !== undefined) return joints.includes(hand) ? shape.height : -Infinity;
  const skin = joints.flatMap((joint) => shape.vertices[joint]);
  if (skin.length === 0 || sign * centroid(skin).x < LEAST_REACH * shape.height) return -Infinity;
  const origin = at(shape, root);
  const length = Vector3.Distance(
    maxBy(skin, (vertex) => Vector3.DistanceSquared(vertex, origin))!,
    origin,
  );
  return length + origin.y + (joints.some((joint) => isNamed(shape.names[joint], 'wrist')) ? shape.height : 0);
}

/** `below` is what the upper body leaves out, and `left` the sign of x on the body's left. */
export function findTrunk(shape: Shape, below: readonly number[], left: number, known: KnownBones): Trunk {
  const { names, parents, vertices } = shape;
  const lower = new Set(below.flatMap((joint) => pathTo(parents, joint)));
  const upper = range(names.length).filter((joint) => branchOf(parents, joint).some((each) => hasSkin(shape, each)));
  const hips = Math.max(...below.map((joint) => at(shape, joint).y));
  const heads = upper.filter((joint) => at(shape, joint).y > hips && isNamed(names[joint], 'head'));
  const top = (joint: number) => maxBy(vertices[joint], ({ y }) => y)?.y ?? -Infinity;
  const crown = known.head ?? heads[0] ?? maxBy(upper, (joint) => top(joint) - 2 * Math.abs(at(shape, joint).x))!;
  const full = pathTo(parents, crown);
  const path = full.filter((joint) => !lower.has(joint) || joint === crown);
  const branches = upper.filter(
    (joint) => full.includes(parents[joint]) && !full.includes(joint) && !lower.has(joint) && parents[joint] !== crown,
  );
  const sides = [-1, 1].map((sign) => {
    const side = sign === left ? 'left' : 'right';
    return { side, root: maxBy(branches, (joint) => armScore(shape, joint, sign, known[`${side}Hand`])) };
  });
  const arms = sides.every(({ root }) => root !== undefined)
    ? sides.map(({ root, side }) => traceArm(shape, root!, known, side))
    : [];
  const chest = arms.length > 0 ? parents[arms[0].root] : -1;
  const neck = path.slice(path.indexOf(chest) + 1).reverse();
  return {
    spine: known.spine ?? path[0],
    chest: known.chest ?? (path.includes(chest) ? chest : path[0]),
    head: known.head ?? heads[0] ?? maxBy(neck, (joint) => vertices[joint].length) ?? crown,
    arms,
  };
}
