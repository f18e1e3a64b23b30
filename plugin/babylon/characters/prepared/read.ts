// Makes a character of a prepared file, with no loader and no analysis.
import type { Material } from '@babylonjs/core/Materials/material.js';
import { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { SerializationHelper } from '@babylonjs/core/Misc/decorators.serialization.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { RegisterClass } from '@babylonjs/core/Misc/typeStore.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { unpack } from '../../../core/support/container.ts';
import { breathe } from '../breathe.ts';
import { decodingElsewhere } from '../formats/pictures.ts';
import type { CharacterOptions, CharacterSource } from '../options.ts';
import { dressMaterial } from '../skin.ts';
import { BAKED_LAYOUT, replaceDeep, VERSION, type PreparedFile } from './file.ts';

const TEXTURE_CLASS = 'BABYLON.FootfallTexture';

interface Image {
  /** Babylon shares what it has decoded among textures of one address. */
  address: string;
  bytes: Uint8Array;
  mimeType?: string;
}

interface StoredTexture {
  image: Image;
  noMipmap: boolean;
  invertY: boolean;
  samplingMode: number;
  _useSRGBBuffer: boolean;
  /** Called with a promise that it has loaded. */
  wait(loaded: Promise<void>): void;
}

let addresses = 0;

function parseTexture(stored: StoredTexture, scene: Scene): Texture {
  const { image, noMipmap, invertY, samplingMode, _useSRGBBuffer: useSRGBBuffer } = stored;
  const options = { noMipmap, invertY, samplingMode, useSRGBBuffer, buffer: image.bytes, mimeType: image.mimeType };
  let texture!: Texture;
  stored.wait(
    new Promise((onLoad, reject) => {
      const onError = () =>
        reject(new Error('A picture in it could not be decoded. Export it with PNG or JPEG pictures.'));
      const start = () => new Texture(image.address, scene, { ...options, onLoad, onError });
      texture = invertY ? start() : decodingElsewhere(scene, start);
    }),
  );
  return SerializationHelper.Parse(() => texture, stored, scene);
}

async function readImages({ pictures, files }: PreparedFile): Promise<Image[]> {
  const images = pictures.map(({ mimeType, ...picture }) => ({
    address: `data:footfall-${addresses++}`,
    bytes: 'bytes' in picture ? picture.bytes : files[0].bytes.slice(picture.at, picture.at + picture.length),
    mimeType,
  }));
  const packed = images.filter(({ mimeType }) => mimeType === 'image/ktx2');
  if (packed.length === 0 || typeof Worker === 'undefined') return images;
  const plain = await (await import('../formats/ktx2.ts')).unpackPictures(packed.map(({ bytes }) => bytes));
  plain.forEach((bytes, index) => bytes && Object.assign(packed[index], { bytes, mimeType: 'image/bmp' }));
  return images;
}

async function readMaterials(scene: Scene, file: PreparedFile): Promise<Material[]> {
  const images = await readImages(file);
  const loading: Promise<void>[] = [];
  const wait = (loaded: Promise<void>) => loading.push(loaded);
  RegisterClass(TEXTURE_CLASS, { Parse: parseTexture });
  const materials = file.materials.map((stored) => {
    const withImages = replaceDeep(stored, (value) =>
      'picture' in value
        ? { ...value, customType: TEXTURE_CLASS, image: images[value.picture as number], wait }
        : undefined,
    );
    return PBRMaterial.Parse(withImages, scene, '');
  });
  try {
    await Promise.all(loading);
  } catch (error) {
    for (const material of materials) for (const each of [...material.getActiveTextures(), material]) each.dispose();
    throw error;
  }
  materials.forEach(dressMaterial);
  return materials;
}

function whyStale(scene: Scene, { layout, rightHanded }: PreparedFile, options: CharacterOptions): string | undefined {
  if (layout !== BAKED_LAYOUT) return 'another release of Footfall made it. Prepare it again';
  if (rightHanded !== scene.useRightHandedSystem)
    return `the scene is of the other handedness. Prepare it ${rightHanded ? 'without' : 'with'} --right-handed`;
  const given = Object.entries(options).find(([, value]) => value !== undefined);
  return given && `it was given the option ${given[0]}. Give that to footfall prepare instead`;
}

/** The character's fields, or else the files and options from which it must be baked again. */
export async function readPrepared(scene: Scene, name: string, bytes: Uint8Array, options: CharacterOptions) {
  await breathe();
  const file = unpack<PreparedFile>('character', VERSION, bytes);
  const stale = whyStale(scene, file, options);
  if (stale) {
    Logger.Warn(`Footfall: "${name}" loads as slowly as if it were not prepared, since ${stale}.`);
    const [source, ...clips] = file.files.map(
      (each): CharacterSource => new File([each.bytes as Uint8Array<ArrayBuffer>], each.name),
    );
    return {
      again: { source, options: { ...file.options, ...options, clipsFrom: [...clips, ...(options.clipsFrom ?? [])] } },
    };
  }
  await breathe();
  const materials = await readMaterials(scene, file);
  const fields = replaceDeep(file.character, (value) => {
    if ('vector3' in value && Array.isArray(value.vector3)) return Vector3.FromArray(value.vector3);
    return 'materialAt' in value && typeof value.materialAt === 'number' ? materials[value.materialAt] : undefined;
  });
  return { fields };
}
