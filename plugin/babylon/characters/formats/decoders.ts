// Decoders for compressed meshes and pictures that come from the game's own packages, and not from Babylon's CDN.
// Each gives way to one that the game has set up.
import type { DracoDecoder } from '@babylonjs/core/Meshes/Compression/dracoDecoder.js';
import { Tools } from '@babylonjs/core/Misc/tools.js';
import { breathe } from '../breathe.ts';

export interface Program {
  script: string;
  wasm: ArrayBuffer;
}

/** Whether Babylon would fetch this from its CDN, which is to say that the game has not chosen another place. */
export const isOnCdn = (url?: string | null) =>
  /^https:\/\/[\w.]*babylonjs\.com\//.test(Tools.GetBabylonScriptURL(url ?? null));

/** Node's modules, asked for in a way that a bundler for the browser passes over. */
function inNode() {
  const { process } = globalThis as { process?: { getBuiltinModule?: (name: string) => unknown } };
  const modules = process?.getBuiltinModule?.('module') as
    { createRequire(from: string): ((name: string) => unknown) & { resolve(name: string): string } } | undefined;
  return typeof Worker === 'undefined' && import.meta.url ? modules?.createRequire(import.meta.url) : undefined;
}

/**
 * A bundler such as Vite copies the files that `locate` names into the game. Where they are not found, this
 * gives nothing, and Babylon's own setting stands.
 */
export async function fetchProgram(locate: () => URL[]): Promise<Program | undefined> {
  try {
    // Vite's dev server, or a page with no bundler, takes the name for a path in our package. Babylon lies beside that.
    const [script, wasm] = locate().map(({ href }) =>
      href.replace(/(?<=\/node_modules\/)babylon-footfall\/.*\/(?=@babylonjs\/)/, ''),
    );
    const answer = await fetch(wasm);
    const bytes = await answer.arrayBuffer();
    return answer.ok && new Uint32Array(bytes, 0, 1)[0] === 0x6d736100 ? { script, wasm: bytes } : undefined;
  } catch {
    return undefined;
  }
}

async function makeDraco(Decoder: typeof DracoDecoder): Promise<DracoDecoder | undefined> {
  const require = inNode();
  if (require) {
    const { readFileSync } = require('fs') as { readFileSync(path: string): Uint8Array };
    const read = (file: string) => readFileSync(require.resolve(`@babylonjs/core/assets/Draco/${file}`));
    // The script is CommonJS in a package of ES modules, so Node will load it as neither.
    const [text, module] = [new TextDecoder().decode(read('draco_wasm_wrapper_gltf.js')), { exports: {} }];
    new Function('module', 'exports', 'require', '__dirname', text)(module, module.exports, require, '');
    const wasmBinary = new Uint8Array(read('draco_decoder_gltf.wasm')).buffer;
    return new Decoder({ ...Decoder.DefaultConfiguration, jsModule: module.exports, wasmBinary, numWorkers: 0 });
  }
  const program = await fetchProgram(() => [
    new URL('@babylonjs/core/assets/Draco/draco_wasm_wrapper_gltf.js', import.meta.url),
    new URL('@babylonjs/core/assets/Draco/draco_decoder_gltf.wasm', import.meta.url),
  ]);
  if (!program) return undefined;
  // Babylon's worker loses the error of a damaged mesh in a promise, and then never answers.
  const script = `importScripts(${JSON.stringify(program.script)}); onunhandledrejection = (event) => { event.preventDefault(); throw new Error('Draco: ' + event.reason.message); };`;
  const wasmUrl = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
  return new Decoder({ ...Decoder.DefaultConfiguration, wasmUrl, wasmBinary: program.wasm, numWorkers: 1 });
}

let draco: DracoDecoder | undefined;

export async function localDraco(): Promise<DracoDecoder | undefined> {
  const { DracoDecoder: Decoder } = await import('@babylonjs/core/Meshes/Compression/dracoDecoder.js');
  const { wasmUrl, jsModule, workerPool } = Decoder.DefaultConfiguration;
  if (!isOnCdn(wasmUrl) || jsModule || workerPool) return undefined;
  return (draco ??= await makeDraco(Decoder));
}

export async function hasOwnMeshopt(): Promise<boolean> {
  const { MeshoptCompression } = await import('@babylonjs/core/Meshes/Compression/meshoptCompression.js');
  return typeof document !== 'undefined' && !isOnCdn(MeshoptCompression.Configuration.decoder.url);
}

export interface MeshoptView {
  buffer: number;
  byteOffset?: number;
  byteLength: number;
  byteStride: number;
  count: number;
  mode: string;
  filter?: string;
}

let meshopt: typeof import('meshoptimizer/decoder') | undefined;

export async function decodeMeshopt(packed: ArrayBufferView, view: MeshoptView): Promise<Uint8Array> {
  const { MeshoptDecoder } = (meshopt ??= await import('meshoptimizer/decoder'));
  await MeshoptDecoder.ready;
  // All of a file's parts are asked for at once, and would go on together after one pause.
  for (let pause = breathe(); pause; pause = breathe()) await pause;
  const bytes = new Uint8Array(view.count * view.byteStride);
  const source = new Uint8Array(packed.buffer, packed.byteOffset, packed.byteLength);
  MeshoptDecoder.decodeGltfBuffer(bytes, view.count, view.byteStride, source, view.mode, view.filter);
  return bytes;
}
