// A model's buffers and pictures may lie beside it, where Babylon cannot fetch them in Node. This puts them inside it.
import { readFile } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { splitGltf } from '../babylon/characters/formats/gltf-json.ts';
import { decodeText } from '../babylon/characters/open-file.ts';
import { load } from './files.ts';

const isBeside = ({ uri }: { uri?: string }) => typeof uri === 'string' && !uri.startsWith('data:');
const toUri = (bytes: Uint8Array, type = 'application/octet-stream') =>
  `data:${type};base64,${Buffer.from(bytes).toString('base64')}`;

/** Addresses ought to be escaped, but exporters also write a file's name as it is. */
async function readBeside(path: string, uri: string): Promise<Uint8Array | undefined> {
  const read = (name: string) => readFile(resolve(dirname(path), name.replaceAll('\\', '/')));
  return read(uri)
    .catch(() => read(decodeURIComponent(uri)))
    .catch(() => undefined);
}

async function embed(path: string, bytes: Uint8Array): Promise<Uint8Array> {
  const { json, bin } = splitGltf(bytes, `${path}: The file`);
  const [buffers, images] = [json.buffers, json.images].map((list) => (Array.isArray(list) ? list : []));
  if (![...buffers, ...images].some(isBeside)) return bytes;
  for (const buffer of buffers.filter(isBeside)) {
    const data = await readBeside(path, buffer.uri!);
    if (!data) throw new Error(`${path}: it needs "${buffer.uri}", which was not found. Put that file beside it.`);
    buffer.uri = toUri(data);
  }
  // Nothing is drawn here, so a picture need not be found.
  for (const image of images.filter(isBeside)) {
    const type = `image/${/\.(webp|avif|ktx2|jpe?g)$/i.exec(image.uri!)?.[1].toLowerCase().replace('jpg', 'jpeg') ?? 'png'}`;
    Object.assign(image, {
      mimeType: type,
      uri: toUri((await readBeside(path, image.uri!)) ?? new Uint8Array(), type),
    });
  }
  if (bin && buffers[0] && !buffers[0].uri) buffers[0].uri = toUri(bin);
  return Buffer.from(JSON.stringify(json));
}

export async function readSource(path: string): Promise<File> {
  const bytes = load(path, (read) => read);
  const isGltf = /^(glTF|\s*\{)/.test(decodeText(bytes.subarray(0, 256)));
  return new File([(isGltf ? await embed(path, bytes) : bytes) as Uint8Array<ArrayBuffer>], basename(path));
}
