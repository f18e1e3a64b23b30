// Measures a biped's clips, and gives each its role.
import { mapInSlices } from './breathe.ts';
import { assignRoles, type Clip } from './clip-roles.ts';
import { overrideOf, type CharacterOptions, type ClipOverride, type ClipRole } from './options.ts';
import type { Rig } from './rig.ts';
import { measureMotion } from './root-motion.ts';
import type { SampledClip } from './sample-clips.ts';
import { synthesiseSteps } from './synthesise-steps.ts';

export const isGait = ({ role }: Clip) => role === 'walk' || role === 'run';

export async function readClips(rig: Rig, sampled: readonly SampledClip[], options: CharacterOptions): Promise<Clip[]> {
  const overrides = sampled.map((clip) => overrideOf(options, clip.name));
  const measure = (index: number, known?: ClipOverride) =>
    measureMotion(rig, sampled[index], { ...known, ...overrides[index] });
  // One-bone legs travel only if they swing as in a walk. Any other shuffling is on the spot.
  const motions = await mapInSlices(sampled, (clip, i) =>
    measure(i, rig.stiff ? (synthesiseSteps(rig, clip) ?? { speed: 0 }) : {}),
  );
  const clips = assignRoles(rig, motions, overrides);
  if (clips.some(isGait)) return clips;
  // No clip moves like a gait, so those that are named as one get their steps synthesised.
  const retried = sampled.map((clip, index) => {
    const steps = /walk|run|jog|sprint/i.test(clip.name) && synthesiseSteps(rig, clip);
    return steps ? measure(index, steps) : motions[index];
  });
  return assignRoles(rig, retried, overrides);
}

const JOBS = ['idle', 'walk', 'run', 'turn', 'side', 'backward'] as const;

/** A clip of ours, on the character's skeleton, and what is known of it. What is left out is measured. */
export interface KnownClip extends ClipOverride {
  clip: SampledClip;
  role: ClipRole;
}

/** 1 or -1 for the way in which a side step goes or a turn turns. */
const handOf = ({ role, direction, turnRate }: Clip) =>
  Math.sign(role === 'side' ? direction : role === 'turn' ? turnRate : 1);

const covers = (clips: readonly Clip[], role: ClipRole, hand: number) =>
  clips.some((clip) => clip.used && clip.role === role && handOf(clip) === hand);

/** The roles that built-in clips should fill. `side` and `turn` are listed if either way is lacking. */
export function missingRoles(clips: readonly Clip[]): ClipRole[] {
  const isPaired = (role: ClipRole) => role === 'side' || role === 'turn';
  return JOBS.filter((role) => !covers(clips, role, 1) || (isPaired(role) && !covers(clips, role, -1)));
}

/** `clips`, and after them those of `known` that fill a gap. */
export async function addClips(rig: Rig, clips: readonly Clip[], known: readonly KnownClip[]): Promise<Clip[]> {
  const motions = await mapInSlices(known, (each) => measureMotion(rig, each.clip, each));
  const added = assignRoles(rig, motions, known).filter((clip) => !covers(clips, clip.role, handOf(clip)));
  return [...clips, ...added.map((clip) => ({ ...clip, used: true }))];
}
