// `footfall inspect FILE`: what `loadCharacter` makes of a file, and how well its feet stay put.
import type { Character } from '../babylon/characters/character.ts';
import { sum } from '../babylon/characters/maths.ts';
import { INPUT_HELP, parseInput, withCharacter } from './character-input.ts';
import { walkCharacter, type WalkReport } from './inspect-walk.ts';

const USAGE = 'Use: footfall inspect FILE [--json] [--clips FILE]... [--options FILE.json]';
const HELP = `${USAGE}

Says what each clip of a character does, then walks it through a start, a turn and a stop, and measures its feet.

${INPUT_HELP}
  --json            Prints JSON`;
/** A stroll, a walk and a run, m/s. */
const SPEEDS = [0.5, 1.4, 3];

function summarise(character: Character, walks: WalkReport[]) {
  const { name, kind, height, scale, forward, feet, parts, morphs, clips, mobility } = character;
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
    morphs,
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
  const { name, kind, height, scale, forward, feet, parts, morphs, clips, mobility, walks } = report;
  const moving = clips.filter((clip) => clip.role !== 'other');
  const others = clips.filter((clip) => clip.role === 'other').map((clip) => clip.name);
  const limits = Object.entries(mobility).map(([limit, value]) => `${limit} ${value.toFixed(2)}`);
  const times = (stances: number[][]) =>
    stances.map((stance) => stance.map((time) => time.toFixed(2)).join('-')).join(' ');
  return [
    `${name}: ${height.toFixed(2)} m tall, ${+scale.toPrecision(3)} m to a unit, facing ${forward}`,
    feet.length > 0 ? `Feet: ${feet.join(', ')}` : kind === 'legless' ? 'No legs' : 'On wheels',
    `Parts: ${parts.join(', ') || 'none'}`,
    ...(morphs.length > 0 ? [`Morph targets: ${morphs.join(', ')}`] : []),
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

export async function inspect(args: string[]): Promise<void> {
  if (args.includes('--help') || args.includes('-h')) return console.log(HELP);
  const input = parseInput<{ json?: boolean }>(args, { json: { type: 'boolean' } }, USAGE);
  await withCharacter(input, async (character) => {
    const walks = [true, false].flatMap((near) => SPEEDS.map((speed) => ({ speed, near })));
    const report = summarise(character, await walkCharacter(character, walks));
    console.log(input.json ? JSON.stringify(report, null, 2) : describe(report));
  });
}
