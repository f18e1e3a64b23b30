// Reads a file whose clips are to be put on another body.
import type { AssetContainer } from '@babylonjs/core/assetContainer.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { findBiped, uprightness, type Biped } from '../rigging/biped-rig.ts';
import { mapInSlices } from '../breathe.ts';
import type { CharacterOptions, ClipRole } from '../options.ts';
import type { KnownClip } from '../clips/read-clips.ts';
import { readModel } from '../read-model.ts';
import { findCreatureRig } from '../creatures/creature.ts';
import type { SampledClip } from '../sample-clips.ts';
import { synthesiseSteps } from '../clips/synthesise-steps.ts';
import { describeHumanoid } from './humanoid.ts';
import { settleRestPose } from './rest-pose.ts';
import { Retargeter } from './retarget.ts';

/** Whose back is nearer to level than this cosine allows is no humanoid, however stooped. */
const LEAST_UPRIGHT = 0.6;

/** A clip on the character's skeleton. It lasts `slowing` times as long as it did, to suit the character's size. */
export interface Retargeted {
  clip: SampledClip;
  slowing: number;
}

/** The file as a humanoid, if it is one. */
export async function readDonor(container: AssetContainer, name: string, options: CharacterOptions) {
  const file = await readModel(container, name);
  if (file.clips.length === 0) throw new Error(`"${name}" in clipsFrom has no clips. Export it with its animations.`);
  const rightHanded = container.scene.useRightHandedSystem;
  // Named bones hold for any file that has them all.
  const bones = Object.values(options.bones ?? {}).every((bone) => file.names.includes(bone)) ? options.bones : {};
  const axesOf = (joint: number) => {
    const node = container.transformNodes.find((each) => each.name === file.names[joint]);
    const { m } = node?.computeWorldMatrix(true) ?? Matrix.Identity();
    return [0, 4, 8].map((at) => Vector3.FromArray(m, at).normalize());
  };
  if (file.surfaces.length === 0) await settleRestPose(file, axesOf, rightHanded, { bones });
  else if (await findCreatureRig(file, rightHanded, { bones })) return undefined;
  const donor = await findBiped(file, rightHanded, { bones }, { seated: false });
  if (!donor || uprightness(donor.rig) < LEAST_UPRIGHT || (donor.rig.stiff && file.surfaces.length === 0))
    return undefined;
  if (donor.rig.stiff) await mapInSlices(file.clips, (clip) => synthesiseSteps(donor.rig, clip));
  return donor;
}

export async function retargetClips(donor: Biped, target: Biped): Promise<Retargeted[]> {
  const [from, to] = await mapInSlices([donor, target], describeHumanoid);
  const retargeter = new Retargeter(from, to);
  return mapInSlices(donor.shape.clips, async (clip) => ({
    clip: await retargeter.retarget(clip),
    slowing: retargeter.slowing,
  }));
}

/** Footfall's own clips for these roles. */
export async function retargetBuiltIn(roles: readonly ClipRole[], target: Biped): Promise<KnownClip[]> {
  const { BUILT_IN_CLIPS, builtInModel, contactsOf } = await import('../built-in/clips.ts');
  const rightHanded = target.rig.left > 0;
  const donor = await findBiped(await builtInModel(roles, rightHanded), rightHanded, {}, { seated: false });
  return (await retargetClips(donor!, target)).map(({ clip, slowing }) => ({
    clip: { ...clip, duration: clip.duration * slowing },
    role: BUILT_IN_CLIPS[clip.name].role,
    contacts: contactsOf(clip.name, clip.duration * slowing),
  }));
}
