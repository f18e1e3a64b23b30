// Guards the public API. It reads dist/, so `npm run build` comes first.
//   npm run api                        rewrites the reports in test/api/
//   npm run api -- --check             fails if a report is out of date
//   npm run api -- --release [FOLDER]  records this build, or the built package in FOLDER, as the release
// All three fail if something in the recorded release is gone or no longer compatible.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { findBreaks } from './api/breaks.ts';
import { createProgram, entriesOf } from './api/entries.ts';
import { extract } from './api/extract.ts';
import { PROJECT } from './compile.ts';

const REPORTS = join(PROJECT, 'test/api');
const RELEASED = join(REPORTS, 'released');

const { values, positionals } = parseArgs({
  options: { check: { type: 'boolean' }, release: { type: 'boolean' } },
  allowPositionals: true,
});

if (values.release) {
  const extracted = extract(resolve(positionals[0] ?? PROJECT));
  rmSync(RELEASED, { recursive: true, force: true });
  mkdirSync(RELEASED);
  for (const { entry, declarations } of extracted) writeFileSync(join(RELEASED, `${entry}.d.ts`), declarations);
}

const current = entriesOf(PROJECT);
const released = new Map(readdirSync(RELEASED).map((file) => [file.replace('.d.ts', ''), join(RELEASED, file)]));
const failures = findBreaks(createProgram([...released.values(), ...current.values()]), released, current);

for (const { entry, report } of extract(PROJECT)) {
  const file = join(REPORTS, `${entry}.api.md`);
  if (!values.check) writeFileSync(file, report);
  else if (!existsSync(file) || readFileSync(file, 'utf8') !== report) {
    failures.push(`test/api/${entry}.api.md is out of date. Run \`npm run api\`, read the difference and commit it.`);
  }
}

for (const failure of failures) console.error(failure);
if (failures.length > 0) process.exitCode = 1;
else console.log(`The reports are current, and all ${released.size} released entries are compatible.`);
