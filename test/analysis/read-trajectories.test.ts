import { readTrajectories, toCsv } from 'babylon-footfall/analysis';
import { describe, expect, it } from 'vitest';
import { of, walk } from './tracks.ts';

const expected = of(
  walk('1', [0, 1], [1.25, -0.5], { seconds: 2 }),
  walk('2', [3, -2], [-1, 0.25], { start: 0.5, seconds: 2 }),
);
const samples = expected.tracks.flatMap(({ id, start, xz }) =>
  Array.from({ length: xz.length / 2 }, (_, k) => ({
    id,
    frame: 10 * start + k,
    x: +xz[2 * k].toFixed(4),
    y: +xz[2 * k + 1].toFixed(4),
  })),
);
const rows = (row) => samples.map(row).join('\n');
const plain = rows(({ id, frame, x, y }) => `${id} ${frame} ${x} ${y}`);
const rate = '# framerate: 10\n';

function expectTracks({ interval, tracks }, wanted = expected) {
  expect(interval).toBeCloseTo(wanted.interval, 6);
  expect(tracks).toEqual(
    wanted.tracks.map(({ id, start, xz }) => ({
      id,
      start: expect.closeTo(start, 4),
      xz: xz.map((v) => expect.closeTo(v, 3)),
    })),
  );
}

describe('readTrajectories', () => {
  it.each(
    Object.entries({
      'spaces and a stated rate': rate + plain,
      'centimetres, unmarked, with height': rate + rows((s) => `${s.id} ${s.frame} ${100 * s.x} ${100 * s.y} 175.5`),
      'millimetres, marked': `# 10 fps\n# id frame x/mm y/mm\n${rows((s) => `${s.id}\t${s.frame}\t${1000 * s.x}\t${1000 * s.y}`)}`,
      'a title, a header and Windows line ends':
        `Run 3 of 12 in 2009 at 10 fps\n\nPedID,Frame,X [m],Y [m]\n${plain.replaceAll(' ', ',')}\n,,,\n`.replaceAll(
          '\n',
          '\r\n',
        ),
      'semicolons and decimal commas': `${rate}id;frame;x;y\n${plain.replaceAll(' ', ';').replaceAll('.', ',')}`,
      'quoted cells in another order': `"y","x","t","id"\n${rows((s) => `"${s.y}","${s.x}","${s.frame / 10}","${s.id}"`)}`,
      'frame first, every tenth, as floats': `# fps = 100\n${rows((s) => `${10 * s.frame}.0\t${s.id}.0\t${s.x}\t${s.y}`)}`,
      'height before y, with no header':
        rate + rows((s) => [s.frame, +s.id, s.x, 0, s.y].map((v) => v.toExponential(7)).join('  ')),
      'seconds in place of frames': rows((s) => `${s.id} ${s.frame / 10} ${s.x} ${s.y}`),
      'lost frames': rate + rows((s) => `${s.id} ${s.frame} ${s.frame === 9 ? 'NaN NaN' : `${s.x} ${s.y}`}`),
      'a byte-order mark': new TextEncoder().encode(`\uFEFF${rate}${plain}`),
      'UTF-16': Buffer.from(`\uFEFF${rate}${plain}`, 'utf16le'),
      'a legacy code page': Buffer.from(`% Jülich\n${rate}${plain}`, 'latin1'),
    }),
  )('reads %s', (_, content) => expectTracks(readTrajectories(content)));

  it('takes the rate and the columns from the caller', () => {
    const text = rows((s) => `7 ${s.x} ${s.y} ${s.frame} ${s.id}`);
    expectTracks(readTrajectories(text, { frameRate: 10, columns: ['camera', 'x', 'y', 'frame', 'id'] }));
  });

  it('does not invent a walk across a long gap', () => {
    expect(readTrajectories(`${rate}${plain}\n1 500 9 9\n1 501 9 9.1`).tracks.map(({ id }) => id)).toEqual([
      '1',
      '1',
      '2',
    ]);
  });

  it.each([
    ['', /no rows/],
    [plain, /frameRate/],
    [`${rate}${plain}\n2 99 far 1`, /Line 44: x \(column 3\) is "far"/],
    [`${rate}1,0,,1\n${plain.replaceAll(' ', ',')}`, /Line 2: x/],
    [`${rate}${plain}\n1 0 5 5`, /Lines 2 and 44 put person "1" in two places/],
    [`${rate}x y who when\n${plain}`, /--columns/],
    [rate + rows((s) => `${s.id} ${s.frame} ${1000 * s.x} ${1000 * s.y}`), /--unit/],
    [new Uint8Array([80, 75, 3, 4, 0, 0]), /not a text file/],
  ])('names the fault in a bad file (%#)', (content, message) => {
    expect(() => readTrajectories(content)).toThrow(message);
  });
});

describe('toCsv', () => {
  it('reads back as it was written, whatever the ids hold', () => {
    const ids = ['=1+1', 'a, "b"', '#3', "'=x", '-4'];
    const written = of(...ids.map((id, i) => walk(id, [i, 0], [1, -1], { start: i, seconds: 1 })));
    expectTracks(readTrajectories(toCsv(written)), written);
  });

  it('keeps a spreadsheet from running an id', () => {
    expect(toCsv(of(walk('=SUM(A1)', [0, 0], [1, 0]))).split('\n')[1]).toBe("'=SUM(A1),0,0,0,0");
  });
});
