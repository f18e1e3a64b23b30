import { readFileSync } from 'node:fs';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import Ajv from 'ajv';
import { addCrowd } from 'babylon-footfall';
import { getParts } from 'babylon-footfall/core';
import { createJsonSchema, findProblems, keyOf, readTag, schema, writeTag } from 'babylon-footfall/editor';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { generated } from '../../scripts/settings.ts';
import { across, at, box, floor, makeScene, run } from '../babylon/scenes.ts';
import { empty } from './yard.ts';

const tagged = (node, extras) => Object.assign(node, { metadata: { gltf: { extras } } });

function read(extras) {
  const problems = [];
  return { ...readTag(tagged({ name: 'Thing' }, extras), problems), problems };
}

describe('as designers type', () => {
  test.each([
    ['speed', ['1.5', ' 1,5 ', '1.50 m/s', '１．５', '١٫٥', '5,4 km/h', '1,500', '+1.5', 1.5000000596], 1.5],
    ['priority', ['-2', '−2', '- 2,0'], -2],
    ['radius', ['30 cm', ',3', '\u200e0.3\u00a0'], 0.3],
    ['givesWay', ['No', ' FALSE', 'off', '0', 0, '0,0', false], false],
    ['loop', ['yes', 'True ', 1, '1', 'Y', true], true],
    ['profile', ['CHILD', ' Child ', 'CHİLD', 'chıld', 'ｃｈｉｌｄ'], 'child'],
    ['target', [' Café', 'Cafe\u0301', { name: 'Café', type: 'Object' }], 'Café'],
    ['route', ['A,B c', ' A ; B  c ;', 'A、B c', 'A\r\nB c', ['A', 'B c']], ['A', 'B c']],
    [
      'areaCosts',
      ['Grass: 2,5, STAFF: never', 'grass=2.5;staff=Infinity', { grass: 2.5, staff: 'never' }],
      { grass: 2.5, staff: Infinity },
    ],
  ])('%s', (setting, forms, clean) => {
    for (const form of forms) {
      expect(read({ footfall: 'npc', [keyOf(setting)]: form })).toEqual({
        kind: 'npc',
        settings: { [setting]: clean },
        problems: [],
      });
    }
  });

  test("keys in any case and spacing; blanks and others' keys are passed over", () => {
    for (const key of ['FOOTFALL_TIME_GAP', ' Footfall time gap ', 'footfall.timeGap', 'footfall-timegap']) {
      const extras = { ' FootFall': ' Npc', [key]: '2', footfall_speed: ' ', football: 1, speed: 'x' };
      expect(read(extras)).toEqual({ kind: 'npc', settings: { timeGap: 2 }, problems: [] });
    }
  });

  test.each([
    [{ footfall: 'npc', footfall_sped: 1 }, 'footfall_speed'],
    [{ footfall: 'npc', fotfall_radius: 1 }, 'footfall_radius'],
    [{ footfall: 'npc', footfall_max_speed: 1 }, 'footfall_speed'],
    [{ footfall: 'npc', footfall_profile: 'comuter' }, 'commuter'],
    [{ footfall: 'npc', footfall_speed: 140 }, '12'],
    [{ footfall: 'npc', footfall_loop: 'yse' }, 'yes'],
    [{ footfall: 'place', footfall_slots: 2.4 }, '2'],
    [{ footfall: 'road', footfall_flow: '1,200' }, '1.2'],
    [{ footfall: 'source', footfall_profiles: 'child: 1, eldery: 2' }, 'elderly'],
    [{ footfall: 'obstical' }, 'obstacle'],
    [{ footfal: 'npc' }, 'footfall'],
    [{ footfall_speed: 1 }, undefined],
    [{ footfall: 'npc', footfall_version: 2 }, undefined],
  ])('%j is reported', (extras, suggestion) => {
    const { settings = {}, problems } = read(extras);
    expect(settings).toEqual({});
    expect(problems).toMatchObject([{ object: 'Thing', suggestion, message: expect.stringContaining('"Thing"') }]);
  });

  test('any value at all is read or reported, and what was read is stored in a form that the JSON Schema accepts', () => {
    const validate = new Ajv({ strictTypes: false }).compile(createJsonSchema());
    const settings = Object.entries(schema).flatMap(([kind, { fields }]) =>
      Object.values(fields).some((field) => field.required) ? [] : Object.keys(fields).map((name) => [kind, name]),
    );
    const values = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.double({ min: 0, max: 9 }),
      fc.stringMatching(/^[a-c1-3:,;. ]{1,9}$/),
    );
    const property = fc.property(fc.constantFrom(...settings), values, ([kind, name], value) => {
      const node = {};
      const tag = read({ footfall: kind, [keyOf(name)]: value });
      writeTag(node, kind, tag.settings);
      expect(validate(node.metadata.gltf.extras)).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
    for (const wrong of [{ footfall_speed: 99 }, { footfall_sped: 1 }, { footfall: 'link' }]) {
      expect(validate({ footfall: 'npc', ...wrong })).toBe(false);
    }
  });
});

test('the reference and the JSON Schema file are those of the schema: run `npm run settings` if not', async () => {
  for (const [path, text] of Object.entries(await generated())) expect(readFileSync(path, 'utf8')).toBe(text);
});

describe('in a scene', () => {
  function open() {
    const scene = makeScene();
    floor(scene, 24);
    const add = (name, position, kind, settings) => {
      const node = empty(scene, name, position);
      writeTag(node, kind, settings);
      return node;
    };
    return { scene, add };
  }

  test('all problems are reported at once, and the rest runs', async () => {
    const { scene, add } = open();
    const logged = vi.spyOn(Logger, 'Warn').mockImplementation(() => {});
    onTestFinished(() => logged.mockRestore());
    empty(scene, 'Straße', at(4, 0));
    const fine = tagged(empty(scene, 'Fine', at(0, 0)), {
      footfall: 'npc',
      footfall_target: 'STRASSE',
      footfall_speed: 'fast',
    });
    add('Lost', at(0, 3), 'npc', { target: 'Strase', areaCosts: { lawn: 2 } });
    add('Outside', at(90, 0), 'npc');
    add('Ladder', at(3, 3), 'link');
    add('Zebra', at(-3, 3), 'crossing');
    expect(findProblems(scene).map(({ object }) => object)).toEqual(['Fine', 'Ladder', 'Lost']);
    const crowd = await addCrowd(scene);
    expect(crowd.problems.map(({ object }) => object).sort()).toEqual([
      'Fine',
      'Ladder',
      'Lost',
      'Lost',
      'Outside',
      'Zebra',
    ]);
    expect(crowd.problems.find(({ object }) => object === 'Lost').suggestion).toBe('Straße');
    expect(logged).toHaveBeenCalledOnce();
    run(scene, 8);
    expect(across(fine.position, at(4, 0))).toBeLessThan(0.3);
    expect((await addCrowd(scene, { tags: false })).count).toBe(0);
  });

  test("writing a clone's tag leaves its source's alone, and a bad setting is refused", () => {
    const source = box(makeScene(), 'source', at(0, 0), [1, 1, 1]);
    writeTag(source, 'npc', { speed: 1 });
    writeTag(source.clone('clone'), 'npc', { speed: 2 });
    expect(() => writeTag(source, 'npc', { speed: 99 })).toThrow('outside');
    expect(readTag(source).settings).toEqual({ speed: 1 });
  });

  test('a concave obstacle keeps its hollow; areas and links are used', async () => {
    const { scene, add } = open();
    const walls = [
      box(scene, 'a', at(-2, 0, 1), [0.3, 2, 6]),
      box(scene, 'b', at(2, 0, 1), [0.3, 2, 6]),
      box(scene, 'c', at(0, 3, 1), [4.3, 2, 0.3]),
    ];
    writeTag(Mesh.MergeMeshes(walls), 'obstacle');
    writeTag(scene.getNodeByName('floor'), 'walkable');
    writeTag(box(scene, 'Island', at(16, 0, -0.1), [4, 0.2, 4]), 'walkable', { area: 'Staff Only' });
    add('Far end', at(15, 0), 'goal');
    add('Jump', at(11, 0), 'link', { target: 'Far end', oneWay: true });
    const npc = add('Visitor', at(8, 0), 'npc', { target: 'Far end', areaCosts: { 'STAFF ONLY': Infinity } });
    const crowd = await addCrowd(scene);
    expect(crowd.problems).toEqual([]);
    expect(crowd.navigation.findRoute(at(0, 1), at(0, 5)).length).toBeGreaterThan(12);
    expect([crowd.hasRoute(at(8, 0), at(17, 0)), crowd.hasRoute(at(17, 0), at(8, 0))]).toEqual([true, false]);
    run(scene, 8);
    expect(npc.position.x).toBeLessThan(12.1);
  });

  test('people come from a source as clones, queue, visit and leave', async () => {
    const { scene, add } = open();
    const model = box(scene, 'Model', at(0, 9, 0.85), [0.4, 1.7, 0.4]);
    add('In', at(-6, 0), 'source', {
      rate: 2,
      limit: 3,
      model: 'Model',
      route: ['Till', 'Bench'],
      profiles: { commuter: 1 },
    });
    add('Till', at(-2, 2), 'queue', { mostService: 1 });
    add('Bench', at(2, 2), 'place', { slots: 3, mostStay: 1 });
    add('Out', at(6, 0), 'sink');
    const leaver = add('Leaver', at(3, -3), 'npc', { target: 'Out' });
    const crowd = await addCrowd(scene);
    expect(crowd.problems).toEqual([]);
    const [queue, place, sink] = ['queue', 'place', 'sink'].map((kind) => getParts(crowd.core, kind)[0]);
    let [clones, visited] = [0, false];
    run(scene, 60, () => {
      clones = Math.max(clones, scene.meshes.filter((mesh) => crowd.getNpcOf(mesh)).length);
      visited ||= place.visitors.length > 0;
      return sink.taken === 4;
    });
    expect({ clones, visited, served: queue.served, taken: sink.taken }).toEqual({
      clones: 3,
      visited: true,
      served: 3,
      taken: 4,
    });
    expect(scene.meshes.map(({ name }) => name)).toEqual(['floor', 'Model']);
    expect([model.isEnabled(), leaver.isEnabled()]).toEqual([false, false]);
  });

  test('a group crosses a road together, and a follower follows', async () => {
    const { scene, add } = open();
    add('West', at(-11, 0), 'road', { target: 'East' });
    add('East', at(11, 0), 'goal');
    add('Zebra', at(0, 0), 'crossing');
    add('Shop', at(0, 8), 'goal');
    const people = [
      add('Mother', at(0, -8), 'npc', { target: 'Shop' }),
      add('Son', at(1, -8), 'npc'),
      add('Dog', at(-3, -9), 'npc', { follow: 'Son' }),
    ];
    add('Family', at(0, -8), 'group', { members: ['Mother', 'Son'] });
    const crowd = await addCrowd(scene);
    expect(crowd.problems).toEqual([]);
    expect(
      getParts(crowd.core)
        .map(({ kind }) => kind)
        .sort(),
    ).toEqual(['crossing', 'group', 'road']);
    run(scene, 30);
    for (const { position } of people) expect(across(position, at(0, 8))).toBeLessThan(3);
  });

  test('someone flees as far as its tag says', async () => {
    const { scene, add } = open();
    add('Fire', at(-4, 0), 'goal');
    const { position } = add('Cat', at(-3, 0), 'npc', { flee: 'Fire', fleeDistance: 6 });
    expect((await addCrowd(scene)).problems).toEqual([]);
    run(scene, 10);
    expect(across(position, at(-4, 0))).toBeGreaterThan(6);
    expect(across(position, at(-4, 0))).toBeLessThan(8);
  });

  test("characters: an NPC's own, the crowd's, and one that will not load", async () => {
    const { scene, add } = open();
    const logged = vi.spyOn(Logger, 'Warn').mockImplementation(() => {});
    onTestFinished(() => logged.mockRestore());
    const character = `data:model/gltf-binary;base64,${readFileSync('assets/cast/child.glb').toString('base64')}`;
    add('Settings', at(0, 0), 'crowd', { characters: character });
    add('Plain', at(3, 0), 'npc');
    writeTag(box(scene, 'Dressed', at(0, 3, 1), [0.4, 2, 0.4]), 'npc', { character });
    add('Broken', at(-3, 0), 'npc', { character: 'data:model/gltf-binary;base64,AAAA' });
    const crowd = await addCrowd(scene);
    expect(crowd.problems.map(({ object }) => object)).toEqual(['Broken']);
    expect(crowd.getNpcs().map((npc) => crowd.getBonePosition(npc, 'head').y < 1.4)).toEqual([true, true, true]);
    expect(scene.getNodeByName('Dressed').isVisible).toBe(false);
  });
});
