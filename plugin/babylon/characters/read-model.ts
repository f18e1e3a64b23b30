// Turns an opened file into plain data: a tree of joints, surfaces in the bind pose, and sampled clips.
import type { AssetContainer } from '@babylonjs/core/assetContainer.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import { breathe, mapInSlices } from './breathe.ts';
import { drawnMeshes, nameTakes, notes, takesOf, targetsOf } from './formats/contents.ts';
import { sortLevels } from './formats/levels.ts';
import { LEAST_LIMBS, readTree } from './formats/node-tree.ts';
import { readSurfaces, type Morph, type Surface } from './formats/surfaces.ts';
import type { Posture } from './posture.ts';
import { sampleOtherClips, sampleOwnClips, toPosture, type SampledClip } from './sample-clips.ts';

export type { Morph, Surface } from './formats/surfaces.ts';

export interface ModelFile {
  names: string[];
  parents: number[];
  bind: Posture;
  surfaces: Surface[];
  clips: SampledClip[];
  /** The file's own levels of detail after `surfaces`, finest first. */
  coarser?: Surface[][];
  /** The joints that the file itself names, as VRM does, by VRM 1's names for them. */
  humanBones?: Record<string, number>;
  /**
   * The file moves by morph targets alone, and its joints were fitted to that motion. They all hang from the first, and
   * are no limbs. The errors are the distances of skinned vertices from the file's, as shares of the body's length.
   */
  fittedJoints?: { meanError: number; worstError: number };
}

/** A figure of rigid parts walks by those, and its morph targets are only its face. */
function movesByMorphs({ surfaces, clips }: ModelFile): boolean {
  const changes = ({ name }: Morph) => clips.some(({ morphs }) => morphs?.[name]?.some((w, _, all) => w !== all[0]));
  const parts = new Set(surfaces.map(({ joints }) => joints[0]));
  return parts.size < LEAST_LIMBS && surfaces.some(({ morphs }) => morphs?.some(changes));
}

/** Numbers the later clips of one name: "Walk", "Walk 2". */
export function makeNamesUnique(clips: readonly { name: string }[]): void {
  const taken = new Set<string>();
  for (const clip of clips) {
    const { name } = clip;
    for (let copy = 2; taken.has(clip.name); copy++) clip.name = `${name} ${copy}`;
    taken.add(clip.name);
  }
}

export function checkHasMesh({ surfaces, names, clips }: ModelFile): void {
  if (surfaces.length > 0) return;
  throw new Error(
    `It has ${names.length} joints and ${clips.length} clips, but no mesh. A character needs a skinned mesh: ` +
      'export it with its skin, or load a model and name this file in clipsFrom.',
  );
}

/**
 * Reads any file that has joints or a mesh, in the space in which a glTF arrives in its scene. With `name`, a lone clip
 * that nobody named goes by that. The clips of the files in `alike` are put on its skeleton by bone name.
 */
export async function readModel(
  container: AssetContainer,
  name?: string,
  alike: readonly { name: string; container: AssetContainer }[] = [],
): Promise<ModelFile> {
  await breathe();
  const takes = takesOf(container);
  const tree = readTree(container, takes);
  const { humanBones, levels } = notes.get(container) ?? {};
  const readMesh = (mesh: AbstractMesh) => readSurfaces(mesh, targetsOf(container, mesh), tree);
  const read = new Map(
    await mapInSlices(drawnMeshes(container), async (mesh) => [mesh, await readMesh(mesh)] as const),
  );
  // Later stages change surfaces in place, so a mesh that is drawn at two levels is read twice.
  const take = (mesh: AbstractMesh) => {
    const first = read.get(mesh);
    read.delete(mesh);
    return first ?? readMesh(mesh);
  };
  const [surfaces = [], ...coarser] = await mapInSlices(sortLevels(read, levels), async (meshes) =>
    (await mapInSlices(meshes, take)).flat(),
  );
  const clips = await sampleOwnClips(name ? nameTakes(takes, name) : takes, tree);
  for (const other of alike) clips.push(...(await sampleOtherClips(other.container, other.name, tree)));
  makeNamesUnique(clips);
  const { names, parents } = tree;
  const file: ModelFile = { names, parents, bind: toPosture(tree.bind, tree.inverseBind), surfaces, clips };
  if (coarser.length > 0) file.coarser = coarser;
  if (humanBones) {
    file.humanBones = Object.fromEntries(
      Object.entries(humanBones).map(([bone, limb]) => [bone, tree.joints.get(limb)!]),
    );
  }
  if (!drawnMeshes(container).some((mesh) => mesh.skeleton) && movesByMorphs(file)) {
    file.fittedJoints = await (await import('./formats/fit-joints.ts')).fitJoints(file);
  }
  return file;
}
