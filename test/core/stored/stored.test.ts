// The files here were written by the first release of each format. They are never made again: a later release that
// cannot open them needs a migration.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { getActivity, getParts, loadNavigation, restoreCrowd, saveCrowd } from 'babylon-footfall/core';
import { expect, test } from 'vitest';
import { apart, at, listen, run } from '../crowd/stage.ts';

const stored = (name) => gunzipSync(readFileSync(new URL(`${name}.bin.gz`, import.meta.url)));

test('a navigation of format 1 opens with all that stood on it', () => {
  const navigation = loadNavigation(stored('navigation-1'));
  expect(navigation.getLinks()).toHaveLength(1);
  expect(navigation.findNearestPoint(at(28, 3), { within: 0.3 })).toBeUndefined();
  expect(navigation.findNearestPoint(at(8, 3), { within: 0.1 })).toBeUndefined();
  expect(navigation.getPolygons().some(({ area }) => area === 'grass')).toBe(true);
  expect(navigation.hasRoute(at(2, 2), at(38, 18))).toBe(true);
});

test('a crowd of format 1 opens with its people, orders and behaviours, and carries on', () => {
  const crowd = restoreCrowd(stored('crowd-1'), { navigation: loadNavigation(stored('navigation-1')) });
  const elder = 2_097_179;
  expect(crowd.count).toBe(33);
  expect(crowd.time).toBeCloseTo(32.02);
  expect(apart(crowd.getPosition(elder), at(4.466, 4.163))).toBeLessThan(0.001);
  expect(crowd.getSettings(elder)).toMatchObject({ profile: 'elderly', speed: expect.closeTo(0.9) });
  const kinds = ['road', 'crossing', 'sink', 'place', 'queue', 'flow', 'population', 'source', 'group'];
  expect([...new Set(getParts(crowd).map(({ kind }) => kind))]).toEqual(kinds);

  const log = listen(crowd, 'arrived', 'spawned', 'removed');
  let arrivedAt;
  crowd.on('arrived', ({ npc }) => npc === elder && (arrivedAt = crowd.getPosition(elder)));
  run(crowd, 45);
  expect(log).toContainEqual(expect.objectContaining({ name: 'arrived', npc: elder }));
  expect(apart(arrivedAt, at(24, 5))).toBeLessThan(0.6);
  expect(new Set(log.map(({ name }) => name)).size).toBe(3);
  expect(crowd.getNpcs().filter((npc) => getActivity(crowd, npc)).length).toBeGreaterThan(15);
});

test('every column and field of format 1 keeps its stored name, since one that is not found opens as zero', () => {
  const namesIn = (bytes) => {
    const text = Buffer.from(bytes).subarray(28, 28 + Buffer.from(bytes).readUInt32LE(24));
    const { columns, fields } = JSON.parse(text.toString()).state;
    const inColumns = Object.entries(columns).flatMap(([key, own]) => Object.keys(own).map((name) => `${key}.${name}`));
    return [...inColumns, ...Object.keys(fields)];
  };
  const crowd = restoreCrowd(stored('crowd-1'), { navigation: loadNavigation(stored('navigation-1')) });
  const now = namesIn(saveCrowd(crowd));
  // These two timed a hold-up of a few seconds, which is now timed afresh.
  const retired = ['manners.stuckFor', 'manners.trapped'];
  expect(namesIn(stored('crowd-1')).filter((name) => !now.includes(name))).toEqual(retired);
});
