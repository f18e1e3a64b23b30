// Works out what a table's columns hold, and what its header says of units and frame rate.
import { quantile } from '../statistics.ts';
import { splitCells, toNumber, type Row, type Table } from './table.ts';

export const METRES_IN = { m: 1, cm: 0.01, mm: 0.001 };
export type Unit = keyof typeof METRES_IN;

/** Each is a place in a row. There is a frame, a time or both. */
export interface Columns {
  id: number;
  frame?: number;
  time?: number;
  x: number;
  y: number;
  /** What the header says. */
  unit?: Unit;
  secondsInTimeUnit: number;
}

const PERSON = '(ped|pedestrian|pers|person|agent|track|traj|trajectory|npc|particle|object|participant)';
const coordinate = (axis: string) => new RegExp(`^(pos|position|coord|world)?${axis}(pos|position|coord|coordinate)?$`);
const NAMES = {
  id: new RegExp(`^(${PERSON}?id|${PERSON}(no|nr|number)?)$`),
  frame: /^(f|fr|frame|frames|step)(id|no|nr|num|number|index)?$/,
  time: /^(t|time|timestamp|seconds)$/,
  x: coordinate('x'),
  y: coordinate('y'),
  z: coordinate('z'),
};
const UNIT_WORD = /^(m|cm|mm|s|ms|sec|(centi|milli)?met(re|er)s?|(milli)?seconds)$/;

/** "Pos X [cm]" is the name "posx" in the unit "cm". */
function parseHeading(heading: string): { name: string; unit?: string } {
  const words = heading.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
  const unit = words.length > 1 && UNIT_WORD.test(words[words.length - 1]) ? words.pop() : undefined;
  return { name: words.filter((word) => word !== 'in').join(''), unit };
}

function toUnit(word: string | undefined): Unit | undefined {
  if (word === undefined || !/^(m|cm|mm|.*met(re|er)s?)$/.test(word)) return undefined;
  return word[0] === 'c' ? 'cm' : /^(mm|milli)/.test(word) ? 'mm' : 'm';
}

/** The columns that these headings name, if they name all that is needed. */
function fromHeadings(cells: readonly string[], rows: Row[]): Columns | undefined {
  const headings = cells.map(parseHeading);
  const [id, frame, time, x, y, z] = Object.values(NAMES).map((pattern) => {
    const place = headings.findIndex(({ name }) => pattern.test(name));
    return place < 0 ? undefined : place;
  });
  // Researchers' z is height, but a game's is y: height is the one that hardly changes.
  const isLevel = (place: number) =>
    rows.every(({ cells }) => Math.abs(toNumber(cells[place]) - toNumber(rows[0].cells[place])) < 1e-3);
  const across = y === undefined || (z !== undefined && isLevel(y) && !isLevel(z)) ? z : y;
  if (id === undefined || x === undefined || across === undefined || (frame ?? time) === undefined) return undefined;
  const secondsInTimeUnit = time !== undefined && /^(ms|milli)/.test(headings[time].unit ?? '') ? 0.001 : 1;
  return { id, frame, time, x, y: across, unit: toUnit(headings[x].unit), secondsInTimeUnit };
}

/** The median step between successive rows of one id. It is far longer when the wrong column is taken for the id. */
function typicalStep(rows: Row[], id: number): number {
  const last = new Map<string, number[]>();
  const steps: number[] = [];
  for (const { cells } of rows.slice(0, 20_000)) {
    const [place, before] = [[toNumber(cells[2]), toNumber(cells[3])], last.get(cells[id])];
    if (before) steps.push(Math.hypot(place[0] - before[0], place[1] - before[1]));
    last.set(cells[id], place);
  }
  return steps.length > 0 ? quantile(steps, 0.5) : Infinity;
}

/** By the names given, else by the header, else as id, frame, x, y or as frame, id, x, y. */
export function findColumns({ preamble, separator, rows }: Table, names?: readonly string[]): Columns {
  if (names) {
    const columns = Array.isArray(names) && fromHeadings(names, rows);
    if (columns) return columns;
    throw new Error(`The columns "${names}" must include id, x, y, and frame or time. Others are passed over.`);
  }
  for (const line of preamble.toReversed()) {
    // A header in a comment may be spaced where the rows are not, and may have a label: "columns: id frame x y".
    const text = line.replace(/^[\p{L} ]+:/u, '');
    for (const between of new Set([separator, ',', ' '])) {
      const cells = splitCells(between === ' ' ? text.replace(/\s+(?=[[(])/g, '') : text.replace(/^ +/, ''), between);
      const columns = fromHeadings(cells, rows);
      if (columns) return columns;
    }
  }
  const header = splitCells(preamble.at(-1) ?? '', separator);
  const misplaced = (axis: 'x' | 'y', place: number) =>
    header.some((cell, i) => NAMES[axis].test(parseHeading(cell).name) && i !== place);
  if (header.length === rows[0].cells.length && (misplaced('x', 2) || misplaced('y', 3))) {
    throw new Error(
      `The header "${header.join()}" does not name id, x, y, and frame or time. Name them in order with the columns option (--columns).`,
    );
  }
  const id = typicalStep(rows, 1) < typicalStep(rows, 0) ? 1 : 0;
  const clock = rows.some(({ cells }) => toNumber(cells[1 - id]) % 1 > 0) ? 'time' : 'frame';
  const height = Number.isNaN(toNumber(rows[0].cells[4])) ? [] : ['z'];
  return fromHeadings([...(id ? [clock, 'id'] : ['id', clock]), 'x', 'y', ...height], rows)!;
}

/** As in "framerate: 25", "fps = 16" or "recorded at 25 fps". */
export function statedFrameRate(preamble: string[]): number | undefined {
  const text = preamble.join('\n');
  const found =
    /(?:frame[ _-]?rate|frames per second|\bfps)(?: ?[[(]\w+[\])])?[ \t:=,;"]*(\d+(?:[.,]\d+)?)/i.exec(text) ??
    /(?<![\d.,])(\d+(?:[.,]\d+)?) ?(?:fps|hz|frames per second|frames\/s)\b/i.exec(text);
  return found ? toNumber(found[1]) : undefined;
}

/** As in "unit: cm", "X: the x coordinate (in metres)" or "x/cm". */
export function statedUnit(preamble: string[]): Unit | undefined {
  const pattern =
    /(?:\bunits?\b[ :=]*|\b(?:x|coordinates?|positions?)\b[^\n\d]{0,40}?(?:\bin |[/[(]))(cm|mm|m|(?:centi|milli)?met(?:re|er)s?)\b(?!\/)/;
  return toUnit(pattern.exec(preamble.join('\n').toLowerCase())?.[1]);
}
