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

/** Babylon's BVH loader takes no blank lines, and would read a short or garbled frame as zeros. */
function tidyCapture(text: string, name: string): string {
  const lines = text
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter(Boolean);
  const channels = lines.reduce((total, line) => total + Number(/^CHANNELS\s+(\d+)/i.exec(line)?.[1] ?? 0), 0);
  const motion = lines.findIndex((line) => /^MOTION$/i.test(line));
  const frames = lines.slice(motion + 3);
  if (motion < 0 || frames.length < 2 || frames.length !== Number(/\d+/.exec(lines[motion + 1])?.[0])) {
    throw new Error(`"${name}" does not hold the frames that its MOTION section declares. Export it again.`);
  }
  const garbled = frames.findIndex((line) => {
    const values = line.split(/\s+/).map(Number);
    return values.length !== channels || !values.every(Number.isFinite);
  });
  if (garbled >= 0)
    throw new Error(`Frame ${garbled + 1} of "${name}" is not ${channels} numbers with decimal points.`);
  return lines.join('\n');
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
  if (/^HIERARCHY/i.test(text)) return { data: `data:${tidyCapture(text, nameOf(source))}`, extension: '.bvh' };
  throw new Error(`"${nameOf(source)}" is not a .glb, .gltf or .bvh file.`);
}

export async function openSource(scene: Scene, source: CharacterSource): Promise<AssetContainer> {
  if (source instanceof AssetContainer) return source;
  if (!(typeof source === 'string' || ArrayBuffer.isView(source) || typeof source?.arrayBuffer === 'function')) {
    throw new TypeError('A source must be a URL, the bytes of a file in a Uint8Array, a File or an AssetContainer.');
  }
  const { data, extension } = await prepare(source);
  if (extension === '.bvh') await import('@babylonjs/loaders/BVH/bvhFileLoader.js');
  else await import('@babylonjs/loaders/glTF/2.0/index.js');
  return LoadAssetContainerAsync(data, scene, {
    pluginExtension: extension,
    pluginOptions: { gltf: { animationStartMode: 0 } },
  });
}
