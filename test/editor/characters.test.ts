// Tags for characters: how they are loaded, what they look at, and how finely they are drawn.
import { readFileSync } from 'node:fs';
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { addCrowd } from 'babylon-footfall';
import { findProblems, keyOf, readTag, schema, writeTag } from 'babylon-footfall/editor';
import { describe, expect, test, vi } from 'vitest';
import { SceneCrowd } from '../../plugin/babylon/scene-crowd.ts';
import { at, floor, makeScene, run } from '../babylon/scenes.ts';
import { altered, castFile } from '../support/rigs.ts';
import { empty } from './yard.ts';

function read(kind, setting, typed) {
  const problems = [];
  const extras = { footfall: kind, [keyOf(setting)]: typed };
  return { value: readTag({ name: 'Thing', metadata: { gltf: { extras } } }, problems).settings[setting], problems };
}

describe('every option has a tag', () => {
  /** The members of an interface, from its source. */
  function optionsOf(path, name) {
    const body = readFileSync(`plugin/babylon/${path}`, 'utf8').split(`export interface ${name} {`)[1].split('\n}')[0];
    return Array.from(body.matchAll(/^ {2}(?:readonly )?(\w+)\??:/gm), (match) => match[1]);
  }

  test.each([
    ['characters/options.ts', 'CharacterOptions', ['npc', 'source', 'crowd'], { height: 'characterHeight' }, []],
    ['rendering/appearance.ts', 'Look', ['npc'], {}, ['color', 'colors', 'visible']],
    ['rendering/lod.ts', 'DetailOptions', ['crowd'], {}, ['camera']],
    ['../core/simulation/settings.ts', 'NpcSettings', ['npc'], {}, ['gait']],
  ])('%s: %s', (path, name, kinds, renamed, onlyInCode) => {
    const wanted = optionsOf(path, name).filter((option) => !onlyInCode.includes(option));
    expect(wanted.length).toBeGreaterThan(1);
    for (const kind of kinds) {
      expect(wanted.filter((option) => !((renamed[option] ?? option) in schema[kind].fields))).toEqual([]);
    }
  });
});

describe('as designers type', () => {
  test.each([
    ['length', ['2,4', '240 cm'], 2.4],
    ['forward', ['-Z', ' −z', 'z-'], '-z'],
    ['forward', ['+x', 'X'], '+x'],
    ['hide', ['Sword,Left Shield', 'Sword; Left Shield;', ['Sword', 'Left Shield']], ['Sword', 'Left Shield']],
    ['clipsFrom', ['a.fbx,b c.BVH', ' a.fbx ;\r\nb c.BVH,', 'a.fbx、b c.BVH', ['a.fbx', 'b c.BVH']], 'a.fbx, b c.BVH'],
    ['clipsFrom', ['citizen,child;x.vrm', 'citizen , child\nx.vrm'], 'citizen, child, x.vrm'],
    ['clipsFrom', ['cdn/w_1.5,h_2/a,b.glb'], 'cdn/w_1.5,h_2/a,b.glb'],
    [
      'clips',
      ['Rig:Amble: WALK, Wave=other', { 'Rig:Amble': 'walk', Wave: 'Other' }],
      { 'Rig:Amble': 'walk', Wave: 'other' },
    ],
    ['clips', ['Left, slow: side;'], { 'Left, slow': 'side' }],
    ['bones', ['Left Foot: rig:Ankle.L', 'left_foot = rig:Ankle.L,'], { leftFoot: 'rig:Ankle.L' }],
    ['morphs', ['Smile: 0,5, jawOpen', 'Smile=.5\njawOpen: 1', { Smile: 0.5, jawOpen: 1 }], { Smile: 0.5, jawOpen: 1 }],
    ['mobility', ['turn radius: 2, SideSpeed: 0'], { turnRadius: 2, sideSpeed: 0 }],
  ])('%s', (setting, forms, value) => {
    for (const form of forms) expect(read('npc', setting, form)).toEqual({ value, problems: [] });
    const node = {};
    writeTag(node, 'npc', { [setting]: value });
    expect(readTag(node).settings[setting]).toEqual(value);
  });

  test.each(['1,500,000', '1.500.000', '1 500 000', '1.5e6'])('triangles "%s"', (typed) => {
    expect(read('crowd', 'triangles', typed)).toEqual({ value: 1_500_000, problems: [] });
  });

  test.each([
    ['kind', 'quadraped', 'quadruped'],
    ['clips', 'Amble: wlak', 'walk'],
    ['bones', 'leftFot: Ankle', 'leftFoot'],
    ['bones', 'Ankle', undefined],
    ['bones', 'head: A, Head: B', undefined],
    ['morphs', 'Smile: wide', 'Smile: 1'],
    ['length', '240', '40'],
  ])('%s "%s" is reported', (setting, typed, suggestion) => {
    expect(read('npc', setting, typed)).toMatchObject({
      value: undefined,
      problems: [{ key: keyOf(setting), suggestion }],
    });
  });
});

describe('in a scene', () => {
  function open() {
    const scene = makeScene();
    floor(scene, 24);
    vi.spyOn(Logger, 'Warn').mockImplementation(() => {});
    const add = (name, x, kind, settings) => writeTag(empty(scene, name, at(x, 0)), kind, settings);
    return { scene, add };
  }
  const npcOf = (crowd, name) => crowd.getNpcOf(crowd.scene.getNodeByName(name));
  const shown = (crowd, name) => crowd.appearances.renderer.read(npcOf(crowd, name)).instance.table.character;
  const keysOf = ({ problems }) => problems.map(({ object, key }) => `${object} ${key}`).sort();

  test('one address is one character for each set of options', async () => {
    const { scene, add } = open();
    add('All', 0, 'crowd', { characters: 'child', characterHeight: 1, palettes: { top: '#aa3322 #2255aa' } });
    add('A', -6, 'npc', { character: 'child', clips: { Idle: 'idle', Walk: 'walk' } });
    add('B', -3, 'npc', { character: 'child', clips: { Walk: 'walk', Idle: 'idle' }, simplify: true });
    add('C', 0, 'npc', { length: 2, mobility: { turnRadius: 2 } });
    add('D', 3, 'npc', { character: 'child', hide: ['No such mesh'] });
    add('E', 6, 'npc', { kind: 'quadruped' });
    const crowd = await addCrowd(scene);
    expect(keysOf(crowd)).toEqual(['D footfall_character', 'E footfall_kind']);
    expect(shown(crowd, 'A') === shown(crowd, 'B')).toBe(true);
    expect(shown(crowd, 'A').height).toBeGreaterThan(1.1);
    expect(shown(crowd, 'C').height).toBeCloseTo(1);
    expect(crowd.getSettings(npcOf(crowd, 'C'))).toMatchObject({ length: 2, mobility: { turnRadius: 2 } });
  });

  test('lookAt names an object, an NPC, a body or a camera, and the Inspector changes it', async () => {
    const { scene, add } = open();
    const second = new FreeCamera('Side view', at(0, 5), scene);
    scene.activeCamera ??= second;
    add('All', 0, 'crowd', { characters: 'child' });
    add('Sign', 1, 'goal');
    add('Player', 9, 'body');
    const sights = { A: 'sign', B: 'A', C: 'Player', D: 'side view', E: 'Camera', F: 'Sing' };
    Object.entries(sights).forEach(([name, lookAt], i) => add(name, 2 * i - 6, 'npc', { lookAt }));
    expect(findProblems(scene)).toMatchObject([{ object: 'F', key: 'footfall_look_at', suggestion: 'Sign' }]);
    const lookAt = vi.spyOn(SceneCrowd.prototype, 'lookAt');
    const crowd = await addCrowd(scene);
    const seen = () => lookAt.mock.calls.map(([, sight]) => sight?.name ?? sight);
    expect(seen()).toEqual(['Sign', npcOf(crowd, 'A'), npcOf(crowd, 'Player'), 'Side view', scene.activeCamera.name]);
    expect(keysOf(crowd)).toEqual(['F footfall_look_at']);

    const node = scene.getNodeByName('F');
    for (const typed of ['nobody', 'b']) node.footfall_look_at = typed;
    expect([node.footfall_look_at, readTag(node).settings.lookAt]).toEqual(['B', 'B']);
    node.footfall_look_at = '';
    expect([seen().slice(5), readTag(node).settings]).toEqual([[npcOf(crowd, 'B'), null], {}]);
  });

  test('morphs reach NPCs and those from a source; an unknown one is reported, and its NPC is still there', async () => {
    const { scene, add } = open();
    const bytes = await altered(castFile('child'), (document, root) => {
      for (const mesh of root.listMeshes()) {
        for (const primitive of mesh.listPrimitives()) {
          const shift = primitive.getAttribute('POSITION').clone();
          primitive.addTarget(document.createPrimitiveTarget('Smile').setAttribute('POSITION', shift));
        }
      }
    });
    const character = `data:model/gltf-binary;base64,${Buffer.from(bytes).toString('base64')}`;
    add('All', 0, 'crowd', { characters: character, pixelError: 3, triangles: 5000, nearCount: 7 });
    add('A', -3, 'npc', { morphs: { Smile: 0.5 } });
    add('B', 0, 'npc', { morphs: { Frown: 1 } });
    add('Door', 6, 'source', { rate: 20, limit: 1, morphs: { Smile: 0.25 } });
    const [spawn, setLook] = ['spawn', 'setLook'].map((name) => vi.spyOn(SceneCrowd.prototype, name));
    const crowd = await addCrowd(scene, { drawingDetail: { nearCount: 9 } });
    run(scene, 1);
    expect([keysOf(crowd), crowd.count]).toEqual([['B footfall_morphs'], 3]);
    expect(spawn.mock.calls.map(([options]) => options.morphs)).toEqual([{ Smile: 0.5 }, undefined]);
    expect(setLook.mock.calls.map(([, look]) => look)).toEqual([{ morphs: { Smile: 0.25 } }]);
    expect(crowd.appearances.renderer.detail).toMatchObject({ pixelError: 3, triangles: 5000, nearCount: 9 });
  });
});
