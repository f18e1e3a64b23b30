// A fenced block after `<!-- example: docs/examples/NAME -->` is a copy of that file.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from './compile.ts';

const SNIPPET = /(<!-- example: (\S+) -->\s*```\w*\n)[^]*?^```$/gm;

/** The Markdown files of the manual, as paths from the project's root. */
export function manualPages(): string[] {
  const docs = readdirSync(join(PROJECT, 'docs'), { recursive: true, encoding: 'utf8' });
  return [...readdirSync(PROJECT), ...docs.map((file) => join('docs', file))].filter((file) => file.endsWith('.md'));
}

/** A page's text with every snippet brought up to date. */
export function withFreshSnippets(text: string): string {
  return text.replace(SNIPPET, (_, opening, path) => `${opening}${readFileSync(join(PROJECT, path), 'utf8')}\`\`\``);
}
