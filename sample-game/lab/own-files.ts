// Files that the user opens or drops on the page.
import { byId } from '../shared/dom.ts';

export interface OwnFile {
  name: string;
  bytes: Uint8Array;
  kind: 'character' | 'level';
}

/** A .glb starts with "glTF", and the length and text of its JSON are at bytes 12 and 20. */
const MAGIC = 'glTF';
const [JSON_LENGTH_AT, JSON_AT] = [12, 20];
/** For a level, Babylon would fetch the decoders for these from a CDN, and the lab uses no network. */
const COMPRESSIONS = ['KHR_draco_mesh_compression', 'EXT_meshopt_compression', 'KHR_texture_basisu'];

export async function readOwnFile(file: File): Promise<OwnFile> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (/\.fbx$/i.test(file.name)) return { name: file.name, bytes, kind: 'character' };
  const text = (from: number, length: number) => new TextDecoder().decode(bytes.subarray(from, from + length));
  if (text(0, MAGIC.length) !== MAGIC) throw new Error('It is not a binary glTF file. Export it as .glb.');
  let json: { skins?: unknown[]; extensionsUsed?: string[] };
  try {
    json = JSON.parse(text(JSON_AT, new DataView(bytes.buffer).getUint32(JSON_LENGTH_AT, true)));
  } catch {
    throw new Error('It is cut short or damaged. Export it again.');
  }
  if (json.skins?.length) return { name: file.name, bytes, kind: 'character' };
  const compression = COMPRESSIONS.find((name) => json.extensionsUsed?.includes(name));
  if (compression) throw new Error(`It uses ${compression}, for which the lab has no decoder. Export it uncompressed.`);
  return { name: file.name, bytes, kind: 'level' };
}

export function onOwnFile(handle: (file: File) => void): void {
  const input = byId('file');
  const take = (files: FileList | null | undefined) => [...(files ?? [])].forEach((file) => handle(file));
  byId('open').addEventListener('click', () => input.click());
  input.addEventListener('change', () => {
    take(input.files);
    input.value = '';
  });
  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', (event) => {
    event.preventDefault();
    take(event.dataTransfer?.files);
  });
}
