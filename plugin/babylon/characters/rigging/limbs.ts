// Finds the legs or the wheels of a rig from its shape and motion.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { isNamed, preferNamed } from './bone-names.ts';
import { DEGREE, maxBy, pairsOf, range, scatter, sum } from '../maths.ts';
import { getPosition, getRotation, type Posture } from '../posture.ts';
import type { ModelFile } from '../read-model.ts';
import type { SampledClip } from '../sample-clips.ts';

/** A finer mesh is measured on a sample of about so many vertices. */
const MOST_VERTICES = 12_000;
/** Bones in a row that turn by less than this are one bone, cut up to spread its twist. */
const STRAIGHT = 8 * DEGREE;

/** Joints that the game or the file has named, by the keys of the `bones` option. */
export type KnownBones = Readonly<Partial<Record<string, number>>>;

/** A rig with the vertices that each joint mostly moves, the lowest first. */
export interface Shape extends ModelFile {
  vertices: Vector3[][];
  floor: number;
  height: number;
}

export interface LegJoints {
  hip: number;
  knee: number;
  ankle: number;
}

export interface Wheel {
  joint: number;
  /** The way about which it turns as the body goes forward. */
  axis: Vector3;
  radius: number;
}

export function measureShape(file: ModelFile): Shape {
  const vertices: Vector3[][] = file.names.map(() => []);
  const skip = Math.ceil(sum(file.surfaces.map(({ positions }) => positions.length / 3)) / MOST_VERTICES);
  let [floor, top] = [Infinity, -Infinity];
  for (const { positions, joints, weights } of file.surfaces) {
    for (let vertex = 0; vertex < positions.length / 3; vertex++) {
      let slot = vertex * 4;
      for (let other = slot + 1; other < vertex * 4 + 4; other++) if (weights[other] > weights[slot]) slot = other;
      const own = vertices[joints[slot]];
      const y = positions[vertex * 3 + 1];
      if (own.length > 0 && y < own[0].y) own[0].fromArray(positions, vertex * 3);
      else if (own.length === 0) own.push(Vector3.FromArray(positions, vertex * 3));
      if (vertex % skip === 0) own.push(Vector3.FromArray(positions, vertex * 3));
      floor = Math.min(floor, y);
      top = Math.max(top, y);
    }
  }
  // A file of clips has no mesh, so its bones stand in for one.
  for (const [joint, parent] of file.surfaces.length === 0 ? file.parents.entries() : []) {
    const place = getPosition(file.bind, joint);
    if (!isInBody(file, joint)) continue;
    for (const owner of parent >= 0 && isInBody(file, parent) ? [joint, parent] : [joint]) {
      vertices[owner].push(place);
      vertices[owner].sort((a, b) => a.y - b.y);
    }
    floor = Math.min(floor, place.y);
    top = Math.max(top, place.y);
  }
  return { ...file, vertices, floor, height: top - floor };
}

/** Whether a joint hangs from the first fork, such as the hips. What carries that may stand anywhere. */
function isInBody({ parents }: ModelFile, joint: number): boolean {
  const forks = (each: number) => childrenOf(parents, each).filter((child) => parents.includes(child)).length > 1;
  return pathTo(parents, joint).some(forks);
}

/** From the root down to the joint. */
export function pathTo(parents: readonly number[], joint: number): number[] {
  const path = [];
  for (let each = joint; each >= 0; each = parents[each]) path.push(each);
  return path.reverse();
}

export function childrenOf(parents: readonly number[], joint: number): number[] {
  const children = [];
  for (let child = parents.indexOf(joint); child >= 0; child = parents.indexOf(joint, child + 1)) children.push(child);
  return children;
}

/** The joint and all that hangs from it, parents first. */
export function branchOf(parents: readonly number[], joint: number, branch: number[] = []): number[] {
  branch.push(joint);
  for (const child of childrenOf(parents, joint)) branchOf(parents, child, branch);
  return branch;
}

/** Every joint, parents first. */
export const orderOf = (parents: readonly number[]) => branchOf(parents, -1).slice(1);

const at = (shape: Shape, joint: number) => getPosition(shape.bind, joint);
const heightOf = (shape: Shape, joint: number) => at(shape, joint).y - shape.floor;
const raiseFloor = (shape: Shape, by: number) => ({ ...shape, floor: shape.floor + by, height: shape.height - by });
const lowestVertex = (shape: Shape, joint: number) => (shape.vertices[joint][0]?.y ?? Infinity) - shape.floor;

/** Postures from all the clips, evenly spread. */
export function samplePostures({ clips }: Pick<ModelFile, 'clips'>, most = 300): Posture[] {
  const all = clips.flatMap((clip) => clip.frames);
  return all.filter((_, index) => index % Math.ceil(all.length / most) === 0);
}

/** How much `joint` moves about `from`, in the axes of the joint `frame`. */
function relativeMotion(postures: readonly Posture[], joint: number, frame: number, from = frame): number {
  const seen = postures.map((posture) =>
    getPosition(posture, joint)
      .subtractInPlace(getPosition(posture, from))
      .applyRotationQuaternionInPlace(getRotation(posture, frame).conjugateInPlace()),
  );
  return scatter(seen);
}

/** The turn that a joint adds up over a clip, as an axis times an angle. */
export function spinOf({ frames }: SampledClip, joint: number): Vector3 {
  const total = new Vector3();
  for (let frame = 1; frame < frames.length; frame++) {
    const step = getRotation(frames[frame], joint).multiply(getRotation(frames[frame - 1], joint).conjugate());
    const axis = new Vector3(step.x, step.y, step.z);
    total.addInPlace(axis.normalize().scaleInPlace(2 * Math.acos(Math.min(1, Math.abs(step.w))) * Math.sign(step.w)));
  }
  return total;
}

/** Wheels touch the floor, and spin about a level axle that keeps its height. */
export function findWheels(shape: Shape): Wheel[] {
  return range(shape.names.length).flatMap((joint) => {
    if (lowestVertex(shape, joint) > 0.03 * shape.height) return [];
    const radius = heightOf(shape, joint);
    const level = shape.clips.filter(({ frames }) =>
      frames.every((frame) => Math.abs(getPosition(frame, joint).y - at(shape, joint).y) < 0.02 * shape.height),
    );
    const spins = level.map((clip) => spinOf(clip, joint));
    const spin = maxBy(spins, ({ x, z }) => Math.hypot(x, z));
    return spin && Math.hypot(spin.x, spin.z) > Math.PI ? [{ joint, axis: spin.normalize(), radius }] : [];
  });
}

/** The largest wheels, without the casters. */
export function driveWheels(wheels: readonly Wheel[]): Wheel[] {
  const largest = Math.max(...wheels.map(({ radius }) => radius));
  return wheels.filter(({ radius }) => radius > 0.9 * largest);
}

/** The joints that carry a sole, leaving out toes, which hang from another such joint. */
function findAnkles(shape: Shape): number[] {
  const soled = range(shape.names.length).filter((joint) => lowestVertex(shape, joint) < 0.04 * shape.height);
  const low = (joint: number) => heightOf(shape, joint) < 0.17 * shape.height;
  const ankles = soled.map((joint) => {
    const path = pathTo(shape.parents, joint);
    // Where the shin carries the sole, the ankle is the bone at its end.
    if (!low(joint)) return branchOf(shape.parents, joint).find(low) ?? -1;
    const isFoot = (each: number) =>
      low(each) && shape.vertices[each].length > 0 && lowestVertex(shape, each) < 0.04 * shape.height;
    return path.find((each) => isFoot(each) && path.slice(path.indexOf(each)).every(low)) ?? joint;
  });
  // Feet under a robe may have no skin, and those of a bare skeleton may rest in the air.
  const mayBeFoot = (joint: number) => low(joint) || shape.surfaces.length === 0;
  const named = range(shape.names.length).filter((joint) => mayBeFoot(joint) && isNamed(shape.names[joint], 'foot'));
  return [...new Set([...ankles, ...named])].filter((joint) => joint >= 0);
}

/** A rig made for IK may hang its feet from the root. Such a foot is given to the shin that it never leaves. */
function adoptLooseFoot(shape: Shape, ankle: number, postures: readonly Posture[]): void {
  if (pathTo(shape.parents, ankle).some((joint) => heightOf(shape, joint) > 0.17 * shape.height)) return;
  const foot = branchOf(shape.parents, ankle);
  if (foot.every((joint) => shape.vertices[joint].length === 0)) return;
  const isAbove = (joint: number) =>
    shape.vertices[joint].length > 0 && heightOf(shape, joint) > heightOf(shape, ankle) + 0.03 * shape.height;
  const shins = range(shape.names.length).filter((joint) => !foot.includes(joint) && isAbove(joint));
  const gap = (joint: number) => at(shape, joint).subtract(at(shape, ankle)).multiplyByFloats(4, 1, 4).length();
  const shin = maxBy(shins, (joint) => -relativeMotion(postures, ankle, joint) - 0.01 * gap(joint));
  if (shin !== undefined) shape.parents[ankle] = shin;
}

function traceLeg(shape: Shape, ankle: number, otherAnkle: number) {
  const { names, parents } = shape;
  const shared = pathTo(parents, otherAnkle);
  const chain = pathTo(parents, ankle).filter((joint) => !shared.includes(joint) && joint !== ankle);
  if (chain.length < 2 || shared.includes(ankle)) return undefined;
  const apart = (a: number, b: number) => at(shape, a).subtract(at(shape, b));
  const unevenness = (joint: number) => Math.abs(apart(joint, chain[0]).length() - apart(joint, ankle).length());
  const middle = maxBy(chain.slice(1), (joint) => -unevenness(joint))!;
  const knee = chain.slice(1).find((joint) => isNamed(names[joint], 'knee')) ?? middle;
  // Pelvis halves and twist bones also lie above the knee. The hip is the highest joint in line with the thigh.
  const above = chain.slice(0, chain.indexOf(knee));
  const thigh = apart(above.at(-1)!, knee).normalize();
  const isInLine = (joint: number, index: number) =>
    index === above.length - 1 ||
    apart(joint, above[index + 1])
      .normalize()
      .dot(thigh) > Math.cos(STRAIGHT);
  const inLine = above.slice(above.findLastIndex((joint, index) => !isInLine(joint, index)) + 1);
  return { hip: preferNamed(names, inLine, 'thigh')[0], knee, ankle, chain };
}

/** Sticks and crutches reach the floor too, but by way of the arms: the legs are the like pair that joins lowest. */
function pairLegs(shape: Shape, ankles: readonly number[]): LegJoints[] {
  const postures = [shape.bind, ...samplePostures(shape)];
  const jointed = new Set(
    ankles.filter((ankle) => heightOf(shape, Math.max(0, shape.parents[ankle])) > 0.17 * shape.height),
  );
  for (const ankle of ankles) adoptLooseFoot(shape, ankle, postures);
  const pairs = pairsOf(ankles).flatMap(([one, other]) => {
    const legs = [traceLeg(shape, one, other), traceLeg(shape, other, one)];
    return legs[0] && legs[1] ? [[legs[0], legs[1]]] : [];
  });
  const top = (leg: { chain: number[] }) => Math.max(...leg.chain.map((joint) => heightOf(shape, joint)));
  // A hem is as low as a foot, and a control of IK is in the same place.
  const likeness = ({ ankle }: LegJoints) =>
    0.3 * Number(isNamed(shape.names[ankle], 'foot')) +
    0.05 * Number(shape.vertices[ankle].length > 0) +
    0.01 * Number(jointed.has(ankle));
  const pair = maxBy(pairs, ([a, b]) => {
    const mismatch = (part: keyof LegJoints) => Math.abs(heightOf(shape, a[part]) - heightOf(shape, b[part]));
    const uneven = mismatch('hip') + mismatch('knee') + mismatch('ankle');
    return shape.height * (likeness(a) + likeness(b)) - top(a) - top(b) - 3 * uneven;
  });
  return (pair ?? []).map(({ hip, knee, ankle }) => ({ hip, knee, ankle }));
}

/**
 * The two legs, in no particular order. What the hands hold may hang below the feet, so each floor is tried from the
 * lowest up, to `highest` heights.
 */
export function findLegs(shape: Shape, highest: number, chosen?: readonly number[]): LegJoints[] {
  const floors = shape.names
    .map((_, joint) => lowestVertex(shape, joint))
    .filter((above) => above < highest * shape.height);
  const isNearSole = (joint: number) =>
    heightOf(shape, joint) - Math.min(...branchOf(shape.parents, joint).map((each) => lowestVertex(shape, each))) <
    0.17 * shape.height;
  for (const above of new Set(floors.sort((a, b) => a - b))) {
    const raised = raiseFloor(shape, above);
    const legs = pairLegs(raised, chosen ?? findAnkles(raised).filter(isNearSole));
    if (legs.length > 0) return legs;
  }
  return [];
}

/** The same shape, measured from its soles or the rims of its wheels. */
export function standOn(shape: Shape, supports: readonly number[]): Shape {
  const joints = supports.flatMap((joint) => branchOf(shape.parents, joint));
  const lowest = Math.min(...joints.map((joint) => lowestVertex(shape, joint)));
  return raiseFloor(shape, lowest < Infinity ? lowest : 0);
}
