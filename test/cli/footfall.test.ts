import { readProfile, toCsv } from 'babylon-footfall/analysis';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeEach, expect, it, vi } from 'vitest';
import { run } from '../../plugin/cli/run.ts';
import { of, walk } from '../analysis/tracks.ts';

const folder = mkdtempSync(join(tmpdir(), 'footfall-'));
const [file, out] = ['walks.csv', 'out'].map((name) => join(folder, name));
const walks = Array.from({ length: 10 }, (_, i) => walk(`${i}`, [-4.05, i % 3], [1, 0], { start: i, seconds: 8 }));
writeFileSync(file, toCsv(of(...walks)));
beforeEach(() => void vi.spyOn(console, 'error').mockImplementation(() => {}));
afterAll(() => rmSync(folder, { recursive: true }));

async function output(...args) {
  await run([...args, '--out', out]);
  return readFileSync(out, 'utf8');
}

const command = (...args) =>
  spawnSync(process.execPath, ['--import', 'tsx', 'plugin/cli/footfall.ts', ...args], { encoding: 'utf8' });

it('measures, with a line that starts at a negative x', async () => {
  const measures = JSON.parse(await output('measure', file, '--line', '-1,-1,-1,3', '--json'));
  expect(measures).toMatchObject({ people: 10, speed: expect.closeTo(1), flow: expect.closeTo(1) });
});

it('plots and converts', async () => {
  expect(await output('plot', file)).toContain('towards +x');
  expect(await output('plot', file, '--heat', 'speed')).toContain('Mean speed');
  expect(await output('convert', file)).toBe(readFileSync(file, 'utf8'));
});

it('calibrates: the profile on standard output, and progress beside it', () => {
  const { status, stdout, stderr } = command('calibrate', file, '--evaluations', '60', '--name', 'slow');
  expect(status).toBe(0);
  expect(stderr).toMatch(/\[#{30}\] 60\/60/);
  expect(readProfile(stdout).name).toBe('slow');
  expect(Math.abs(readProfile(stdout).speed - 1)).toBeLessThan(0.2);
});

it('fails with one line and status 1', () => {
  expect(command('measure', 'absent.txt')).toMatchObject({
    status: 1,
    stderr: 'footfall: absent.txt: there is no such file or folder\n',
  });
});

it.each([
  [['dance'], /no command "dance"/],
  [['measure'], /one file/],
  [['measure', file, '--fps', '5'], /no option --fps.*--frame-rate/],
  [['measure', file, '--area', '1,2'], /four numbers/],
  [['convert', file, '--out', file], /also an input/],
  [['calibrate'], /--targets/],
  [['calibrate', file, '--out', join(folder, 'absent', 'profile.json')], /no such file or folder/],
])('names the fault (%#)', (args, message) => expect(run(args)).rejects.toThrow(message));
