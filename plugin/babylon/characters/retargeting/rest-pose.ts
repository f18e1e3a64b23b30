// A file of clips has no mesh to hold its skeleton in a bind pose, and often rests in one of its frames: crouched,
// in mid-stride or lying down. Such a skeleton is stood up straight, and its clips are measured from there.
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { findBiped, type Biped } from '../rigging/biped-rig.ts';
import { breathe } from '../breathe.ts';
import { branchOf, childrenOf, orderOf, pathTo, samplePostures } from '../rigging/limbs.ts';
import { centroid, DEGREE, maxBy, median, range, spread } from '../maths.ts';
import type { CharacterOptions } from '../options.ts';
import {
  blendLimbs,
  getPosition,
  getRotation,
  JOINT,
  moveBranch,
  turnBranch,
  UP,
  Y,
  type Posture,
} from '../posture.ts';
import type { ModelFile } from '../read-model.ts';
import { centreOf } from '../rig.ts';
import { INSTEP } from './humanoid.ts';
import { frameOf, shortestTurn, turnBetween } from './frames.ts';

/** In a bind pose the limbs mirror each other within this angle, and the knees are bent by under `BOUND_KNEE`. */
const MIRRORED = 4 * DEGREE;
const BOUND_KNEE = 25 * DEGREE;
/** A bone's own axis is taken for the body's when it is this near to where that was thought to be. */
const SNAP = 40 * DEGREE;
/** Facing +z when standing: the line of the neck, and how a collar bone departs from pointing sideways. */
const COLLAR = new Vector3(0, -0.1, -0.1);
const NECK = new Vector3(0, 1, 0.2);
const [SIDEWAYS, AHEAD] = [new Vector3(1, 0, 0), new Vector3(0, 0, 1)];
/** glTF says that a character faces +z. The head must point elsewhere by this much more, as a cosine. */
const RULE = 0.6;

/** The three axes of a joint's own space, as it rests. */
export type AxesOf = (joint: number) => Vector3[];

const between = (posture: Posture, from: number, to: number) =>
  getPosition(posture, to).subtractInPlace(getPosition(posture, from)).normalize();

/** The mean of the taller half of the frames of the clip that stands tallest: a pose in which limbs can be told apart. */
function typicalPosture(file: ModelFile): Posture {
  const tree = { parents: file.parents, order: orderOf(file.parents) };
  const moving = range(file.names.length).filter((joint) => pathTo(file.parents, joint).length > 3);
  const tallness = (posture: Posture) => spread(moving.map((joint) => posture[joint * JOINT + Y]));
  const clips = file.clips.map((clip) => samplePostures({ ...file, clips: [clip] }, 40));
  const postures = maxBy(clips, (each) => median(each.map(tallness))) ?? [file.bind];
  const least = 0.85 * Math.max(...postures.map(tallness));
  return postures
    .filter((posture) => tallness(posture) >= least)
    .reduce((mean, posture, count) => blendLimbs(tree, mean, posture, 1 / (count + 1), new Float32Array(mean.length)));
}

/** The limbs' joints, by the keys of the `bones` option. */
function nameBones({ rig, arms }: Biped): Record<string, number> {
  const named = ['left', 'right'].flatMap((side, index) => {
    const [leg, arm] = [rig.legs[index], arms[(index === 0) === rig.left > 0 ? 1 : 0]];
    const joints = {
      UpperLeg: leg.hip,
      LowerLeg: leg.knee,
      Foot: leg.ankle,
      UpperArm: arm?.shoulder,
      LowerArm: arm?.elbow,
      Hand: arm?.wrist,
    };
    return Object.entries(joints).map(([part, joint]) => [side + part, joint]);
  });
  return Object.fromEntries([...named, ['head', rig.head]].filter(([, joint]) => joint !== undefined));
}

function isBound({ bind }: ModelFile, { rig: { legs, head }, arms }: Biped): boolean {
  const across = between(bind, legs[0].hip, legs[1].hip);
  const limbs = [
    legs.map(({ hip, knee, ankle }) => [hip, knee, ankle]),
    arms.map((arm) => [arm.shoulder, arm.elbow, arm.wrist]),
  ];
  const mirrored = limbs.every(([one = [], other]) =>
    [1, 2].every((end) => {
      if (one[end] === undefined || other[end] === undefined) return true;
      const [a, b] = [one, other].map((limb) => between(bind, limb[end - 1]!, limb[end]!));
      return a.subtract(across.scale(2 * a.dot(across))).dot(b) > Math.cos(MIRRORED);
    }),
  );
  const { hip, knee, ankle } = legs[0];
  const shin = between(bind, knee, ankle);
  return (
    mirrored && shin.dot(between(bind, hip, knee)) > Math.cos(BOUND_KNEE) && shin.dot(between(bind, head, hip)) > 0.7
  );
}

/** Turns the joints of a posture one by one, from the hips out, until it stands facing +z. */
class Straightener {
  readonly posture: Posture;
  private readonly parents: readonly number[];
  private readonly axesOf: AxesOf;

  constructor({ bind, parents }: ModelFile, axesOf: AxesOf) {
    this.posture = bind.slice();
    this.parents = parents;
    this.axesOf = axesOf;
  }

  turn(joint: number, rotation: Quaternion): void {
    turnBranch(this.posture, branchOf(this.parents, joint), rotation);
  }

  aim(joint: number, end: number | undefined, direction: Vector3): void {
    const now = end === undefined ? undefined : between(this.posture, joint, end);
    if (now?.lengthSquared()) this.turn(joint, shortestTurn(now, direction));
  }

  /** Takes out the twist that is left: nearly every rig has an axis of each bone across the body. */
  square(joint: number, upright = false): void {
    const rotation = getRotation(this.posture, joint);
    const axes = this.axesOf(joint).flatMap((axis) =>
      [axis, axis.negate()].map((each) => each.applyRotationQuaternion(rotation)),
    );
    const nearest = (to: Vector3) => maxBy(axes, (axis) => axis.dot(to))!;
    const across = nearest(SIDEWAYS);
    if (across.x < Math.cos(SNAP)) return;
    this.turn(joint, upright ? frameOf(nearest(AHEAD), across).conjugate() : shortestTurn(across, SIDEWAYS));
  }
}

function straighten(file: ModelFile, { rig, arms }: Biped, axesOf: AxesOf): Posture {
  const { parents, bind } = file;
  const body = new Straightener(file, axesOf);
  const { legs, left, head } = rig;
  const toHead = pathTo(parents, head);
  const back = toHead.slice(toHead.indexOf(rig.spine));
  const hips = centroid(legs.map(({ hip }) => getPosition(bind, hip)));
  const pelvis = frameOf(
    getPosition(bind, rig.chest).subtract(hips),
    between(bind, legs[1].hip, legs[0].hip).scale(left),
  );
  for (const root of childrenOf(parents, -1)) body.turn(root, turnBetween(pelvis, frameOf(UP, SIDEWAYS)));
  const base = parents[rig.spine];
  if (base >= 0) body.square(base, true);
  back.forEach((joint, index) => {
    body.aim(joint, back[index + 1], index > back.indexOf(rig.chest) ? NECK : UP);
    body.square(joint, joint === head);
  });
  for (const { hip, knee, ankle } of legs) {
    const onward = (joint?: number) => (joint === undefined ? undefined : childrenOf(parents, joint)[0]);
    const chain = [hip, knee, ankle, onward(ankle), onward(onward(ankle))];
    [UP.negate(), UP.negate(), new Vector3(0, -Math.sin(INSTEP.usual), Math.cos(INSTEP.usual)), AHEAD].forEach(
      (direction, index) => {
        if (chain[index] === undefined) return;
        body.aim(chain[index], chain[index + 1], direction);
        body.square(chain[index]);
      },
    );
  }
  arms.forEach(({ root, shoulder, elbow, wrist }, side) => {
    const outward = SIDEWAYS.scale(2 * side - 1);
    if (root !== shoulder) body.aim(root, shoulder, outward.add(COLLAR));
    body.aim(shoulder, elbow, outward);
    if (elbow !== undefined) body.aim(elbow, wrist, outward);
  });
  // It stands over the file's origin, wherever its clips had taken it.
  const centre = centreOf(rig, body.posture);
  moveBranch(body.posture, rig.order, -centre.x, 0, -centre.z);
  return body.posture;
}

/** Makes `posture` the bind pose, turned to the axis along which the clips mostly look. */
async function rebind(file: ModelFile, posture: Posture, head: number): Promise<void> {
  const ahead = AHEAD.applyRotationQuaternion(getRotation(posture, head).conjugate());
  const looks = centroid(samplePostures(file).map((each) => ahead.applyRotationQuaternion(getRotation(each, head))));
  const axis = maxBy(
    [AHEAD, AHEAD.negate(), SIDEWAYS, SIDEWAYS.negate()],
    (each) => each.dot(looks) + (each === AHEAD ? RULE : 0),
  )!;
  turnBranch(posture, orderOf(file.parents), Quaternion.RotationAxis(UP, Math.atan2(axis.x, axis.z)));
  const back = file.names.map((_, joint) => getRotation(posture, joint).conjugate());
  const turn = new Quaternion();
  for (const frame of [posture, ...file.clips.flatMap((clip) => clip.frames)]) {
    await breathe();
    back.forEach((undo, joint) =>
      getRotation(frame, joint, turn)
        .multiplyInPlace(undo)
        .toArray(frame, joint * JOINT),
    );
  }
  file.bind = posture;
}

/** Names the limbs of a file with no mesh, and stands it up if it does not rest in a bind pose. */
export async function settleRestPose(file: ModelFile, axesOf: AxesOf, rightHanded: boolean, options: CharacterOptions) {
  const bind = typicalPosture(file).slice();
  for (let at = 0; at < bind.length; at += JOINT) bind.set([0, 0, 0, 1], at);
  const posed = { ...file, names: [...file.names], parents: [...file.parents], bind, clips: [] };
  const biped = await findBiped(posed, rightHanded, options, { seated: false });
  if (!biped || biped.rig.stiff) return;
  file.humanBones = nameBones(biped);
  file.parents = posed.parents;
  if (!isBound(file, biped)) await rebind(file, straighten(file, biped, axesOf), biped.rig.head);
}
