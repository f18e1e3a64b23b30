// Gives an impostor its colours and its one material. Textures can be read only where there is a GPU, so this is done
// when the character is first drawn, not when it is loaded or prepared.
import { Buffer } from '@babylonjs/core/Buffers/buffer.js';
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { Swatch, type Impostor } from '../characters/detail/impostor.ts';
import { isTextured, Vertex, VERTEX_SIZE, type MergedMesh } from '../characters/detail/vertices.ts';
import { mean, range } from '../characters/maths.ts';
import { mixColumns } from '../characters/skin-plugin.ts';
import { dressMaterial, isPbr, isStandard } from '../characters/skin.ts';
import { ThumbnailReader, type Thumbnail } from './thumbnail.ts';

/** What the impostor's material takes from that of the mesh that shows most, where that has it. */
const SHADING = `metallic roughness unlit metallicF0Factor specularIntensity directIntensity environmentIntensity
  emissiveIntensity reflectivityColor microSurface specularColor specularPower disableLighting emissiveColor ambientColor
  reflectionTexture maxSimultaneousLights usePhysicalLightFalloff useGLTFLightFalloff fogEnabled sideOrientation
  useLogarithmicDepth`.split(/\s+/);
const GAMMA = 2.2;
const WHITE = [1, 1, 1, 1];

type Maybe<T> = T | null | undefined;

const colorTextureOf = (material: Material | null) =>
  isPbr(material) ? material.albedoTexture : isStandard(material) ? material.diffuseTexture : null;

function plainCopyOf(material: Material, scene: Scene): Material {
  const copy = new (material.constructor as typeof Material)(`${material.name} impostor`, scene);
  for (const key of SHADING) if (key in material) Reflect.set(copy, key, Reflect.get(material, key));
  copy.doNotSerialize = true;
  dressMaterial(copy);
  return copy;
}

export class ImpostorPaint {
  readonly buffer: Buffer;
  readonly material: Material | null;
  private readonly impostor: Impostor;
  private readonly meshes: readonly MergedMesh[];
  private readonly like: Material | null;
  private readonly thumbnails = new Map<Maybe<BaseTexture>, Thumbnail>();
  private readonly unread: BaseTexture[] = [];
  private reading = 0;
  /** Until every texture has been read. */
  private reader: ThumbnailReader | undefined;

  constructor(scene: Scene, impostor: Impostor, meshes: readonly MergedMesh[]) {
    const like = (this.like = meshes[impostor.like].material);
    this.impostor = impostor;
    this.meshes = meshes;
    const needsCopy = (isPbr(like) || isStandard(like)) && (isTextured(like) || like.needAlphaBlending());
    this.material = needsCopy ? plainCopyOf(like, scene) : like;
    this.buffer = new Buffer(scene.getEngine(), this.paintCorners(), true, VERTEX_SIZE);
    if (!scene.getEngine().getRenderingCanvas()) return;
    const shading = isPbr(like) ? [like.metallicTexture, like.emissiveTexture] : [];
    const textures = new Set([...meshes.map(({ material }) => colorTextureOf(material)), ...shading]);
    for (const texture of textures) if (texture) this.unread.push(texture);
    if (this.unread.length > 0) this.reader = new ThumbnailReader(scene);
  }

  get painted(): boolean {
    return !this.reader;
  }

  /** Reads the next texture that has loaded. One that cannot be read counts as white. */
  advance(): void {
    const { reader, unread } = this;
    if (!reader?.isReady()) return;
    const index = unread.findIndex((texture) => texture.isReady() || texture.loadingError);
    if (index >= 0) {
      const [texture] = unread.splice(index, 1);
      this.reading++;
      const keep = (thumbnail: Thumbnail) => this.thumbnails.set(texture, thumbnail);
      void Promise.allSettled([reader.read(texture).then(keep)]).then(() => this.reading--);
    }
    if (unread.length + this.reading > 0) return;
    this.buffer.update(this.paintCorners());
    this.averageShading();
    this.thumbnails.clear();
    reader.dispose();
    this.reader = undefined;
  }

  dispose(): void {
    this.reader?.dispose();
    this.buffer.dispose();
    if (this.material !== this.like) this.material?.dispose();
  }

  /** The texel under a swatch, in the space that the material's shader works in. */
  private texelAt(at: number, texture: Maybe<BaseTexture>, linear: boolean): number[] {
    const { swatches } = this.impostor;
    const texel = this.thumbnails.get(texture)?.(swatches[at + Swatch.uv], swatches[at + Swatch.uv + 1]) ?? WHITE;
    return linear && texture?.gammaSpace
      ? texel.map((value, channel) => (channel < 3 ? value ** GAMMA : value))
      : texel;
  }

  /** Each corner gets the mean colour of its swatches of the two parts that have the most of them. */
  private paintCorners(): Float32Array {
    const { swatches } = this.impostor;
    const vertices = this.impostor.vertices.slice();
    const corners = range(vertices.length / VERTEX_SIZE).map(() => new Map<number, number[]>());
    for (let at = 0; at < swatches.length; at += Swatch.size) {
      const { material } = this.meshes[swatches[at + Swatch.mesh]];
      const texel = this.texelAt(at, colorTextureOf(material), isPbr(material));
      const seeThrough = material?.needAlphaBlending() || material?.needAlphaTesting();
      const weight = seeThrough ? material!.alpha * texel[3] + 1e-3 : 1;
      const byPart = corners[swatches[at + Swatch.corner]];
      const sums = byPart.get(swatches[at + Swatch.column]) ?? [0, 0, 0, 0];
      for (let channel = 0; channel < 3; channel++)
        sums[channel] += weight * texel[channel] * swatches[at + Swatch.color + channel];
      sums[3] += weight;
      byPart.set(swatches[at + Swatch.column], sums);
    }
    corners.forEach((byPart, corner) => {
      const [[column, first], second] = [...byPart].sort((a, b) => b[1][3] - a[1][3]);
      const mixes = second && column >= 0 && second[0] >= 0;
      const sums = first.map((value, channel) => value + (mixes ? second[1][channel] : 0));
      const color = sums.map((value) => value / sums[3]);
      color[3] = mixes ? mixColumns(column, second[0], second[1][3] / sums[3]) : column;
      vertices.set(color, corner * VERTEX_SIZE + Vertex.color);
    });
    return vertices;
  }

  /** A material whose texture says where it is metal, or where it glows, must not be so all over. */
  private averageShading(): void {
    const { like, material, impostor } = this;
    if (!isPbr(like) || !isPbr(material) || material === like) return;
    const own = range(impostor.swatches.length / Swatch.size)
      .map((swatch) => swatch * Swatch.size)
      .filter((at) => impostor.swatches[at + Swatch.mesh] === impostor.like);
    const average = (texture: Maybe<BaseTexture>, linear: boolean) => {
      const texels = own.map((at) => this.texelAt(at, texture, linear));
      return range(3).map((channel) => mean(texels.map((texel) => texel[channel])));
    };
    const [, roughness, metallic] = average(like.metallicTexture, false);
    if (like.metallicTexture)
      Object.assign(material, {
        metallic: metallic * (like.metallic ?? 1),
        roughness: roughness * (like.roughness ?? 1),
      });
    material.emissiveColor = like.emissiveColor
      .clone()
      .fromArray(average(like.emissiveTexture, true))
      .multiplyInPlace(like.emissiveColor);
  }
}
