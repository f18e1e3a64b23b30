// npm run docs [-- --check]: copies the examples into the manual, and generates the API reference.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { Application } from 'typedoc';
import { manualPages, withFreshSnippets } from './snippets.ts';

const [REFERENCE, SCRATCH] = ['docs/api', '.cache/api'];
const contents = (folder: string) =>
  readdirSync(folder)
    .map((file) => file + readFileSync(`${folder}/${file}`, 'utf8'))
    .join();

const typedoc = await Application.bootstrapWithPlugins({ out: SCRATCH });
const project = await typedoc.convert();
if (!project) throw new Error('typedoc could not read the source.');
// Each page is named after what a user imports.
for (const entry of project.children ?? []) entry.name = `babylon-footfall/${entry.name}`.replace('/index', '');
await typedoc.generateOutputs(project);

if (!process.argv.includes('--check')) {
  rmSync(REFERENCE, { recursive: true, force: true });
  cpSync(SCRATCH, REFERENCE, { recursive: true });
  for (const page of manualPages()) {
    const text = readFileSync(page, 'utf8');
    const fresh = withFreshSnippets(text);
    if (fresh !== text) writeFileSync(page, fresh);
  }
} else if (contents(SCRATCH) !== contents(REFERENCE)) {
  console.error(`${REFERENCE} no longer matches the source. Run "npm run docs".`);
  process.exitCode = 1;
}
