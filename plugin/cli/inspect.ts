// `footfall inspect FILE`: what `loadCharacter` makes of a file, and how well its feet stay put.
import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { Scene } from '@babylonjs/core/scene.js';
import { isCastMember } from '../babylon/characters/built-in/cast.ts';
import { loadCharacter, type Character, type CharacterOptions } from '../babylon/characters/character.ts';
import { sum } from '../babylon/characters/maths.ts';
import { decodeText } from '../babylon/characters/open-file.ts';
import { load } from './files.ts';
import { readSource } from './read-model.ts';
import { walkCharacter, type WalkReport } from './inspect-walk.ts';

const USAGE = 'Use: footfall inspect FILE [--json] [--clips FILE]... [--options FILE.json]';
const HELP = `${USAGE}

Says what each clip of a glTF character does, then walks it through a start, a turn and a stop, and measures its feet.

  --json            Prints JSON
  --clips FILE      Adds the clips of a glTF or BVH file with the same skeleton
  --options FILE    Takes loadCharacter's options from a JSON file`;
/** A stroll, a walk and a run, m/s. */
const SPEEDS = [0.5, 1.4, 3];

function summarise(character: Character, walks: WalkReport[]) {
  const { name, kind, height, scale, forward, feet, parts, clips, mobility } = character;
  const slideOf = (near: boolean) => {
    const chosen = walks.filter((walk) => walk.near === near);
    return sum(chosen.map((walk) => walk.footSlide * walk.stances)) / (sum(chosen.map((walk) => walk.stances)) || 1);
  };
  const [footSlide, farFootSlide] = [true, false].map(slideOf);
  return {
    version: 1,
    name,
    kind,
    height,
    scale,
    forward,
    feet,
    parts,
    clips,
    mobility,
    footSlide,
    farFootSlide,
    walks,
  };
}

/** Control characters in a file's names must not reach the terminal. */
const plain = (text: string) => text.replace(/\p{Cc}/gu, '?');

function table(rows: string[][]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number) => cell.padEnd(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}

function describe(report: ReturnType<typeof summarise>): string {
  const { name, kind, height, scale, forward, feet, parts, clips, mobility, walks } = report;
  const moving = clips.filter((clip) => clip.role !== 'other');
  const others = clips.filter((clip) => clip.role === 'other').map((clip) => clip.name);
  const limits = Object.entries(mobility).map(([limit, value]) => `${limit} ${value.toFixed(2)}`);
  const times = (stances: number[][]) =>
    stances.map((stance) => stance.map((time) => time.toFixed(2)).join('-')).join(' ');
  return [
    `${name}: ${height.toFixed(2)} m tall, ${+scale.toPrecision(3)} m to a unit, facing ${forward}`,
    feet.length > 0 ? `Feet: ${feet.join(', ')}` : kind === 'legless' ? 'No legs' : 'On wheels',
    `Parts: ${parts.join(', ') || 'none'}`,
    `Limits: ${limits.join(', ')}`,
    '',
    ...table([
      ['clip', 'role', 'used', 'm/s', 'direction', 'stride', 'travel', 'left foot down, s', 'right foot down, s'],
      ...moving.map((clip) => [
        clip.name,
        clip.role,
        clip.builtIn ? 'built in' : clip.used ? 'yes' : '',
        clip.speed.toFixed(2),
        `${Math.round((clip.direction * 180) / Math.PI)}°`,
        clip.stride.toFixed(2),
        clip.rootMotion ? 'root motion' : 'in place',
        times(clip.contacts.left),
        times(clip.contacts.right),
      ]),
    ]),
    ...(others.length > 0 ? [`Other clips: ${others.join(', ')}`] : []),
    '',
    ...table([
      ['walk', 'm/s', 'stances', 'mean slide, m', 'worst, m', 'footstep error, ms'],
      ...walks.map((walk) => [
        walk.near ? 'near: start, turn, stop' : 'far: straight',
        walk.speed.toFixed(1),
        String(walk.stances),
        walk.footSlide.toFixed(4),
        walk.worstSlide.toFixed(4),
        (1000 * walk.footstepError).toFixed(0),
      ]),
    ]),
    '',
    `Foot slide: ${report.footSlide.toFixed(4)} m a stance near, ${report.farFootSlide.toFixed(4)} m far`,
  ]
    .map(plain)
    .join('\n');
}

function parse(args: string[]) {
  const options = {
    json: { type: 'boolean' },
    clips: { type: 'string', multiple: true },
    options: { type: 'string' },
  } as const;
  try {
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    if (positionals.length !== 1) throw new Error(`Give one glTF file, not ${positionals.length}`);
    return { ...values, file: positionals[0] };
  } catch (cause) {
    throw new Error(`${(cause as Error).message.split('. ')[0]}. ${USAGE}`, { cause });
  }
}

export async function inspect(args: string[]): Promise<void> {
  if (args.includes('--help') || args.includes('-h')) return console.log(HELP);
  const { file, json, clips = [], options } = parse(args);
  const given = options ? load(options, (bytes) => JSON.parse(decodeText(bytes)) as CharacterOptions) : {};
  if (typeof given !== 'object' || !given || Array.isArray(given) || 'clipsFrom' in given) {
    throw new Error(
      `${options}: this must be a JSON object of loadCharacter's options. Name other files with --clips.`,
    );
  }
  const [source, ...clipsFrom] = await Promise.all(
    [file, ...clips].map((path) => (isCastMember(path) && !existsSync(path) ? path : readSource(path))),
  );
  // Babylon's banner would spoil the JSON.
  Logger.LogLevels = Logger.NoneLogLevel;
  const engine = new NullEngine();
  try {
    const character = await loadCharacter(new Scene(engine), source, { ...given, clipsFrom });
    const walks = [true, false].flatMap((near) => SPEEDS.map((speed) => ({ speed, near })));
    const report = summarise(character, await walkCharacter(character, walks));
    console.log(json ? JSON.stringify(report, null, 2) : describe(report));
  } finally {
    engine.dispose();
  }
}
