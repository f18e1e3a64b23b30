// Unpacks KTX2 pictures in a worker, with the Basis transcoder that comes in @babylonjs/core. Babylon's own decoder is
// in another package, and by default on its CDN.
import { Tools } from '@babylonjs/core/Misc/tools.js';
import { fetchProgram, isOnCdn } from './decoders.ts';

/** Text, so that no bundler rewrites it. 13 is Basis's number for plain RGBA. */
const WORKER = `let basis;
onmessage = async ({ data: { program, bytes }, ports: [port] }) => {
  try {
    basis ??= (importScripts(program.script), BASIS({ wasmBinary: program.wasm }));
    const { initializeBasis, KTX2File } = await basis;
    initializeBasis();
    const file = new KTX2File(bytes);
    const isValid = file.isValid() && file.startTranscoding();
    const pixels = isValid && new Uint8Array(file.getImageTranscodedSizeInBytes(0, 0, 0, 13));
    const isDone = isValid && file.transcodeImage(pixels, 0, 0, 0, 13, 0, -1, -1);
    const picture = isDone && { pixels, width: file.getWidth(), height: file.getHeight() };
    file.close();
    file.delete();
    port.postMessage(picture, picture ? [pixels.buffer] : []);
  } catch {
    port.postMessage(false);
  }
};`;
/** Bytes before the pixels of a .bmp file with a version 4 header. */
const BMP_HEADER = 122;

interface Picture {
  pixels: Uint8Array;
  width: number;
  height: number;
}

/** The one format that holds plain pixels and that every browser decodes, away from the game's thread. */
function toBitmap({ pixels, width, height }: Picture): Uint8Array {
  const file = new Uint8Array(BMP_HEADER + pixels.length);
  const [onePlaneOf32Bits, byMasks, sRgb] = [1 | (32 << 16), 3, 0x73524742];
  const shape = [file.length, 0, BMP_HEADER, BMP_HEADER - 14, width, -height, onePlaneOf32Bits, byMasks, pixels.length];
  const fields = Int32Array.of(...shape, 0, 0, 0, 0, 0xff, 0xff00, 0xff0000, 0xff000000, sRgb);
  file.set(new TextEncoder().encode('BM'));
  file.set(new Uint8Array(fields.buffer), 2);
  file.set(pixels, BMP_HEADER);
  return file;
}

async function transcode(packed: ArrayBufferView[]): Promise<(Uint8Array | undefined)[]> {
  const program = await fetchProgram(() => [
    new URL('@babylonjs/core/assets/Basis/basis_transcoder.js', import.meta.url),
    new URL('@babylonjs/core/assets/Basis/basis_transcoder.wasm', import.meta.url),
  ]);
  if (!program) return [];
  const address = URL.createObjectURL(new Blob([WORKER], { type: 'text/javascript' }));
  const worker = new Worker(address);
  const failed = new Promise<false>((resolve) => worker.addEventListener('error', () => resolve(false)));
  const unpack = async ({ buffer, byteOffset, byteLength }: ArrayBufferView) => {
    const [{ port1, port2 }, bytes] = [new MessageChannel(), new Uint8Array(buffer, byteOffset, byteLength).slice()];
    const answer = new Promise<Picture | false>((resolve) =>
      port1.addEventListener('message', ({ data }) => resolve(data)),
    );
    port1.start();
    worker.postMessage({ program, bytes }, [port2, bytes.buffer]);
    const picture = await Promise.race([answer, failed]);
    port1.close();
    return picture ? toBitmap(picture) : undefined;
  };
  try {
    return await Promise.all(packed.map(unpack));
  } finally {
    worker.terminate();
    URL.revokeObjectURL(address);
  }
}

/** Each picture as a .bmp file, or undefined where it is left to Babylon's decoder. */
export async function unpackPictures(packed: ArrayBufferView[]): Promise<(Uint8Array | undefined)[]> {
  const { KhronosTextureContainer2: Own } = await import('@babylonjs/core/Misc/khronosTextureContainer2.js');
  if (Own.WorkerPool || 'KTX2DECODER' in globalThis) return [];
  const address = Tools.GetBabylonScriptURL(Own.URLConfig.jsDecoderModule, true);
  const plain = isOnCdn(address) ? await transcode(packed) : [];
  if (plain.filter(Boolean).length === packed.length) return plain;
  // Babylon would wait for ever for a decoder that is not there.
  const answer = await fetch(address, { mode: 'no-cors' }).catch(() => undefined);
  if (answer?.type === 'opaque' || (answer?.ok && !answer.headers.get('content-type')?.includes('html'))) return plain;
  throw new Error(`/textures/: there is no decoder at ${address}`);
}
