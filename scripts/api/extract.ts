// Runs API Extractor over each entry of a built package.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import ts from 'typescript';
import { COMPILER_OPTIONS, entriesOf, type Export, exportsOf } from './entries.ts';

export interface Extracted {
  entry: string;
  /** The API report, in Markdown. */
  report: string;
  /** The entry's declarations as one file. */
  declarations: string;
}

export function extract(folder: string): Extracted[] {
  const entries = entriesOf(folder);
  const temp = mkdtempSync(join(tmpdir(), 'footfall-api-'));
  let compilerState: CompilerState | undefined;
  try {
    return [...entries].map(([entry, file]) => {
      const config = configure(folder, file, [...entries.values()], temp);
      compilerState ??= CompilerState.create(config);
      const { succeeded } = Extractor.invoke(config, {
        compilerState,
        localBuild: true,
        messageCallback: (message) => (message.handled = message.logLevel !== ExtractorLogLevel.Error),
      });
      if (!succeeded) throw new Error(`API Extractor could not read ${file}.`);
      const read = (name: string) => readFileSync(join(temp, name), 'utf8');
      const exports = exportsOf(compilerState.program as ts.Program, file);
      return { entry, report: read('entry.api.md'), declarations: tidy(read('entry.d.ts'), exports) };
    });
  } finally {
    rmSync(temp, { recursive: true });
  }
}

function configure(folder: string, file: string, files: string[], temp: string): ExtractorConfig {
  return ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(folder, 'package.json'),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: file,
      compiler: { overrideTsconfig: { compilerOptions: COMPILER_OPTIONS, files } },
      newlineKind: 'lf',
      apiReport: {
        enabled: true,
        reportFileName: 'entry',
        reportFolder: temp,
        reportTempFolder: join(temp, 'draft'),
        // A base class's members are public though its name is not.
        includeForgottenExports: true,
      },
      dtsRollup: { enabled: true, untrimmedFilePath: join(temp, 'entry.d.ts') },
      messages: { compilerMessageReporting: { default: { logLevel: ExtractorLogLevel.Error } } },
    },
  });
}

/** Drops the comments, and puts back each `export type` of a class, which API Extractor turns into a plain export. */
function tidy(rollup: string, exports: Map<string, Export>): string {
  const source = ts.createSourceFile('entry.d.ts', rollup, ts.ScriptTarget.Latest);
  const text = ts
    .createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed })
    .printFile(source)
    .replace(/^export (declare (?:abstract )?class (\w+))/gm, (line, declaration: string, name: string) =>
      exports.get(name)?.value ? line : `export type { ${name} };\n${declaration}`,
    )
    .replace(/^export (\{ \w+ as (\w+) \})/gm, (line, names: string, name: string) =>
      exports.get(name)?.value ? line : `export type ${names}`,
    );
  return `// The released declarations. Written by \`npm run api -- --release\`.\n${text}`;
}
