// Sorts a file's meshes into the levels of detail that its author made.
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Node } from '@babylonjs/core/node.js';
import { range, sum } from '../maths.ts';
import type { Notes } from './contents.ts';
import type { Surface } from './surfaces.ts';

/** As in `Body_LOD1`, `LOD2` or `lod_1_head`, but not in `Melody1` or `Clod1`. */
const LEVEL_IN_NAME = /(?:(?<![A-Z])LOD|(?<![A-Za-z])[Ll]od|(?<=[a-z])Lod)[ _.-]?(\d+)/;
/** Two sets of meshes are one body if their bounds share so much of their length, width and depth together. */
const SAME_BODY = 0.75;

/** A mesh's level, and the `family` of meshes that stand in for one another. */
function placeOf(mesh: AbstractMesh, noted: Notes['levels']) {
  const line: Node[] = [];
  for (let node: Node | null = mesh; node; node = node.parent) line.push(node);
  const declared = line.find((node) => noted?.has(node));
  if (declared) return noted!.get(declared)!;
  const { name } = line.find((node) => LEVEL_IN_NAME.test(node.name)) ?? mesh;
  const family = name.replace(LEVEL_IN_NAME, '').replace(/_primitive\d+$|[ _.-]/g, '');
  return { level: Number(LEVEL_IN_NAME.exec(name)?.[1] ?? mesh.metadata?.fbxLodLevel ?? 0), family };
}

function spanOf(surfaces: readonly Surface[], axis: number) {
  let [least, most] = [Infinity, -Infinity];
  for (const { positions } of surfaces) {
    for (let at = axis; at < positions.length; at += 3) {
      least = Math.min(least, positions[at]);
      most = Math.max(most, positions[at]);
    }
  }
  return { least, most };
}

function isSameBody(one: readonly Surface[], other: readonly Surface[]): boolean {
  const spans = range(3).map((axis) => [spanOf(one, axis), spanOf(other, axis)]);
  const shared = sum(spans.map(([a, b]) => Math.min(a.most, b.most) - Math.max(a.least, b.least)));
  return shared >= SAME_BODY * sum(spans.map(([a, b]) => Math.max(a.most, b.most) - Math.min(a.least, b.least)));
}

/** The meshes to draw at each level, finest first. A mesh that nothing stands in for is drawn at the others too. */
export function sortLevels(read: Map<AbstractMesh, Surface[]>, noted: Notes['levels']): AbstractMesh[][] {
  const places = [...read].map(([mesh, surfaces]) => ({ mesh, surfaces, ...placeOf(mesh, noted) }));
  const surfacesOf = (some: typeof places) => some.flatMap(({ surfaces }) => surfaces);
  const levels: (typeof places)[] = [];
  for (const level of [...new Set(places.map((place) => place.level))].toSorted((a, b) => a - b)) {
    const [own, finer] = [places.filter((place) => place.level === level), levels.at(-1) ?? []];
    const fresh = own.filter(({ family }) => !finer.some((place) => place.family === family));
    // Meshes of new names are either the finer ones merged, or parts that came with no finer copy.
    if (finer.length === 0 || (fresh.length > 0 && isSameBody(surfacesOf(own), surfacesOf(finer)))) {
      levels.push(own);
      continue;
    }
    const kept = finer.filter(({ family }) => !own.some((place) => place.family === family));
    for (const each of levels) each.push(...fresh);
    if (fresh.length < own.length) levels.push([...own, ...kept]);
  }
  return levels.map((level) => places.filter((place) => level.includes(place)).map(({ mesh }) => mesh));
}
