// The build for pages that use the global BABYLON, as the Playground does.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin, Rolldown } from 'vite';
import { bundle } from './bundle.ts';
import { PROJECT } from './compile.ts';

const read = (path: string) => readFileSync(join(PROJECT, path), 'utf8').trim();
const notice = (...parts: string[]) => `/*!\n${parts.join('\n\n')}\n*/\n`;

const NEEDS = `if (typeof BABYLON === 'undefined' || typeof BITECS === 'undefined')
  throw new Error('Load babylon.js and bitecs.js before footfall.js.');\n`;
const NO_WORKER = 'The script build has no workers. Leave out the worker option, or use the package with a bundler.';

/** A page may not start a worker from another origin, which is where a script tag usually points. */
const withoutWorkers: Plugin = {
  name: 'without-workers',
  enforce: 'pre',
  transform: (code) =>
    code.replace(/new URL\('\.[^']+', import\.meta\.url\)/g, `(() => { throw new Error('${NO_WORKER}'); })()`),
};

async function script(name: string, source: string, external: Rolldown.ExternalOption): Promise<string> {
  const globals = (id: string) => (id === 'bitecs' ? 'BITECS' : 'BABYLON');
  // `extend` assigns to the global object, so that the script also works when it is fetched and evaluated.
  const output = { format: 'iife', name, globals, extend: true, codeSplitting: false } as const;
  const define = { 'import.meta.url': 'undefined' };
  const [chunk] = await bundle(source, { external, output }, { define, plugins: [withoutWorkers] });
  return chunk.code;
}

/** Writes script/footfall.js, with Recast inside, and script/bitecs.js, which its licence keeps in a file of its own. */
export async function buildScripts(dist: string): Promise<void> {
  const entry = (path: string) => JSON.stringify(join(dist, path));
  const source = ['index.js', 'core/index.js'].map((path) => `export * from ${entry(path)};`).join('\n');
  const footfall = await script('FOOTFALL', source, [/^@babylonjs\//, 'bitecs']);
  const bitecs = await script('BITECS', "export * from 'bitecs';", []);
  const { version } = JSON.parse(read('node_modules/bitecs/package.json'));

  mkdirSync(join(dist, 'script'), { recursive: true });
  const recast = 'It includes Recast and Detour (zlib licence, copyright Mikko Mononen), through recast-navigation:';
  const ours = notice('Footfall', read('LICENSE'), recast, read('node_modules/recast-navigation/LICENSE'));
  writeFileSync(join(dist, 'script/footfall.js'), ours + NEEDS + footfall);
  const theirs = notice(
    `bitECS ${version}, under the Mozilla Public License 2.0: https://mozilla.org/MPL/2.0/`,
    'Its source is at https://github.com/NateTheGreatt/bitECS',
  );
  writeFileSync(join(dist, 'script/bitecs.js'), theirs + bitecs);
}
