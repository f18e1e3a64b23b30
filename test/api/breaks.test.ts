import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findBreaks } from '../../scripts/api/breaks.ts';
import { createProgram } from '../../scripts/api/entries.ts';

const RELEASE = `
export interface Point { x: number; z: number }
export interface Options { position: Point; speed?: number; side?: 'left' | 'right'; onEnd?: (npc: number) => void }
export interface Route { points: Point[] }
export interface Events { arrived: { npc: number }; tick: { time: number } }
export type State = 'idle' | 'walking';
export interface Queue { readonly length: number }
declare class Crowd {
  #private;
  timing: boolean;
  stop(npc: number): void;
  spawn(options: Options): number;
  goTo(npc: number | string, within?: number): void;
  getState(npc: number): State;
  findRoute(): Promise<Route>;
  on<K extends keyof Events>(event: K, handler: (event: Events[K]) => void): void;
}
export type { Crowd };
export declare class Overlay { constructor(crowd: Crowd); }
export declare function createCrowd(): Crowd;
export declare function addQueue(crowd: Crowd): Queue;
export declare function join(queue: Queue): void;
export declare const version: string;
`;

/** Pairs of a text in the release and what takes its place. */
type Edit = string[];

const STOP = 'stop(npc: number): void;';
const ADDITIONS: Record<string, Edit> = {
  'no change': [],
  'a new export': ['export type State', 'export declare function flee(): void; export type State'],
  'a new member of a class with private members': [STOP, `${STOP} push(npc: number): void;`],
  'a new member of a result': ['points: Point[]', 'points: Point[]; links: number[]'],
  'a new member of a handle that is handed back': ['length: number', 'length: number; close(): void'],
  'a new optional option': ['speed?: number', 'speed?: number; height?: number'],
  'a new optional parameter': [STOP, 'stop(npc: number, now?: boolean): void;'],
  'a new argument for a callback': ['(npc: number) => void', '(npc: number, time: number) => void'],
  'a parameter widened to a union': ['addQueue(crowd: Crowd', 'addQueue(crowd: Crowd | { core: Crowd }'],
  'a parameter that asks less of a handle': ['addQueue(crowd: Crowd', "addQueue(crowd: Pick<Crowd, 'stop'>"],
  'a new overload': [STOP, `stop(npcs: number[]): void; ${STOP}`],
  'a new event': ['tick: {', 'pushed: { by: number }; tick: {'],
  'a new state': ["'walking'", "'walking' | 'suspended'"],
  'a new choice': ["'right'", "'right' | 'none'"],
  'a result where there was none': [STOP, 'stop(npc: number): boolean;'],
  'a member moved to a base class': [
    STOP,
    '',
    'class Crowd',
    `class Base { ${STOP} } declare class Crowd extends Base`,
  ],
  'a member moved to a merged interface': [
    STOP,
    '',
    'declare class Crowd',
    `interface Core { ${STOP} step(): void } interface Crowd extends Omit<Core, 'step'> {} declare class Crowd`,
  ],
};

const BREAKS: Record<string, [Edit, string]> = {
  'a removed export': [
    ['export declare const version: string;', ''],
    '"." no longer exports the value version. Export',
  ],
  'a removed type': [['export type State', 'type State'], 'no longer exports the type State'],
  'a class that is only a type': [
    ['export declare class Overlay', 'export type { Overlay }; declare class Overlay'],
    'no longer exports the value Overlay',
  ],
  'a removed member': [[STOP, ''], 'Crowd.stop is gone. Put it back'],
  'a member made private': [[STOP, 'private stop;'], 'Crowd.stop is gone'],
  'a member made read-only': [['timing', 'readonly timing'], 'Crowd.timing is now read-only'],
  'a removed getter': [['timing: boolean', 'set timing(on: boolean)'], 'Crowd.timing can no longer be read'],
  'a removed optional option': [['speed?: number;', ''], 'Options.speed is gone'],
  'an option made required': [['speed?', 'speed'], 'Options.speed is now required. Make it optional'],
  'a new required key in what is both input and output': [['z: number', 'z: number; y: number'], 'Point.y is now'],
  'a removed choice': [["'left' | ", ''], 'Options.side no longer includes "left". Put it back'],
  'a removed state': [["'idle' | ", "'lost' | "], 'State no longer includes "idle"'],
  'a narrowed parameter': [['number | string', 'number'], 'Crowd.goTo(npc) no longer includes string'],
  'a narrowed handle': [['addQueue(crowd: Crowd', 'addQueue(crowd: Crowd & { scene: 1 }'], 'addQueue(crowd) was Crowd'],
  'a removed optional parameter': [[', within?: number', ''], 'Crowd.goTo(within) is gone'],
  'a new required parameter': [[STOP, 'stop(npc: number, now: boolean): void;'], 'Crowd.stop(now) is now required'],
  'a new parameter of a constructor': [['(crowd: Crowd);', '(crowd: Crowd, size: number);'], 'Overlay(size) is now'],
  'a changed return type': [['Options): number', 'Options): string'], 'Crowd.spawn() was number and is now string'],
  'a result that may be missing': [['Promise<Route>', 'Promise<Route | undefined>'], 'Crowd.findRoute() was Route'],
  'a removed member of a result': [['points: Point[]', ''], 'Route.points is gone'],
  'a removed event': [['; tick: { time: number }', ''], 'Events.tick is gone'],
  'a changed event': [['time: number', 'time: number | null'], 'Events.tick.time was number'],
  'a changed argument of a callback': [['(npc: number) => void', '(npc: string) => void'], 'Options.onEnd(npc) was'],
};

// One program holds every case, because the language's own declarations take longer to read than all of them.
const folder = mkdtempSync(join(tmpdir(), 'footfall-api-'));
const edits = [[], ...Object.values(ADDITIONS), ...Object.values(BREAKS).map(([edit]) => edit)];
const files = edits.map((edit, n) => {
  let text = RELEASE;
  for (let i = 0; i < edit.length; i += 2) {
    if (!text.includes(edit[i])) throw new Error(`The release has no "${edit[i]}".`);
    text = text.replace(edit[i], edit[i + 1]);
  }
  writeFileSync(join(folder, `${n}.d.ts`), text);
  return join(folder, `${n}.d.ts`);
});
const program = createProgram(files, { lib: ['es5'] });
rmSync(folder, { recursive: true });

const released = new Map([['index', files[0]]]);
const breaksAfter = (edit: Edit) => findBreaks(program, released, new Map([['index', files[edits.indexOf(edit)]]]));

describe('the API guard', () => {
  test.each(Object.entries(ADDITIONS))('passes %s', (_, edit) => {
    expect(breaksAfter(edit)).toEqual([]);
  });

  test.each(Object.entries(BREAKS))('fails %s', (_, [edit, message]) => {
    expect(breaksAfter(edit).join('\n')).toContain(message);
  });

  test('fails a removed entry', () => {
    const breaks = findBreaks(program, new Map([...released, ['worker', files[0]]]), released);
    expect(breaks).toEqual(['The entry "./worker" is gone. Put it back in the exports of package.json.']);
  });
});
