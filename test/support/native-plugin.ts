// Vitest's module runner turns each use of an import into a call of a getter, which halves the simulation's speed.
// So each run compiles plugin/ into a folder of its own, and Node imports that as it would the published package.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { normalizePath, transformWithOxc, type Plugin } from 'vite';
import type { Vitest } from 'vitest/node';
import { PROJECT } from '../../scripts/compile.ts';

const SOURCE = normalizePath(join(PROJECT, 'plugin/'));
/** Inside the project, so that its packages are found. Not in node_modules, which stack traces leave out. */
const CACHE = join(PROJECT, '.cache');

const compiledPath = (folder: string, source: string) =>
  normalizePath(join(folder, source.slice(SOURCE.length))).replace(/\.ts$/, '.js');

async function compileFile(source: string, target: string): Promise<void> {
  const { code, map } = await transformWithOxc(readFileSync(source, 'utf8'), source, {
    sourcemap: true,
    typescript: { rewriteImportExtensions: true },
    // Files that the code reads are still beside its source.
    define: { 'import.meta.url': JSON.stringify(pathToFileURL(source)) },
  });
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(`${target}.map`, JSON.stringify(map));
  writeFileSync(target, `${code}\n//# sourceMappingURL=${basename(target)}.map\n`);
}

async function compileAfresh(): Promise<string> {
  mkdirSync(CACHE, { recursive: true });
  const folder = mkdtempSync(join(CACHE, 'plugin-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const files = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' }).filter((file) => /(?<!\.d)\.ts$/.test(file));
  await Promise.all(files.map((file) => compileFile(SOURCE + file, compiledPath(folder, SOURCE + file))));
  return folder;
}

/** Sends every import of a file in plugin/, by a public entry or by its path, to the one compiled copy. */
export function nativePlugin(): Plugin {
  let vitest: Vitest | undefined;
  let folder: Promise<string> | undefined;
  return {
    name: 'native-plugin',
    enforce: 'pre',
    config: () => ({ test: { server: { deps: { external: [/\/\.cache\/plugin-/] } } } }),
    configureVitest: (context) => void (vitest = context.vitest),
    async resolveId(id, importer, options) {
      // Watching, choosing tests by what changed and coverage all need the source in Vitest's own module graph.
      if (!vitest || vitest.config.watch || vitest.config.related || vitest.config.coverage.enabled) return null;
      const resolved = await this.resolve(id, importer, options);
      if (!resolved?.id.startsWith(SOURCE) || !resolved.id.endsWith('.ts')) return resolved;
      return compiledPath(await (folder ??= compileAfresh()), resolved.id);
    },
  };
}
