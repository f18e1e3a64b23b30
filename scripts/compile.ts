import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { packCast } from './pack-cast.ts';

export const PROJECT = fileURLToPath(new URL('..', import.meta.url));

/** Compiles plugin/ into an emptied folder. Without `check` it is the same JavaScript, sooner and with no types. */
export function compile(folder: string, { check = true } = {}): void {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const quick = check ? [] : ['--noCheck', '--declaration', 'false'];
  rmSync(folder, { recursive: true, force: true });
  const { status } = spawnSync(process.execPath, [tsc, '-p', 'tsconfig.build.json', '--outDir', folder, ...quick], {
    cwd: PROJECT,
    stdio: 'inherit',
  });
  // The compiler has said what is wrong, and a stack trace would bury it.
  if (status !== 0) process.exit(1);
  packCast(folder);
}
