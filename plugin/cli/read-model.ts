// A model's buffers and pictures may lie beside it, where Babylon cannot fetch them in Node. This puts them inside it.
import { readFile } from 'node:fs/promises';
import { basename, dirname, extname, resolve } from 'node:path';
import { decodeText } from '../babylon/characters/open-file.ts';
import { load } from './files.ts';

/** In a .glb file: where the whole length and that of the JSON are written, and where the JSON starts. */
const GLB = { length: 8, jsonLength: 12, json: 20 };

async function embedInJson(path: string, bytes: Uint8Array): Promise<Buffer> {
  const json = JSON.parse(decodeText(bytes));
  for (const buffer of json.buffers ?? []) {
    if (typeof buffer.uri !== 'string' || buffer.uri.startsWith('data:')) continue;
    const data = await readFile(resolve(dirname(path), decodeURIComponent(buffer.uri)));
    buffer.uri = `data:application/octet-stream;base64,${data.toString('base64')}`;
  }
  // Nothing is drawn here, so its pictures need not be found.
  for (const image of json.images ?? []) if (image.uri) image.uri = 'data:image/png;base64,';
  return Buffer.from(JSON.stringify(json));
}

async function embedInBinary(path: string, bytes: Buffer): Promise<Buffer> {
  if (bytes.length < GLB.json || bytes.readUInt32LE(GLB.length) > bytes.length) {
    throw new Error('The file is cut off. Copy or export it again.');
  }
  const end = GLB.json + bytes.readUInt32LE(GLB.jsonLength);
  const json = await embedInJson(path, bytes.subarray(GLB.json, end));
  const padding = Buffer.alloc(-json.length & 3, ' ');
  const whole = Buffer.concat([bytes.subarray(0, GLB.json), json, padding, bytes.subarray(end)]);
  whole.writeUInt32LE(whole.length, GLB.length);
  whole.writeUInt32LE(json.length + padding.length, GLB.jsonLength);
  return whole;
}

export async function readSource(path: string): Promise<File> {
  let bytes: Buffer = Buffer.from(load(path, (read) => read));
  try {
    if (bytes.toString('latin1', 0, 4) === 'glTF') bytes = await embedInBinary(path, bytes);
    else if (extname(path).toLowerCase() === '.gltf') bytes = await embedInJson(path, bytes);
  } catch (cause) {
    throw new Error(`${path}: ${(cause as Error).message}`, { cause });
  }
  return new File([bytes as Uint8Array<ArrayBuffer>], basename(path));
}
