// The file that saved navigations, saved crowds and prepared characters share. Little-endian:
//   "FOOTFALL", four letters for the kind, then 32 bits each of version, whole length, checksum of the rest and length of the text
//   the text: JSON, in which {"$": …} stands for whatever JSON lacks
//   the typed arrays' bytes
import { checksum, wordChecksum } from './checksum.ts';

const MAGIC = 'FOOTFALL';
const TAGS = { navigation: 'NAVI', crowd: 'CRWD', character: 'CHAR' };
const VERSION_AT = 12,
  LENGTH_AT = 16,
  CHECKSUM_AT = 20,
  TEXT_LENGTH_AT = 24,
  HEADER_LENGTH = 28;
const ARRAYS = { Float64Array, Float32Array, Int32Array, Uint32Array, Int16Array, Uint16Array, Int8Array, Uint8Array };

export type FileKind = keyof typeof TAGS;
const checksumOf = (kind: FileKind, bytes: Uint8Array) => (kind === 'character' ? wordChecksum : checksum)(bytes);
type Stand = { $: string; at: number; length: number; value: never };

/** Stores plain data: whatever JSON holds, and typed arrays, maps, sets and every number exactly. */
export function pack(kind: FileKind, version: number, data: unknown): Uint8Array {
  const arrays: Uint8Array[] = [];
  let size = 0;
  const json = JSON.stringify(data, (_, value: unknown) => {
    if (typeof value === 'number' && Object.is(value, -0)) return { $: 'number', value: '-0' };
    if (typeof value === 'number' && !Number.isFinite(value)) return { $: 'number', value: `${value}` };
    if (value instanceof Map) return { $: 'Map', value: [...value] };
    if (value instanceof Set) return { $: 'Set', value: [...value] };
    // A user's own key may be "$".
    if (value instanceof Object && Object.hasOwn(value, '$')) return { $: 'Object', value: Object.entries(value) };
    if (!ArrayBuffer.isView(value)) return value;
    arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    size += value.byteLength;
    return { $: value.constructor.name, at: size - value.byteLength, length: value.byteLength };
  });
  const text = new TextEncoder().encode(json);
  const bytes = new Uint8Array(HEADER_LENGTH + text.length + size);
  bytes.set(new TextEncoder().encode(MAGIC + TAGS[kind]));
  let at = HEADER_LENGTH;
  for (const part of [text, ...arrays]) {
    bytes.set(part, at);
    at += part.length;
  }
  const header = new DataView(bytes.buffer);
  header.setUint32(VERSION_AT, version, true);
  header.setUint32(LENGTH_AT, bytes.length, true);
  header.setUint32(TEXT_LENGTH_AT, text.length, true);
  header.setUint32(CHECKSUM_AT, checksumOf(kind, bytes.subarray(TEXT_LENGTH_AT)), true);
  return bytes;
}

/** Reads what `pack` stored. The result shares no memory with `source`. */
export function unpack<T>(kind: FileKind, version: number, source: Uint8Array | ArrayBuffer): T {
  const bytes = checked(kind, version, source);
  const arraysAt = HEADER_LENGTH + new DataView(bytes.buffer, bytes.byteOffset).getUint32(TEXT_LENGTH_AT, true);
  const json = new TextDecoder().decode(bytes.slice(HEADER_LENGTH, arraysAt));
  return JSON.parse(json, (_, stand: Stand | null) => {
    if (stand?.$ === undefined) return stand;
    if (stand.$ === 'number') return Number(stand.value);
    if (stand.$ === 'Map') return new Map(stand.value);
    if (stand.$ === 'Set') return new Set(stand.value);
    if (stand.$ === 'Object') return Object.fromEntries(stand.value);
    return new ARRAYS[stand.$ as 'Uint8Array'](
      bytes.slice(arraysAt + stand.at, arraysAt + stand.at + stand.length).buffer,
    );
  });
}

function checked(kind: FileKind, version: number, source: Uint8Array | ArrayBuffer): Uint8Array {
  const isBuffer = Object.prototype.toString.call(source) === '[object ArrayBuffer]';
  if (!isBuffer && !ArrayBuffer.isView(source)) {
    throw new TypeError(`A saved ${kind} must be a Uint8Array or an ArrayBuffer. Read the file as bytes, not as text.`);
  }
  const bytes = ArrayBuffer.isView(source)
    ? new Uint8Array(source.buffer, source.byteOffset, source.byteLength)
    : new Uint8Array(source);
  const opening = String.fromCharCode(...bytes.subarray(0, VERSION_AT));
  const cutOff = (whole: string) =>
    new Error(`The saved ${kind} is cut off: it has ${bytes.length} of ${whole} bytes. Copy or download it again.`);
  if (!MAGIC.startsWith(opening.slice(0, MAGIC.length))) {
    const hint = opening.trimStart().startsWith('<')
      ? 'It looks like a web page: check the address.'
      : 'Check the file.';
    throw new Error(`These bytes are not a saved Footfall ${kind}. ${hint}`);
  }
  if (bytes.length < HEADER_LENGTH) throw cutOff(`at least ${HEADER_LENGTH}`);
  if (!opening.endsWith(TAGS[kind])) {
    const other = Object.entries(TAGS).find(([, tag]) => opening.endsWith(tag));
    throw new Error(
      `These bytes are ${other ? `a saved ${other[0]}` : 'another kind of Footfall file'}, not a saved ${kind}.`,
    );
  }
  const header = new DataView(bytes.buffer, bytes.byteOffset);
  const stored = header.getUint32(VERSION_AT, true),
    length = header.getUint32(LENGTH_AT, true);
  if (stored !== version) {
    const cure =
      stored > version ? 'It comes from a newer Footfall: update the package.' : 'Save it again with this Footfall.';
    throw new Error(
      `The saved ${kind} has format version ${stored}, and this Footfall reads version ${version}. ${cure}`,
    );
  }
  if (bytes.length < length) throw cutOff(`${length}`);
  if (checksumOf(kind, bytes.subarray(TEXT_LENGTH_AT, length)) !== header.getUint32(CHECKSUM_AT, true)) {
    throw new Error(
      `The saved ${kind} is damaged: its checksum does not match. Copy it again, as bytes and not as text.`,
    );
  }
  return bytes;
}
