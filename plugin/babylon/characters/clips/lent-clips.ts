// Puts together a biped's clips: its own, those of other humanoids, and Footfall's for the roles that are left.
import { uprightness, type Biped } from '../rigging/biped-rig.ts';
import { mapInSlices } from '../breathe.ts';
import type { Clip } from './clip-roles.ts';
import { maxBy, mean } from '../maths.ts';
import { checkEachKey, overrideOf, type CharacterOptions } from '../options.ts';
import { getPosition, locate } from '../posture.ts';
import { addClips, isGait, missingRoles, readClips } from './read-clips.ts';
import { makeNamesUnique } from '../read-model.ts';
import type { SampledClip } from '../sample-clips.ts';

/** A stick whose tip stays under this many heights on the mean, in a walk, is leant on. */
const LEANT_ON = 0.03;
/** A humanoid's head is above its hips, to within this cosine. */
const UPRIGHT = 0.85;

export const retargeting = () => import('../retargeting/donor.ts');

export function checkClipNames(clips: readonly SampledClip[], options: CharacterOptions): void {
  const names = clips.map(({ name }) => name);
  checkEachKey('A key of clips', options.clips ?? {}, names);
}

export const isHumanoid = ({ rig, arms }: Biped) =>
  rig.legs.length > 0 && arms.length > 0 && uprightness(rig) > UPRIGHT;

/** Someone who walks with a stick or crutches would wave them about in anyone else's clips. */
function leansOnAid({ rig, shape, arms }: Biped, clips: readonly Clip[]): boolean {
  const walk = clips.slice(0, shape.clips.length).find((clip) => clip.used && clip.role === 'walk');
  return arms.some(({ wrist, hand }) => {
    const joint = maxBy(rig.branches[wrist ?? hand], (each) => -(shape.vertices[each][0]?.y ?? Infinity));
    if (!walk || joint === undefined) return false;
    const tip = { joint, offset: shape.vertices[joint][0].subtract(getPosition(rig.bind, joint)) };
    return mean(walk.frames.map((frame) => Math.abs(locate(frame, tip).y))) < LEANT_ON * rig.height;
  });
}

/** Its own clips and then the donors', each with its role. */
export async function gatherClips(biped: Biped, donors: readonly Biped[], options: CharacterOptions): Promise<Clip[]> {
  const lent = (await mapInSlices(donors, async (donor) => (await retargeting()).retargetClips(donor, biped))).flat();
  const sampled = [...biped.shape.clips, ...lent.map(({ clip }) => clip)];
  makeNamesUnique(sampled);
  checkClipNames(sampled, options);
  // A small body steps quicker than a large one. Times that the game gave are the file's, and so is a gesture's.
  const timed = lent.filter(({ clip }) => {
    const { contacts, speed } = overrideOf(options, clip.name);
    return !contacts && !speed;
  });
  for (const { clip, slowing } of timed) clip.duration *= slowing;
  const clips = await readClips(biped.rig, sampled, options);
  for (const { clip, slowing } of timed) {
    const read = clips[sampled.indexOf(clip)];
    if (read.role === 'other') Object.assign(read, { duration: read.duration / slowing, speed: read.speed * slowing });
  }
  return clips;
}

/** `clips`, and after them ours for the roles that they lack. */
export async function fillRoles(biped: Biped, clips: Clip[]): Promise<Clip[]> {
  const { rig } = biped;
  // A dinosaur or a blocky figure that has a gait of its own does better with steps made from that.
  const suits = !clips.some(isGait) || (isHumanoid(biped) && !rig.stiff && !leansOnAid(biped, clips));
  const missing = suits && rig.legs.length > 0 ? missingRoles(clips) : [];
  if (missing.length === 0) return clips;
  const builtIn = await (await retargeting()).retargetBuiltIn(missing, biped);
  makeNamesUnique([...clips, ...builtIn.map(({ clip }) => clip)]);
  return addClips(rig, clips, builtIn);
}
