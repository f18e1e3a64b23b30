import { accessSync, constants, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'this is a folder, where a file is needed',
  EACCES: 'permission is denied',
};

/** Runs a task, and names the file in any error. */
function withPathInErrors<T>(path: string, task: () => T): T {
  try {
    return task();
  } catch (cause) {
    const { code = '', message } = cause as NodeJS.ErrnoException;
    throw new Error(`${path}: ${REASONS[code] ?? message}`, { cause });
  }
}

export const load = <T>(path: string, read: (bytes: Uint8Array) => T): T =>
  withPathInErrors(path, () => read(readFileSync(path)));

/** Returns a writer to a file, or to standard output. A bad path fails now, and not after the work. */
export function openOutput(
  path: string | undefined,
  inputs: (string | undefined)[],
): (text: string | Uint8Array) => void {
  if (path === undefined) return (text) => void process.stdout.write(text);
  withPathInErrors(path, () => {
    if (inputs.some((input) => input !== undefined && resolve(input) === resolve(path))) {
      throw new Error('this is also an input, which would be lost. Choose another --out.');
    }
    if (existsSync(path) && statSync(path).isDirectory()) throw new Error(REASONS.EISDIR);
    accessSync(existsSync(path) ? path : dirname(path), constants.W_OK);
  });
  return (text) => withPathInErrors(path, () => writeFileSync(path, text));
}
