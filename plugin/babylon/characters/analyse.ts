// From a character's open files to its rig, its clips with their roles, and its blend space.
import type { AssetContainer } from '@babylonjs/core/assetContainer.js';
import { findBiped, type Biped } from './rigging/biped-rig.ts';
import { buildBlendSpace, type BlendSpace } from './gait/blend-space.ts';
import { mapInSlices } from './breathe.ts';
import { describeClip, type Clip } from './clips/clip-roles.ts';
import { analyseCreature, findCreatureRig } from './creatures/creature.ts';
import { fitOf } from './formats/same-skeleton.ts';
import { checkClipNames, fillRoles, gatherClips, isHumanoid, retargeting } from './clips/lent-clips.ts';
import { checkChoice, type CharacterOptions } from './options.ts';
import { isGait } from './clips/read-clips.ts';
import { checkHasMesh, readModel, type ModelFile, type Surface } from './read-model.ts';
import { listBones, type Rig } from './rig.ts';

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

/** A file of `clipsFrom`. Unless it is a `donor` to be retargeted, its clips are copied bone by bone. */
interface ClipFile extends OpenFile {
  fit: ReturnType<typeof fitOf>;
  donor?: Biped;
}

function hideSurfaces(file: ModelFile, hidden: readonly string[]): void {
  const meshOf = ({ name }: Surface) => name.replace(/_primitive\d+$/, '');
  for (const name of hidden) checkChoice('A mesh in hide', name, [...new Set(file.surfaces.map(meshOf))]);
  const shown = (surfaces: Surface[]) => surfaces.filter((surface) => !hidden.includes(meshOf(surface)));
  file.surfaces = shown(file.surfaces);
  file.coarser &&= file.coarser.map(shown);
  if (file.surfaces.length === 0) throw new Error('hide leaves no mesh to draw.');
}

async function readBody(own: AssetContainer, alike: readonly ClipFile[], options: CharacterOptions) {
  const stranger = alike.find(({ fit }) => fit === 'none');
  if (stranger) {
    const why = stranger.donor
      ? 'only a character on two legs can take the clips of another. Give clips made for its own skeleton'
      : 'no humanoid was found in it. Give a file with a whole skeleton that stands on two legs';
    throw new Error(`"${stranger.name}" in clipsFrom has other bones than the character, and ${why}.`);
  }
  const file = await readModel(own, undefined, alike);
  checkHasMesh(file);
  hideSurfaces(file, options.hide ?? []);
  return file;
}

/** A bat has two legs and two arms, and never stands on them. */
const onlyFlies = (clips: readonly Clip[]) =>
  clips.some(({ name }) => /fly|flight|swim|hover|glide/i.test(name)) && !clips.some(({ role }) => role === 'idle');

async function analyseBiped(file: ModelFile, biped: Biped, own: Clip[], options: CharacterOptions): Promise<Analysis> {
  const { rig } = biped;
  const clips = options.builtInClips === false ? own : await fillRoles(biped, own);
  if (!clips.some(isGait)) {
    const found = own.map((clip) => `"${clip.name}" (${clip.role}, ${describeClip(rig, clip).speed.toFixed(2)} m/s)`);
    throw new Error(
      `No clip walks or runs forward. Found: ${found.join(', ') || 'no clips at all'}. ` +
        "Add a file that has one with clipsFrom, or say which it is with clips: { NAME: 'walk' }.",
    );
  }
  return { file, rig, clips, ownCount: own.length, space: await buildBlendSpace(rig, clips) };
}

async function analyseBody(
  own: AssetContainer,
  others: readonly ClipFile[],
  options: CharacterOptions,
): Promise<Analysis> {
  const rightHanded = own.scene.useRightHandedSystem;
  const donors = others.flatMap(({ donor }) => donor ?? []);
  const alike = others.filter(({ donor }) => !donor);
  let file = await readBody(own, alike, options);
  let creature = await findCreatureRig(file, rightHanded, options);
  let biped = creature ? undefined : await findBiped(file, rightHanded, options);
  if (donors.length > 0 && !biped?.rig.legs.length) {
    file = await readBody(own, others, options);
    creature = await findCreatureRig(file, rightHanded, options);
    biped = creature ? undefined : await findBiped(file, rightHanded, options);
    donors.length = 0;
  }
  if (creature) {
    checkClipNames(file.clips, options);
    const { clips, space } = await analyseCreature(creature, file.clips, options);
    return { file, rig: creature, clips, ownCount: clips.length, space };
  }
  // What has clips, and neither walks in them nor is built like a person, moves by playing one of them.
  const mayBeLegless = !options.kind && !options.bones?.leftFoot && !file.humanBones && file.clips.length > 0;
  if (biped) {
    const clips = await gatherClips(biped, donors, options);
    const walks = clips.some(isGait) || biped.rig.wheels.length > 0 || (isHumanoid(biped) && !onlyFlies(clips));
    if (walks || !mayBeLegless) return analyseBiped(file, biped, clips, options);
  }
  if (mayBeLegless) return analyseBody(own, others, { ...options, kind: 'legless' });
  throw new Error(
    file.names.length < 3
      ? 'It has neither a skeleton nor a clip. Rig it and export it with its armature, or spawn it as a node.'
      : `Two legs were not found. Name the ankles in bones.leftFoot and bones.rightFoot. ${listBones(file.names)}`,
  );
}

export async function analyse(own: AssetContainer, others: readonly OpenFile[], options: CharacterOptions) {
  const files = await mapInSlices(others, async ({ name, container }): Promise<ClipFile> => {
    const fit = fitOf(own, container);
    const donor = fit === 'same' ? undefined : await (await retargeting()).readDonor(container, name, options);
    return { name, container, fit, donor };
  });
  return analyseBody(own, files, options);
}
