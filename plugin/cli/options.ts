// The options that the commands on trajectories share.
import { parseArgs } from 'node:util';
import { checkKeys } from '../core/support/checks.ts';
import { checkLayout, checkVersion, quote } from '../analysis/checks.ts';
import { readTrajectories, type ReadOptions } from '../analysis/formats/read-trajectories.ts';
import { toNumber } from '../analysis/formats/table.ts';
import { parseJson } from '../analysis/formats/text.ts';
import type { Area, Layout } from '../analysis/trajectories.ts';
import { load } from './files.ts';

const SHARED = ['out', 'frame-rate', 'unit', 'columns', 'layout', 'area', 'line'];

/** A command's arguments. Every option takes a value, except the `flags`. */
export class Arguments {
  readonly files: string[];
  private readonly values: Record<string, unknown>;

  constructor(args: string[], own: string[], flags: string[] = []) {
    const names = [...SHARED, ...own];
    // parseArgs would take the "-1,0,2,0" of "--line -1,0,2,0" for an option.
    const isNegative = (arg = '') => /^-[\d.]/.test(arg);
    const joined = args.flatMap((arg, i) =>
      isNegative(arg) ? [] : isNegative(args[i + 1]) ? `${arg}=${args[i + 1]}` : arg,
    );
    const unknown = joined.find(
      (arg) => arg.startsWith('--') && ![...names, ...flags].includes(arg.slice(2).split('=')[0]),
    );
    if (unknown)
      throw new Error(`This command has no option ${unknown}. It takes --${[...names, ...flags].join(', --')}.`);
    const options = Object.fromEntries([
      ...names.map((name) => [name, { type: 'string', multiple: true }]),
      ...flags.map((name) => [name, { type: 'boolean' }]),
    ]);
    ({ values: this.values, positionals: this.files } = parseArgs({ args: joined, options, allowPositionals: true }));
  }

  /** The one file that the command works on. */
  get file(): string {
    if (this.files.length === 1) return this.files[0];
    throw new Error(`Give one file of trajectories, not ${this.files.length}. See footfall --help.`);
  }

  has(name: string): boolean {
    return name in this.values;
  }

  all(name: string): string[] {
    return (this.values[name] as string[] | undefined) ?? [];
  }

  text(name: string): string | undefined {
    return this.all(name).at(-1);
  }

  number(name: string): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (Number.isFinite(toNumber(text))) return toNumber(text);
    throw new Error(`--${name} takes a number, not ${quote(text)}.`);
  }

  /** The trajectories in a file. The unit is reported, since it may have been worked out. */
  trajectories(file: string): ReturnType<typeof readTrajectories> {
    const options: ReadOptions = {
      frameRate: this.number('frame-rate'),
      unit: this.text('unit') as ReadOptions['unit'],
      columns: this.text('columns')?.split(','),
    };
    const read = load(file, (bytes) => readTrajectories(bytes, options));
    console.error(
      `Read ${read.tracks.length} tracks in ${read.unit}, at ${+(1 / read.interval).toFixed(2)} samples a second.`,
    );
    return read;
  }

  /** The layout of the file at this place among the arguments. */
  layout(index = 0): Layout {
    const paths = this.all('layout');
    if (paths.length > 1 && paths.length !== this.files.length) {
      throw new Error(`Give one --layout for all files or one for each, not ${paths.length} for ${this.files.length}.`);
    }
    const stored = paths.length > 0 ? load(paths[index] ?? paths[0], readLayout) : {};
    const layout = {
      walls: stored.walls,
      area: this.corners('area') ?? stored.area,
      line: this.corners('line') ?? stored.line,
    };
    checkLayout(layout);
    return layout;
  }

  private corners(name: string): Area | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const [x1, z1, x2, z2, ...rest] = text.split(',').map((part) => toNumber(part.trim()));
    if (rest.length === 0 && Number.isFinite(x1 + z1 + x2 + z2)) return [x1, z1, x2, z2];
    throw new Error(`--${name} takes four numbers in metres, such as 0,-1,1.8,1, not ${quote(text)}.`);
  }
}

function readLayout(bytes: Uint8Array): Layout {
  const layout = parseJson(bytes, 'A layout') as Layout & { version?: unknown };
  checkKeys(layout, 'A layout', ['version', 'walls', 'area', 'line']);
  checkVersion('The layout', layout.version);
  checkLayout(layout);
  return layout;
}
