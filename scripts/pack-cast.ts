// Puts the cast into the package as JavaScript, a module for each member. Node and every bundler can import that
// lazily, with no loader, no copying of assets and no guess at where the package is served from.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { CAST } from '../plugin/babylon/characters/built-in/cast.ts';

/** The module of the build that reads a member's file. */
export const CAST_READER = 'babylon/characters/built-in/cast-files.js';

/** Compressed first, since a server's own compression does poorly on base64. */
const packed = (name: string) =>
  gzipSync(readFileSync(new URL(`../assets/cast/${name}.glb`, import.meta.url)), { level: 9 }).toString('base64');

const reader = (load: string) => `${load}
export async function readCastFile(name) {
  const bytes = Uint8Array.from(atob(await load(name)), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).blob();
}
`;

function writeMembers(folder: string, wrap: (data: string) => string): void {
  mkdirSync(folder, { recursive: true });
  for (const name of CAST) writeFileSync(join(folder, `${name}.js`), wrap(packed(name)));
}

export function packCast(dist: string): void {
  writeMembers(join(dist, 'cast'), (data) => `export default '${data}';\n`);
  const imports = CAST.map((name) => `  ${name}: () => import('../../../cast/${name}.js'),\n`).join('');
  const load = `const members = {\n${imports}};\nconst load = async (name) => (await members[name]()).default;`;
  writeFileSync(join(dist, CAST_READER), reader(load));
}

/** For the script-tag build. A plain script, unlike a module, also loads from the disk and from any other origin. */
export const SCRIPT_CAST_READER = reader(`const load = (name) =>
  new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement('script'), { src: new URL('cast/' + name + '.js', SCRIPT_URL) });
    script.onload = script.onerror = () => {
      script.remove();
      if (script.packed) resolve(script.packed);
      else reject(new Error(script.src + ' did not load. Put the folder dist/script/cast beside footfall.js.'));
    };
    document.head.append(script);
  });`);

export function packScriptCast(dist: string): void {
  writeMembers(join(dist, 'script/cast'), (data) => `document.currentScript.packed = '${data}';\n`);
}
