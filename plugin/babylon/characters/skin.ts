// A character's surfaces, merged into as few draw calls as its materials allow. The colour of each material moves out
// of it and into each NPC's row of the pose texture, so plain materials that differ only in colour become one.
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { clamp, sum } from './maths.ts';
import { checkEachKey, type CharacterOptions } from './options.ts';
import { PartColorPlugin } from './part-color-plugin.ts';
import type { ModelFile, Surface } from './read-model.ts';

/** The attributes of a vertex, and the floats in each. They share one buffer, since WebGPU binds only eight. */
export const VERTEX_LAYOUT = { position: 3, normal: 3, uv: 2, color: 4, matricesIndices: 4, matricesWeights: 4 };
export const VERTEX_SIZE = 20;
/** So many materials can have a colour for each NPC. The layout in animation/mix.ts has room for no more. */
export const MOST_PARTS = 8;

/** A material whose colour each NPC chooses. Colours are 24-bit sRGB. */
export interface Part {
  name: string;
  palette: number[];
  /** How many vertices it has. */
  size: number;
}

/** One draw call. */
export interface MergedMesh {
  material: Material | null;
  sideOrientation: number;
  vertices: Float32Array;
  indices: Uint32Array;
}

export interface Skin {
  parts: Part[];
  meshes: MergedMesh[];
}

export function packColor(color: Color3 | string, what: string): number {
  const digits = typeof color === 'string' ? /^#([\da-f]{3}|[\da-f]{6})$/i.exec(color)?.[1] : undefined;
  if (digits) return parseInt(digits.length === 3 ? digits.replace(/./g, '$&$&') : digits, 16);
  const { r, g, b } = (color ?? {}) as Color3;
  if (!Number.isFinite(r + g + b))
    throw new TypeError(`${what} must be a Color3 or "#rrggbb", but is ${String(color)}.`);
  return [r, g, b].reduce((packed, channel) => packed * 256 + Math.round(255 * clamp(channel, 0, 1)), 0);
}

const isPbr = (material: Material | null): material is PBRMaterial => material?.getClassName() === 'PBRMaterial';

const countVertices = (surfaces: readonly Surface[]) => sum(surfaces.map(({ positions }) => positions.length / 3));

function findParts(surfaces: readonly Surface[], options: CharacterOptions): Map<Material, Part> {
  const palettes = options.palettes ?? {};
  const materials = [...new Set(surfaces.map((surface) => surface.material))].filter(isPbr);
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
    const colors: (Color3 | string)[] = given ?? [material.albedoColor.toGammaSpace(true)];
    const size = countVertices(surfaces.filter((surface) => surface.material === material));
    const palette = colors.map((color) => packColor(color, `A colour of "${name}"`));
    return { material, varied: given ? 1 : 0, part: { name, size, palette } };
  });
  parts.sort((a, b) => b.varied - a.varied);
  return new Map(parts.slice(0, MOST_PARTS).map(({ material, part }) => [material, part]));
}

/** Equal for materials that can be drawn as one. */
function mergeKey({ material, sideOrientation }: Surface): string {
  const plain =
    isPbr(material) && material.getActiveTextures().every((texture) => texture === material.reflectionTexture);
  if (!plain || material.clearCoat.isEnabled || material.sheen.isEnabled || material.subSurface.isRefractionEnabled) {
    return `${material?.uniqueId} ${sideOrientation}`;
  }
  const { metallic, roughness, backFaceCulling, alpha, transparencyMode, unlit, emissiveColor } = material;
  const shading = [metallic, roughness, alpha, transparencyMode, unlit, emissiveColor.asArray()];
  return [...shading, backFaceCulling, sideOrientation].join();
}

/** `column` is where the surface's colour lies in the pose texture, or -1. It rides in the vertex colour's alpha. */
function writeVertices(surface: Surface, column: number, out: Float32Array): void {
  const { positions, normals, uvs, colors, joints, weights, material } = surface;
  const count = positions.length / 3;
  const tint = column < 0 && isPbr(material) ? material.albedoColor.asArray() : [1, 1, 1];
  for (let vertex = 0; vertex < count; vertex++) {
    const at = vertex * VERTEX_SIZE;
    for (let axis = 0; axis < 3; axis++) {
      out[at + axis] = positions[vertex * 3 + axis];
      out[at + 3 + axis] = normals[vertex * 3 + axis];
      out[at + 8 + axis] = tint[axis] * (colors ? colors[(vertex * colors.length) / count + axis] : 1);
    }
    if (uvs) out.set([uvs[vertex * 2], uvs[vertex * 2 + 1]], at + 6);
    out[at + 11] = column;
    out.set(joints.subarray(vertex * 4, vertex * 4 + 4), at + 12);
    out.set(weights.subarray(vertex * 4, vertex * 4 + 4), at + 16);
  }
}

/** Unless it `ownsMaterials`, it works on copies of them. */
export async function makeSkin(
  { surfaces, names }: ModelFile,
  options: CharacterOptions,
  ownsMaterials: boolean,
): Promise<Skin> {
  const partOf = findParts(surfaces, options);
  const parts = [...partOf.values()];
  const meshes = [...new Set(surfaces.map(mergeKey))].map((key): MergedMesh => {
    const group = surfaces.filter((surface) => mergeKey(surface) === key);
    const vertices = new Float32Array(countVertices(group) * VERTEX_SIZE);
    let first = 0;
    const indices = group.flatMap((surface) => {
      const part = parts.indexOf(partOf.get(surface.material!)!);
      const start = first;
      writeVertices(surface, part < 0 ? -1 : 4 * names.length + part, vertices.subarray(start * VERTEX_SIZE));
      first += surface.positions.length / 3;
      return surface.indices.map((index) => index + start);
    });
    const { material, sideOrientation } = group[0];
    return { material, sideOrientation, vertices, indices: Uint32Array.from(indices) };
  });
  for (const merged of meshes) {
    if (!isPbr(merged.material)) continue;
    const material = (merged.material = ownsMaterials ? merged.material : merged.material.clone(merged.material.name));
    material.albedoColor = Color3.White();
    if (!material.pluginManager?.getPlugin(PartColorPlugin.NAME)) new PartColorPlugin(material);
  }
  return { parts, meshes };
}
