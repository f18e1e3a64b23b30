// Gives joints and weights to a creature that moves by morph targets alone, so that all later stages take it as skinned.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { breathe, mapInSlices } from '../breathe.ts';
import { maxBy, pickEvenly, range, spread } from '../maths.ts';
import { alignTo, getPosition, JOINT, locate, SCALE, X, type Posture } from '../posture.ts';
import type { SampledClip } from '../sample-clips.ts';
import { fitMotions, listSlots, MOTION, moved, TURN, weightFitter, type Cloud } from './rigid-fit.ts';
import { allSurfaces, applyMorph, type Surface } from './surfaces.ts';

const MOST_JOINTS = 48;
/** The joints are found from so many points and frames, and then fitted to all. */
const MOST_POINTS = 1500;
const MOST_FRAMES = 24;
/** Rounds in which each point has one joint, rounds in which it has four, and sweeps of the joints in those. */
const ROUNDS = { rigid: 3, blended: 4, sweeps: 3 };

interface Body {
  names: string[];
  parents: number[];
  bind: Posture;
  surfaces: Surface[];
  coarser?: Surface[][];
  clips: SampledClip[];
}

/** Where the file has a surface's vertices at a frame. Each hangs from one node, which may move too. */
function poseSurface(surface: Surface, bind: Posture, clip: SampledClip, frame: number): Float32Array {
  const positions = surface.positions.slice();
  for (const morph of surface.morphs ?? []) {
    const weight = clip.morphs?.[morph.name]?.[frame] ?? morph.weight;
    applyMorph({ positions, normals: surface.normals }, { ...morph, normals: undefined }, weight - morph.weight);
  }
  const marker = { joint: surface.joints[0], offset: new Vector3() };
  const [origin, point] = [getPosition(bind, marker.joint), new Vector3()];
  for (let at = 0; at < positions.length; at += 3) {
    marker.offset.fromArray(positions, at).subtractInPlace(origin);
    locate(clip.frames[frame], marker, point).toArray(positions, at);
  }
  return positions;
}

/** Gives each point to the nearest of `count` seeds, each as far from the earlier ones as can be, over all poses. */
async function cluster(cloud: Cloud, poses: Float32Array[], count: number): Promise<void> {
  const points = range(cloud.rest.length / 3);
  const nearest = points.map(() => Infinity);
  for (let joint = 0; joint < count; joint++) {
    await breathe();
    const seed = maxBy(points, (point) => nearest[point])!;
    for (const point of points) {
      let distance = 0;
      for (const pose of poses) {
        for (let axis = 0; axis < 3; axis++) distance += (pose[point * 3 + axis] - pose[seed * 3 + axis]) ** 2;
      }
      if (distance >= nearest[point]) continue;
      [nearest[point], cloud.joints[point * 4], cloud.weights[point * 4]] = [distance, joint, 1];
    }
  }
}

function centresOf({ rest, weights }: Cloud, slots: number[][]): Float32Array {
  const centres = new Float32Array(slots.length * 3);
  slots.forEach((own, joint) => {
    const total = own.reduce((sum, slot) => sum + weights[slot], 0);
    for (const slot of own) {
      for (let axis = 0; axis < 3; axis++)
        centres[joint * 3 + axis] += (rest[(slot >> 2) * 3 + axis] * weights[slot]) / total;
    }
  });
  return centres;
}

async function fitWeights(cloud: Cloud, poses: Float32Array[], fit: ReturnType<typeof weightFitter>): Promise<void> {
  for (let point = 0; point < cloud.rest.length / 3; point++) {
    if (point % 32 === 0) await breathe();
    fit(cloud, poses, point);
  }
}

/** The joints that are in use after each round, with their motions. One that has lost all its points is dropped. */
async function decompose(cloud: Cloud, poses: Float32Array[]) {
  await cluster(cloud, poses, Math.min(cloud.rest.length / 3, MOST_JOINTS));
  for (let round = 0; ; round++) {
    const slots = listSlots(cloud, MOST_JOINTS).filter((own) => own.length > 0);
    const sweeps = round > ROUNDS.rigid ? ROUNDS.sweeps : 0;
    const motions = await mapInSlices(poses, (pose) => fitMotions(cloud, slots, pose, sweeps));
    const centres = centresOf(cloud, slots);
    if (round === ROUNDS.rigid + ROUNDS.blended) return { slots, motions, centres };
    await fitWeights(cloud, poses, weightFitter(motions, centres, round < ROUNDS.rigid ? 1 : 4));
  }
}

/** Joint 0 is a root that stays still. With no `motions`, this is the bind pose. */
function toPosture(centres: Float32Array, motions?: Float64Array): Posture {
  const posture = new Float32Array((centres.length / 3 + 1) * JOINT);
  for (let at = 0; at < posture.length; at += JOINT) posture[at + 3] = posture[at + SCALE] = 1;
  for (let joint = 0, at = JOINT, m = 0; at < posture.length; joint++, at += JOINT, m += MOTION) {
    if (motions) posture.set(motions.subarray(m + TURN, m + MOTION), at);
    for (let axis = 0; axis < 3; axis++) {
      posture[at + X + axis] = motions ? moved(motions, m, centres, joint * 3, axis) : centres[joint * 3 + axis];
    }
  }
  return posture;
}

function tallyMisses(surface: Surface, motions: Float64Array, posed: Float32Array, tally: Record<string, number>) {
  const { positions, joints, weights } = surface;
  for (let at = 0, first = 0; at < posed.length; at += 3, first += 4) {
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) {
      let miss = -posed[at + axis];
      for (let slot = first; slot < first + 4; slot++) {
        miss += weights[slot] * moved(motions, joints[slot] * MOTION, positions, at, axis);
      }
      squared += miss * miss;
    }
    tally.sum += Math.sqrt(squared);
    tally.worst = Math.max(tally.worst, Math.sqrt(squared));
    tally.count++;
  }
}

/** Replaces the body's joints, weights and frames. Returns how far its vertices then are from the file's. */
export async function fitJoints(body: Body): Promise<{ meanError: number; worstError: number }> {
  const { surfaces, clips, bind } = body;
  const all = allSurfaces(body);
  // A mesh repeats a point for each face that has its own colour or normal there.
  const distinct = new Map<string, [number, number]>();
  for (const [index, { positions }] of surfaces.entries()) {
    for (let at = 0; at < positions.length; at += 3) {
      if (at % 1536 === 0) await breathe();
      distinct.set(`${positions[at]} ${positions[at + 1]} ${positions[at + 2]}`, [index, at]);
    }
  }
  const points = pickEvenly([...distinct.values()], MOST_POINTS);
  const pick = (shapes: Float32Array[]) => {
    const picked = new Float32Array(points.length * 3);
    for (let i = 0; i < picked.length; i++)
      picked[i] = shapes[points[(i / 3) | 0][0]][points[(i / 3) | 0][1] + (i % 3)];
    return picked;
  };
  const moments = clips.flatMap((clip) => range(clip.frames.length).map((frame) => ({ clip, frame })));
  const shapes = await mapInSlices(pickEvenly(moments, MOST_FRAMES * Math.min(clips.length, 3)), ({ clip, frame }) =>
    all.map((surface) => poseSurface(surface, bind, clip, frame)),
  );
  const rest = pick(surfaces.map(({ positions }) => positions));
  const cloud = { rest, joints: new Uint16Array(points.length * 4), weights: new Float32Array(points.length * 4) };
  const { slots, motions, centres } = await decompose(cloud, shapes.map(pick));
  const skinned = await mapInSlices(all, async (surface, index) => {
    const own = { rest: surface.positions, joints: surface.joints.map(() => 0), weights: surface.weights.slice() };
    await fitWeights(
      own,
      shapes.map((shape) => shape[index]),
      weightFitter(motions, centres, 4),
    );
    return { ...surface, ...own };
  });
  const tally = { sum: 0, worst: 0, count: 0 };
  for (const { clip, frame } of moments) {
    await breathe();
    const shape = surfaces.map((surface) => poseSurface(surface, bind, clip, frame));
    const fitted = fitMotions(cloud, slots, pick(shape), ROUNDS.sweeps);
    shape.forEach((posed, index) => tallyMisses(skinned[index], fitted, posed, tally));
    const posture = toPosture(centres, fitted);
    clip.frames[frame] = alignTo(posture, clip.frames[frame - 1] ?? posture);
  }
  all.forEach((surface, index) => {
    const morphs = surface.morphs?.filter(({ name }) => !clips.some((clip) => clip.morphs?.[name]));
    const { joints, weights } = skinned[index];
    Object.assign(surface, {
      joints: joints.map((joint) => joint + 1),
      weights,
      morphs: morphs?.length ? morphs : undefined,
    });
  });
  for (const clip of clips) delete clip.morphs;
  body.names = ['__root__', ...slots.map((_, joint) => `patch${joint + 1}`)];
  body.parents = [-1, ...slots.map(() => 0)];
  body.bind = toPosture(centres);
  const length = Math.max(
    ...range(3).map((axis) => spread(range(points.length).map((point) => rest[point * 3 + axis]))),
  );
  return { meanError: tally.sum / tally.count / length, worstError: tally.worst / length };
}
