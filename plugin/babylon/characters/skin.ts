// A character's surfaces, merged into as few draw calls as its materials allow. The colour of each material moves out
// of it and into each NPC's row of the pose texture, so plain materials that differ only in colour become one.
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import type { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import type { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { mapInSlices, forInSlices } from './breathe.ts';
import type { ClipSet } from './gait/clip-set.ts';
import { measureBounds, type Bounds } from './detail/bounds.ts';
import { makeImpostor, type Impostor } from './detail/impostor.ts';
import { addLevels, countTriangles, measureLevels } from './detail/levels.ts';
import { MorphList, type Morphs } from './detail/morphs.ts';
import { areaOf, isTextured, joinIndices, Vertex, VERTEX_SIZE, type MergedMesh } from './detail/vertices.ts';
import { clamp, sum } from './maths.ts';
import { checkEachKey, type CharacterOptions } from './options.ts';
import type { ModelFile, Surface } from './read-model.ts';
import { SkinPlugin } from './skin-plugin.ts';

export { VERTEX_SIZE, type MergedMesh };

/** So many materials can have a colour for each NPC. The layout in animation/mix.ts has room for no more. */
export const MOST_PARTS = 8;

/** A material whose colour each NPC chooses. Colours are 24-bit sRGB. */
export interface Part {
  name: string;
  palette: number[];
  /** How many vertices it has. */
  size: number;
}

export interface Skin {
  parts: Part[];
  meshes: MergedMesh[];
  /** For each level of the meshes, the metres by which it differs from the first. */
  errors: number[];
  /** The level after those. */
  impostor?: Impostor;
  morphs: Morphs;
  bounds: Bounds;
}

export function packColor(color: Color3 | string, what: string): number {
  const digits = typeof color === 'string' ? /^#([\da-f]{3}|[\da-f]{6})$/i.exec(color)?.[1] : undefined;
  if (digits) return parseInt(digits.length === 3 ? digits.replace(/./g, '$&$&') : digits, 16);
  const { r, g, b } = (color ?? {}) as Color3;
  if (!Number.isFinite(r + g + b))
    throw new TypeError(`${what} must be a Color3 or "#rrggbb", but is ${String(color)}.`);
  return [r, g, b].reduce((packed, channel) => packed * 256 + Math.round(255 * clamp(channel, 0, 1)), 0);
}

export const isPbr = (material: Material | null): material is PBRMaterial => material?.getClassName() === 'PBRMaterial';
export const isStandard = (material: Material | null): material is StandardMaterial =>
  material?.getClassName() === 'StandardMaterial';
/** Any other kind of material is drawn as it is, with no colour for each NPC and no morph targets. */
const isKnown = (material: Material | null) => isPbr(material) || isStandard(material);
/** In the space that its shader works in: linear for PBR, and otherwise sRGB. */
const colorOf = (material: PBRMaterial | StandardMaterial) =>
  isPbr(material) ? material.albedoColor : material.diffuseColor;

const countVertices = (surfaces: readonly Surface[]) => sum(surfaces.map(({ positions }) => positions.length / 3));

function findParts(surfaces: readonly Surface[], options: CharacterOptions): Map<Material, Part> {
  const palettes = options.palettes ?? {};
  const materials = [...new Set(surfaces.map((surface) => surface.material))].filter(isKnown);
  const names = materials.map((material) => material.name);
  checkEachKey('A key of palettes', palettes, names);
  const parts = materials.map((material) => {
    const { name } = material;
    const given: unknown = Object.hasOwn(palettes, name)
      ? palettes[name]
      : material.metadata?.gltf?.extras?.footfall?.palette;
    if (given !== undefined && !(Array.isArray(given) && given.length > 0)) {
      throw new TypeError(`The palette of "${name}" must be a list of colours, such as ["#cc3333"].`);
    }
    const colors: (Color3 | string)[] = given ?? [
      isPbr(material) ? material.albedoColor.toGammaSpace(true) : material.diffuseColor,
    ];
    const size = countVertices(surfaces.filter((surface) => surface.material === material));
    const palette = colors.map((color) => packColor(color, `A colour of "${name}"`));
    return { material, varied: given ? 1 : 0, part: { name, size, palette } };
  });
  parts.sort((a, b) => b.varied - a.varied);
  return new Map(parts.slice(0, MOST_PARTS).map(({ material, part }) => [material, part]));
}

/** Equal for materials that can be drawn as one. */
function mergeKey({ material, sideOrientation }: Surface): string {
  const layered =
    isPbr(material) &&
    (material.clearCoat.isEnabled || material.sheen.isEnabled || material.subSurface.isRefractionEnabled);
  if (!isKnown(material) || isTextured(material) || layered) return `${material?.uniqueId} ${sideOrientation}`;
  const shading = isPbr(material)
    ? [material.metallic, material.roughness, material.unlit]
    : [
        material.specularColor.asArray(),
        material.specularPower,
        material.ambientColor.asArray(),
        material.disableLighting,
      ];
  const { backFaceCulling, alpha, transparencyMode, emissiveColor } = material;
  return [...shading, alpha, transparencyMode, emissiveColor.asArray(), backFaceCulling, sideOrientation].join();
}

async function writeVertices(surface: Surface, column: number, out: Float32Array): Promise<void> {
  const { positions, normals, colors, joints, weights, material } = surface;
  const count = positions.length / 3;
  const uvs = isKnown(material) && !isTextured(material) ? null : surface.uvs;
  const tint = column < 0 && isKnown(material) ? colorOf(material).asArray() : [1, 1, 1];
  await forInSlices(count, (vertex) => {
    const at = vertex * VERTEX_SIZE;
    for (let axis = 0; axis < 3; axis++) {
      out[at + axis] = positions[vertex * 3 + axis];
      out[at + Vertex.normal + axis] = normals[vertex * 3 + axis];
      out[at + Vertex.color + axis] = tint[axis] * (colors ? colors[(vertex * colors.length) / count + axis] : 1);
      if (uvs && axis < 2) out[at + Vertex.uv + axis] = uvs[vertex * 2 + axis];
    }
    out[at + Vertex.column] = column;
    for (let slot = 0; slot < 4; slot++) {
      out[at + Vertex.joints + slot] = joints[vertex * 4 + slot];
      out[at + Vertex.weights + slot] = weights[vertex * 4 + slot];
    }
  });
}

/** `levels` has the surfaces of each level that the file has. */
function mergeSurfaces(levels: readonly Surface[][], columnOf: (surface: Surface) => number, morphs: MorphList) {
  const surfaces = [...new Set(levels.flat())];
  return mapInSlices([...new Set(surfaces.map(mergeKey))], async (key): Promise<MergedMesh> => {
    const group = surfaces.filter((surface) => mergeKey(surface) === key);
    const vertices = new Float32Array(countVertices(group) * VERTEX_SIZE);
    const indicesOf = new Map<Surface, Uint32Array>();
    let [first, morphed] = [0, false];
    for (const surface of group) {
      const own = vertices.subarray(first * VERTEX_SIZE);
      await writeVertices(surface, columnOf(surface), own);
      if (await morphs.add(surface, own)) morphed = true;
      const indices = new Uint32Array(surface.indices);
      for (let at = 0; at < indices.length; at++) indices[at] += first;
      indicesOf.set(surface, indices);
      first += surface.positions.length / 3;
    }
    const [indices, ...coarser] = levels.map((level) =>
      joinIndices(level.map((surface) => indicesOf.get(surface) ?? [])),
    );
    const { material, sideOrientation } = group[0];
    return { material, sideOrientation, vertices, indices, coarser, morphed };
  });
}

/** Makes a material take its colour from the vertices and the NPC, and its morph targets from the NPC. */
export function dressMaterial(material: Material | null): void {
  if (!isKnown(material)) return;
  const white = colorOf(material).clone().set(1, 1, 1);
  Object.assign(material, isPbr(material) ? { albedoColor: white } : { diffuseColor: white });
  if (!material.pluginManager?.getPlugin(SkinPlugin.NAME)) new SkinPlugin(material);
}

async function addDetail(skin: Skin, clipSet: ClipSet): Promise<void> {
  const { meshes, bounds, morphs } = skin;
  // A person's skin is about 2 m², so this is about a person's height, and is fair to a dog or a snake too.
  const size = Math.min(1.3 * Math.sqrt(sum(meshes.map(areaOf))), 1.5 * bounds.radius);
  const impostor = await makeImpostor(meshes, clipSet, size);
  if (!impostor) return;
  const triangles = impostor.indices.length / 3;
  const errors = (skin.errors = await measureLevels(meshes));
  await addLevels(meshes, errors, clipSet.rig, morphs, { size, fewest: triangles + 1 });
  impostor.error = Math.max(impostor.error, 1.5 * errors.at(-1)!);
  if (triangles < countTriangles(meshes, errors.length - 1)) skin.impostor = impostor;
}

/** Unless it `ownsMaterials`, it works on copies of them. */
export async function makeSkin(
  file: ModelFile,
  options: CharacterOptions,
  ownsMaterials: boolean,
  clipSet: ClipSet,
): Promise<Skin> {
  const simplifies = options.simplify ?? true;
  const levels = [file.surfaces, ...(simplifies ? (file.coarser ?? []) : [])].filter((level) => level.length > 0);
  const partOf = findParts(levels.flat(), options);
  const parts = [...partOf.values()];
  const columnOf = ({ material }: Surface) =>
    partOf.has(material!) ? 4 * file.names.length + parts.indexOf(partOf.get(material!)!) : -1;
  const morphs = new MorphList();
  const meshes = await mergeSurfaces(levels, columnOf, morphs);
  const skin = { parts, meshes, errors: [0], morphs: morphs.finish(), bounds: await measureBounds(meshes, clipSet) };
  if (simplifies) await addDetail(skin, clipSet);
  for (const mesh of meshes) {
    if (!ownsMaterials && isKnown(mesh.material)) mesh.material = mesh.material.clone(mesh.material.name);
    dressMaterial(mesh.material);
  }
  return skin;
}
