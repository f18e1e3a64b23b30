// Splits a glTF file into its JSON and its binary chunk, and refuses one that is broken.
import type { IGLTF } from '@babylonjs/loaders/glTF/2.0/glTFLoaderInterfaces.js';
import { decodeText } from './identify.ts';

/** In a .glb file: where its version, its length and that of the JSON are written, and where the JSON starts. */
const GLB = { version: 4, length: 8, jsonLength: 12, json: 20, chunkHeader: 8 };

/** An error begins with `subject`. */
export function splitGltf(bytes: Uint8Array, subject: string): { json: IGLTF; bin?: Uint8Array } {
  const cutOff = `${subject} is cut off or damaged. Copy or export it again.`;
  const old = `${subject} is glTF 1. Convert it to glTF 2, with gltf-pipeline for example.`;
  let [text, bin]: [Uint8Array, Uint8Array?] = [bytes];
  if (decodeText(bytes.subarray(0, 4)) === 'glTF') {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    if (bytes.length < GLB.json || view.getUint32(GLB.length, true) > bytes.length) throw new Error(cutOff);
    if (view.getUint32(GLB.version, true) === 1) throw new Error(old);
    const end = GLB.json + view.getUint32(GLB.jsonLength, true);
    text = bytes.subarray(GLB.json, end);
    if (end + GLB.chunkHeader < bytes.length) bin = bytes.subarray(end + GLB.chunkHeader);
  }
  // Some exporters pad the JSON with zeros.
  const whole = decodeText(text);
  let json;
  try {
    json = JSON.parse(whole.slice(0, whole.lastIndexOf('}') + 1));
  } catch (cause) {
    throw new Error(cutOff, { cause });
  }
  if (parseFloat(json.asset?.version) < 2 || (json.asset && json.nodes && !Array.isArray(json.nodes)))
    throw new Error(old);
  if (!json.asset) {
    throw new Error(`${subject} is JSON, but not glTF. Check the address, or export the model as a .glb.`);
  }
  return { json, bin };
}
