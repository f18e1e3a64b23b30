import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { NodeIO } from '@gltf-transform/core';
import { afterAll, expect, it, vi } from 'vitest';
import { run } from '../../plugin/cli/run.ts';
import { altered, castFile, withClips } from '../support/rigs.ts';

const folder = mkdtempSync(join(tmpdir(), 'footfall-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name, contents) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

async function inspect(...args) {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  try {
    await run(['inspect', ...args]);
    return log.mock.calls.join('\n');
  } finally {
    log.mockRestore();
  }
}

it('prints nothing but JSON for --json', async () => {
  const report = JSON.parse(await inspect('assets/cast/citizen.glb', '--json'));
  expect(report.clips).toContainEqual(
    expect.objectContaining({ name: 'Walk', role: 'walk', speed: expect.closeTo(1.3, 1) }),
  );
  expect(report.footSlide).toBeGreaterThan(0);
  expect(report.footSlide).toBeLessThanOrEqual(0.02);
});

it('reads a .gltf with its buffer beside it, clips from another file, and options', async () => {
  const io = new NodeIO();
  await io.write(join(folder, 'a body.gltf'), await io.readBinary(await altered(castFile('citizen'), withClips())));
  const clips = saved(
    'walk.glb',
    await altered(castFile('citizen'), withClips('Walk'), (_, root) => root.listAnimations()[0].setName('A\u001b[2J')),
  );
  const text = await inspect(
    join(folder, 'a body.gltf'),
    '--clips',
    clips,
    '--options',
    saved('options.json', '{ "height": 2 }'),
  );
  expect(text).toContain('a body: 2.00 m tall');
  expect(text).toMatch(/^A\?\[2J +walk +yes/m);
  expect(text).toMatch(/Foot slide: 0\.0\d+ m/);
});

it('reads a .glb whose texture is a file that is not at hand', async () => {
  const glb = Buffer.from(await altered(castFile('citizen'), withClips('Walk')));
  const end = 20 + glb.readUInt32LE(12);
  const json = JSON.parse(glb.subarray(20, end));
  Object.assign(json, { images: [{ uri: 'Textures/colours.png' }], textures: [{ source: 0 }] });
  json.materials[0].pbrMetallicRoughness.baseColorTexture = { index: 0 };
  const text = Buffer.from(JSON.stringify(json).padEnd(2 * (end - 20)));
  const linked = Buffer.concat([glb.subarray(0, 20), text, glb.subarray(end)]);
  linked.writeUInt32LE(linked.length, 8);
  linked.writeUInt32LE(text.length, 12);
  expect(await inspect(saved('linked.glb', linked))).toMatch(/^Walk +walk +yes/m);
});

it('names what is wrong', async () => {
  await expect(inspect()).rejects.toThrow(/Give one character's file, not 0/);
  await expect(inspect('a.glb', '--jsno')).rejects.toThrow(/--jsno.*Use: footfall inspect/);
  await expect(inspect('missing.glb')).rejects.toThrow(/missing.glb: there is no such file/);
  await expect(inspect(saved('notes.glb', 'hello'))).rejects.toThrow(/"notes" is not a .glb/);
  await expect(inspect(saved('cut.glb', castFile('citizen').subarray(0, 3000)))).rejects.toThrow(
    /cut.glb: The file is cut off/,
  );
});
