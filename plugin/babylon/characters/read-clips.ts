// Measures a biped's clips, and gives each its role.
import { mapInSlices } from './breathe.ts';
import { assignRoles, type Clip } from './clip-roles.ts';
import { overrideOf, type CharacterOptions, type ClipOverride } from './options.ts';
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
