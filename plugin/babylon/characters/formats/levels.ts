// Sorts a file's meshes into the levels of detail that its author made.
import type { Node } from '@babylonjs/core/node.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';

/** As in `Body_LOD1`, `LOD2` or `lod_1_head`, but not in `Melody1` or `Clod1`. */
const LEVEL_IN_NAME = /(?:(?<![A-Z])LOD|(?<![A-Za-z])[Ll]od|(?<=[a-z])Lod)[ _.-]?(\d+)/;

/** A mesh's level, and the `family` of meshes that stand in for one another. */
function placeOf(mesh: AbstractMesh, noted: Map<unknown, { level: number; family: unknown }> | undefined) {
  const line: Node[] = [];
  for (let node: Node | null = mesh; node; node = node.parent) line.push(node);
  const declared = line.find((node) => noted?.has(node));
  if (declared) return noted!.get(declared)!;
  if (mesh.metadata?.fbxLodLevel) return { level: mesh.metadata.fbxLodLevel as number, family: mesh.parent };
  if (mesh.parent?.metadata?.fbxLodGroup) return { level: 0, family: mesh.parent };
  const bare = (name: string) =>
    name
      .replace(/_primitive\d+$/, '')
      .replace(LEVEL_IN_NAME, '')
      .replace(/[ _.-]/g, '');
  const { name } = line.find((node) => LEVEL_IN_NAME.test(node.name)) ?? mesh;
  return { level: Number(LEVEL_IN_NAME.exec(name)?.[1] ?? 0), family: bare(name) };
}

/** The meshes to draw at each level, finest first. A mesh that nothing stands in for is drawn at the later ones too. */
export function sortLevels(meshes: AbstractMesh[], noted?: Parameters<typeof placeOf>[1]): AbstractMesh[][] {
  const places = meshes.map((mesh) => ({ mesh, ...placeOf(mesh, noted) }));
  const levels = [...new Set(places.map(({ level }) => level))].toSorted((a, b) => a - b);
  let drawn: typeof places = [];
  return levels.map((level) => {
    const own = places.filter((place) => place.level === level);
    // A mesh of a new name is the finer ones merged, as a far level often is, so then none of those is kept.
    const isMerged = own.some(({ family }) => !drawn.some((place) => place.family === family));
    const kept = drawn.filter(({ family }) => !isMerged && !own.some((place) => place.family === family));
    drawn = [...own, ...kept];
    return meshes.filter((mesh) => drawn.some((place) => place.mesh === mesh));
  });
}
