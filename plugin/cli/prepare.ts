// `footfall prepare FILE`: does ahead all that `loadCharacter` would do, and writes the result.
import { basename, extname } from 'node:path';
import { isPrepared } from '../babylon/characters/character.ts';
import { writePrepared } from '../babylon/characters/prepared/write.ts';
import { INPUT_HELP, parseInput, withCharacter } from './character-input.ts';
import { openOutput } from './files.ts';

const USAGE = 'Use: footfall prepare FILE [--out FILE] [--clips FILE]... [--options FILE.json] [--right-handed]';
const HELP = `${USAGE}

Analyses, retargets, simplifies and bakes a character into one file, which loadCharacter opens at once.

${INPUT_HELP}
  --out FILE        Where to write it. Left out, it is FILE's name with .footfall, in the current folder
  --right-handed    For a scene with useRightHandedSystem`;
const FLAGS = { out: { type: 'string', short: 'o' }, 'right-handed': { type: 'boolean' } } as const;

export async function prepare(args: string[]): Promise<void> {
  if (args.includes('--help') || args.includes('-h')) return console.log(HELP);
  const input = parseInput<{ out?: string; 'right-handed'?: boolean }>(args, FLAGS, USAGE);
  const out = input.out ?? `${basename(input.file, extname(input.file))}.footfall`;
  const write = openOutput(out, [input.file, input.options, ...(input.clips ?? [])]);
  await withCharacter({ ...input, rightHanded: input['right-handed'] }, async (character, files, options) => {
    const stored = await Promise.all(
      files.map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) })),
    );
    if (isPrepared(stored[0].bytes))
      throw new Error(`${input.file}: this is prepared already. Give the file that it was made from.`);
    const bytes = writePrepared(character, stored, options);
    write(bytes);
    console.log(`${out}: ${character.clips.length} clips, ${(bytes.length / 1e6).toFixed(1)} MB`);
  });
}
