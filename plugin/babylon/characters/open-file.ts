// Opens a character's files by what they hold, whatever they are called. The code for a format is fetched when needed.
import { AssetContainer } from '@babylonjs/core/assetContainer.js';
import { Tools } from '@babylonjs/core/Misc/tools.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { breathe } from './breathe.ts';
import { decodeBase64, isBase64 } from './formats/base64.ts';
import { decodeText, identify } from './formats/identify.ts';
import type { CharacterSource } from './options.ts';

export { decodeText };

export function nameOf(source: CharacterSource): string {
  const path = typeof source === 'string' ? source : (source as File).name;
  if (!path || /^(data|blob):/.test(path)) return 'character';
  return path
    .replace(/[?#].*/, '')
    .replace(/^.*[/\\]/, '')
    .replace(/\.\w+$/, '');
}

async function download(url: string): Promise<Uint8Array> {
  // Babylon's loaders also take the text of a file after "data:".
  if (/^data:\s*(\{|HIERARCHY)/.test(url)) return new TextEncoder().encode(url.slice('data:'.length));
  try {
    if (isBase64(url)) return await decodeBase64(url);
    // Babylon's request honours the game's headers and its rewriting of addresses, but Node has nothing to run it on.
    if (typeof XMLHttpRequest !== 'undefined') return new Uint8Array(await Tools.LoadFileAsync(url, true));
    const request = await fetch(url);
    if (!request.ok) throw Object.assign(new Error(request.statusText), { request });
    return new Uint8Array(await request.arrayBuffer());
  } catch (cause) {
    const status = (cause as { request?: { status?: number } }).request?.status;
    const cure = status
      ? `the server answered ${status}. Check the address.`
      : "nothing answered. Check the address, and that its server lets this page read it. In Node, give the file's bytes.";
    throw new Error(`${url.slice(0, 200)} could not be fetched: ${cure}`, { cause });
  }
}

export async function bytesOf(source: Exclude<CharacterSource, AssetContainer>): Promise<Uint8Array> {
  if (typeof source === 'string') return download(source);
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  if (typeof source?.arrayBuffer === 'function') return new Uint8Array(await source.arrayBuffer());
  throw new TypeError('A source must be a URL, the bytes of a file in a Uint8Array, a File or an AssetContainer.');
}

/** Give `known` if the source's bytes have been fetched already. */
export async function openSource(scene: Scene, source: CharacterSource, known?: Uint8Array): Promise<AssetContainer> {
  if (source instanceof AssetContainer) return source;
  const [bytes, name] = [known ?? (await bytesOf(source)), nameOf(source)];
  const format = identify(bytes, name);
  const isAddress = typeof source === 'string' && !/^(data|blob):/.test(source);
  const folder = isAddress ? Tools.GetFolderPath(source.replace(/[?#].*/, '')) : '';
  await breathe();
  if (format === 'bvh') return (await import('./formats/bvh.ts')).openCapture(scene, decodeText(bytes), name);
  if (format === 'fbx') return (await import('./formats/fbx.ts')).openFbx(scene, bytes, name, folder);
  return (await import('./formats/gltf.ts')).openGltf(scene, bytes, name, folder);
}
