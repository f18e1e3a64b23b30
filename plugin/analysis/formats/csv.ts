import { checkTrajectories } from '../checks.ts';
import type { Trajectories } from '../trajectories.ts';

/** A spreadsheet would run a cell that starts like this, unless an apostrophe comes first. */
const FORMULA = /^'*[=+\-@\t\r]/;

function textCell(text: string): string {
  const safe = (FORMULA.test(text) ? `'${text}` : text).replace(/[\r\n]/g, ' ');
  return /[",;|#%/\s]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** Takes off the apostrophe that keeps a cell from running as a formula. */
export const unescapeFormula = (cell: string): string => (cell[0] === "'" && FORMULA.test(cell) ? cell.slice(1) : cell);

/** One row for each sample, to a tenth of a millimetre. As in researchers' files, `y` is the second ground axis. */
export function toCsv(trajectories: Trajectories): string {
  checkTrajectories(trajectories);
  const { tracks, interval } = trajectories;
  const rows = ['id,frame,time (s),x (m),y (m)'];
  for (const { id, start, xz } of tracks) {
    const name = textCell(`${id}`);
    for (let i = 0, frame = Math.round(start / interval); i < xz.length; i += 2, frame++) {
      rows.push([name, frame, +(frame * interval).toFixed(6), +xz[i].toFixed(4), +xz[i + 1].toFixed(4)].join());
    }
  }
  return `${rows.join('\n')}\n`;
}
