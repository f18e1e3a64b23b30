// npm run docs [-- --check]: copies the examples into the manual, and generates the API reference.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { manualPages, withFreshSnippets } from './snippets.ts';

const [REFERENCE, SCRATCH] = ['docs/api', '.cache/api'];
const contents = (folder: string) =>
  readdirSync(folder)
    .map((file) => file + readFileSync(`${folder}/${file}`, 'utf8'))
    .join();

execFileSync(process.execPath, ['node_modules/typedoc/bin/typedoc', '--out', SCRATCH], { stdio: 'inherit' });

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
