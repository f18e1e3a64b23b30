import { checkNumber } from '../../core/support/checks.ts';
import { quote } from '../checks.ts';
import { speedsOf } from '../measures/speed.ts';
import { quantile } from '../statistics.ts';
import type { Track, Trajectories } from '../trajectories.ts';
import { findColumns, METRES_IN, statedFrameRate, statedUnit, type Columns, type Unit } from './columns.ts';
import { unescapeFormula } from './csv.ts';
import { readTable, toNumber, type Row } from './table.ts';
import { decode, type FileContent } from './text.ts';

export interface ReadOptions {
  /** Frames a second. Needed unless the file states it, or has a time column. */
  frameRate?: number;
  /** The default is what the header says, or else the unit that gives a human speed. */
  unit?: 'm' | 'cm' | 'mm';
  /** The columns' names in order, such as `['frame', 'id', 'x', 'z', 'y']`, for a file with no usable header. */
  columns?: readonly string[];
}

interface Sample {
  time: number;
  x: number;
  z: number;
  line: number;
}

/** Someone lost for longer than this, s, or than three samples if that is more, comes back as a new track. */
const LONGEST_GAP = 2;
/** Nine in ten of a crowd's speeds are under this, m/s, even when it runs. */
const FASTEST = 8;
/** What trackers and spreadsheets write where they saw nobody. */
const MISSING = /^(|nan|na|n\/a|#n\/a|null|none)$/i;

function numberAt({ cells, line }: Row, place: number, name: string): number {
  const value = toNumber(cells[place]);
  if (Number.isFinite(value)) return value;
  const found = place < cells.length ? `is ${quote(cells[place])}` : 'is missing';
  throw new Error(
    `Line ${line}: ${name} (column ${place + 1}) ${found}, where a number is needed. Correct the line, or start it with # to leave it out.`,
  );
}

function findClock(columns: Columns, given?: number, stated?: number): (row: Row) => number {
  const { frame, time, secondsInTimeUnit } = columns;
  if (time !== undefined && (given === undefined || frame === undefined)) {
    return (row) => numberAt(row, time, 'time') * secondsInTimeUnit;
  }
  const frameRate = given ?? stated;
  if (frameRate === undefined) {
    throw new Error(
      'The file counts frames, but does not say how many make a second. Give the frameRate option (--frame-rate), or add a line such as "# framerate: 25".',
    );
  }
  checkNumber(frameRate, 'The frame rate', 0.01, 10_000);
  return (row) => numberAt(row, frame!, 'frame') / frameRate;
}

/** Each person's samples, in order of time. */
function gather(rows: Row[], columns: Columns, clock: (row: Row) => number): Map<string, Sample[]> {
  const people = new Map<string, Sample[]>();
  for (const row of rows) {
    const { cells, line } = row;
    if (MISSING.test(cells[columns.x] ?? '?') && MISSING.test(cells[columns.y] ?? '?') && countFilled(cells) > 1)
      continue;
    const sample = { time: clock(row), x: numberAt(row, columns.x, 'x'), z: numberAt(row, columns.y, 'y'), line };
    // Some files write the id 7 as 7.0 or 7.000e+00.
    const id = unescapeFormula(cells[columns.id] ?? '').replace(
      /^\d+[.,]\d+(e[+-]?\d+)?$/i,
      (cell) => `${Number.isInteger(toNumber(cell)) ? toNumber(cell) : cell}`,
    );
    if (!id) throw new Error(`Line ${line} has no id (column ${columns.id + 1}). Every row needs one.`);
    if (!people.has(id)) people.set(id, []);
    people.get(id)!.push(sample);
  }
  for (const [id, samples] of people) {
    // One row is no track. It may be a spreadsheet's total.
    if (samples.length === 1) people.delete(id);
    else people.set(id, inOrder(id, samples));
  }
  return people;
}

const countFilled = (cells: string[]) => cells.filter(Boolean).length;

function inOrder(id: string, samples: Sample[]): Sample[] {
  return samples
    .sort((a, b) => a.time - b.time)
    .filter((sample, i) => {
      const before = samples[i - 1];
      if (before?.time !== sample.time) return true;
      if (before.x === sample.x && before.z === sample.z) return false;
      throw new Error(
        `Lines ${before.line} and ${sample.line} put person ${quote(id)} in two places at once. Keep one run to a file, or name the columns with the columns option (--columns).`,
      );
    });
}

/** The usual time between samples. Averaging undoes the rounding of written times. */
function findInterval(people: Sample[][]): number {
  const gaps = people.flatMap((samples) => samples.slice(1).map(({ time }, i) => time - samples[i].time));
  if (gaps.length === 0)
    throw new Error(
      'Nobody appears twice, so there are no tracks. Name the columns with the columns option (--columns).',
    );
  const median = quantile(gaps, 0.499);
  const usual = gaps.filter((gap) => Math.abs(gap / median - 1) < 0.4);
  const interval = +(usual.reduce((a, b) => a + b) / usual.length).toPrecision(12);
  checkNumber(interval, 'The seconds between samples', 1e-4, 60);
  return interval;
}

/** Puts samples on the shared clock, bridging short gaps with straight lines. */
function resample(id: string, samples: Sample[], interval: number): Track[] {
  const pieces: Sample[][] = [];
  samples.forEach((sample, i) => {
    if (i === 0 || sample.time - samples[i - 1].time > Math.max(LONGEST_GAP, 3.5 * interval)) pieces.push([]);
    pieces[pieces.length - 1].push(sample);
  });
  return pieces.map((piece) => {
    const first = Math.round(piece[0].time / interval);
    const last = Math.round(piece[piece.length - 1].time / interval);
    const xz: number[] = [];
    for (let k = first, i = 0; k <= last; k++) {
      while (i + 2 < piece.length && piece[i + 1].time <= k * interval) i++;
      const [a, b = a] = [piece[i], piece[i + 1]];
      const share = b === a ? 0 : +((k * interval - a.time) / (b.time - a.time)).toFixed(4);
      xz.push((1 - share) * a.x + share * b.x, (1 - share) * a.z + share * b.z);
    }
    return { id, start: first * interval, xz };
  });
}

/** Metres and centimetres are a hundred times apart, so only one of them gives a human speed. */
function inferUnit({ tracks, interval }: Trajectories): Unit {
  const speeds = tracks.flatMap((track) => speedsOf(track, interval, {}));
  const brisk = quantile(speeds, 0.9);
  if (!(brisk >= FASTEST)) return 'm';
  if (brisk >= 2 * FASTEST && brisk < 50 * FASTEST) return 'cm';
  throw new Error(
    `People move at up to ${brisk.toPrecision(3)} units a second, which is no walk in metres or in centimetres. Check the frame rate, or give the unit option (--unit m, cm or mm).`,
  );
}

/**
 * Reads trajectories as researchers publish them: columns of id, frame, x and y, with any usual separator, header,
 * comments and encoding. The file's y becomes z, and the result is in metres; `unit` says what the file was in.
 */
export function readTrajectories(content: FileContent, options: ReadOptions = {}): Trajectories & { unit: Unit } {
  if (options.unit !== undefined && !Object.hasOwn(METRES_IN, options.unit)) {
    throw new RangeError(`The unit is "m", "cm" or "mm", not ${quote(options.unit)}.`);
  }
  const table = readTable(decode(content));
  if (table.rows.length === 0) {
    throw new Error('The file has no rows of id, frame, x and y, parted by spaces, tabs, commas or semicolons.');
  }
  const columns = findColumns(table, options.columns);
  const people = gather(table.rows, columns, findClock(columns, options.frameRate, statedFrameRate(table.preamble)));
  const interval = findInterval([...people.values()]);
  const tracks = [...people].flatMap(([id, samples]) => resample(id, samples, interval));
  const unit = options.unit ?? columns.unit ?? statedUnit(table.preamble) ?? inferUnit({ interval, tracks });
  for (const track of tracks) track.xz = track.xz.map((value) => value * METRES_IN[unit]);
  return { interval, tracks, unit };
}
