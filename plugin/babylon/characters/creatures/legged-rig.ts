// Finds the parts of a body that stands on four legs or more, and which way it faces.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { breathe, mapInSlices } from '../breathe.ts';
import { branchOf, pathTo } from '../rigging/limbs.ts';
import { centroid, DEGREE, maxBy, mean, median, pickEvenly, range, spread } from '../maths.ts';
import type { CharacterOptions } from '../options.ts';
import { getPosition, getRotation, moveBranch, yawRotation, type Posture } from '../posture.ts';
import type { ModelFile } from '../read-model.ts';
import { findJoint, listBones, type Rig } from '../rig.ts';
import { boundsOf, findBulk, lowestOf, poseAll, sampleSkin, type Cloud } from './cloud.ts';
import { findLimbs, sizeOf, traceLimbs, type Limb, type Stand } from './find-limbs.ts';
import { findFacing, findStepping } from './find-stance.ts';
import { findHockRoom, findJoints, findSole } from './leg-joints.ts';
import { chooseScale, describeBody } from './measure-body.ts';
import { addJoint } from '../rigging/stiff-legs.ts';
import { adoptLooseBones, mostTypical, rebind } from './skeleton.ts';
import { placeBody } from '../rigging/model-space.ts';

/** Clips that hold the trunk this far from the bind pose show a body that was not bound as it stands. */
const TURNED = 40 * DEGREE;

/** A line from hips to shoulders that is steeper than this is someone upright, on sticks or long arms. */
const UPRIGHT = 52 * DEGREE;
/** In heights, the least that the feet and the hips are spread along the body. A skirt's bones are closer. */
const SPREAD = { feet: 0.3, hips: 0.2 };
/** In heights, how far from the floor one of many legs may be held. */
const RAISED = 0.7;
const FEET = ['leftFoot', 'rightFoot', 'leftFrontFoot', 'rightFrontFoot'] as const;

const somePostures = ({ clips, bind }: ModelFile) => [
  bind,
  ...pickEvenly(
    clips.flatMap(({ frames }) => pickEvenly(frames, Math.max(5, Math.ceil(60 / clips.length)))),
    60,
  ),
];

/** Whether the limbs carry a level trunk between them. */
function isBeast(file: ModelFile, stand: Stand, limbs: readonly Limb[]): boolean {
  const { size } = boundsOf(poseAll(stand.cloud.flat(), stand.posture));
  const back = yawRotation(-findFacing(file, stand, limbs));
  const turned = limbs.map(({ points }) => points.map((point) => point.applyRotationQuaternion(back)));
  const feet = spread(turned.map((points) => points.at(-1)!.z)) / size.y;
  const hips = turned.map((points) => maxBy(points, ({ y }) => y)!);
  const [along, rise] = [spread(hips.map(({ z }) => z)), spread(hips.map(({ y }) => y))];
  const steps = findStepping(file, limbs).length === limbs.length;
  const long = Math.max(size.x, size.z) > 0.8 * size.y && stand.posture === file.bind;
  const level = Math.atan2(rise, along) < UPRIGHT && along > SPREAD.hips * size.y;
  return level && feet > (steps ? SPREAD.hips : SPREAD.feet) && (steps || long);
}

/** The ways in which it may stand: as it was bound, or as it mostly is in its clips. */
function standsOf(file: ModelFile, cloud: Cloud, parents: number[]): Stand[] {
  const bound = { parents, cloud, posture: file.bind, postures: [file.bind] };
  const skinned = range(cloud.length).filter((joint) => cloud[joint].length > 0);
  const candidates = pickEvenly(
    file.clips.flatMap(({ frames }) => pickEvenly(frames, 6)),
    60,
  );
  const typical = mostTypical(candidates, skinned);
  if (!typical) return [bound];
  const { frames } = file.clips.find((clip) => clip.frames.includes(typical))!;
  const posed = { parents, cloud, posture: typical, postures: [typical, ...pickEvenly(frames, 8)] };
  const turns = skinned.map((joint) => 2 * Math.acos(Math.min(1, Math.abs(getRotation(typical, joint).w))));
  return turns[skinned.indexOf(findBulk(cloud))] > TURNED && median(turns) > TURNED ? [posed] : [bound, posed];
}

/** The head, and the first joint of the neck. A body that has no such bones gets one that moves nothing. */
function findHead(file: ModelFile, cloud: Cloud, hips: readonly number[]) {
  const { parents, bind } = file;
  const trunk = new Set(hips.flatMap((hip) => [...pathTo(parents, hip), ...branchOf(parents, hip)]));
  const front = Math.max(...hips.map((hip) => getPosition(bind, hip).z));
  const boxes = cloud.map((markers) => boundsOf(poseAll(markers, bind)));
  const ahead = range(cloud.length).filter((joint) => !trunk.has(joint) && boxes[joint].centre.z > front);
  const central = ahead.filter((joint) => Math.abs(boxes[joint].centre.x) < boxes[joint].size.x / 3);
  const nose = maxBy(central, (joint) => boxes[joint].most.z);
  if (nose === undefined) {
    const bulk = findBulk(cloud);
    const head = addJoint(file, `${file.names[bulk]} front`, bulk, boxes[bulk].centre);
    return { neck: head, head };
  }
  const neck = pathTo(parents, nose).filter((joint) => ahead.includes(joint));
  // A jaw or a nose has a bone of its own, but is narrower than the skull.
  const widest = Math.max(...neck.slice(-2).map((joint) => boxes[joint].size.x));
  const named = neck.find((joint) => /head/i.test(file.names[joint]));
  return { neck: neck[0], head: named ?? neck.findLast((joint) => boxes[joint].size.x > 0.75 * widest) ?? nose };
}

/** Clips are often made on another floor, or about another spot, than the bind pose. */
function bringClipsHome({ clips, names, bind }: ModelFile, { legs, legLength }: Pick<Rig, 'legs' | 'legLength'>): void {
  const soles = legs.flatMap((leg) => leg.sole);
  const floor = median(clips.flatMap(({ frames }) => pickEvenly(frames, 8)).map((frame) => lowestOf(soles, frame)));
  const centre = (posture: Posture) => centroid(legs.map(({ hip }) => getPosition(posture, hip)));
  const starts = clips.map(({ frames }) => centre(frames[0]).subtract(centre(bind)));
  const [x, z] = [median(starts.map((start) => start.x)), median(starts.map((start) => start.z))];
  if (Math.hypot(x, floor, z) < 0.1 * legLength) return;
  const joints = range(names.length);
  for (const frame of clips.flatMap(({ frames }) => frames)) moveBranch(frame, joints, -x, -floor, -z);
}

async function chooseLimbs(file: ModelFile, stand: Stand): Promise<Limb[]> {
  const down = await findLimbs(stand);
  const stepping = down.length > 4 ? findStepping(file, down) : down;
  await breathe();
  // A spider may rest with half its legs in the air.
  const many = findStepping(file, await findLimbs(stand, RAISED));
  return many.length >= Math.max(6, stepping.length + 1) ? many : stepping.length >= 4 ? stepping : down;
}

async function findStand(file: ModelFile, options: CharacterOptions) {
  const cloud = await sampleSkin(file);
  const size = sizeOf(boundsOf(poseAll(cloud.flat(), file.bind)).size);
  const parents = await adoptLooseBones(file, cloud, somePostures(file), size);
  const { bones = {} } = options;
  const feet = bones.leftFrontFoot && FEET.map((foot) => findJoint(file.names, bones[foot]!));
  for (const stand of standsOf(file, cloud, parents)) {
    await breathe();
    const limbs = feet ? traceLimbs(stand, feet) : await chooseLimbs(file, stand);
    await breathe();
    if (limbs.length >= 4 && (options.kind || isBeast(file, stand, limbs))) return { stand, limbs };
  }
  if (!options.kind) return undefined;
  throw new Error(
    `Four legs were not found. Name a foot of each in bones: { ${FEET.join(', ')} }. ${listBones(file.names)}`,
  );
}

export async function buildLeggedRig(
  file: ModelFile,
  rightHanded: boolean,
  options: CharacterOptions,
): Promise<Rig | undefined> {
  const standing = await findStand(file, options);
  if (!standing) return undefined;
  const { stand, limbs } = standing;
  const left = rightHanded ? 1 : -1;
  const found = findFacing(file, stand, limbs);
  const tips = limbs.map(({ points }) => points.at(-1)!);
  const origin = centroid(tips);
  const feet = limbs.flatMap(({ chain }) => branchOf(stand.parents, chain[0]).flatMap((joint) => stand.cloud[joint]));
  origin.y = Math.min(lowestOf(feet, stand.posture), ...tips.map(({ y }) => y));
  const scale = chooseScale(options, boundsOf(poseAll(stand.cloud.flat(), stand.posture)).most.y - origin.y);
  file.parents = [...stand.parents];
  if (stand.posture !== file.bind) await rebind(file, stand.posture);
  const { yaw, forward } = await placeBody(file, left, options, { origin, found, scale });

  const placed = limbs.map(({ tip: { joint }, ...limb }, each) => {
    const tip = tips[each].subtract(origin).applyRotationQuaternionInPlace(yawRotation(-yaw)).scaleInPlace(scale);
    return { ...limb, tip: { joint, offset: tip.subtract(getPosition(file.bind, joint)) }, at: tip };
  });
  // In pairs from the back, the left before the right.
  const sorted = placed.toSorted((a, b) => left * (b.at.x - a.at.x));
  const sides = [sorted.splice(0, placed.length / 2), sorted].map((side) => side.sort((a, b) => a.at.z - b.at.z));
  const ordered = sides[0].flatMap((limb, pair) => [limb, sides[1][pair]]);
  const joints = await mapInSlices(ordered, (limb) => findJoints(file, limb, () => somePostures(file)));
  const cloud = await sampleSkin(file);
  const legs = joints.map((leg) => ({
    ...leg,
    hockRoom: findHockRoom(file, cloud, leg),
    sole: findSole(file, cloud, leg.ankle),
  }));
  const hips = legs.map(({ hip }) => hip);
  const { neck, head } = findHead(file, cloud, hips);
  // A sprawling leg is longer than its hip is high.
  const lengths = legs.map(({ hip }, each) => Vector3.Distance(getPosition(file.bind, hip), ordered[each].at));
  const legLength = mean(lengths);
  bringClipsHome(file, { legs, legLength });
  const named = (part: 'spine' | 'chest' | 'head', guess: number) =>
    options.bones?.[part] ? findJoint(file.names, options.bones[part]) : guess;
  const { length, halfWidth, ...body } = describeBody(file, cloud);
  return {
    ...body,
    kind: 'quadruped',
    legLength,
    left,
    legs,
    spine: named('spine', neck),
    chest: named('chest', neck),
    head: named('head', head),
    scale,
    forward,
    creature: { length, halfWidth, hovers: false, footsteps: true, skin: [] },
  };
}
