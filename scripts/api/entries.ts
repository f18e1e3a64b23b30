// A built package's entries, and what each of them exports.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

/** The declaration file of each entry, by its name: `core` for "./core", and `index` for ".". */
export type Entries = ReadonlyMap<string, string>;

export interface Export {
  /** What the name means in a type. */
  type: ts.Type | undefined;
  /** What it is at run time. A class behind `export type` is nothing. */
  value: ts.Type | undefined;
}

export const COMPILER_OPTIONS = {
  target: 'es2022',
  module: 'esnext',
  moduleResolution: 'bundler',
  strict: true,
  skipLibCheck: true,
  types: [],
};

export function entriesOf(folder: string): Entries {
  const manifest: { exports: Record<string, string | { types: string; default: string }> } = JSON.parse(
    readFileSync(join(folder, 'package.json'), 'utf8'),
  );
  const entries = new Map<string, string>();
  for (const [path, files] of Object.entries(manifest.exports)) {
    if (typeof files === 'string') continue;
    const missing = [files.types, files.default].find((file) => !existsSync(join(folder, file)));
    if (missing) throw new Error(`The entry "${path}" lacks ${missing}. Run \`npm run build\`, or mend package.json.`);
    entries.set(path === '.' ? 'index' : path.slice(2), join(folder, files.types));
  }
  return entries;
}

export function createProgram(files: readonly string[], options: object = {}): ts.Program {
  return ts.createProgram(files, ts.convertCompilerOptionsFromJson({ ...COMPILER_OPTIONS, ...options }, '.').options);
}

export function exportsOf(program: ts.Program, file: string): Map<string, Export> {
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(file)!);
  const found = new Map<string, Export>();
  if (!module) return found;
  for (const symbol of checker.getExportsOfModule(module)) {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    const isValue = checker.getPropertyOfType(checker.getTypeOfSymbol(module), symbol.name);
    found.set(symbol.name, {
      type: target.flags & ts.SymbolFlags.Type ? checker.getDeclaredTypeOfSymbol(target) : undefined,
      value: isValue && checker.getTypeOfSymbol(target),
    });
  }
  return found;
}
