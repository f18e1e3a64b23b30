// The build for pages that use the global BABYLON, as the Playground does.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { normalizePath, type Plugin, type Rolldown } from 'vite';
import { bundle } from './bundle.ts';
import { PROJECT } from './compile.ts';
import { CAST_READER, packScriptCast, SCRIPT_CAST_READER } from './pack-cast.ts';

const read = (path: string) => readFileSync(join(PROJECT, path), 'utf8').trim();
const notice = (...parts: string[]) => `/*!\n${parts.join('\n\n')}\n*/\n`;

const NEEDS = `if (typeof BABYLON === 'undefined' || typeof BITECS === 'undefined')
  throw new Error('Load babylon.js and bitecs.js before footfall.js.');\n`;
/** A script can learn its own address only while it first runs. */
const located = (code: string) =>
  `((SCRIPT_URL) => {\n${code}\n})(globalThis.document?.currentScript?.src || globalThis.location?.href);\n`;
const NO_WORKER = 'The script build has no workers. Leave out the worker option, or use the package with a bundler.';

const forScriptTag: Plugin = {
  name: 'for-script-tag',
  enforce: 'pre',
  load: (id) => (normalizePath(id).endsWith(CAST_READER) ? SCRIPT_CAST_READER : null),
  transform: (code) =>
    code
      // A page may not start a worker from another origin, which is where a script tag usually points.
      .replace(/new URL\('\.[^']+', import\.meta\.url\)/g, `(() => { throw new Error('${NO_WORKER}'); })()`)
      .replace(/import\('@babylonjs\/[^']+'\)/g, 'Promise.resolve(BABYLON)'),
};

/** A script that puts the exports of some modules in one global. Where two share a name, the later one wins. */
async function script(name: string, modules: string[], external: Rolldown.ExternalOption): Promise<string> {
  const imports = modules.map((path, i) => `import * as part${i} from ${JSON.stringify(path)};`);
  const source = `${imports.join('')} globalThis.${name} = { ${modules.map((_, i) => `...part${i}`).join()} };`;
  const globals = (id: string) => (id === 'bitecs' ? 'BITECS' : 'BABYLON');
  const output = { format: 'iife', globals, codeSplitting: false } as const;
  const transform = { define: { 'import.meta': '{}' } };
  const [chunk] = await bundle(source, { external, output, transform }, { plugins: [forScriptTag] });
  return chunk.code;
}

/** Writes script/footfall.js, with its libraries inside, and script/bitecs.js, which its licence keeps apart. */
export async function buildScripts(dist: string): Promise<void> {
  const entries = ['core/index.js', 'index.js'].map((path) => join(dist, path));
  const footfall = await script('FOOTFALL', entries, [/^@babylonjs\//, 'bitecs']);
  const bitecs = await script('BITECS', ['bitecs'], []);
  const { version } = JSON.parse(read('node_modules/bitecs/package.json'));

  mkdirSync(join(dist, 'script'), { recursive: true });
  packScriptCast(dist);
  const recast = 'It includes Recast and Detour (zlib licence, copyright Mikko Mononen), through recast-navigation:';
  const included = [recast, read('node_modules/recast-navigation/LICENSE')];
  included.push('It includes meshoptimizer:', read('node_modules/meshoptimizer/LICENSE.md'));
  const ours = notice('Footfall', read('LICENSE'), ...included);
  writeFileSync(join(dist, 'script/footfall.js'), ours + NEEDS + located(footfall));
  const theirs = notice(
    `bitECS ${version}, under the Mozilla Public License 2.0: https://mozilla.org/MPL/2.0/`,
    'Its source is at https://github.com/NateTheGreatt/bitECS',
  );
  writeFileSync(join(dist, 'script/bitecs.js'), theirs + bitecs);
}
