// Keeps measured figures in the docs up to date.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';

export function table(header: string[], rows: string[][]): string {
  const line = (cells: string[]) => `| ${cells.join(' | ')} |`;
  return [header, header.map(() => '---'), ...rows].map(line).join('\n');
}

/** Replaces what stands between `<!-- generated: NAME -->` and `<!-- /generated -->`. A new block goes at the end. */
export async function writeBlock(page: URL, name: string, content: string): Promise<void> {
  const [open, close] = [`<!-- generated: ${name} -->`, '<!-- /generated -->'];
  const filepath = fileURLToPath(page);
  let text = readFileSync(filepath, 'utf8');
  if (!text.includes(open)) text += `\n${open}\n${close}\n`;
  const start = text.indexOf(open) + open.length;
  const end = text.indexOf(close, start);
  if (end < 0) throw new Error(`${filepath} has "${open}" with no "${close}" after it.`);
  text = `${text.slice(0, start)}\n\n${content}\n\n${text.slice(end)}`;
  writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
}
