// Finds the legs, wheels, spine and hands of a rig from its shape and motion. Names only settle where a hand is.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { centroid, maxBy, mean, pairsOf, range } from './maths.ts';
import { getPosition, getRotation, type Posture } from './posture.ts';
import type { ModelFile } from './read-model.ts';
import type { SampledClip } from './sample-clips.ts';

/** A rig with the vertices that each joint mostly moves. */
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
  let [floor, top] = [Infinity, -Infinity];
  for (const { positions, joints, weights } of file.surfaces) {
    for (let vertex = 0; vertex < positions.length / 3; vertex++) {
      const slot = maxBy([0, 1, 2, 3], (each) => weights[vertex * 4 + each])!;
      const position = Vector3.FromArray(positions, vertex * 3);
      vertices[joints[vertex * 4 + slot]].push(position);
      floor = Math.min(floor, position.y);
      top = Math.max(top, position.y);
    }
  }
  return { ...file, vertices, floor, height: top - floor };
}

/** From the root down to the joint. */
function pathTo(parents: readonly number[], joint: number): number[] {
  return joint < 0 ? [] : [...pathTo(parents, parents[joint]), joint];
}

/** The joint and all that hangs from it, parents first. */
export function branchOf(parents: readonly number[], joint: number): number[] {
  return [joint, ...parents.flatMap((parent, child) => (parent === joint ? branchOf(parents, child) : []))];
}

const at = (shape: Shape, joint: number) => getPosition(shape.bind, joint);
const heightOf = (shape: Shape, joint: number) => at(shape, joint).y - shape.floor;
const raiseFloor = (shape: Shape, by: number) => ({ ...shape, floor: shape.floor + by, height: shape.height - by });
const lowestVertex = (shape: Shape, joint: number) =>
  (maxBy(shape.vertices[joint], ({ y }) => -y)?.y ?? Infinity) - shape.floor;

/** A few hundred postures from all the clips. */
export function samplePostures({ clips }: ModelFile): Posture[] {
  const all = clips.flatMap((clip) => clip.frames);
  return all.filter((_, index) => index % Math.ceil(all.length / 300) === 0);
}

/** How much `joint` moves about `from`, in the axes of the joint `frame`. */
function relativeMotion(postures: readonly Posture[], joint: number, frame: number, from = frame): number {
  const seen = postures.map((posture) =>
    getPosition(posture, joint)
      .subtractInPlace(getPosition(posture, from))
      .applyRotationQuaternionInPlace(getRotation(posture, frame).conjugateInPlace()),
  );
  const centre = centroid(seen);
  return mean(seen.map((each) => Vector3.Distance(each, centre)));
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
  return [...new Set(ankles)].filter((joint) => joint >= 0);
}

/** A rig made for IK may hang its feet from the root. Such a foot is given to the shin that it never leaves. */
function adoptLooseFoot(shape: Shape, ankle: number, postures: readonly Posture[]): void {
  if (pathTo(shape.parents, ankle).some((joint) => heightOf(shape, joint) > 0.17 * shape.height)) return;
  const foot = branchOf(shape.parents, ankle);
  const isAbove = (joint: number) =>
    shape.vertices[joint].length > 0 && heightOf(shape, joint) > heightOf(shape, ankle);
  const shins = range(shape.names.length).filter((joint) => !foot.includes(joint) && isAbove(joint));
  const shin = maxBy(shins, (joint) => -relativeMotion(postures, ankle, joint));
  if (shin !== undefined) shape.parents[ankle] = shin;
}

function traceLeg(shape: Shape, ankle: number, otherAnkle: number, postures: readonly Posture[]) {
  const shared = pathTo(shape.parents, otherAnkle);
  const chain = pathTo(shape.parents, ankle).filter((joint) => !shared.includes(joint) && joint !== ankle);
  if (chain.length < 2 || shared.includes(ankle)) return undefined;
  const middle = (heightOf(shape, chain[0]) + heightOf(shape, ankle)) / 2;
  const knee = maxBy(chain.slice(1), (joint) => -Math.abs(heightOf(shape, joint) - middle))!;
  // Pelvis halves and twist bones also lie above the knee. The hip is the lowest one that swings it.
  const above = chain.slice(0, chain.indexOf(knee));
  const swings = above.map((joint) => relativeMotion(postures, knee, Math.max(0, shape.parents[joint]), joint));
  return { hip: above.findLast((_, index) => swings[index] >= 0.5 * Math.max(...swings))!, knee, ankle, chain };
}

/** Sticks and crutches reach the floor too, but by way of the arms: the legs are the like pair that joins lowest. */
function pairLegs(shape: Shape, ankles: readonly number[]): LegJoints[] {
  const postures = [shape.bind, ...samplePostures(shape)];
  for (const ankle of ankles) adoptLooseFoot(shape, ankle, postures);
  const pairs = pairsOf(ankles).flatMap(([one, other]) => {
    const legs = [traceLeg(shape, one, other, postures), traceLeg(shape, other, one, postures)];
    return legs[0] && legs[1] ? [[legs[0], legs[1]]] : [];
  });
  const top = (leg: { chain: number[] }) => Math.max(...leg.chain.map((joint) => heightOf(shape, joint)));
  const pair = maxBy(pairs, ([a, b]) => {
    const mismatch = (part: keyof LegJoints) => Math.abs(heightOf(shape, a[part]) - heightOf(shape, b[part]));
    return -top(a) - top(b) - 3 * (mismatch('hip') + mismatch('knee') + mismatch('ankle'));
  });
  return (pair ?? []).map(({ hip, knee, ankle }) => ({ hip, knee, ankle }));
}

/** The two legs, in no particular order. What the hands hold may hang below the feet, so lower floors are tried first. */
export function findLegs(shape: Shape, chosen?: readonly number[]): LegJoints[] {
  const floors = shape.names
    .map((_, joint) => lowestVertex(shape, joint))
    .filter((above) => above < 0.4 * shape.height);
  for (const above of floors.sort((a, b) => a - b)) {
    const raised = raiseFloor(shape, above);
    const legs = pairLegs(raised, chosen ?? findAnkles(raised));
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

function findHand(shape: Shape, shoulder: number): number {
  const arm = branchOf(shape.parents, shoulder);
  const named = arm.find((joint) => /hand/i.test(shape.names[joint]));
  const fingered = arm.find((joint) => shape.parents.filter((parent) => parent === joint).length >= 4);
  const long = (joint: number) => Vector3.Distance(at(shape, joint), at(shape, shape.parents[joint]));
  // Failing those, the wrist ends the two longest bones in a row.
  const wrist = maxBy(arm.slice(2), (joint) => Math.min(long(joint), long(shape.parents[joint])));
  return named ?? fingered ?? wrist ?? arm.at(-1)!;
}

/** The trunk of a rig that faces +z. `below` is what the upper body leaves out. The hands come as -x, then +x. */
export function findTrunk(shape: Shape, below: readonly number[]) {
  const joints = range(shape.names.length);
  const crown = maxBy(joints, (joint) => {
    const top = maxBy(shape.vertices[joint], ({ y }) => y);
    return top ? top.y - 2 * Math.abs(at(shape, joint).x) : -Infinity;
  })!;
  const lower = new Set(below.flatMap((joint) => pathTo(shape.parents, joint)));
  const full = pathTo(shape.parents, crown);
  const path = full.filter((joint) => !lower.has(joint) || joint === crown);
  const reach = (joint: number, sign: number) =>
    Math.max(...branchOf(shape.parents, joint).map((each) => sign * at(shape, each).x));
  const isSkinned = (joint: number) => branchOf(shape.parents, joint).some((each) => shape.vertices[each].length > 0);
  const armOf = (joint: number, sign: number) => {
    const limbs = joints.filter(
      (child) => shape.parents[child] === joint && !path.includes(child) && !lower.has(child) && isSkinned(child),
    );
    const arm = maxBy(limbs, (child) => reach(child, sign));
    return arm !== undefined && reach(arm, sign) > 0.08 * shape.height ? arm : undefined;
  };
  const chest = full.find((joint) => armOf(joint, -1) !== undefined && armOf(joint, 1) !== undefined);
  const neck = path.slice(path.indexOf(chest ?? -1) + 1);
  return {
    spine: path[0],
    chest: chest !== undefined && path.includes(chest) ? chest : path[0],
    head: maxBy(neck, (joint) => shape.vertices[joint].length) ?? crown,
    hands: chest === undefined ? [] : [-1, 1].map((sign) => findHand(shape, armOf(chest, sign)!)),
  };
}
