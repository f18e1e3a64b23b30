// The way in for animals and monsters. Only a glance at the file is made here: the rest is fetched when it is needed.
import type { BlendSpace } from '../blend-space.ts';
import type { Clip } from '../clip-roles.ts';
import type { CharacterOptions } from '../options.ts';
import type { ModelFile } from '../read-model.ts';
import type { Rig } from '../rig.ts';
import type { SampledClip } from '../sample-clips.ts';

/** In heights: a person's lowest `depth` is less than `length` from end to end, one way or the other. */
const PERSON = { depth: 0.06, length: 0.24, width: 0.36 };

function standsLikePerson({ surfaces }: ModelFile): boolean {
  const extent = (axis: number, below = Infinity) => {
    let [least, most] = [Infinity, -Infinity];
    for (const { positions } of surfaces) {
      for (let at = 0; at < positions.length; at += 3) {
        if (positions[at + 1] > below) continue;
        least = Math.min(least, positions[at + axis]);
        most = Math.max(most, positions[at + axis]);
      }
    }
    return { least, size: most - least };
  };
  const { least: floor, size: height } = extent(1);
  const [short, long] = [0, 2].map((axis) => extent(axis, floor + PERSON.depth * height).size / height).sort();
  // A flier or a beast that is bound with its legs spread has little at the bottom too, but is not tall.
  const tall = Math.max(extent(0).size, extent(2).size) < 1.3 * height;
  return tall && short < PERSON.length && long < Math.min(PERSON.width, 2.5 * short + 0.1);
}

/**
 * The rig of a body with four legs or more, or with none that carry it. `file` is then moved into model space.
 * For anything else the result is undefined, and `file` is as it was.
 */
export async function findCreatureRig(
  file: ModelFile,
  rightHanded: boolean,
  options: CharacterOptions,
): Promise<Rig | undefined> {
  const bones: Record<string, string | undefined> = options.bones ?? {};
  const named = bones.leftFrontFoot ? 'quadruped' : bones.leftFoot ? 'biped' : undefined;
  const kind = options.kind ?? named ?? (file.fittedJoints ? 'legless' : undefined);
  if (kind === 'biped' || (!kind && (file.humanBones || standsLikePerson(file)))) return undefined;
  if (kind === 'legless') return (await import('./legless-rig.ts')).buildLeglessRig(file, rightHanded, options);
  return (await import('./legged-rig.ts')).buildLeggedRig(file, rightHanded, { ...options, kind });
}

/** Measures a creature's clips, gives each its role, and makes its cycles for every speed. */
export async function analyseCreature(
  rig: Rig,
  sampled: readonly SampledClip[],
  options: CharacterOptions,
): Promise<{ clips: Clip[]; space: BlendSpace }> {
  if (rig.kind === 'legless') return (await import('./loops.ts')).analyseLoops(rig, sampled, options);
  return (await import('./gaits.ts')).analyseGaits(rig, sampled, options);
}
