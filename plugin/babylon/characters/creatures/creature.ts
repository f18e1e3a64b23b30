// The way in for animals and monsters. Only a glance at the file is made here: the rest is fetched when it is needed.
import type { BlendSpace } from '../gait/blend-space.ts';
import type { Clip } from '../clips/clip-roles.ts';
import type { CharacterOptions } from '../options.ts';
import type { ModelFile } from '../read-model.ts';
import type { Rig } from '../rig.ts';
import type { SampledClip } from '../sample-clips.ts';

/** In heights: how deep a slice is taken for the feet, how far a person's may spread, and how long a person may be. */
const PERSON = { depth: 0.06, close: 0.22, apart: 0.36, length: 1.3 };

/** Whether it is tall and stands on a small patch. Four feet leave a gap in that patch both ways, and two only one way. */
function standsLikePerson({ surfaces }: ModelFile): boolean {
  const visit = (axis: number, below: number, see: (value: number) => void) => {
    for (const { positions } of surfaces)
      for (let at = 0; at < positions.length; at += 3) if (positions[at + 1] <= below) see(positions[at + axis]);
  };
  const extent = (axis: number, below = Infinity) => {
    let [least, most, hollow] = [Infinity, -Infinity, true];
    visit(axis, below, (value) => ((least = Math.min(least, value)), (most = Math.max(most, value))));
    visit(axis, below, (value) => (hollow &&= Math.abs(2 * value - least - most) > 0.25 * (most - least)));
    return { least, size: most - least, hollow };
  };
  const { least: floor, size: height } = extent(1);
  const [x, z] = [0, 2].map((axis) => extent(axis, floor + PERSON.depth * height));
  const tall = Math.max(extent(0).size, extent(2).size) < PERSON.length * height;
  return tall && Math.max(x.size, z.size) < (x.hollow && z.hollow ? PERSON.close : PERSON.apart) * height;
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
  const { bones = {} } = options;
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
