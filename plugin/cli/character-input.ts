// What `inspect` and `prepare` share: a character's files and options from the command line, loaded with no screen.
import { existsSync } from 'node:fs';
import { parseArgs, type ParseArgsConfig } from 'node:util';
import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { Scene } from '@babylonjs/core/scene.js';
import { castFile, isCastMember } from '../babylon/characters/built-in/cast.ts';
import { loadCharacter, type Character, type CharacterOptions } from '../babylon/characters/character.ts';
import { decodeText } from '../babylon/characters/open-file.ts';
import { load } from './files.ts';
import { readSource } from './read-model.ts';

export const INPUT_HELP = `  FILE              A glTF, VRM or FBX character, or the name of one of the cast, such as citizen
  --clips FILE      Adds the clips of a glTF, FBX or BVH file. Those of another humanoid are retargeted
  --options FILE    Takes loadCharacter's options from a JSON file`;

const INPUT = { clips: { type: 'string', multiple: true }, options: { type: 'string' } } as const;

export interface Input {
  file: string;
  clips?: string[];
  options?: string;
}

export function parseInput<Flags>(args: string[], flags: ParseArgsConfig['options'], usage: string): Input & Flags {
  try {
    const { values, positionals } = parseArgs({ args, options: { ...INPUT, ...flags }, allowPositionals: true });
    if (positionals.length !== 1) throw new Error(`Give one character's file, not ${positionals.length}`);
    return { ...values, file: positionals[0] } as Input & Flags;
  } catch (cause) {
    throw new Error(`${(cause as Error).message.split('. ')[0]}. ${usage}`, { cause });
  }
}

function readOptions(path: string | undefined): CharacterOptions {
  const given = path ? load(path, (bytes) => JSON.parse(decodeText(bytes)) as CharacterOptions) : {};
  if (typeof given !== 'object' || !given || Array.isArray(given) || 'clipsFrom' in given) {
    throw new Error(`${path}: this must be a JSON object of loadCharacter's options. Name other files with --clips.`);
  }
  return given;
}

/** `files` are the character's own and then those of its clips. */
export async function withCharacter(
  { file, clips = [], options: optionsPath, rightHanded = false }: Input & { rightHanded?: boolean },
  use: (character: Character, files: File[], options: CharacterOptions) => Promise<void>,
): Promise<void> {
  const options = readOptions(optionsPath);
  const read = (path: string) => (isCastMember(path) && !existsSync(path) ? castFile(path) : readSource(path));
  const files = await Promise.all([file, ...clips].map(read));
  // Babylon's banner would spoil the output.
  Logger.LogLevels = Logger.NoneLogLevel;
  const engine = new NullEngine();
  try {
    const scene = new Scene(engine);
    scene.useRightHandedSystem = rightHanded;
    const clipsFrom = clips.length > 0 ? files.slice(1) : undefined;
    await use(await loadCharacter(scene, files[0], { ...options, clipsFrom }), files, options);
  } finally {
    engine.dispose();
  }
}
