// From a character's open files to its rig, its clips with their roles, and its blend space.
import type { AssetContainer } from '@babylonjs/core/assetContainer.js';
import { findBiped, type Biped } from './biped-rig.ts';
import { buildBlendSpace, type BlendSpace } from './blend-space.ts';
import { mapInSlices } from './breathe.ts';
import { describeClip, type Clip } from './clip-roles.ts';
import { fitOf } from './formats/same-skeleton.ts';
import { maxBy, mean } from './maths.ts';
import { checkChoice, checkEachKey, overrideOf, type CharacterOptions } from './options.ts';
import { getPosition, locate } from './posture.ts';
import { addClips, isGait, missingRoles, readClips } from './read-clips.ts';
import { checkHasMesh, makeNamesUnique, readModel, type ModelFile, type Surface } from './read-model.ts';
import { centreOf, listBones, type Rig } from './rig.ts';

/** A stick whose tip stays under this many heights on the mean, in a walk, is leant on. */
const LEANT_ON = 0.03;
/** A humanoid's head is above its hips, to within this cosine. */
const UPRIGHT = 0.85;

export interface OpenFile {
  name: string;
  container: AssetContainer;
}

export interface Analysis {
  file: ModelFile;
  rig: Rig;
  /** The character's own, with those of `clipsFrom`, and after them any built-in ones. */
  clips: Clip[];
  ownCount: number;
  space: BlendSpace;
}

const retargeting = () => import('./retargeting/donor.ts');

function hideSurfaces(file: ModelFile, hidden: readonly string[]): void {
  const meshOf = ({ name }: Surface) => name.replace(/_primitive\d+$/, '');
  for (const name of hidden) checkChoice('A mesh in hide', name, [...new Set(file.surfaces.map(meshOf))]);
  const shown = (surfaces: Surface[]) => surfaces.filter((surface) => !hidden.includes(meshOf(surface)));
  file.surfaces = shown(file.surfaces);
  file.coarser &&= file.coarser.map(shown);
  if (file.surfaces.length === 0) throw new Error('hide leaves no mesh to draw.');
}

/** The clips of the files in `alike` are copied bone by bone. */
async function readBody(own: AssetContainer, alike: readonly OpenFile[], options: CharacterOptions) {
  const file = await readModel(own, undefined, alike);
  checkHasMesh(file);
  hideSurfaces(file, options.hide ?? []);
  const rightHanded = own.scene.useRightHandedSystem;
  const biped = await findBiped(file, rightHanded, options);
  if (biped) return { file, rig: biped.rig, biped: biped.rig.legs.length > 0 ? biped : undefined };
  throw new Error(
    `Two legs were not found. Name the ankles in bones.leftFoot and bones.rightFoot. ${listBones(file.names)}`,
  );
}

/** Someone who walks with a stick or crutches would wave them about in anyone else's clips. */
function leansOnAid({ rig, shape, arms }: Biped, clips: readonly Clip[]): boolean {
  const walk = clips.find((clip) => clip.used && clip.role === 'walk');
  return arms.some(({ wrist, hand }) => {
    const joint = maxBy(rig.branches[wrist ?? hand], (each) => -(shape.vertices[each][0]?.y ?? Infinity));
    if (!walk || joint === undefined) return false;
    const tip = { joint, offset: shape.vertices[joint][0].subtract(getPosition(rig.bind, joint)) };
    return mean(walk.frames.map((frame) => Math.abs(locate(frame, tip).y))) < LEANT_ON * rig.height;
  });
}

/** A dinosaur or a walking machine that has a gait of its own does better with steps made from that. */
function takesBuiltIn(biped: Biped, clips: readonly Clip[]): boolean {
  const { rig, arms } = biped;
  const upright = getPosition(rig.bind, rig.head).subtract(centreOf(rig, rig.bind)).normalize().y > UPRIGHT;
  return !clips.some(isGait) || (upright && arms.length > 0 && !rig.stiff && !leansOnAid(biped, clips));
}

/** Adds the donors' clips to the file's own, and gives all their roles. */
async function readAllClips(
  file: ModelFile,
  rig: Rig,
  borrowed: { clip: ModelFile['clips'][number]; slowing: number }[],
  options: CharacterOptions,
) {
  const sampled = [...file.clips, ...borrowed.map(({ clip }) => clip)];
  makeNamesUnique(sampled);
  checkEachKey(
    'A key of clips',
    options.clips ?? {},
    sampled.map(({ name }) => name),
  );
  // A small body steps quicker than a large one. Times that the game gave are the file's, and so is a gesture's.
  const timed = borrowed.filter(
    ({ clip }) => !overrideOf(options, clip.name).contacts && !overrideOf(options, clip.name).speed,
  );
  for (const { clip, slowing } of timed) clip.duration *= slowing;
  const clips = await readClips(rig, sampled, options);
  for (const { clip, slowing } of timed) {
    const read = clips[sampled.indexOf(clip)];
    if (read.role === 'other') Object.assign(read, { duration: read.duration / slowing, speed: read.speed * slowing });
  }
  return clips;
}

export async function analyse(
  own: AssetContainer,
  others: readonly OpenFile[],
  options: CharacterOptions,
): Promise<Analysis> {
  const fits = others.map(({ container }) => fitOf(own, container));
  const donors = await mapInSlices(others, async ({ container, name }, index) =>
    fits[index] === 'same' ? undefined : (await retargeting()).readDonor(container, name, options),
  );
  const refuse = (index: number, why: string) => {
    if (fits[index] === 'none')
      throw new Error(`"${others[index].name}" in clipsFrom has other bones than the character, and ${why}`);
  };
  donors.forEach(
    (donor, index) =>
      donor || refuse(index, 'two legs were not found in it. Give a file with the whole skeleton of a humanoid.'),
  );
  let body = await readBody(
    own,
    others.filter((_, index) => !donors[index]),
    options,
  );
  if (!body.biped && donors.some(Boolean)) {
    others.forEach((_, index) =>
      refuse(
        index,
        'only a character on two legs can take the clips of another. Give clips made for its own skeleton.',
      ),
    );
    body = await readBody(own, others, options);
  }
  const { file, rig, biped } = body;
  const borrowed = await mapInSlices(donors, async (donor) =>
    donor && biped ? (await retargeting()).retargetClips(donor, biped) : [],
  );
  let clips = await readAllClips(file, rig, borrowed.flat(), options);
  const ownCount = clips.length;
  const missing = biped && options.builtInClips !== false && takesBuiltIn(biped, clips) ? missingRoles(clips) : [];
  if (missing.length > 0) {
    const builtIn = await (await retargeting()).retargetBuiltIn(missing, biped!);
    makeNamesUnique([...clips, ...builtIn.map(({ clip }) => clip)]);
    clips = await addClips(rig, clips, builtIn);
  }
  if (!clips.some(isGait)) {
    const found = clips.map((clip) => `"${clip.name}" (${clip.role}, ${describeClip(rig, clip).speed.toFixed(2)} m/s)`);
    throw new Error(
      `No clip walks or runs forward. Found: ${found.join(', ') || 'no clips at all'}. ` +
        "Add a file that has one with clipsFrom, or say which it is with clips: { NAME: 'walk' }.",
    );
  }
  return { file, rig, clips, ownCount, space: await buildBlendSpace(rig, clips) };
}
