// Measures a biped's clips, gives each its role, and fills the roles that are left with ours.
import { breathe, mapInSlices } from '../breathe.ts';
import { chooseClips, overlaps } from './choose-clips.ts';
import { assignRole, namePenalty, type Clip } from './clip-roles.ts';
import { overrideOf, type CharacterOptions, type ClipOverride, type ClipRole } from '../options.ts';
import type { Rig } from '../rig.ts';
import { measureMotion } from './root-motion.ts';
import type { SampledClip } from '../sample-clips.ts';
import { hasStiffKnees, synthesiseSteps } from './synthesise-steps.ts';

const JOBS = ['idle', 'walk', 'run', 'turn', 'side', 'backward'] as const;
const GAIT_WORDS = /walk|run|jog|sprint/i;
/** Feet on the floor whose speed wavers by more than this share do not agree on a way of travel. */
const SKATING = 1;

export const isGait = ({ role }: Clip) => role === 'walk' || role === 'run';

async function readClip(rig: Rig, clip: SampledClip, known: ClipOverride): Promise<Clip> {
  let motion = await measureMotion(rig, clip, known);
  // Where one foot skates along the floor as fast as the other pushes, only the name can say which way it goes.
  const named = GAIT_WORDS.test(clip.name) && namePenalty(clip.name) === 0;
  if (motion.unevenness > SKATING && named && !hasStiffKnees(rig, clip)) {
    motion = await measureMotion(rig, clip, { direction: 0, ...known });
  }
  await breathe();
  return assignRole(rig, motion, known.role);
}

export async function readClips(rig: Rig, sampled: readonly SampledClip[], options: CharacterOptions): Promise<Clip[]> {
  const read = (clip: SampledClip, steps?: ClipOverride) =>
    readClip(rig, clip, { ...steps, ...overrideOf(options, clip.name) });
  let clips = await mapInSlices(sampled, (clip) => {
    // One-bone legs travel only if they swing as in a walk. Any other shuffling is on the spot.
    return read(clip, rig.stiff && hasStiffKnees(rig, clip) ? (synthesiseSteps(rig, clip) ?? { speed: 0 }) : {});
  });
  // If no clip moves like a gait, those that are named as one and only swing the legs get their steps synthesised.
  if (!clips.some(isGait)) {
    clips = await mapInSlices(clips, (clip, index) => {
      const named = GAIT_WORDS.test(clip.name) && !/jump|crouch/i.test(clip.name);
      const steps = named && hasStiffKnees(rig, sampled[index]) && synthesiseSteps(rig, sampled[index]);
      return steps ? read(sampled[index], steps) : clip;
    });
  }
  chooseClips(rig, clips);
  return clips;
}

/** A clip of ours, on the character's skeleton, and what is known of it. What is left out is measured. */
export interface KnownClip extends ClipOverride {
  clip: SampledClip;
  role: ClipRole;
}

/** 1 or -1 for the way in which a side step goes or a turn turns. A diagonal has neither. */
function handOf({ role, cycle, turnRate }: Clip): number {
  if (role === 'side') return Math.round(0.6 * Math.sin(cycle!.direction));
  return role === 'turn' ? Math.sign(turnRate) : 1;
}

/** A run to the side or backward is no use to someone who only edges that way. */
const covers = (clips: readonly Clip[], role: ClipRole, hand: number) =>
  clips.some((clip) => clip.used && clip.role === role && handOf(clip) === hand && (role === 'run' || !clip.running));

/** The roles that built-in clips should fill. `side` and `turn` are listed if either way is lacking. */
export function missingRoles(clips: readonly Clip[]): ClipRole[] {
  const isPaired = (role: ClipRole) => role === 'side' || role === 'turn';
  return JOBS.filter((role) => !covers(clips, role, 1) || (isPaired(role) && !covers(clips, role, -1)));
}

/** `clips`, and after them those of `known` that fill a gap. One that does not suit this body is left out. */
export async function addClips(rig: Rig, clips: readonly Clip[], known: readonly KnownClip[]): Promise<Clip[]> {
  // The game did not ask for these, so it must not hear that one cannot have its role.
  const read = await mapInSlices(known, (each) => readClip(rig, each.clip, each).catch(() => undefined));
  const added = read
    .filter((clip) => clip !== undefined)
    .filter((clip) => !covers(clips, clip.role, handOf(clip)) && !overlaps(clip, clips));
  chooseClips(rig, added);
  return [...clips, ...added.filter((clip) => clip.used)];
}
