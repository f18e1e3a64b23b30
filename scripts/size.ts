// npm run size [-- --check]: measures the download, and rewrites the table in docs/installing.md. Build first.
import { readFileSync } from 'node:fs';
import { bundle, gzippedKilobytes } from './bundle.ts';
import { characterCrowd, coreCrowd, nodeCrowd } from './download.ts';
import { table, writeBlock } from './markdown.ts';

/** Our own code for a basic crowd, in gzipped KB. */
const BUDGET = 60;

async function dependency(source: string): Promise<number> {
  const output = await bundle(source, { external: [/^node:/] });
  return output.reduce((sum, file) => sum + (file.type === 'chunk' ? gzippedKilobytes(file.code) : 0), 0);
}

const built = (name: string) => gzippedKilobytes(readFileSync(new URL(`../dist/${name}`, import.meta.url)));

const basic = (await nodeCrowd()).kilobytes;
const characters = (await characterCrowd()).kilobytes;
const extra = async (...loads: string[]) => (await characterCrowd(...loads)).kilobytes - characters;
const sizes = {
  '`bakeNavigation` and `createCrowd`, with no Babylon': (await coreCrowd()).kilobytes,
  [`A basic crowd: \`addCrowd\`, with nodes as NPCs (budget: ${BUDGET})`]: basic,
  'The same, with animated characters': characters,
  'Loaded with the first character: the simplifier': await extra('meshopt_simplifier.js'),
  'Loaded on demand: one member of the cast': built('cast/citizen.js'),
  'Loaded on demand: retargeting': await extra('retargeting/donor.ts'),
  'Loaded on demand: the built-in clips': await extra('built-in/clips.ts'),
  'Loaded on demand: animals': await extra('creatures/legged-rig.ts', 'creatures/gaits.ts'),
  'bitECS, as far as it is used': await dependency(
    "export { addComponents, addEntity, createWorld, query, removeEntity } from 'bitecs';",
  ),
  'Recast, loaded by the first bake': await dependency("export * from 'recast-navigation';"),
  'The two script tags, with Recast and every part but the cast':
    built('script/footfall.js') + built('script/bitecs.js'),
};
const rows = Object.entries(sizes).map(([what, kilobytes]) => [what, kilobytes.toFixed(1)]);
console.log(rows.map(([what, size]) => `${size.padStart(7)} KB  ${what}`).join('\n'));
if (!process.argv.includes('--check'))
  await writeBlock(new URL('../docs/installing.md', import.meta.url), 'size', table(['part', 'KB, gzipped'], rows));
if (basic > BUDGET) {
  console.error(`A basic crowd is ${(basic - BUDGET).toFixed(1)} KB over its budget.`);
  process.exitCode = 1;
}
