// Tells a file's format by its first bytes, and says what to do with one that cannot be read.

export type Format = 'glb' | 'gltf' | 'fbx' | 'bvh';

const READABLE = 'a .glb, .gltf, .vrm, .fbx or .bvh file';
const EXPORT = 'Export it as a .glb with its armature and clips, from Blender for example.';
const UNPACK = 'Unpack it, and give the model that is inside.';

/** What people bring by mistake, by how its text begins. */
const MISTAKES: [RegExp, string][] = [
  [/^version https:\/\/git-lfs/, 'is a Git LFS pointer, and not the file itself. Run "git lfs pull".'],
  [/^(<\?xml[^>]*>\s*)?(<!--[^]*?-->\s*)*<COLLADA/i, `is a Collada file. ${EXPORT}`],
  [
    /^</,
    'is a web page. Check the address: a server may answer with its front page for a file that it lacks, and a ' +
      'link may lead to a page about the file.',
  ],
  [/^(PK[^A-Za-z]{2}|Rar!|7z\W)/, `is an archive. ${UNPACK}`],
  [/^BLENDER/, 'is a Blender project. Use File > Export > glTF 2.0 there.'],
  [/^(PXR-USDC|#usda)/, `is a USD file. ${EXPORT}`],
  [/^(PMX |Pmd|Vocaloid Motion)/, `is a MikuMikuDance file. ${EXPORT}`],
  [/^(mtllib |v\s+-?[\d.]+\s+-?[\d.])/m, `is an .obj file, which holds no skeleton. Rig the model. ${EXPORT}`],
  [/^(solid\s|ply\s)/, `is a bare mesh, with no skeleton. Rig the model. ${EXPORT}`],
  [/^.PNG|^.{4,6}(JFIF|Exif)|^RIFF.{4}WEBP/s, `is a picture. Give ${READABLE}.`],
];

/** UTF-8, or UTF-16 with a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const mark = bytes[0] * 256 + bytes[1];
  return new TextDecoder(mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8').decode(bytes);
}

export function identify(bytes: Uint8Array, name: string): Format {
  const head = decodeText(bytes.subarray(0, 4096)).trimStart();
  if (head.startsWith('glTF')) return 'glb';
  if (head.startsWith('{')) return 'gltf';
  if (/^(Kaydara FBX Binary|; FBX)/.test(head) || /^\s*FBXHeaderExtension\s*:/m.test(head)) return 'fbx';
  if (/^([#/;].*\s+)*HIERARCHY/i.test(head)) return 'bvh';
  if (bytes.length === 0) throw new Error(`"${name}" is empty. Copy or export it again.`);
  if ((bytes[0] === 0x1f && bytes[1] === 0x8b) || (bytes[0] === 0x28 && bytes[1] === 0xb5)) {
    throw new Error(`"${name}" is compressed. ${UNPACK} If it is a Blender project, export it as glTF 2.0.`);
  }
  const fault = MISTAKES.find(([pattern]) => pattern.test(head))?.[1];
  throw new Error(`"${name}" ${fault ?? `is not ${READABLE}. ${EXPORT}`}`);
}

/** What went wrong in one of Babylon's loaders, without the address, which may be the whole file. */
export function reasonOf(cause: unknown): string {
  const { innerError, message = String(cause) } = (cause ?? {}) as { innerError?: unknown; message?: string };
  return innerError ? reasonOf(innerError) : message.slice(-200).replace(/\.$/, '');
}
