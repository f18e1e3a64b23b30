// Hands a character's files to Babylon's loaders, which are fetched only when they are needed.
import { AssetContainer } from '@babylonjs/core/assetContainer.js';
import { LoadAssetContainerAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { Tools } from '@babylonjs/core/Misc/tools.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { CharacterSource } from './options.ts';

export function nameOf(source: CharacterSource): string {
  const path = typeof source === 'string' ? source : (source as File).name;
  if (!path || /^(data|blob):/.test(path)) return 'character';
  return path
    .replace(/[?#].*/, '')
    .replace(/^.*[/\\]/, '')
    .replace(/\.\w+$/, '');
}

/** UTF-8, or UTF-16 with a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8').decode(bytes);
}

/** The source in the form in which Babylon takes its kind: a URL, the bytes of a .glb, or text after "data:". */
async function prepare(
  source: string | ArrayBufferView | File,
): Promise<{ data: string | Uint8Array; extension: string }> {
  if (typeof source === 'string' && !/\.bvh($|[?#])/i.test(source)) {
    return { data: source, extension: /\.gltf($|[?#])/i.test(source) ? '.gltf' : '.glb' };
  }
  const bytes = ArrayBuffer.isView(source)
    ? new Uint8Array(source.buffer, source.byteOffset, source.byteLength)
    : new Uint8Array(await (typeof source === 'string' ? Tools.LoadFileAsync(source, true) : source.arrayBuffer()));
  if (decodeText(bytes.subarray(0, 4)) === 'glTF') return { data: bytes, extension: '.glb' };
  const text = decodeText(bytes).trim();
  if (text.startsWith('{')) return { data: `data:${text}`, extension: '.gltf' };
  if (/^HIERARCHY/i.test(text)) return { data: text, extension: '.bvh' };
  throw new Error(`"${nameOf(source)}" is not a .glb, .gltf or .bvh file.`);
}

export async function openSource(scene: Scene, source: CharacterSource): Promise<AssetContainer> {
  if (source instanceof AssetContainer) return source;
  if (!(typeof source === 'string' || ArrayBuffer.isView(source) || typeof source?.arrayBuffer === 'function')) {
    throw new TypeError('A source must be a URL, the bytes of a file in a Uint8Array, a File or an AssetContainer.');
  }
  const { data, extension } = await prepare(source);
  if (extension === '.bvh')
    return (await import('./formats/bvh.ts')).openCapture(scene, data as string, nameOf(source));
  await import('@babylonjs/loaders/glTF/2.0/index.js');
  return LoadAssetContainerAsync(data, scene, {
    pluginExtension: extension,
    pluginOptions: { gltf: { animationStartMode: 0 } },
  });
}
