// Writes a loaded character as a prepared file. Its textures are changed on the way, so it is not used afterwards.
import { Material } from '@babylonjs/core/Materials/material.js';
import type { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { pack } from '../../../core/support/container.ts';
import type { Character } from '../character.ts';
import type { Clip } from '../clips/clip-roles.ts';
import type { CharacterOptions } from '../options.ts';
import { BAKED_LAYOUT, replaceDeep, VERSION, type Picture, type PreparedFile, type StoredFile } from './file.ts';

function indexOfBytes(whole: Uint8Array, part: Uint8Array): number {
  for (let at = whole.indexOf(part[0]); at >= 0; at = whole.indexOf(part[0], at + 1))
    if (part.every((byte, index) => whole[at + index] === byte)) return at;
  return -1;
}

function storeMaterials(materials: readonly Material[], source: Uint8Array) {
  const pictures: Picture[] = [];
  const images: Uint8Array[] = [];
  const pictureOf = ({ _buffer: data, mimeType, name }: Texture) => {
    const bytes = ArrayBuffer.isView(data) ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength) : undefined;
    if (!bytes?.length) throw new Error(`The picture of "${name}" was not found. Put it beside the file, or embed it.`);
    const known = images.findIndex((image) => image.length === bytes.length && indexOfBytes(image, bytes) === 0);
    if (known >= 0) return known;
    const at = indexOfBytes(source, bytes);
    pictures.push({ mimeType, ...(at < 0 ? { bytes } : { at, length: bytes.length }) });
    return images.push(bytes) - 1;
  };
  // Identities, addresses and tone mapping belong to the scene that it was read in.
  const cleared = (...keys: string[]) => Object.fromEntries(keys.map((key) => [key, undefined]));
  for (const texture of new Set(materials.flatMap((material) => material.getActiveTextures() as Texture[]))) {
    const own = cleared('uniqueId', 'internalTextureUniqueId', 'url', 'base64String');
    const stored = { ...texture.serialize(), ...own, picture: pictureOf(texture) };
    texture.serialize = () => stored;
  }
  const own = cleared('uniqueId', '_imageProcessingConfiguration');
  return { materials: materials.map((material): object => ({ ...material.serialize(), ...own })), pictures };
}

/** A clip's postures are in the baked rows. Only walking by recorded steps reads them again. */
const withoutPostures = (clip: Clip): Clip =>
  clip.rootMotion && clip.role !== 'other'
    ? { ...clip, cycle: undefined }
    : { ...clip, cycle: undefined, frames: [], path: clip.rootMotion ? clip.path : [] };

export function writePrepared(character: Character, files: StoredFile[], options: CharacterOptions): Uint8Array {
  const { scene, clips, ...baked } = character.baked;
  const materials: Material[] = [];
  const plain = replaceDeep({ ...character, baked: { ...baked, clips: clips.map(withoutPostures) } }, (value) => {
    if (value instanceof Vector3) return { vector3: value.asArray() };
    if (!(value instanceof Material)) return undefined;
    return { materialAt: materials.includes(value) ? materials.indexOf(value) : materials.push(value) - 1 };
  });
  const file: PreparedFile = {
    files,
    options,
    layout: BAKED_LAYOUT,
    rightHanded: scene.useRightHandedSystem,
    ...storeMaterials(materials, files[0].bytes),
    character: plain,
  };
  return pack('character', VERSION, file);
}
