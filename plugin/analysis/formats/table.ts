// Finds the rows of numbers in a text file, whatever stands round them and between them.

export interface Row {
  /** Counted from 1, for errors. */
  line: number;
  cells: string[];
}

export interface Table {
  /** The comments, titles and header above the first row, without their comment marks. */
  preamble: string[];
  separator: string;
  rows: Row[];
}

/** A space stands for any run of blanks. Commas come late because they may be decimal marks. */
const SEPARATORS = ['\t', ';', '|', ',', ' '];
const COMMENT = /^\s*"?(#+|%+|\/\/|```)/;
/** Frame or time, x and y. The id may be a name. */
const NUMBERS_IN_A_ROW = 3;

/** NaN unless the whole cell is a decimal number, with a point or a comma. */
export function toNumber(cell: string | undefined = ''): number {
  const plain = cell.replace('−', '-').replace(',', '.');
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
}

export function splitCells(line: string, separator: string): string[] {
  const blanks = separator === ' ';
  const text = blanks ? line.trim() : line;
  if (!text.includes('"')) return text.split(blanks ? /\s+/ : separator).map((cell) => cell.trim());
  const cells = [''];
  let quoted = false;
  for (let i = 0; i < text.length; i++) {
    const parts = !quoted && (blanks ? /\s/.test(text[i]) : text[i] === separator);
    if (parts && !(blanks && /\s/.test(text[i - 1]))) cells.push('');
    else if (text[i] === '"' && !(quoted && text[i + 1] === '"')) quoted = !quoted;
    else if (!parts) cells[cells.length - 1] += text[text[i] === '"' ? i++ : i];
  }
  return cells.map((cell) => cell.trim());
}

const countNumbers = (cells: string[]) => cells.filter((cell) => !Number.isNaN(toNumber(cell))).length;

/** Mostly numbers, which a title with a date in it is not. */
function isData(cells: string[]): boolean {
  const numbers = countNumbers(cells);
  return numbers >= NUMBERS_IN_A_ROW && cells.filter(Boolean).length > NUMBERS_IN_A_ROW;
}

/** The separator that finds the most rows, and among equals the most numbers, in lines from all over the file. */
function findSeparator(lines: string[]): string {
  const stride = Math.ceil(lines.length / 200);
  const sample = lines.filter((line, i) => i % stride === 0 && !COMMENT.test(line));
  const scores = SEPARATORS.map((separator) =>
    sample
      .map((line) => splitCells(line, separator))
      .reduce((sum, cells) => sum + (isData(cells) ? 1000 + countNumbers(cells) : 0), 0),
  );
  return SEPARATORS[scores.indexOf(Math.max(...scores))];
}

export function readTable(text: string): Table {
  const lines = text.split(/\r\n|\r|\n/);
  const separator = findSeparator(lines);
  const table: Table = { preamble: [], separator, rows: [] };
  const headings = new Set<string>();
  lines.forEach((line, i) => {
    const cells = splitCells(line.includes('"') ? line : line.replace(/\s#(?![A-Z/0]+[!?]).*/, ''), separator);
    // A spreadsheet may quote a comment, but a quoted id may start with a comment's mark too.
    const comment = COMMENT.test(line) && !(line[0] === '"' && isData(cells));
    if (!comment && !cells.some(Boolean)) return;
    // A title can hold three numbers too, but it holds more words. A damaged first row must not pass for a title.
    const numbered = countNumbers(cells.slice(0, 2)) === 2 && cells.length > NUMBERS_IN_A_ROW;
    const starts = numbered || (isData(cells) && (separator !== ' ' || 2 * countNumbers(cells) > cells.length));
    if (table.rows.length === 0 && (comment || !starts)) {
      table.preamble.push(line.replace(COMMENT, ''));
      headings.add(line.trim());
      // Files joined end to end repeat their header.
    } else if (!comment && !headings.has(line.trim())) table.rows.push({ line: i + 1, cells });
  });
  return table;
}
